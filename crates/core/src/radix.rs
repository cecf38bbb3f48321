//! A stable sort by real keys in about linear time.
//!
//! A long list is first cut into *pieces*: buckets for consecutive ranges of its keys, each small
//! enough for the cache. Within a piece the keys are scaled to integer *codes*, which are radix
//! sorted. A run that shares a code but is still out of order is sorted again in the same way.

/// The length that a piece should have. Their number is capped, because writing to too many pieces
/// at once is slow.
const PIECE: usize = 1 << 10;
const FEWEST_PIECES: usize = 8;
const MOST_PIECES: usize = 512;
/// One item in this many is sampled. It is prime, so that it is no multiple of a likely period.
pub const SAMPLE_STEP: usize = 61;
/// Lists up to this length are sorted by insertion.
const SHORT: usize = 24;
/// There are at least 2^`SPARE_BITS` times as many codes as items, unless `DIGIT_BITS` caps them,
/// so that few items share a code.
const SPARE_BITS: u32 = 3;
/// The most bits of one digit, so that the ends of its buckets stay in the cache.
const DIGIT_BITS: u32 = 12;
/// Keys that still share a code after this many rounds are spread too unevenly for a radix sort,
/// and get a comparison sort.
const ROUNDS: u32 = 4;
/// 2⁵². Adding it to a smaller non-negative float leaves that float, rounded to an integer, in the
/// low bits of the sum.
const WHOLE: f64 = (1_u64 << 52) as f64;

/// A list bucketed by ranges of its keys, ready to be sorted. No key may be NaN or −∞. Equal keys
/// share a piece.
#[derive(Debug)]
pub struct Pieces<T> {
    /// Maps a key to its piece; `None` if there is a single piece.
    coder: Option<Coder>,
    pieces: Vec<Vec<T>>,
}

impl<T: Copy> Pieces<T> {
    /// An empty list. A sample of one key in [`SAMPLE_STEP`] tells where to cut, and how long the
    /// pieces will be.
    pub fn expecting(sample: &[f64]) -> Self {
        let count = (sample.len() * SAMPLE_STEP / PIECE).min(MOST_PIECES);
        let coder = (count >= FEWEST_PIECES).then(|| Coder::new(sample.iter().copied(), count));
        let Some(coder) = coder.flatten() else {
            return Self { coder: None, pieces: vec![Vec::new()] };
        };
        let mut sampled = vec![0; count];
        sample.iter().for_each(|&key| sampled[coder.code(key)] += 1);
        // Reserve the expected length plus one standard deviation.
        let room = |keys: usize| Vec::with_capacity((keys + keys.isqrt()) * SAMPLE_STEP);
        Self { coder: Some(coder), pieces: sampled.into_iter().map(room).collect() }
    }

    /// Cuts an existing list into pieces.
    pub fn of(items: Vec<T>, key: impl Fn(&T) -> f64 + Copy) -> Self {
        let sample: Vec<f64> = items.iter().step_by(SAMPLE_STEP).map(key).collect();
        let mut list = Self::expecting(&sample);
        match list.coder {
            Some(_) => list.extend(&items, key),
            None => list.pieces = vec![items],
        }
        list
    }

    /// Puts each item in its piece.
    pub fn extend(&mut self, items: &[T], key: impl Fn(&T) -> f64) {
        match self.coder {
            Some(coder) => {
                items.iter().for_each(|item| self.pieces[coder.code(key(item))].push(*item))
            }
            None => self.pieces[0].extend_from_slice(items),
        }
    }

    /// The number of items.
    pub fn count(&self) -> usize {
        self.pieces.iter().map(Vec::len).sum()
    }

    /// Yields the pieces in order, each sorted stably. A piece is sorted only when it is asked for,
    /// so the caller reads it while it is still in the cache.
    pub fn sorted(self, key: impl Fn(&T) -> f64 + Copy) -> impl Iterator<Item = Vec<T>> {
        let mut spare = Vec::new();
        self.pieces.into_iter().map(move |mut piece| {
            sort(&mut piece, &mut spare, key, ROUNDS);
            piece
        })
    }

