//! Infers the *tolerance*: how far apart two values may be and still differ only by rounding.
//!
//! The rules use only ratios of lengths, never the digits of a number, so the unit does not matter.
//! Nor do they use the labels or the order of the diagrams, so a permutation test stays exact.

pub(crate) mod short;
mod survey;

use persiwave_core::support::sentinel;
use persiwave_core::{Bar, Diagram, Monitor};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::survey::Survey;
use crate::Error;

/// Values cluster at a point if more lie within one tolerance of it than in the rest of a window
/// this many tolerances wide. Values drawn from a smooth density do not.
pub(crate) const WINDOW: f64 = 8.0;

/// Values are clamped to this, so that their sums and differences are finite.
pub(crate) const HUGE: f64 = 1e300;

/// The relative tolerance for values printed with six digits. That moves a value by up to 5e-6 of
/// itself. The rest allows for the two ends of a bar, for two copies that were rounded differently,
/// and for an end above the typical size.
const SIX_DIGITS: f64 = 2.4e-5;

/// Half the finest relative step of a 32-bit float.
const SINGLE: f64 = 2.9e-8;

/// A few roundings of a 64-bit float.
const DOUBLE: f64 = 16.0 * f64::EPSILON;

/// The largest relative spacing of numbers with six digits, with a little slack.
const COARSEST_STEP: f64 = 1.01e-5;

/// However large the values' offset, the tolerance that comes from their size is at most this
/// fraction of their range, which keeps 256 grey levels apart, or this fraction of their lattice's
/// step.
const OF_RANGE: f64 = 1.0 / 600.0;
const OF_STEP: f64 = 1.0 / 3.0;

/// The tolerance is at least this many times [`Survey::smear`], since a bar has two ends and the
/// smear is only a typical width.
const SMEARS: f64 = 3.0;

/// The rounding that a set of diagrams may have undergone. The tolerance at a value x is the larger
/// of `absolute` and `relative` × |x|. The default is no rounding.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Rounding {
    absolute: f64,
    relative: f64,
    /// The lattice to which some of the diagrams were evidently rounded. All values are snapped to
    /// it.
    lattice: Option<Lattice>,
}

/// A homology dimension in use, with the rounding of its values.
#[derive(Clone, Copy)]
pub(crate) struct Dimension {
    pub(crate) dim: usize,
    pub(crate) rounding: Rounding,
    /// Births and deaths of a greater absolute value are [sentinels](sentinel) for infinity.
    pub(crate) ceiling: f64,
}

/// The values `origin` + k × `step`, for whole k.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Lattice {
    origin: f64,
    step: f64,
}

impl Rounding {
    /// The rounding for an absolute tolerance that the caller gave.
    pub(crate) fn given(tolerance: f64) -> Result<Self, Error> {
        let is_valid = (0.0..=HUGE).contains(&tolerance);
        Error::unless(is_valid, "tolerance", tolerance, "from 0 to 1e300")?;
        Ok(Self { absolute: tolerance, ..Self::default() })
    }

    /// Finds the rounding of each dimension, and notes the dimensions in which it leaves out many
    /// bars.
    pub(crate) fn by_dim(
        diagrams: &[&Diagram],
        dims: &[usize],
        tolerance: Option<f64>,
        monitor: &Monitor,
    ) -> Result<Vec<Dimension>, Error> {
        let ceiling = sentinel::ceiling(diagrams);
        let shared = tolerance.map_or_else(|| Ok(Self::of(diagrams, ceiling)), Self::given)?;
        let settle = |&dim: &usize| {
            let is_doubtful = tolerance.is_none() && short::prevail(diagrams, dim, &shared);
            let rounding = if is_doubtful { short::spare(diagrams, dim, shared) } else { shared };
            short::report(diagrams, dim, |bar| rounding.point(bar).is_none(), monitor);
            Dimension { dim, rounding, ceiling }
        };
        Ok(dims.iter().map(settle).collect())
    }

