//! The user's space, and the way back from keys and vertices to the user's terms.

use persiwave_core::{Bar, Diagram, DistanceMatrix, SpaceRef, SparseDistances};

use crate::forest::Forest;
use crate::space::{Coordinates, Keys};
use crate::{Error, Metric};

pub(crate) enum Input<'a> {
    Points(Coordinates),
    Matrix(&'a DistanceMatrix),
    Sparse(&'a SparseDistances),
}

impl<'a> Input<'a> {
    pub(crate) fn new(space: SpaceRef<'a>, metric: Metric) -> Result<Self, Error> {
        Ok(match space {
            SpaceRef::Points(cloud) => Self::Points(Coordinates::new(cloud, metric)?),
            SpaceRef::Distances(matrix) => Self::Matrix(matrix),
            SpaceRef::Sparse(graph) => Self::Sparse(graph),
            _ => unreachable!("the workspace's crates are released together"),
        })
    }

    /// `None` if not every pair has a key.
    pub(crate) fn keys(&self) -> Option<Keys<'_>> {
        match self {
            Self::Points(points) => Some(Keys::Points(points)),
            Self::Matrix(matrix) => Some(Keys::Matrix(matrix)),
            Self::Sparse(_) => None,
        }
    }

    pub(crate) fn label(&self, vertex: u32) -> usize {
        match self {
            Self::Points(points) => points.labels[vertex as usize] as usize,
            _ => vertex as usize,
        }
    }

    pub(crate) fn length(&self, key: f64) -> f64 {
        match self {
            Self::Points(points) => points.length(key),
            _ => key,
        }
    }

    pub(crate) fn key_within(&self, length: f64) -> f64 {
        match self {
            Self::Points(points) => points.key_within(length),
            _ => length.min(f64::MAX),
        }
    }

    /// The bar between two keys, unless its length is zero.
    pub(crate) fn bar(&self, birth: f64, death: f64) -> Result<Option<Bar>, Error> {
        let bar = Bar { birth: self.length(birth), death: self.length(death) };
        if bar.birth.is_infinite() || bar.is_finite() != death.is_finite() {
            return Err(Error::Overflow);
        }
        Ok((bar.birth < bar.death).then_some(bar))
    }

    /// Takes the classes above dimension 0 as `(dim, birth key, death key)`.
    pub(crate) fn diagram(
        &self,
        forest: &Forest,
        classes: impl Iterator<Item = (usize, f64, f64)>,
    ) -> Result<Diagram, Error> {
        let mut diagram = Diagram::default();
        for (dim, birth, death) in forest.deaths().map(|death| (0, 0.0, death)).chain(classes) {
            if let Some(bar) = self.bar(birth, death)? {
                diagram.push(dim, bar.birth, bar.death)?;
            }
        }
        diagram.sort();
        Ok(diagram)
    }
}
