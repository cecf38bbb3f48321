//! The numbers that are kept of the diagrams and of a fit.

use serde::{Deserialize, Serialize};

use crate::Error;

/// More diagrams or points than this are refused, so that no weight overflows.
const MAX_COUNT: u64 = 1 << 44;

/// What the diagrams held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tally {
    pub diagrams: u64,
    /// Finite bars inside the square.
    pub points: u64,
    pub infinite: u64,
    /// Finite bars outside the square that were dropped.
    pub outside: u64,
    /// Those that were kept.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub far: u64,
}

/// What fitting chose and found.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fit {
    pub tau: f64,
    /// True only in models that version 0.1 stored.
    pub cross_validated: bool,
    pub finest_level: u32,
    /// The points in the strips and cells that take part.
    pub covered: u64,
    pub kept: u64,
    pub unthresholded: u64,
}

impl Fit {
    pub(crate) fn new(
        tau: f64,
        finest_level: u32,
        covered: u64,
        kept: u64,
        unthresholded: u64,
    ) -> Self {
        Self { tau, cross_validated: false, finest_level, covered, kept, unthresholded }
    }
}

impl Tally {
    pub(crate) fn plus(self, other: Self) -> Result<Self, Error> {
        let add = |a: u64, b: u64| {
            let sum = a.checked_add(b).filter(|&sum| sum <= MAX_COUNT);
            sum.ok_or(Error::TooMany)
        };
        Ok(Self {
            diagrams: add(self.diagrams, other.diagrams)?,
            points: add(self.points, other.points)?,
            infinite: add(self.infinite, other.infinite)?,
            outside: add(self.outside, other.outside)?,
            far: add(self.far, other.far)?,
        })
    }
}

/// Fields that version 1 lacks are stored only if they are not 0.
pub(crate) fn is_zero<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
