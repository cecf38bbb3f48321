//! Tells the bulk of some bars from those far outside it, such as a tool's stand-ins for infinity.

use persiwave_core::Bar;

/// A value is far if it lies this many times the core's width from the core. At the default level
/// of `auto`, a core is thus never narrower than about 32 cells.
const FAR: f64 = 1024.0;
/// Far bars are many if there is one for so many near ones.
const POPULATION: usize = 64;
/// At most 2 to this power of the distinct values are sampled.
const SAMPLE_BITS: u32 = 12;
/// A bar this short beside its own values is rounding error, and no reason to look closer.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The interval that holds both ends of every bar that is not far.
///
/// The *core* is the shortest interval that holds most of the distinct values, so a sentinel counts
/// once however often it occurs. It is widened until the bars near it outweigh the others: half of
/// the values may well crowd together, as births or as deaths, with no bar between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bulk {
    /// The least birth.
    pub low: f64,
    /// The greatest death.
    pub high: f64,
    /// Whether some finite bar is far.
    pub has_far: bool,
    /// Whether 0 is far, as after a large offset.
    pub is_offset: bool,
}

impl Bulk {
    /// The bulk of the finite bars, if there are any. It does not depend on their order.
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
            // This makes it FAR times as wide, so there are few rounds.
            core = core.with(census.nearest_far, census.nearest_far);
        };
        let is_offset = !core.surroundings().holds(0.0, 0.0);
        Some(Self { low: near.low, high: near.high, has_far, is_offset })
    }
}

/// Both ends are included.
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

    /// The values that are not far from it.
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

/// How the bars fall around a core that some are far from.
struct Census {
    /// The hull of the bars that are not far.
    near: Interval,
    /// The bars that speak for this core, and those against it. The latter are at least one.
    support: usize,
    dissent: usize,
    nearest_far: f64,
}

impl Census {
    /// Whether the far bars are many and follow the near ones with no gap: a population on a larger
    /// scale, cut in two.
    fn is_cut(&self, core: Interval) -> bool {
        let distance = |value: f64| (core.low - value).max(value - core.high);
        let reach = distance(self.near.low).max(distance(self.near.high));
        POPULATION * self.dissent >= self.support && distance(self.nearest_far) < 2.0 * reach
    }

    fn take(bars: impl Iterator<Item = Bar>, core: Interval) -> Self {
        let surroundings = core.surroundings();
        let huge = FAR * core.low.abs().max(core.high.abs());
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
            if far.abs() > huge {
                sentinels.push(far.to_bits());
            } else {
                census.dissent += 1;
            }
        });
        // A huge value counts once: it may stand for infinity in every diagram.
        sentinels.sort_unstable();
        sentinels.dedup();
        census.dissent += sentinels.len();
        census
    }
}

/// A sample of the distinct values offered: of those whose hashes start alike, the one with the
/// least hash (Li, Owen and Zhang, 2012). Sorting all values would take as long as the estimate.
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
