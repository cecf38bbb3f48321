//! The exact Hellinger distance, by laying the cells of one estimate over those of another.

use std::collections::BTreeMap;
use std::f64::consts::SQRT_2;

use crate::cell::Cell;
use crate::steps::{self, Step};
use crate::{Error, Estimate};

impl Estimate {
    /// The Hellinger distance √(½ ∫ (√f − √g)²), from 0 to 1, where f and g are the positive parts
    /// of the two densities, scaled to mass 1. The radii may differ.
    ///
    /// [Far](Self::far) bars count with their mass. Those of the two estimates are compared with
    /// each other on a grid whose cells are 1/16 to 1/8 as wide as the bars are long.
    pub fn hellinger(&self, other: &Self) -> Result<f64, Error> {
        let (small, large) =
            if self.radius() <= other.radius() { (self, other) } else { (other, self) };
        let ratio = large.radius() / small.radius();
        let shift = SQRT_2 * (large.centre() - small.centre()) / small.radius();
        let weights = [Weights::of(small)?, Weights::of(large)?];
        let mut sums = Sums::default();
        sums.overlay(
            Patch::whole(small, weights[0].total, 1.0, 0.0),
            Patch::whole(large, weights[1].total, ratio, shift),
        );
        // The rest of the densities' mass lies in one square alone.
        let mass: f64 = weights.iter().map(|weights| weights.density / weights.total).sum();
        let outside = if (ratio, shift) == (1.0, 0.0) { 0.0 } else { mass - sums.mass };
        let far = far_difference([small, large], weights);
        Ok(((sums.difference + outside + far) / 2.0).clamp(0.0, 1.0).sqrt())
    }
}

/// The tile weight of the positive part of a density, without and with the far bars.
#[derive(Clone, Copy)]
struct Weights {
    density: f64,
    total: f64,
}

impl Weights {
    fn of(estimate: &Estimate) -> Result<Self, Error> {
        let parts = steps::parts(steps::within(estimate.steps(), Cell::ROOT), Cell::ROOT);
        let density: f64 = parts.map(|(height, area)| height.max(0.0) * area).sum();
        let total = density + estimate.weight_of(estimate.far_points());
        if total > 0.0 { Ok(Self { density, total }) } else { Err(Error::NoMass) }
    }
}

/// The sum of (√p − √q)² over the cells of the far bars, where p and q are shares of the mass.
fn far_difference(estimates: [&Estimate; 2], weights: [Weights; 2]) -> f64 {
    let mut roots: BTreeMap<_, [f64; 2]> = BTreeMap::new();
    for (i, estimate) in estimates.into_iter().enumerate() {
        for (cell, count) in estimate.far.by_cell() {
            roots.entry(cell).or_default()[i] =
                (estimate.weight_of(count) / weights[i].total).sqrt();
        }
    }
    roots.values().map(|[p, q]| (p - q) * (p - q)).sum()
}

/// The restriction of an estimate to one of its cells. Lengths are in units of the smaller radius.
#[derive(Clone, Copy)]
struct Patch<'a> {
    cell: Cell,
    steps: &'a [Step],
    radius: f64,
    /// How far along the diagonal its square stands from the smaller one.
    shift: f64,
    /// Turns the root of a height into the root of the scaled density.
    factor: f64,
}

impl<'a> Patch<'a> {
    fn whole(estimate: &'a Estimate, weight: f64, radius: f64, shift: f64) -> Self {
        let (cell, steps) = (Cell::ROOT, steps::within(estimate.steps(), Cell::ROOT));
        Self { cell, steps, radius, shift, factor: 1.0 / (weight.sqrt() * radius) }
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

    /// The intervals covered along and across the diagonal.
    fn bounds(self) -> [[f64; 2]; 2] {
        let span = |index: u32, origin: f64| {
            [0.0, 1.0]
                .map(|end| ((f64::from(index) + end) * self.cell.side() - origin) * self.radius)
        };
        [span(self.cell.column(), 0.5).map(|end| end + self.shift), span(self.cell.row(), 0.0)]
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
