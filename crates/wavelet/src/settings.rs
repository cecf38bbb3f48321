//! Validated options, and the levels that they give for N diagrams.

use std::ops::RangeInclusive;

use persiwave_core::Diagram;
use serde::{Deserialize, Serialize};

use crate::cell::{Cell, MAX_LEVEL};
use crate::preset::PUBLISHED_SCALING_LEVEL;
use crate::square::Square;
use crate::tally::is_zero;
use crate::{Error, Preset, Rule, Wavelet};

/// `auto` counts points at this level unless a finest level is given.
pub(crate) const AUTO_COUNTING_LEVEL: u32 = 18;
/// A key holds a fold beside its cell, and patches reach past the square.
pub(crate) const AUTO_LEVELS: RangeInclusive<u32> = 2..=28;
/// Options stay between these, so that their squares and products are normal floats.
const TINY: f64 = 1e-100;
const HUGE: f64 = 1e100;

/// `None` stands for a value that is chosen once all the diagrams are known.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Settings {
    pub preset: Preset,
    pub dim: usize,
    pub radius: f64,
    /// Where the square stands on the diagonal. Only `auto` moves it from 0.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub centre: f64,
    pub tau: Option<f64>,
    pub finest_level: Option<u32>,
    /// The wavelet of a series. Haar's is not named under `theorem` and `published`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wavelet: Option<Wavelet>,
    #[serde(rename = "basis", default)]
    pub method: Method,
}

/// How counts become an estimate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(from = "Option<Scheme>", into = "Option<Scheme>")]
pub(crate) enum Method {
    /// Corrections from coarse to fine, at the level of the noise.
    #[default]
    Auto,
    /// One expansion, as under `theorem` and `published`.
    Fixed(Scheme),
}

impl From<Option<Scheme>> for Method {
    fn from(stored: Option<Scheme>) -> Self {
        stored.map_or(Self::Auto, Self::Fixed)
    }
}

impl From<Method> for Option<Scheme> {
    fn from(method: Method) -> Self {
        match method {
            Method::Auto => None,
            Method::Fixed(scheme) => Some(scheme),
        }
    }
}

/// The settings by which `theorem` and `published` differ, the finest level aside.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Scheme {
    pub strips: Option<[u32; 2]>,
    pub scaling_level: u32,
    pub clip: bool,
    pub rule: Rule,
    pub p: f64,
    pub c: f64,
    pub threshold_scaling: bool,
}

/// The functions that take part in an expansion.
#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub first_strip: u32,
    pub last_strip: u32,
    pub finest_level: u32,
    pub scaling_level: u32,
    pub clip: bool,
}

impl Settings {
    pub(crate) fn check(&self) -> Result<(), Error> {
        let check = |option, value: f64, low: f64, high: f64, rule| {
            if (low..=high).contains(&value) {
                return Ok(());
            }
            Err(Error::Option { option, value, rule })
        };
        let level = |option, level: u32| {
            let top = MAX_LEVEL.into();
            check(option, level.into(), 0.0, top, "from 0 to 31")
        };
        if self.dim > Diagram::MAX_DIM {
            return Err(persiwave_core::Error::Dimension { dim: self.dim }.into());
        }
        check("radius", self.radius, TINY, HUGE, "from 1e-100 to 1e100")?;
        let tau = self.tau.unwrap_or(0.0);
        check("tau", tau, 0.0, HUGE, "from 0 to 1e100")?;
        let Method::Fixed(scheme) = self.method else {
            let (least, most) = AUTO_LEVELS.into_inner();
            let finest = self.finest_level.unwrap_or(least);
            let rule = "from 2 to 28 under the preset auto";
            return check("finest-level", finest.into(), least.into(), most.into(), rule);
        };
        level("finest-level", self.finest_level.unwrap_or(0))?;
        level("scaling-level", scheme.scaling_level)?;
        if let Some([first, last]) = scheme.strips {
            level("strips", last)?;
            let top = last.min(self.finest_level.unwrap_or(last));
            let rule = "a range that starts no later than its end and the finest level";
            check("strips", first.into(), 0.0, top.into(), rule)?;
        }
        check("p", scheme.p, 1.0, HUGE, "from 1 to 1e100")?;
        check("c", scheme.c, TINY, HUGE, "from 1e-100 to 1e100")
    }

    pub(crate) fn square(&self) -> Square {
        Square::new(self.centre, self.radius)
    }

