//! Finds the range of values that holds most bars (the *bulk*), so that a few *far* bars do not set
//! the scale of an estimate or a plot. A far bar may be a true outlier, or end at a [`sentinel`].

use persiwave_core::Bar;
use persiwave_core::support::sentinel;

/// A value is far if its distance from the core is over this many times the core's width. At the
/// default level of `auto`, the core therefore spans at least about 32 cells.
const FAR: f64 = 1024.0;
/// The far bars count as a population of their own if there is one for this many near bars.
const POPULATION: usize = 64;
/// The core is found from a sample of at most 2^`SAMPLE_BITS` distinct values.
const SAMPLE_BITS: u32 = 12;
/// A bar whose persistence is at most this fraction of its death is rounding error, and does not
/// count in favour of a core.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The interval that holds both ends of every bar that is not far.
///
/// The *core* is the shortest interval that holds more than half of the distinct births and deaths,
/// so a sentinel counts once however often it occurs. The core is widened until at least as many
/// bars are near it as far from it. That is needed because half of the values may be tightly
/// clustered births, or deaths, with no whole bar among them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bulk {
    /// The least birth of a bar that is not far.
    pub low: f64,
    /// The greatest death of a bar that is not far.
    pub high: f64,
    /// Whether some finite bar is far.
    pub has_far: bool,
    /// Whether 0 is far from the bulk, as when a large constant was added to every value.
    pub is_offset: bool,
}

impl Bulk {
    /// Finds the bulk of the finite bars, or returns `None` if there are none. The order of the
    /// bars does not matter.
    pub fn of(bars: impl Iterator<Item = Bar> + Clone) -> Option<Self> {
        let bars = bars.filter(|bar| bar.is_finite());
        let (mut sample, mut all) = (DistinctSample::new(), Interval::EMPTY);
        bars.clone().for_each(|bar| {
            sample.offer(bar.birth);
            sample.offer(bar.death);
            all = all.with(bar.birth, bar.death);
        });
        let mut core = shortest_half(&sample.sorted())?;
        let (near, has_far) = loop {
            if core.surroundings().holds(all.low, all.high) {
                break (all, false);
            }
            let census = Census::take(bars.clone(), core);
            if census.support >= census.dissent && !census.is_cut(core) {
                break (census.near, true);
            }
            // This makes the core at least FAR times as wide, so the loop has few rounds.
            core = core.with(census.nearest_far, census.nearest_far);
        };
        let is_offset = !core.surroundings().holds(0.0, 0.0);
        Some(Self { low: near.low, high: near.high, has_far, is_offset })
    }
}

/// A closed interval of values.
#[derive(Clone, Copy)]
struct Interval {
    low: f64,
    high: f64,
}

impl Interval {
    const EMPTY: Self = Self { low: f64::INFINITY, high: f64::NEG_INFINITY };

    #[inline]
    fn with(self, low: f64, high: f64) -> Self {
        // Plain comparisons are faster than `min` and `max`, and no value is NaN.
        Self {
            low: if low < self.low { low } else { self.low },
            high: if high > self.high { high } else { self.high },
        }
    }

    fn holds(self, low: f64, high: f64) -> bool {
        self.low <= low && high <= self.high
    }

    fn width(self) -> f64 {
        self.high - self.low
    }

    /// The values that are not far from this interval.
    fn surroundings(self) -> Self {
        Self { low: self.low - FAR * self.width(), high: self.high + FAR * self.width() }
    }
}

/// The shortest interval that holds more than half of these sorted values.
fn shortest_half(values: &[f64]) -> Option<Interval> {
    let ends = values.iter().zip(&values[values.len() / 2..]);
    let intervals = ends.map(|(&low, &high)| Interval { low, high });
    intervals.min_by(|a, b| a.width().total_cmp(&b.width()))
}

/// Counts of the bars that are near a candidate core and far from it, given that some are far.
struct Census {
    /// The least interval that holds the near bars.
    near: Interval,
    /// The number of near bars that are longer than rounding error.
    support: usize,
    /// The number of far bars, at least 1. All those that end at one sentinel count as one.
    dissent: usize,
    /// The end of a far bar that is closest to the core.
    nearest_far: f64,
}

impl Census {
    /// Whether the boundary between near and far cuts through one population of bars: the far bars
    /// are many, and no gap separates them from the near ones.
    fn is_cut(&self, core: Interval) -> bool {
        let distance = |value: f64| (core.low - value).max(value - core.high);
        let reach = distance(self.near.low).max(distance(self.near.high));
        POPULATION * self.dissent >= self.support && distance(self.nearest_far) < 2.0 * reach
    }

    fn take(bars: impl Iterator<Item = Bar>, core: Interval) -> Self {
        let surroundings = core.surroundings();
        let threshold = sentinel::threshold(core.low.abs().max(core.high.abs()));
        let rank = |value: f64| ((core.low - value).max(value - core.high), value);
        let mut census =
            Self { near: Interval::EMPTY, support: 0, dissent: 0, nearest_far: f64::INFINITY };
        let mut sentinels = Vec::new();
        bars.for_each(|bar| {
            if surroundings.holds(bar.birth, bar.death) {
                census.near = census.near.with(bar.birth, bar.death);
                census.support += usize::from(bar.persistence() > ROUNDING * bar.death.abs());
                return;
            }
            let far = if bar.birth < surroundings.low { bar.birth } else { bar.death };
            if rank(far) < rank(census.nearest_far) {
                census.nearest_far = far;
            }
            if far.abs() > threshold {
                sentinels.push(far.to_bits());
            } else {
                census.dissent += 1;
            }
        });
        // A sentinel counts once, since every diagram may have bars that end at it.
        sentinels.sort_unstable();
        sentinels.dedup();
        census.dissent += sentinels.len();
        census
    }
}

/// A sample of distinct values by one-permutation hashing (Li, Owen and Zhang, 2012): the leading
/// bits of a value's hash choose a bucket, and each bucket keeps its least hash. The hash is
/// invertible, so the values can be recovered. Sorting all values would take as long as the
/// estimate.
struct DistinctSample {
    hashes: Box<[u64; 1 << SAMPLE_BITS]>,
}

impl DistinctSample {
    /// 2⁶⁴ over the golden ratio, and its inverse modulo 2⁶⁴.
    const FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;
    const INVERSE: u64 = 0xf1de_83e1_9937_733d;
    const VACANT: u64 = u64::MAX;

    fn new() -> Self {
        const { assert!(Self::FACTOR.wrapping_mul(Self::INVERSE) == 1) };
        Self { hashes: Box::new([Self::VACANT; 1 << SAMPLE_BITS]) }
    }

    #[inline]
    fn offer(&mut self, value: f64) {
        // Adding 0 turns −0 into 0.
        let bits = (value + 0.0).to_bits();
        let hash = (bits ^ bits >> 32).wrapping_mul(Self::FACTOR);
        let least = &mut self.hashes[(hash >> (u64::BITS - SAMPLE_BITS)) as usize];
        *least = hash.min(*least);
    }

    fn sorted(&self) -> Vec<f64> {
        let hashes = self.hashes.iter().filter(|&&hash| hash != Self::VACANT);
        let folded = hashes.map(|hash| hash.wrapping_mul(Self::INVERSE));
        let mut values: Vec<f64> = folded.map(|bits| f64::from_bits(bits ^ bits >> 32)).collect();
        values.sort_unstable_by(f64::total_cmp);
        values
    }
}
