//! Sorting by distribution, which takes about linear time on real values.

use crate::record::Record;

/// Lists up to this length are sorted by insertion.
const SHORT: usize = 24;
/// The most buckets of one pass, so that their ends stay in the cache.
const BUCKETS: usize = 1 << 11;
/// After this many passes the keys are too uneven for buckets, and are compared.
const PASSES: u32 = 4;

/// By birth, then by death.
pub(crate) fn sort_bars<R: Record>(records: &mut [R]) {
    let mut spare = Vec::new();
    distribute(records, &mut spare, |record| record.bar().birth, PASSES);
    for tied in records.chunk_by_mut(|a, b| a.bar().birth == b.bar().birth) {
        if tied.len() > 1 {
            distribute(tied, &mut spare, |record| record.bar().death, PASSES);
        }
    }
}

/// Equal keys keep their order. No key is NaN.
pub(crate) fn sort_by<T: Copy>(items: &mut [T], key: impl Fn(&T) -> f64 + Copy) {
    distribute(items, &mut Vec::new(), key, PASSES);
}

fn distribute<T: Copy>(
    items: &mut [T],
    spare: &mut Vec<T>,
    key: impl Fn(&T) -> f64 + Copy,
    passes: u32,
) {
    if items.len() <= SHORT {
        return insert(items, key);
    }
    if items.is_sorted_by(|a, b| key(a) <= key(b)) {
        return;
    }
    let (low, high) = finite_range(items, key);
    let buckets = if items.len() > 8 * BUCKETS { BUCKETS / 4 } else { 2 * items.len() };
    let last = (buckets - 1) as f64;
    let scale = last / (high - low);
    if passes == 0 || !(scale > 0.0 && scale.is_finite()) {
        return items.sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("no key is NaN"));
    }
    // Rounding keeps the order, so a lesser key never gets a later bucket.
    let bucket = |item: &T| {
        let position = (key(item) - low) * scale;
        (if position < last { position } else { last }) as u32 as usize
    };
    let mut ends = vec![0_u32; buckets];
    items.iter().for_each(|item| ends[bucket(item)] += 1);
    let (mut start, mut longest) = (0, 0);
    for end in &mut ends {
        longest = longest.max(*end);
        (*end, start) = (start, start + *end);
    }
    spare.clear();
    spare.extend_from_slice(items);
    for item in spare.iter() {
        let end = &mut ends[bucket(item)];
        items[*end as usize] = *item;
        *end += 1;
    }
    let mut sorted = 0;
    if longest as usize > SHORT {
        let mut start = 0;
        for end in ends.into_iter().map(|end| end as usize) {
            if end - start > SHORT {
                insert(&mut items[sorted..start], key);
                distribute(&mut items[start..end], spare, key, passes - 1);
                sorted = end;
            }
            start = end;
        }
    }
    insert(&mut items[sorted..], key);
}

/// The least and the greatest key below infinity.
fn finite_range<T>(items: &[T], key: impl Fn(&T) -> f64) -> (f64, f64) {
    items.iter().map(key).fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), key| {
        let is_highest = key > high && key < f64::INFINITY;
        (if key < low { key } else { low }, if is_highest { key } else { high })
    })
}

/// Quick where every item is near its place.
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