    /// The span of the births, or of the deaths, in a cell of this level.
    pub(crate) fn cell_width(&self, level: u32) -> f64 {
        2.0 * self.square().diamond(Cell { level, index: 0 }).reach
    }

    /// The level at which points are counted: fine enough for any number of diagrams.
    pub(crate) fn counting_level(&self) -> u32 {
        self.finest_level.unwrap_or(match self.method {
            Method::Fixed(_) => MAX_LEVEL,
            Method::Auto => AUTO_COUNTING_LEVEL,
        })
    }

    pub(crate) fn layout(&self, scheme: &Scheme, diagrams: u64) -> Layout {
        let depth = diagrams.next_power_of_two().ilog2();
        let [first_strip, last_strip] = scheme.strips.unwrap_or([0, depth.min(MAX_LEVEL - 1)]);
        let finest_level = (depth + last_strip + 1).min(MAX_LEVEL);
        Layout {
            first_strip,
            last_strip,
            finest_level: self.finest_level.unwrap_or(finest_level),
            scaling_level: scheme.scaling_level,
            clip: scheme.clip,
        }
    }

    /// Fails with the first option in which two parts differ.
    pub(crate) fn check_same(&self, other: &Self) -> Result<(), Error> {
        let mut pairs = self.options().into_iter().zip(other.options());
        match pairs.find(|(ours, theirs)| ours != theirs) {
            Some(((option, first), (_, second))) => Err(Error::Mismatch { option, first, second }),
            None => Ok(()),
        }
    }

    fn options(&self) -> Vec<(&'static str, String)> {
        let or_unset = |value: Option<String>| value.unwrap_or_else(|| "not set".to_owned());
        let finest_level = self.finest_level.map(|level| level.to_string());
        let radius = match self.centre {
            0.0 => format!("{:?}", self.radius),
            centre => format!("{:?} around {centre:?}", self.radius),
        };
        let mut options = vec![
            ("preset", self.preset.to_string()),
            ("dim", self.dim.to_string()),
            ("wavelet", or_unset(self.wavelet.map(|wavelet| wavelet.to_string()))),
            ("radius", radius),
            ("tau", or_unset(self.tau.map(|tau| tau.abs().to_string()))),
            ("finest-level", or_unset(finest_level)),
        ];
        if let Method::Fixed(scheme) = self.method {
            let strips = scheme.strips.map(|[first, last]| format!("{first}-{last}"));
            options.extend([
                ("strips", or_unset(strips)),
                ("scaling-level", scheme.scaling_level.to_string()),
                ("clip", scheme.clip.to_string()),
                ("rule", scheme.rule.to_string()),
                ("p", scheme.p.to_string()),
                ("c", scheme.c.to_string()),
                ("threshold-scaling", scheme.threshold_scaling.to_string()),
            ]);
        }
        options
    }
}

impl Scheme {
    /// The signed count of points that a coefficient of this level must exceed.
    pub(crate) fn threshold(&self, tau: f64, radius: f64, diagrams: u64, level: u32) -> f64 {
        let j = f64::from(level);
        let exponent = match self.rule {
            Rule::Theorem => j / self.p,
            Rule::Published => j - f64::from(PUBLISHED_SCALING_LEVEL),
        };
        // A signed count k has the coefficient k · 2ʲ/(R N).
        self.c * tau * (exponent - j).exp2() * j * radius * (diagrams as f64).sqrt()
    }
}

impl Layout {
    /// The cell of the finest level with this index.
    #[inline]
    pub(crate) fn finest(&self, index: u64) -> Cell {
        let level = self.finest_level;
        Cell { level, index }
    }

    /// The cell whose scaling function covers a finest cell, if one does.
    #[inline]
    pub(crate) fn root(&self, index: u64) -> Option<Cell> {
        let cell = self.finest(index);
        // The strips from the finest level on all lie in row 0, and count as one.
        let strip = cell.level - (u32::BITS - cell.row().leading_zeros());
        let root = cell.ancestor(self.scaling_level.max(strip + 1).min(cell.level));
        ((self.first_strip..=self.last_strip).contains(&strip) && self.admits(root)).then_some(root)
    }

    /// Whether a cell's functions take part. If not, neither do those of the cells inside it.
    #[inline]
    pub(crate) fn admits(&self, cell: Cell) -> bool {
        !self.clip || {
            let (m, n) = (u64::from(cell.column()), u64::from(cell.row()));
            let side = 1 << cell.level;
            side / 2 + n <= m && m + n < side
        }
    }
}
