//! Regions of a persistence diagram.

use std::ops::{Bound, RangeBounds};

use persiwave_core::support::sentinel;
use persiwave_core::{Bar, Diagram, Monitor};
use rayon::prelude::*;

use crate::Error;
use crate::rounding::{Rounding, WINDOW, short};

type Bounds = (Bound<f64>, Bound<f64>);

/// The bars of one dimension whose birth, death and persistence all lie in given ranges.
///
/// Ranges mean what they do in Rust: `1.0..` holds infinite bars, and `1.0..f64::INFINITY` does not.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Region {
    pub(crate) dim: usize,
    birth: Bounds,
    death: Bounds,
    persistence: Bounds,
}

impl Region {
    /// The region that holds every bar of dimension `dim`.
    pub fn new(dim: usize) -> Self {
        Self { dim, birth: bounds(..), death: bounds(..), persistence: bounds(..) }
    }

    /// Keeps the bars born in this range.
    pub fn birth(self, range: impl RangeBounds<f64>) -> Self {
        let birth = bounds(range);
        Self { birth, ..self }
    }

    /// Keeps the bars that die in this range.
    pub fn death(self, range: impl RangeBounds<f64>) -> Self {
        let death = bounds(range);
        Self { death, ..self }
    }

    /// Keeps the bars whose persistence is in this range.
    pub fn persistence(self, range: impl RangeBounds<f64>) -> Self {
        Self { persistence: bounds(range), ..self }
    }

    /// How many of a diagram's bars lie in the region, with no allowance for rounding.
    pub fn count(&self, diagram: &Diagram) -> usize {
        diagram.bars(self.dim).iter().filter(|bar| self.holds(bar)).count()
    }

    /// Counts each diagram's bars in the region, allowing for rounding. Bars that cluster within
    /// the tolerance of a boundary count as lying on it, and those that cluster at the diagonal are
    /// left out. `given` is the caller's tolerance, if there is one.
    pub(crate) fn counts(
        &self,
        diagrams: &[Diagram],
        given: Option<f64>,
        monitor: &Monitor,
    ) -> Result<Vec<usize>, Error> {
        let pooled: Vec<&Diagram> = diagrams.iter().collect();
        // Whether bars cluster at a value: more lie within one tolerance of it than in the rest of
        // the window. `offset` gives a bar's distance from the value, in tolerances.
        let are_tied = |offset: &(dyn Fn(&Bar) -> f64 + Sync)| {
            let vote = |bar| match offset(bar) {
                ..=1.0 => 1,
                ..=WINDOW => -1,
                _ => 0,
            };
            let votes = |diagram| Diagram::bars(diagram, self.dim).iter().map(vote).sum::<i64>();
            diagrams.par_iter().map(votes).sum::<i64>() > 0
        };
        let rounding = match given {
            Some(tolerance) => Rounding::given(tolerance)?,
            None => {
                let read = Rounding::of(&pooled, sentinel::ceiling(&pooled));
                let is_doubtful =
                    are_tied(&|bar| read.height(*bar)) || short::prevail(&pooled, self.dim, &read);
                if is_doubtful { short::spare(&pooled, self.dim, read) } else { read }
            }
        };
        let moved = |bound: Bound<f64>, outward: f64, value: fn(&Bar) -> f64| {
            let (Bound::Included(end) | Bound::Excluded(end)) = bound else {
                return bound;
            };
            let tolerance = rounding.tolerance(end);
            if !end.is_finite() || !are_tied(&|bar| (value(bar) - end).abs() / tolerance) {
                return bound;
            }
            let outward = if bound == Bound::Included(end) { outward } else { -outward };
            bound.map(|end| end + outward * tolerance)
        };
        let settled = |(start, end): Bounds, value: fn(&Bar) -> f64| {
            (moved(start, -1.0, value), moved(end, 1.0, value))
        };
        let region = Self {
            dim: self.dim,
            birth: settled(self.birth, |bar| bar.birth),
            death: settled(self.death, |bar| bar.death),
            persistence: settled(self.persistence, |bar| bar.persistence()),
        };
        let height = |bar: &Bar| rounding.height(*bar);
        let least = if given.is_some() || are_tied(&height) { 1.0 } else { f64::NEG_INFINITY };
        short::report(&pooled, self.dim, |bar| height(&bar) <= least && self.holds(&bar), monitor);
        let count = |diagram: &Diagram| {
            let bars = diagram.bars(self.dim).iter();
            bars.filter(|bar| region.holds(bar) && height(bar) > least).count()
        };
        Ok(diagrams.par_iter().map(count).collect())
    }

    fn holds(&self, bar: &Bar) -> bool {
        self.birth.contains(&bar.birth)
            && self.death.contains(&bar.death)
            && self.persistence.contains(&bar.persistence())
    }

    /// Refuses a range that is empty or has a NaN end, since it would silently count nothing.
    pub(crate) fn check(&self) -> Result<(), Error> {
        let value = |bound: Bound<f64>, absent: f64| match bound {
            Bound::Included(value) | Bound::Excluded(value) => value,
            Bound::Unbounded => absent,
        };
        for (axis, range) in
            [("birth", self.birth), ("death", self.death), ("persistence", self.persistence)]
        {
            let start = value(range.0, f64::NEG_INFINITY);
            let end = value(range.1, f64::INFINITY);
            if !(start < end || range.contains(&start) && !end.is_nan()) {
                return Err(Error::EmptyRange { axis, start, end });
            }
        }
        Ok(())
    }
}

fn bounds(range: impl RangeBounds<f64>) -> Bounds {
    (range.start_bound().cloned(), range.end_bound().cloned())
}