    /// As [`sorted`](Self::sorted), with equal keys in the order of a second key.
    pub fn sorted_twice(
        self,
        key: impl Fn(&T) -> f64 + Copy,
        second: impl Fn(&T) -> f64 + Copy,
    ) -> impl Iterator<Item = Vec<T>> {
        let mut spare = Vec::new();
        self.sorted(key).map(move |mut piece| {
            for tied in piece.chunk_by_mut(|a, b| key(a) == key(b)) {
                if tied.len() > 1 {
                    sort(tied, &mut spare, second, ROUNDS);
                }
            }
            piece
        })
    }
}

/// Scales the keys of a range to integer codes. Rounding keeps the order, so a lesser key never gets
/// a greater code.
#[derive(Clone, Copy, Debug)]
struct Coder {
    low: f64,
    scale: f64,
    last: f64,
}

impl Coder {
    /// Spreads `codes` codes over the range of the finite keys. `None` if that range is a single
    /// point or overflows. It is not inlined, because its loop would then lose its registers.
    #[inline(never)]
    fn new(keys: impl Iterator<Item = f64>, codes: usize) -> Option<Self> {
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        for key in keys.filter(|&key| key < f64::INFINITY) {
            low = if key < low { key } else { low };
            high = if key > high { key } else { high };
        }
        let last = (codes - 1) as f64;
        let scale = last / (high - low);
        (scale > 0.0 && scale.is_finite()).then_some(Self { low, scale, last })
    }

    #[inline(always)]
    fn code(self, key: f64) -> usize {
        let place = (key - self.low) * self.scale;
        let place = if place > 0.0 { place } else { 0.0 };
        (WHOLE + if place < self.last { place } else { self.last }).to_bits() as u32 as usize
    }
}

fn sort<T: Copy>(items: &mut [T], spare: &mut Vec<T>, key: impl Fn(&T) -> f64 + Copy, rounds: u32) {
    if items.len() <= SHORT {
        return insert(items, key);
    }
    if items.is_sorted_by(|a, b| key(a) <= key(b)) {
        return;
    }
    let bits = (items.len().ilog2() + 1 + SPARE_BITS).div_ceil(2).min(DIGIT_BITS);
    let coder = Coder::new(items.iter().map(key), 1 << (2 * bits));
    let Some(coder) = coder.filter(|_| rounds > 0) else {
        return items.sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("no key is NaN"));
    };
    let code = |item: &T| coder.code(key(item));
    sort_by_digits(items, spare, bits, code);
    let mut next = 1;
    while let Some(step) = items[next - 1..].windows(2).position(|w| key(&w[1]) < key(&w[0])) {
        let (at, shared) = (next + step, code(&items[next + step]));
        let start = at - items[..at].iter().rev().take_while(|item| code(item) == shared).count();
        next = at + items[at..].iter().take_while(|item| code(item) == shared).count();
        sort(&mut items[start..next], spare, key, rounds - 1);
    }
}

/// A radix sort by codes of two digits, each of `bits` bits.
fn sort_by_digits<T: Copy>(
    items: &mut [T],
    spare: &mut Vec<T>,
    bits: u32,
    code: impl Fn(&T) -> usize,
) {
    let mask = (1 << bits) - 1;
    let mut starts = vec![[0_u32; 2]; mask + 1];
    for code in items.iter().map(&code) {
        starts[code & mask][0] += 1;
        starts[code >> bits & mask][1] += 1;
    }
    let mut before = [0; 2];
    for counts in &mut starts {
        (*counts, before) = (before, [before[0] + counts[0], before[1] + counts[1]]);
    }
    if spare.len() < items.len() {
        spare.resize(items.len(), items[0]);
    }
    let spare = &mut spare[..items.len()];
    let mut scatter = |from: &[T], to: &mut [T], digit: usize| {
        for item in from {
            let start = &mut starts[code(item) >> (digit as u32 * bits) & mask][digit];
            to[*start as usize] = *item;
            *start += 1;
        }
    };
    scatter(items, spare, 0);
    scatter(spare, items, 1);
}

fn insert<T: Copy>(items: &mut [T], key: impl Fn(&T) -> f64) {
    for next in 1..items.len() {
        let (item, mut place) = (items[next], next);
        while place > 0 && key(&item) < key(&items[place - 1]) {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
    }
}
