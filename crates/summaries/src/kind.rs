//! The kinds of summary.

use std::str::FromStr;

use crate::Error;

/// Which summary to compute. The [crate's page](crate) has the formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The persistence image: the bars as points of the birth-persistence plane, smoothed by a
    /// Gaussian.
    Image,
    /// The persistence landscape: the largest values of the bars' tent functions at each scale.
    Landscape,
    /// The silhouette: the weighted mean of the bars' tent functions.
    Silhouette,
    /// The Betti curve: the number of bars alive at each scale.
    Betti,
    /// The persistent entropy: one number, the Shannon entropy of the bars' shares of the total
    /// persistence.
    Entropy,
    /// The part of the entropy that is due to the bars alive at each scale.
    EntropyCurve,
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Image,
        Self::Landscape,
        Self::Silhouette,
        Self::Betti,
        Self::Entropy,
        Self::EntropyCurve,
    ];

    /// The name that [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Image => "image",
            Self::Landscape => "landscape",
            Self::Silhouette => "silhouette",
            Self::Betti => "betti",
            Self::Entropy => "entropy",
            Self::EntropyCurve => "entropy-curve",
        }
    }
}

impl FromStr for Kind {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        crate::error::choose("kind", name, Self::ALL, Self::name)
    }
}
