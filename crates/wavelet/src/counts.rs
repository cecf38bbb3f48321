//! Mergeable counts of points, from which every estimate is made.

use persiwave_core::{Diagram, Monitor};
use serde::{Deserialize, Serialize};

use crate::histogram::{self, Bin, MAX_COUNT};
use crate::settings::Settings;
use crate::square::Square;
use crate::{Error, Estimate, auto};

/// The peak memory for each point or occupied cell: its key, its bin and the copy made by a merge.
const BYTES_PER_BIN: f64 = 40.0;

/// How many points lie in each occupied cell: all that an estimate needs of its diagrams.
///
/// Counts made by the same [`Estimator`](crate::Estimator) from parts of the data merge, in any
/// order, into exactly the counts of the whole. That holds for every preset and threshold, because
/// levels and thresholds are only applied by [`estimate`](Self::estimate).
///
/// ```
/// use persiwave_core::Diagram;
/// use persiwave_wavelet::Estimator;
///
/// let all = [Diagram::from_bars([(1, 0.2, 0.9)])?, Diagram::from_bars([(1, 0.3, 0.5)])?];
/// let estimator = Estimator::new().radius(4.0);
/// let mut counts = estimator.counts(&all[..1])?;
/// counts.merge(&estimator.counts(&all[1..])?)?;
/// assert_eq!(counts.estimate()?, estimator.fit(&all)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Counts {
    pub(crate) settings: Settings,
    pub(crate) drop_outside: bool,
    pub(crate) tally: Tally,
    /// A key is the index of a cell at the counting level, followed under `auto` by a fold.
    pub(crate) bins: Vec<Bin>,
    monitor: Monitor,
}

/// What the diagrams held.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Tally {
    pub diagrams: u64,
    /// Finite bars inside the square.
    pub points: u64,
    pub infinite: u64,
    pub outside: u64,
}

impl Tally {
    pub(crate) fn plus(self, other: Self) -> Result<Self, Error> {
        let add = |a: u64, b: u64| {
            let sum = a.checked_add(b).filter(|&sum| sum <= MAX_COUNT);
            sum.ok_or(Error::TooMany)
        };
        Ok(Self {
            diagrams: add(self.diagrams, other.diagrams)?,
            points: add(self.points, other.points)?,
            infinite: add(self.infinite, other.infinite)?,
            outside: add(self.outside, other.outside)?,
        })
    }
}

impl PartialEq for Counts {
    fn eq(&self, other: &Self) -> bool {
        (self.settings, self.drop_outside, self.tally, &self.bins)
            == (other.settings, other.drop_outside, other.tally, &other.bins)
    }
}

impl Counts {
    pub(crate) fn new(settings: Settings, drop_outside: bool) -> Self {
        Self {
            settings,
            drop_outside,
            tally: Tally::default(),
            bins: Vec::new(),
            monitor: Monitor::default(),
        }
    }

    /// Progress, cancellation and the memory budget, in place of the estimator's.
    #[must_use]
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The number of diagrams counted.
    pub fn diagrams(&self) -> u64 {
        self.tally.diagrams
    }

    /// Counts more diagrams. After an error, the counts are as they were.
    pub fn add(&mut self, diagrams: &[Diagram]) -> Result<(), Error> {
        let (dim, level) = (self.settings.dim, self.settings.counting_level());
        let square = Square::new(self.settings.radius);
        let bars: usize = diagrams.iter().map(|diagram| diagram.bars(dim).len()).sum();
        self.require(bars)?;
        self.monitor.begin("Counting", diagrams.len() as u64);
        let mut keys = Vec::with_capacity(bars);
        let mut tally = Tally::default();
        for (number, diagram) in diagrams.iter().enumerate() {
            let first = keys.len();
            for bar in diagram.bars(dim) {
                match square.locate(bar.birth, bar.death, level) {
                    Some(cell) => keys.push(cell.index),
                    None if !bar.is_finite() => tally.infinite += 1,
                    None if self.drop_outside => tally.outside += 1,
                    None => {
                        return Err(Error::Outside {
                            diagram: number,
                            birth: bar.birth,
                            death: bar.death,
                            radius: self.settings.radius,
                            needed: needed_radius(diagrams, dim),
                        });
                    }
                }
            }
            if self.settings.basis.is_none() {
                auto::append_fold(&mut keys[first..]);
            }
            self.monitor.advance(1)?;
        }
        (tally.diagrams, tally.points) = (diagrams.len() as u64, keys.len() as u64);
        self.tally = self.tally.plus(tally)?;
        let bins = histogram::of_keys(keys);
        self.bins = if self.bins.is_empty() { bins } else { histogram::sum(&self.bins, &bins) };
        Ok(())
    }

    /// Adds the counts of another part, which must have the same settings.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        self.settings.check_same(&other.settings)?;
        self.require(other.bins.len())?;
        self.tally = self.tally.plus(other.tally)?;
        self.drop_outside |= other.drop_outside;
        self.bins = histogram::sum(&self.bins, &other.bins);
        Ok(())
    }

    /// The estimate from all the diagrams counted.
    pub fn estimate(&self) -> Result<Estimate, Error> {
        if self.tally.diagrams == 0 {
            return Err(Error::NoDiagrams);
        }
        let Some(basis) = self.settings.basis else {
            return auto::estimate(self, &self.monitor);
        };
        // The counts, their coarser copy, and about two tiles for each.
        self.require(self.bins.len())?;
        let layout = self.settings.layout(&basis, self.tally.diagrams);
        let levels = self.settings.counting_level() - layout.finest_level;
        let mut bins = histogram::coarsen(&self.bins, 2 * levels);
        bins.retain(|bin| layout.root(bin.key).is_some());
        self.monitor.check()?;
        let (settings, tally) = (self.settings, self.tally);
        Ok(Estimate::expand(settings, basis, tally, bins.into()))
    }

    fn require(&self, more: usize) -> Result<(), Error> {
        let bytes = (self.bins.len() + more) as f64 * BYTES_PER_BIN;
        let cure = "estimate parts with a lower --finest-level and merge them";
        Ok(self.monitor.require(bytes, "the estimate", cure)?)
    }
}

/// A radius that holds every finite bar, rounded up to four digits.
fn needed_radius(diagrams: &[Diagram], dim: usize) -> f64 {
    let bars = diagrams.iter().flat_map(|diagram| diagram.bars(dim));
    let finite = bars.copied().filter(|bar| bar.is_finite());
    let least = finite.map(Square::radius_for).fold(0.0, f64::max);
    // Rounding to four digits loses less than this margin adds.
    format!("{:.3e}", least * 1.0006).parse().unwrap_or(least)
}
