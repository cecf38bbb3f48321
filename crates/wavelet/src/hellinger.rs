//! The exact Hellinger distance, by laying the cells of one estimate over those of another.

use crate::cell::Cell;
use crate::steps::{self, Step};
use crate::{Error, Estimate};

impl Estimate {
    /// The Hellinger distance √(½ ∫ (√f − √g)²), from 0 to 1, where f and g are the positive parts
    /// of the two densities, scaled to mass 1. The radii may differ.
    pub fn hellinger(&self, other: &Self) -> Result<f64, Error> {
        let (small, large) =
            if self.radius() <= other.radius() { (self, other) } else { (other, self) };
        let ratio = large.radius() / small.radius();
        let mut sums = Sums::default();
        sums.overlay(Patch::whole(small, 1.0)?, Patch::whole(large, ratio)?);
        // Of the total mass 2, the rest lies outside the smaller square.
        let outside = if ratio == 1.0 { 0.0 } else { 2.0 - sums.mass };
        Ok(((sums.difference + outside) / 2.0).clamp(0.0, 1.0).sqrt())
    }
}

/// An estimate on one of its cells. Lengths are in units of the smaller radius.
#[derive(Clone, Copy)]
struct Patch<'a> {
    cell: Cell,
    steps: &'a [Step],
    radius: f64,
    /// Turns the root of a height into the root of the scaled density.
    factor: f64,
}

impl<'a> Patch<'a> {
    fn whole(estimate: &'a Estimate, radius: f64) -> Result<Self, Error> {
        let (cell, steps) = (Cell::ROOT, steps::within(estimate.steps(), Cell::ROOT));
        let weights = steps::parts(steps, cell).map(|(height, area)| height.max(0.0) * area);
        match weights.sum::<f64>() {
            weight if weight > 0.0 => {
                Ok(Self { cell, steps, radius, factor: 1.0 / (weight.sqrt() * radius) })
            }
            _ => Err(Error::NoMass),
        }
    }

    fn quarter(self, quarter: usize) -> Self {
        let cell = self.cell.child(quarter);
        let steps = steps::within(self.steps, cell);
        Self { cell, steps, ..self }
    }

    fn is_flat(self) -> bool {
        self.steps.len() == 1
    }

    fn root(self, height: f64) -> f64 {
        height.max(0.0).sqrt() * self.factor
    }

    fn side(self) -> f64 {
        self.cell.side() * self.radius
    }

    /// The intervals covered along and across the diagonal. All squares share the origin.
    fn bounds(self) -> [[f64; 2]; 2] {
        let span = |index: u32, origin: f64| {
            [0.0, 1.0]
                .map(|end| ((f64::from(index) + end) * self.cell.side() - origin) * self.radius)
        };
        [span(self.cell.column(), 0.5), span(self.cell.row(), 0.0)]
    }
}

/// The integrals of (√f − √g)² and of f + g.
#[derive(Default)]
struct Sums {
    difference: f64,
    mass: f64,
}

impl Sums {
    /// Integrates over the intersection of two cells.
    fn overlay(&mut self, a: Patch, b: Patch) {
        let (on_a, on_b) = (a.bounds(), b.bounds());
        let common = [0, 1].map(|i| [on_a[i][0].max(on_b[i][0]), on_a[i][1].min(on_b[i][1])]);
        let [width, height] = common.map(|[low, high]| high - low);
        if width <= 0.0 || height <= 0.0 {
            return;
        }
        match (a.is_flat(), b.is_flat()) {
            (true, true) => {
                let (f, g) = (a.root(a.steps[0].height), b.root(b.steps[0].height));
                self.add(f, g, width * height);
            }
            (true, false) if common == on_b => self.sweep(b, a),
            (false, true) if common == on_a => self.sweep(a, b),
            (false, flat) if flat || a.side() >= b.side() => {
                (0..4).for_each(|q| self.overlay(a.quarter(q), b));
            }
            _ => (0..4).for_each(|q| self.overlay(a, b.quarter(q))),
        }
    }

    /// Integrates over a cell that lies inside a flat one.
    fn sweep(&mut self, inner: Patch, flat: Patch) {
        let g = flat.root(flat.steps[0].height);
        for (height, area) in steps::parts(inner.steps, inner.cell) {
            self.add(inner.root(height), g, area * inner.radius * inner.radius);
        }
    }

    fn add(&mut self, f: f64, g: f64, area: f64) {
        self.difference += (f - g) * (f - g) * area;
        self.mass += (f * f + g * g) * area;
    }
}
