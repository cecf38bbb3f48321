//! The filtration values at which a summary is sampled.

use std::str::FromStr;

use crate::Error;

/// The fewest digits in a sample's name.
const DIGITS: usize = 6;
/// The number in a sample's name differs from the sample by at most this fraction of the least gap
/// between samples.
const NAMING_ERROR: f64 = 1e-3;

/// Which ends of a range get no sample. Most curves are 0 at the first birth and the last death, so
/// a sample at an end that was fitted to the bars would be wasted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trim {
    /// Both ends are sampled.
    Neither,
    /// The first sample is a step above the low end.
    Low,
    /// The last sample is a step below the high end.
    High,
    /// All samples lie inside.
    Both,
}

impl Trim {
    /// Every choice.
    pub const ALL: &[Self] = &[Self::Neither, Self::Low, Self::High, Self::Both];

    /// The name that [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Neither => "neither",
            Self::Low => "low",
            Self::High => "high",
            Self::Both => "both",
        }
    }

    pub(crate) fn of(low: bool, high: bool) -> Self {
        match (low, high) {
            (false, false) => Self::Neither,
            (true, false) => Self::Low,
            (false, true) => Self::High,
            (true, true) => Self::Both,
        }
    }
}

impl FromStr for Trim {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        crate::error::choose("trim", name, Self::ALL, Self::name)
    }
}

/// The values at which a summary is sampled along one axis. There is at least one, and they
/// increase.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    range: [f64; 2],
    trim: Trim,
    samples: Vec<f64>,
    /// The mean number of samples per unit of the axis, with which [`below`](Self::below) guesses
    /// an index.
    rate: f64,
}

impl Axis {
    /// Evenly spaced samples. A range of no length has only one.
    pub(crate) fn even(range: [f64; 2], trim: Trim, count: usize) -> Self {
        let [low, high] = range;
        if low == high {
            return Self::new(range, trim, vec![low]);
        }
        let first = usize::from(matches!(trim, Trim::Low | Trim::Both));
        let steps = first + count - usize::from(matches!(trim, Trim::Neither | Trim::Low));
        // Rounded as by NumPy's `linspace`, so that a bar that ends on a sample counts as in GUDHI.
        let step = (high - low) / steps.max(1) as f64;
        let at = |i: usize| if i == steps && i > 0 { high } else { i as f64 * step + low };
        Self::new(range, trim, (first..first + count).map(at).collect())
    }

    pub(crate) fn listed(samples: Vec<f64>) -> Self {
        Self::new([samples[0], samples[samples.len() - 1]], Trim::Neither, samples)
    }

    fn new(range: [f64; 2], trim: Trim, samples: Vec<f64>) -> Self {
        let steps = samples.len() - 1;
        let rate = steps as f64 / (samples[steps] - samples[0]);
        Self { range, trim, samples, rate }
    }

    /// The range, as given or as fitted.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// The ends of the range that have no sample.
    pub fn trim(&self) -> Trim {
        self.trim
    }

    /// The values at which the summary is sampled, in increasing order.
    #[inline]
    pub fn samples(&self) -> &[f64] {
        &self.samples
    }

    /// The number of samples below a value. It guesses as if they were evenly spaced, and falls
    /// back on a binary search if the guess is wrong.
    #[inline]
    pub(crate) fn below(&self, value: f64) -> usize {
        let samples = &self.samples[..];
        let guess = (((value - samples[0]) * self.rate + 1.0) as u32 as usize).min(samples.len());
        let is_right = (guess == 0 || samples[guess - 1] < value)
            && samples.get(guess).is_none_or(|&next| value <= next);
        if is_right { guess } else { samples.partition_point(|&sample| sample < value) }
    }

    /// The samples as text, with enough digits to tell them apart.
    pub(crate) fn names(&self) -> Vec<String> {
        let gaps = self.samples.windows(2).map(|pair| pair[1] - pair[0]);
        let slack = NAMING_ERROR * gaps.fold(f64::INFINITY, f64::min);
        let name = |&sample: &f64| {
            let rounded = (DIGITS..=f64::DIGITS as usize)
                .filter_map(|digits| format!("{sample:.*e}", digits - 1).parse::<f64>().ok())
                .find(|rounded| (rounded - sample).abs() <= slack);
            format!("{:?}", rounded.unwrap_or(sample)).trim_end_matches(".0").to_owned()
        };
        self.samples.iter().map(name).collect()
    }
}
