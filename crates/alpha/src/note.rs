//! What a caller should be told about a diagram.

use std::fmt;

use persiwave_core::Note;
use persiwave_core::support::count;

/// A note that some points were too close to tell apart, as at the end of a decaying signal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Merged {
    /// The number of clouds that have such points.
    pub clouds: usize,
}

impl Note for Merged {}

impl fmt::Display for Merged {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "in {}, coordinates below 1e-60 of the largest are taken for 0, which merges some \
             points; no radius moves by more than that",
            count(self.clouds, "cloud")
        )
    }
}
