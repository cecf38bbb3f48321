//! H0 of a series, from its extrema.
//!
//! A minimum and a maximum that follow each other are a pair if both lie between the extrema on
//! either side, and the rest pair as if those two were not there. Engineers know this as rainflow
//! counting.

use multiversion::multiversion;
use persiwave_core::support::{Pieces, SAMPLE_STEP};

use crate::Error;
use crate::levels::Levels;
use crate::record::{Record, keep};
use crate::task::Task;
use crate::tile::{TILE, ones, word};

/// The number of values in a block, chosen so that their extrema stay in the cache.
const BLOCK: usize = 64 * TILE;
/// Passes of `thin` are repeated while each leaves at most this share of the extrema.
const WORTHWHILE: f64 = 0.8;
/// The bits at odd positions of a word.
const ODD: u64 = 0xaaaa_aaaa_aaaa_aaaa;

/// A level, and its index in the series.
type Extremum = (f64, usize);

/// Alternating extrema: maxima at even positions, and minima at odd ones. Both lists are longer
/// than `count`, so that whole tiles can be read.
#[derive(Debug)]
struct Extrema {
    levels: Vec<f64>,
    /// The index of each extremum in the series. Filled only if the records need them.
    places: Vec<usize>,
    count: usize,
}

impl Extrema {
    #[inline(always)]
    fn get(&self, at: usize) -> Extremum {
        (self.levels[at], self.places[at])
    }
}

/// The unsorted records of H0. In each block of values, `gather` finds the extrema, `thin` pairs
/// most of them, and `admit` pairs the rest on a stack.
pub(crate) fn records<R: Record>(task: Task<'_>) -> Result<Pieces<R>, Error> {
    let length = task.levels.values.len();
    // At most every other value is a minimum. Each needs a record, and an entry on the stack `open`
    // or in a copy to sort.
    task.require(length.div_ceil(2) * (size_of::<R>() + size_of::<[Extremum; 2]>()))?;
    let (mut records, mut open) = (Vec::new(), Vec::new());
    let mut pieces = Pieces::expecting(&sampled_minima(task.levels));
    // Nothing lies before the first minimum, so the maximum there is infinite.
    let room = BLOCK.min(length) + 2 * TILE;
    let mut extrema =
        Extrema { levels: vec![f64::INFINITY; room], places: vec![0; room], count: 1 };
    for first in (0..length).step_by(BLOCK) {
        task.monitor.check()?;
        gather::<R>(task.levels, first, &mut extrema);
        while let before @ TILE.. = extrema.count {
            thin(&mut extrema, &mut records);
            if extrema.count as f64 > WORTHWHILE * before as f64 {
                break;
            }
        }
        for at in (1..extrema.count).step_by(2) {
            admit([extrema.get(at - 1), extrema.get(at)], &mut open, &mut records);
        }
        // A maximum may still wait for its minimum.
        (extrema.levels[0], extrema.places[0]) = extrema.get(extrema.count.saturating_sub(1));
        extrema.count %= 2;
        pieces.extend(&records, R::birth);
        records.clear();
    }
    open.into_iter().for_each(|pair| close(pair, &mut records));
    pieces.extend(&records, R::birth);
    Ok(pieces)
}

/// The local minima among one value in `SAMPLE_STEP`: a sample of the births, for the sort.
fn sampled_minima(levels: Levels<'_>) -> Vec<f64> {
    let (mut minima, mut count) = (vec![0.0; levels.values.len().div_ceil(SAMPLE_STEP)], 0);
    for &around in levels.values.array_windows().step_by(SAMPLE_STEP) {
        let [before, level, after] = around.map(|value| levels.of(value));
        minima[count] = level;
        count += usize::from((level < before) & (level <= after));
    }
    minima.truncate(count);
    minima
}

#[inline(always)]
fn close<R: Record>([maximum, minimum]: [Extremum; 2], records: &mut Vec<R>) {
    keep(records, minimum.0, maximum.0, || [minimum.1, maximum.1]);
}

