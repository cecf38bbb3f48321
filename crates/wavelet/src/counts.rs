//! Mergeable counts of points, from which every estimate is made.

use persiwave_core::support::setting::FINEST_LEVEL;
use persiwave_core::{Diagram, Monitor};

use crate::estimate::Origin;
use crate::far::{FarBars, Repeated};
use crate::histogram::{self, Bin};
use crate::settings::{Method, Settings};
use crate::square::Square;
use crate::tally::Tally;
use crate::{Caveat, Error, Estimate, auto};

/// The peak memory for each point or occupied cell: its key, its bin and the copy made by a merge.
const BYTES_PER_BIN: f64 = 40.0;

/// A sparse histogram of the bars of some diagrams. It holds all that an estimate needs of them.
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
    pub(crate) outside: Outside,
    pub(crate) tally: Tally,
    /// A key is the index of a cell at the counting level. Under `auto`, the number of the
    /// diagram's fold follows in the lowest bits.
    pub(crate) bins: Vec<Bin>,
    pub(crate) far: FarBars,
    monitor: Monitor,
}

/// What happens to a finite bar outside the square. When two counts are merged, the variant that is
/// declared later wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outside {
    Refused,
    Dropped,
    /// The square was fitted to the bulk, and this is a far bar.
    Kept,
}

impl Outside {
    pub(crate) fn new(has_far: bool, drop_outside: bool) -> Self {
        match (has_far, drop_outside) {
            (true, _) => Self::Kept,
            (false, true) => Self::Dropped,
            (false, false) => Self::Refused,
        }
    }
}

impl PartialEq for Counts {
    fn eq(&self, other: &Self) -> bool {
        (self.settings, self.outside, self.tally, &self.bins, &self.far)
            == (other.settings, other.outside, other.tally, &other.bins, &other.far)
    }
}

impl Counts {
    pub(crate) fn new(settings: Settings, outside: Outside) -> Self {
        Self {
            settings,
            outside,
            tally: Tally::default(),
            bins: Vec::new(),
            far: FarBars::default(),
            monitor: Monitor::default(),
        }
    }

    /// Replaces the monitor that came from the estimator. It receives progress and notes, can
    /// cancel the work, and sets the memory budget.
    #[must_use]
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The number of diagrams counted.
    pub fn diagrams(&self) -> u64 {
        self.tally.diagrams
    }

    /// Adds the bars of more diagrams. If that fails, the counts are unchanged.
    pub fn add(&mut self, diagrams: &[Diagram]) -> Result<(), Error> {
        let (dim, level) = (self.settings.dim, self.settings.counting_level());
        let square = self.settings.square();
        let bars: usize = diagrams.iter().map(|diagram| diagram.bars(dim).len()).sum();
        self.require(bars)?;
        self.monitor.begin("Counting", diagrams.len() as u64);
        let mut keys = Vec::with_capacity(bars);
        let (mut tally, mut far) = (Tally::default(), Vec::new());
        for (number, diagram) in diagrams.iter().enumerate() {
            let first = keys.len();
            for bar in diagram.bars(dim) {
                match square.locate(bar.birth, bar.death, level) {
                    Some(cell) => keys.push(cell.index),
                    None if !bar.is_finite() => tally.infinite += 1,
                    None if self.outside == Outside::Kept => far.push(Repeated::once(*bar)),
                    None if self.outside == Outside::Dropped => tally.outside += 1,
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
            if self.settings.method == Method::Auto {
                auto::append_fold(&mut keys[first..]);
            }
            self.monitor.advance(1)?;
        }
        (tally.diagrams, tally.points) = (diagrams.len() as u64, keys.len() as u64);
        tally.far = far.len() as u64;
        debug_assert_eq!(tally.points + tally.infinite + tally.outside + tally.far, bars as u64);
        self.tally = self.tally.plus(tally)?;
        self.far.extend(&far);
        let bins = histogram::of_keys(keys);
        self.bins = if self.bins.is_empty() { bins } else { histogram::sum(&self.bins, &bins) };
        debug_assert!(self.is_consistent());
        Ok(())
    }

    /// Adds the counts of another part of the data, which must have been made with the same
    /// settings.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        self.settings.check_same(&other.settings)?;
        self.require(other.bins.len())?;
        self.tally = self.tally.plus(other.tally)?;
        self.outside = self.outside.max(other.outside);
        self.far.extend(other.far.bars());
        self.bins = histogram::sum(&self.bins, &other.bins);
        debug_assert!(self.is_consistent());
        Ok(())
    }

    /// The estimate from all the diagrams counted. Its [`Caveat`]s go to the monitor.
    pub fn estimate(&self) -> Result<Estimate, Error> {
        if self.tally.diagrams == 0 {
            return Err(Error::NoDiagrams);
        }
        let (settings, tally) = (self.settings, self.tally);
        let estimate = match settings.method {
            Method::Auto if let Some(wavelet) = settings.wavelet => {
                let (fit, series) = auto::expand(&self.bins, &settings, wavelet, &self.monitor)?;
                Estimate::of_series(settings, tally, fit, series, self.far.clone(), &self.monitor)?
            }
            Method::Auto => {
                let (fit, tiles) = auto::fit(&self.bins, &settings, &self.monitor)?;
                Estimate::new(settings, tally, Origin::Recorded(fit), tiles, self.far.clone())
            }
            Method::Fixed(scheme) => {
                // Memory is needed for the counts, their coarser copy, and about two tiles for each
                // bin.
                self.require(self.bins.len())?;
                let layout = settings.layout(&scheme, tally.diagrams);
                let levels = settings.counting_level() - layout.finest_level;
                let mut bins = histogram::coarsen(&self.bins, 2 * levels);
                bins.retain(|bin| layout.root(bin.key).is_some());
                self.monitor.check()?;
                Estimate::expand(settings, scheme, tally, bins.into(), &self.monitor)?
            }
        };
        let level = estimate.finest_level();
        let spare = self.key_bits() - 2 * level;
        let coarse = Caveat::of_cells(&self.bins, tally.points, level, spare, &settings);
        estimate.caveats().into_iter().chain(coarse).for_each(|caveat| self.monitor.note(&caveat));
        Ok(estimate)
    }

    /// The number of bits in a bin's key.
    pub(crate) fn key_bits(&self) -> u32 {
        let fold_bits = match self.settings.method {
            Method::Auto => auto::FOLD_BITS,
            Method::Fixed(_) => 0,
        };
        2 * self.settings.counting_level() + fold_bits
    }

    /// Whether the bins are well formed, and they and the far bars add up to the tally.
    fn is_consistent(&self) -> bool {
        histogram::is_canonical(&self.bins, self.key_bits())
            && (histogram::total(&self.bins), self.far.total())
                == (self.tally.points, self.tally.far)
    }

    fn require(&self, more: usize) -> Result<(), Error> {
        let bytes = (self.bins.len() + more) as f64 * BYTES_PER_BIN;
        let cure = format_args!("estimate parts with a lower {FINEST_LEVEL} and merge them");
        Ok(self.monitor.require(bytes, "the estimate", cure)?)
    }
}

/// A radius that holds every finite bar, rounded up to four digits.
fn needed_radius(diagrams: &[Diagram], dim: usize) -> f64 {
    let bars = diagrams.iter().flat_map(|diagram| diagram.bars(dim));
    let finite = bars.copied().filter(|bar| bar.is_finite());
    let least = finite.map(Square::radius_for).fold(0.0, f64::max);
    // Rounding to four digits loses less than this adds.
    const MARGIN: f64 = 1.0006;
    format!("{:.3e}", least * MARGIN).parse().unwrap_or(least)
}
