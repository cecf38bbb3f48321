//! The metrics that a user can choose, and their names.

use std::fmt;
use std::str::FromStr;

use persiwave_spatial::support as spatial;

use crate::Error;

/// How to measure the distance between two points of a cloud.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Metric {
    /// The root of the sum of squared differences.
    #[default]
    Euclidean,
    /// The sum of absolute differences.
    Manhattan,
    /// The largest absolute difference.
    Chebyshev,
    /// One minus the cosine of the angle at the origin.
    Cosine,
    /// One minus Pearson's correlation between the two points' coordinates.
    Correlation,
    /// The share of the coordinates that differ.
    Hamming,
    /// Of the coordinates that are nonzero in either point, the share that are so in only one.
    Jaccard,
}

impl Metric {
    /// Every metric.
    pub const ALL: &[Self] = &[
        Self::Euclidean,
        Self::Manhattan,
        Self::Chebyshev,
        Self::Cosine,
        Self::Correlation,
        Self::Hamming,
        Self::Jaccard,
    ];

    /// The name that [`FromStr`] reads. It also reads SciPy's `cityblock`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Euclidean => "euclidean",
            Self::Manhattan => "manhattan",
            Self::Chebyshev => "chebyshev",
            Self::Cosine => "cosine",
            Self::Correlation => "correlation",
            Self::Hamming => "hamming",
            Self::Jaccard => "jaccard",
        }
    }
}

/// `spatial` has its own copy of this enum. The public one must stay in this crate, because its
/// `FromStr` returns this crate's error.
impl From<Metric> for spatial::Metric {
    fn from(metric: Metric) -> Self {
        match metric {
            Metric::Euclidean => Self::Euclidean,
            Metric::Manhattan => Self::Manhattan,
            Metric::Chebyshev => Self::Chebyshev,
            Metric::Cosine => Self::Cosine,
            Metric::Correlation => Self::Correlation,
            Metric::Hamming => Self::Hamming,
            Metric::Jaccard => Self::Jaccard,
        }
    }
}

impl fmt::Display for Metric {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Metric {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = if name == "cityblock" { "manhattan" } else { name };
        let found = Self::ALL.iter().find(|metric| metric.name() == known);
        found.copied().ok_or_else(|| Error::UnknownMetric { name: name.to_owned() })
    }
}
