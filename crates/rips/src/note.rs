//! What a caller should be told about a diagram.

use std::fmt;

use persiwave_core::Note;
use persiwave_core::support::count;
use persiwave_core::support::setting::THRESHOLD;

/// A note that the threshold came before every weighted point.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NothingBorn {
    /// The threshold.
    pub threshold: f64,
    /// The number of diagrams that are empty for it.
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
