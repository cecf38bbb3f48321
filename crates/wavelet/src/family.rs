//! The wavelets that an estimate can be expanded in.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;
use crate::filters::FILTERS;

/// An orthonormal wavelet with compact support, read from the name that PyWavelets gives it.
///
/// | Name | Family | Vanishing moments | Taps |
/// | --- | --- | --- | --- |
/// | `haar`, `db1` | Haar | 1 | 2 |
/// | `db2` to `db10` | Daubechies | N | 2N |
/// | `sym2` to `sym10` | Symmlets, which are nearly symmetric | N | 2N |
/// | `coif1` to `coif5` | Coiflets, whose scaling function has vanishing moments too | 2N | 6N |
///
/// ```
/// use persiwave_core::Diagram;
/// use persiwave_wavelet::Estimator;
///
/// let diagrams = [Diagram::from_bars([(1, 0.2, 0.9), (1, 0.3, 0.4)])?];
/// let estimate = Estimator::new().wavelet("sym4".parse()?).fit(&diagrams)?;
/// assert_eq!(estimate.mass(), 2.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "&str")]
pub struct Wavelet(usize);

impl Wavelet {
    /// The wavelet of the paper.
    pub const HAAR: Self = Self(0);

    /// All the available wavelets.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..FILTERS.len()).map(Self)
    }

    /// The name that [`FromStr`] reads, such as `sym4`.
    pub fn name(self) -> &'static str {
        FILTERS[self.0].0
    }

    /// The low-pass filter, scaled to add up to 2. Coefficients then count points, as Haar's do.
    pub(crate) fn low(self) -> &'static [f64] {
        FILTERS[self.0].1
    }

    /// The high-pass filter.
    pub(crate) fn high(self) -> Vec<f64> {
        self.low()
            .iter()
            .rev()
            .zip([1.0, -1.0].iter().cycle())
            .map(|(tap, sign)| tap * sign)
            .collect()
    }
}

impl FromStr for Wavelet {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::all().find(|wavelet| wavelet.name() == name);
        found.or((name == "db1").then_some(Self::HAAR)).ok_or_else(|| Error::UnknownName {
            kind: "wavelet",
            name: name.to_owned(),
            choices: "haar, db2 to db10, sym2 to sym10, or coif1 to coif5",
        })
    }
}

impl TryFrom<String> for Wavelet {
    type Error = Error;

    fn try_from(name: String) -> Result<Self, Error> {
        name.parse()
    }
}

impl From<Wavelet> for &str {
    fn from(wavelet: Wavelet) -> Self {
        wavelet.name()
    }
}

impl fmt::Display for Wavelet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Wavelet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Wavelet").field(&self.name()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn dot(a: &[f64], b: &[f64]) -> f64 {
        a.iter().zip(b).map(|(a, b)| a * b).sum()
    }

    /// A moment about a tap, over the sum of the sizes of its terms.
    fn moment(taps: &[f64], about: usize, power: usize) -> f64 {
        let terms =
            (0..).zip(taps).map(|(n, tap)| tap * (f64::from(n) - about as f64).powi(power as i32));
        terms.clone().sum::<f64>().abs() / terms.map(f64::abs).sum::<f64>()
    }

    #[test]
    fn the_filters_are_orthonormal() {
        for wavelet in Wavelet::all() {
            let (low, high) = (wavelet.low(), &wavelet.high()[..]);
            assert!((low.iter().sum::<f64>() - 2.0).abs() < 1e-14, "{wavelet}");
            for lag in (0..low.len()).step_by(2) {
                let own = if lag == 0 { 2.0 } else { 0.0 };
                for (a, b, expected) in
                    [(low, low, own), (high, high, own), (low, high, 0.0), (high, low, 0.0)]
                {
                    assert!((dot(&a[lag..], b) - expected).abs() < 1e-14, "{wavelet} at {lag}");
                }
            }
        }
    }

    #[test]
    fn as_many_moments_vanish_as_the_name_says() {
        for wavelet in Wavelet::all() {
            let order = wavelet.name().trim_start_matches(char::is_alphabetic).parse().unwrap_or(1);
            let is_coiflet = wavelet.name().starts_with("coif");
            let (moments, taps) =
                if is_coiflet { (2 * order, 6 * order) } else { (order, 2 * order) };
            assert_eq!(wavelet.low().len(), taps);
            let vanishes = |power: &usize| moment(&wavelet.high(), taps / 2, *power) < 1e-13;
            assert_eq!((0..).take_while(vanishes).count(), moments, "{wavelet}");
            assert!(!is_coiflet || (1..moments).all(|k| moment(wavelet.low(), moments, k) < 1e-13));
        }
    }
}