    /// Infers the rounding from all dimensions together, since a single one may hold only bars that
    /// rounding created. Values above `ceiling` are ignored.
    pub(crate) fn of(diagrams: &[&Diagram], ceiling: f64) -> Self {
        let surveys = diagrams.par_iter().filter_map(|diagram| Survey::new(diagram, ceiling));
        let surveys: Vec<Survey> = surveys.collect();
        // The greatest value that one in `among` diagrams reaches, so that no outlying diagram
        // decides.
        let reached = |among: usize, value: fn(&Survey) -> f64| {
            let mut values: Vec<f64> = surveys.iter().map(value).collect();
            values.sort_unstable_by(|a, b| b.total_cmp(a));
            values.get(values.len().saturating_sub(1) / among).copied().unwrap_or(0.0)
        };
        let (size, range) = (reached(2, |s| s.size), reached(2, |s| s.range));
        let (smear, step) = (reached(100, |s| s.smear), reached(20, Survey::step));
        let lattices = surveys.iter().filter_map(|s| s.lattice).filter(|l| l.step == step);
        let lattice = lattices.max_by(|a, b| a.origin.total_cmp(&b.origin));

        let most = match lattice {
            Some(Lattice { origin, step }) => OF_STEP * step / origin.abs(),
            None if size > 0.0 => OF_RANGE * range / size,
            None => 0.0,
        };
        // If rounding to 32 bits would have destroyed the differences between the values, they
        // cannot have been rounded so, and only 64-bit rounding is allowed for.
        let relative = if most < SINGLE { DOUBLE } else { most.min(SIX_DIGITS) };
        Self {
            absolute: (relative * size).max(SMEARS * smear),
            relative,
            lattice: lattice.filter(|lattice| lattice.could_round(lattice.origin)),
        }
    }

    /// How far rounding may have moved a value of this size.
    pub(crate) fn tolerance(&self, value: f64) -> f64 {
        self.absolute.max(self.relative * value.abs())
    }

    /// The greatest persistence that rounding alone could give a bar at this one's position.
    pub(crate) fn shortest(&self, bar: Bar) -> f64 {
        self.tolerance(bar.birth.abs().max(bar.death.abs()).min(HUGE))
    }

    /// A bar's persistence, in units of the tolerance.
    pub(crate) fn height(&self, bar: Bar) -> f64 {
        bar.persistence() / self.shortest(bar)
    }

    /// The birth and persistence of a bar after snapping to the lattice, or `None` if rounding
    /// alone could have made the bar. An infinite bar is given persistence 0.
    pub(crate) fn point(&self, bar: Bar) -> Option<[f64; 2]> {
        let snap = |value| self.lattice.map_or(value, |lattice| lattice.snap(value));
        let birth = snap(bar.birth);
        let persistence = if bar.is_finite() { snap(bar.death) - birth } else { 0.0 };
        (!bar.is_finite() || persistence > self.shortest(bar))
            .then(|| [birth.clamp(-HUGE, HUGE), persistence.min(HUGE)])
    }

    pub(crate) fn is_valid(&self) -> bool {
        let fits = |Lattice { origin, step }| origin.abs() <= HUGE && step > 0.0 && step <= HUGE;
        (0.0..=HUGE).contains(&self.absolute)
            && (0.0..=SIX_DIGITS).contains(&self.relative)
            && self.lattice.is_none_or(fits)
    }
}

impl Lattice {
    /// Whether rounding to 32 bits or to six digits could give this step near `value`.
    fn could_round(self, value: f64) -> bool {
        (2.0 * SINGLE..=COARSEST_STEP).contains(&(self.step / value.abs()))
    }

    /// Rounds a value to the lattice, if rounding could have made the lattice at that value.
    fn snap(self, value: f64) -> f64 {
        /// Just over a half, so that a value midway goes up in any unit.
        const HALF: f64 = 0.501;
        match self.could_round(value) {
            true => self.origin + ((value - self.origin) / self.step + HALF).floor() * self.step,
            false => value,
        }
    }
}
