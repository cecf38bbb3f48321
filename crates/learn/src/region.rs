//! Regions of a persistence diagram.

use std::ops::{Bound, RangeBounds};

use persiwave_core::Diagram;

use crate::Error;

type Bounds = (Bound<f64>, Bound<f64>);

/// The bars of one dimension whose birth, death and persistence all lie in given ranges.
///
/// Ranges mean what they do in Rust: `1.0..` holds infinite bars, and `1.0..f64::INFINITY` does not.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Region {
    dim: usize,
    birth: Bounds,
    death: Bounds,
    persistence: Bounds,
}

impl Region {
    /// Every bar of dimension `dim`.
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

    /// Keeps the bars whose length is in this range.
    pub fn persistence(self, range: impl RangeBounds<f64>) -> Self {
        Self { persistence: bounds(range), ..self }
    }

    /// How many of a diagram's bars lie in the region.
    pub fn count(&self, diagram: &Diagram) -> usize {
        let bars = diagram.bars(self.dim).iter();
        bars.filter(|bar| {
            self.birth.contains(&bar.birth)
                && self.death.contains(&bar.death)
                && self.persistence.contains(&bar.persistence())
        })
        .count()
    }

    /// Refuses a range that is reversed or not a number, as it would count nothing in silence.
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
