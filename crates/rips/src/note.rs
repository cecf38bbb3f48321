//! The notes that this crate sends to the `Monitor` about a result that may surprise the user.

use std::fmt;

use persiwave_core::Note;
use persiwave_core::support::count;
use persiwave_core::support::setting::THRESHOLD;

/// A note that some diagrams are empty because no weighted point enters by the threshold.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NothingBorn {
    /// The threshold.
    pub threshold: f64,
    /// The number of empty diagrams.
    pub diagrams: usize,
}

impl Note for NothingBorn {}

impl fmt::Display for NothingBorn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the threshold leaves {} empty, since a point enters at twice its weight; raise {THRESHOLD}",
            count(self.diagrams, "diagram")
        )
    }
}
