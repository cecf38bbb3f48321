//! Distances between points with coordinates.
//!
//! The engines work with *keys*. A key is a number that grows with the distance and is cheaper to
//! compute, such as its square.

use persiwave_core::support::larger;

/// How to measure the distance between two points of a cloud.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Metric {
    /// The root of the sum of squared differences.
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
    /// Whether keys are squared Euclidean distances.
    #[inline]
    pub fn is_squared(self) -> bool {
        self == Self::Euclidean || self.is_angular()
    }

    /// Whether the distance is half the squared Euclidean distance between unit vectors.
    #[inline]
    pub fn is_angular(self) -> bool {
        matches!(self, Self::Cosine | Self::Correlation)
    }

    /// Whether keys come from a norm, so that a tree of boxes can bound them well.
    pub fn has_boxes(self) -> bool {
        !matches!(self, Self::Hamming | Self::Jaccard)
    }

    /// Calls `work` with a compile-time constant metric whose [`extend`](Self::extend) is the same
    /// as this one's. Once inlined, the loops in `work` then have no branch on the metric.
    #[inline(always)]
    pub fn as_constant<T>(self, work: impl Fn(Self) -> T) -> T {
        match self {
            Self::Euclidean | Self::Cosine | Self::Correlation => work(Self::Euclidean),
            Self::Manhattan => work(Self::Manhattan),
            Self::Chebyshev => work(Self::Chebyshev),
            Self::Hamming | Self::Jaccard => work(Self::Hamming),
        }
    }

    /// Adds one coordinate's difference to a key. Every key is built by this function, axis after
    /// axis and with no fused multiply-add, so that all methods round alike and see the same ties.
    #[inline(always)]
    pub fn extend(self, key: f64, difference: f64) -> f64 {
        match self {
            Self::Euclidean | Self::Cosine | Self::Correlation => key + difference * difference,
            Self::Manhattan => key + difference.abs(),
            Self::Chebyshev => larger(key, difference.abs()),
            Self::Hamming | Self::Jaccard => key + f64::from(difference != 0.0),
        }
    }

    /// The key between two points. Under the Jaccard distance it is only the number of coordinates
    /// that differ, from which `Coordinates::key` computes the key.
    #[inline(always)]
    pub fn key(self, p: &[f64], q: &[f64]) -> f64 {
        p.iter().zip(q).fold(0.0, |key, (x, y)| self.extend(key, x - y))
    }
}
