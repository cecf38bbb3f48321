//! What a caller should be told about a diagram.

use std::fmt;

use persiwave_core::support::count;
use persiwave_core::{Image, Note};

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

impl AbsentExtremes {
    pub(crate) fn find(images: &[Image], superlevel: bool) -> Option<Self> {
        let value = if superlevel { f64::INFINITY } else { f64::NEG_INFINITY };
        let values = images.iter().filter(|image| !image.is_finite()).flat_map(Image::values);
        let pixels = values.filter(|&&other| other == value).count();
        (pixels > 0).then_some(Self { value, pixels })
    }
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
