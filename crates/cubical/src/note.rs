//! What a caller should be told about a diagram.

use std::fmt;

use persiwave_core::Note;
use persiwave_core::support::count;

/// A note that pixels were left out although their infinite value comes before all others: −∞ in
/// sublevel sets, or +∞ in superlevel sets. No bar can be born there.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AbsentExtremes {
    /// Their value.
    pub value: f64,
    /// Their number, over all the arrays.
    pub pixels: usize,
}

impl Note for AbsentExtremes {}

impl fmt::Display for AbsentExtremes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "left out {} of value {}, as an infinite value marks an absent pixel; only a finite \
             value, {} all others, can enter first",
            count(self.pixels, "pixel"),
            self.value,
            if self.value < 0.0 { "below" } else { "above" }
        )
    }
}
