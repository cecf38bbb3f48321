//! The named choices among the options.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::Error;

/// The levels and strips of the authors' code.
pub(crate) const PUBLISHED_SCALING_LEVEL: u32 = 9;
pub(crate) const PUBLISHED_FINEST_LEVEL: u32 = 12;
pub(crate) const PUBLISHED_STRIPS: [u32; 2] = [2, 8];

/// The level of the scaling functions of a named wavelet. Coarser ones would reach far past the data.
pub(crate) const SERIES_SCALING_LEVEL: u32 = 5;

/// A set of defaults for an [`Estimator`](crate::Estimator).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Preset {
    /// Works from coarse cells to fine ones, and keeps the details that stand out from the sampling
    /// noise. The estimate is non-negative and has the mass of the mean diagram.
    #[default]
    Auto,
    /// The estimator of the paper's theorems: with J = K = ⌈log₂ N⌉, strips 0 to K, and in strip k
    /// the scaling functions of level k + 1 and the wavelets of levels k + 1 to J + K.
    Theorem,
    /// The estimator of the authors' code: strips 2 to 8, the scaling functions of level 9 and the
    /// wavelets of levels 9 to 11.
    Published,
}

/// The formula for the threshold at level j. A coefficient is kept if its absolute value exceeds
/// it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Rule {
    /// The threshold of the paper's theorems: c · τ · 2^(j/p) · j/√N.
    Theorem,
    /// The threshold of the authors' code: c · τ · 2^(j − 9) · j/√N.
    Published,
}

impl Preset {
    /// Every preset.
    pub const ALL: &[Self] = &[Self::Auto, Self::Theorem, Self::Published];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Theorem => "theorem",
            Self::Published => "published",
        }
    }
}

impl Rule {
    /// Every rule.
    pub const ALL: &[Self] = &[Self::Theorem, Self::Published];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Theorem => "theorem",
            Self::Published => "published",
        }
    }
}

macro_rules! named {
    ($type:ty, $kind:literal, $choices:literal) => {
        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl FromStr for $type {
            type Err = Error;

            fn from_str(name: &str) -> Result<Self, Error> {
                let found = Self::ALL.iter().find(|choice| choice.name() == name);
                found.copied().ok_or_else(|| Error::UnknownName {
                    kind: $kind,
                    name: name.to_owned(),
                    choices: $choices,
                })
            }
        }
    };
}

named!(Preset, "preset", "auto, theorem or published");
named!(Rule, "threshold rule", "theorem or published");
