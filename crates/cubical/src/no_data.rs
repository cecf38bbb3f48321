//! Warns when the lowest or highest end of the bars looks like a mark for missing data, such as
//! -9999. The diagram itself is not changed.

use std::fmt;

use persiwave_core::support::count;
use persiwave_core::{Bar, Image, Note};

/// What rasters and loggers write for a missing value, beside numbers of a [`HUGE`] size.
const MARKS: [f64; 7] = [-99999.0, -32768.0, -32767.0, -9999.0, -999.0, 9999.0, 99999.0];

/// Magnitudes from this one up count as marks: 1e20, netCDF's 9.97e36 and the largest floats.
const HUGE: f64 = 1e20;

/// A note that a bar begins or ends at a value which is likely a mark for missing data.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NoData {
    value: f64,
    pixels: usize,
}

impl NoData {
    /// Looks at the bars first, so that ordinary arrays are not read again.
    pub(crate) fn find(
        image: &Image,
        bars: impl Iterator<Item = Bar>,
        superlevel: bool,
    ) -> Option<Self> {
        let widen = |[low, high]: [f64; 2], bar: Bar| {
            let end = if bar.is_finite() { bar.death } else { bar.birth };
            [if bar.birth < low { bar.birth } else { low }, if end > high { end } else { high }]
        };
        let ends = bars.fold([f64::INFINITY, f64::NEG_INFINITY], widen);
        let values = ends.into_iter().map(|end| if superlevel { -end } else { end });
        let is_mark =
            |value: &f64| MARKS.contains(value) || (HUGE..=f64::MAX).contains(&value.abs());
        values.filter(is_mark).find_map(|value| Self::if_apart(image, value))
    }

    /// The note, if `value` lies farther from all other finite values than they do from each other
    /// and they are not huge themselves, or if there are no others.
    fn if_apart(image: &Image, value: f64) -> Option<Self> {
        let (mut low, mut high, mut pixels) = (f64::INFINITY, f64::NEG_INFINITY, 0);
        for &other in image.values().iter().filter(|other| other.is_finite()) {
            if other == value {
                pixels += 1;
            } else {
                (low, high) = (low.min(other), high.max(other));
            }
        }
        let gap = (low - value).max(value - high);
        let is_among_huge = low.abs().max(high.abs()) >= HUGE.sqrt();
        (low > high || (gap > high - low && !is_among_huge)).then_some(Self { value, pixels })
    }
}

impl Note for NoData {}

impl fmt::Display for NoData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?}, the value of {}, looks like a mark for no data, but it is used as it stands; \
             write inf to leave a pixel out",
            self.value,
            count(self.pixels, "pixel"),
        )
    }
}
