//! The crate's notes.

use std::fmt;

use persiwave_core::Note;
use persiwave_core::support::count;
use persiwave_core::support::setting::TOLERANCE_ZERO;

/// A [`Note`] on a comparison, a training, a vectorizer or an interval.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the fields")]
pub enum Caveat {
    /// Many finite bars of a dimension are no longer than the tolerance, and were left out as
    /// rounding error.
    #[non_exhaustive]
    ShortBars { dim: usize, bars: usize, among: usize, longest: f64 },
    /// An interval's width comes from a few diagrams whose counts are far from all others.
    #[non_exhaustive]
    OutlyingCounts { median: usize, farthest: usize },
}

impl Note for Caveat {}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::ShortBars { dim, bars, among, longest } => write!(
                f,
                "left out as rounding: {bars} of {} in H{dim}, up to {longest:.1e} long; \
                 {TOLERANCE_ZERO} keeps every bar",
                count(among, "finite bar"),
            ),
            Self::OutlyingCounts { median, farthest } => write!(
                f,
                "the interval is rough, as its width rests on very few diagrams: one has {} in \
                 the region, where the median is {median}; check those diagrams, or use more",
                count(farthest, "bar"),
            ),
        }
    }
}