/// Pushes a maximum and the next minimum on the stack `open`, after closing the pairs that they
/// settle. From the bottom of the stack to its top, the maxima fall and the minima rise.
fn admit<R: Record>(
    [mut maximum, minimum]: [Extremum; 2],
    open: &mut Vec<[Extremum; 2]>,
    records: &mut Vec<R>,
) {
    while let Some(&[last_maximum, last_minimum]) = open.last() {
        if last_maximum.0 <= maximum.0 {
            // The last minimum merges over the maximum on its left before it meets the new one.
            close([last_maximum, last_minimum], records);
        } else if minimum.0 < last_minimum.0 {
            close([maximum, last_minimum], records);
            maximum = last_maximum;
        } else {
            break;
        }
        open.pop();
    }
    open.push([maximum, minimum]);
}

/// Adds the extrema of a block. A tie counts as a rise, and so does the end of the series.
#[multiversion(targets(
    "x86_64+avx512vl+avx512dq+avx512bw+bmi1+bmi2+popcnt",
    "x86_64+avx2+bmi1+bmi2+popcnt"
))]
fn gather<R: Record>(series: Levels<'_>, first: usize, extrema: &mut Extrema) {
    let Extrema { levels, places, count } = extrema;
    // The next extremum is a maximum if there are as many maxima as minima so far.
    let mut was_rising = u64::from(*count % 2 == 0);
    for first in (first..series.values.len().min(first + BLOCK)).step_by(TILE) {
        let mut tile = [f64::INFINITY; TILE + 1];
        match series.values[first..].first_chunk::<{ TILE + 1 }>() {
            Some(values) => (0..=TILE).for_each(|i| tile[i] = series.of(values[i])),
            None => {
                tile.iter_mut().zip(&series.values[first..]).for_each(|(l, &v)| *l = series.of(v))
            }
        }
        let rises = word(|i| tile[i] <= tile[i + 1]);
        let turns = rises ^ (rises << 1 | was_rising);
        levels[*count..]
            .iter_mut()
            .zip(ones(0, turns))
            .for_each(|(slot, i)| *slot = tile[i % TILE]);
        if R::HAS_PLACES {
            places[*count..].iter_mut().zip(ones(first, turns)).for_each(|(slot, at)| *slot = at);
        }
        (*count, was_rising) = (*count + turns.count_ones() as usize, rises >> (TILE - 1));
    }
}

/// One pass that records and removes the neighbouring extrema that form pairs. On noise that is
/// much quicker than to [`admit`] them one by one.
#[multiversion(targets(
    "x86_64+avx512vl+avx512dq+avx512bw+bmi1+bmi2+popcnt",
    "x86_64+avx2+bmi1+bmi2+popcnt"
))]
fn thin<R: Record>(extrema: &mut Extrema, records: &mut Vec<R>) {
    let Extrema { levels, places, count } = extrema;
    let (mut kept, mut was_inner, mut was_pair) = (0, 1, 0);
    for first in (0..*count).step_by(TILE) {
        let tile: [f64; TILE + 2] = *levels[first..].first_chunk().expect("there is room");
        let before = |end: usize| u64::MAX.unbounded_shr((first + TILE).saturating_sub(end) as u32);
        // An extremum is inner if the next one of its kind is at least as extreme. A pair starts at
        // an inner extremum whose predecessor is not inner.
        let inner = word(|i| tile[i] <= tile[i + 2]) ^ ODD;
        let pairs = inner & !(inner << 1 | was_inner) & before(*count - 2);
        for i in ones(0, pairs) {
            let (minimum, maximum) = ((i % TILE) | 1, (i % TILE + 1) & !1);
            keep(records, tile[minimum], tile[maximum], || {
                [minimum, maximum].map(|i| places[first + i])
            });
        }
        let rest = !(pairs | pairs << 1 | was_pair) & before(*count);
        levels[kept..].iter_mut().zip(ones(0, rest)).for_each(|(slot, i)| *slot = tile[i % TILE]);
        if R::HAS_PLACES {
            (kept..).zip(ones(first, rest)).for_each(|(to, from)| places[to] = places[from]);
        }
        kept += rest.count_ones() as usize;
        (was_inner, was_pair) = (inner >> (TILE - 1), pairs >> (TILE - 1));
    }
    *count = kept;
}
