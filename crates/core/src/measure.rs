//! Persistence measures with finite support.

use crate::{Diagram, Error};

/// A mass at a point of the birth-death plane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Atom {
    /// The first coordinate.
    pub birth: f64,
    /// The second coordinate; it may be infinite.
    pub death: f64,
    /// How much lies there.
    pub mass: f64,
}

/// Positive masses at finitely many points above the diagonal. A point may be repeated.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Measure {
    atoms: Vec<Atom>,
}

impl Measure {
    /// Collects `(birth, death, mass)` triples, leaving out those on the diagonal or without mass.
    pub fn new(atoms: impl IntoIterator<Item = (f64, f64, f64)>) -> Result<Self, Error> {
        let mut kept = Vec::new();
        for (birth, death, mass) in atoms {
            if !(birth.is_finite() && birth <= death) {
                return Err(Error::Bar { birth, death });
            }
            if !(mass.is_finite() && mass >= 0.0) {
                return Err(Error::Mass { birth, death, mass });
            }
            if birth < death && mass > 0.0 {
                kept.push(Atom { birth, death, mass });
            }
        }
        Ok(Self { atoms: kept })
    }

    /// A unit of mass on each bar of dimension `dim`, in the diagram's order.
    pub fn of(diagram: &Diagram, dim: usize) -> Self {
        Self::mean(std::slice::from_ref(diagram), dim)
    }

    /// The empirical mean of N diagrams: mass 1/N on each bar of dimension `dim`.
    pub fn mean(diagrams: &[Diagram], dim: usize) -> Self {
        let mass = 1.0 / diagrams.len() as f64;
        let bars = diagrams.iter().flat_map(|diagram| diagram.bars(dim));
        Self { atoms: bars.map(|bar| Atom { birth: bar.birth, death: bar.death, mass }).collect() }
    }

    /// The atoms, in the order given.
    #[inline]
    pub fn atoms(&self) -> &[Atom] {
        &self.atoms
    }

    /// The total mass.
    pub fn mass(&self) -> f64 {
        self.atoms.iter().fold(0.0, |sum, atom| sum + atom.mass)
    }
}
