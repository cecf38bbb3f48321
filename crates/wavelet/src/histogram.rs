//! Sparse histograms: lists of occupied bins in the order of their keys.

use persiwave_core::support::sort_by_key;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bin {
    pub key: u64,
    pub count: u64,
}

pub(crate) fn total(bins: &[Bin]) -> u64 {
    bins.iter().map(|bin| bin.count).sum()
}

/// Whether every bin is occupied, and the keys rise and fit in `bits` bits.
pub(crate) fn is_canonical(bins: &[Bin], bits: u32) -> bool {
    bins.iter().all(|bin| bin.count > 0 && bin.key >> bits == 0)
        && bins.is_sorted_by(|a, b| a.key < b.key)
}

/// The bins from the one that holds the point with `rank` points before it.
pub(crate) fn from_rank(bins: &[Bin], rank: u64) -> &[Bin] {
    let mut seen = 0;
    let earlier = bins.iter().take_while(|bin| {
        seen += bin.count;
        seen <= rank
    });
    &bins[earlier.count()..]
}

/// Counts how often each key occurs.
pub(crate) fn of_keys(mut keys: Vec<u64>) -> Vec<Bin> {
    sort_by_key(&mut keys, |&key| key);
    let runs = keys.chunk_by(|a, b| a == b);
    runs.map(|run| Bin { key: run[0], count: run.len() as u64 }).collect()
}

/// Joins the bins whose keys differ only in their last `bits` bits.
pub(crate) fn coarsen(bins: &[Bin], bits: u32) -> Vec<Bin> {
    let mut coarse = Vec::with_capacity(bins.len());
    let runs = bins.chunk_by(|a, b| a.key >> bits == b.key >> bits);
    coarse.extend(runs.map(|run| Bin { key: run[0].key >> bits, count: total(run) }));
    coarse.shrink_to_fit();
    coarse
}

pub(crate) fn sum(a: &[Bin], b: &[Bin]) -> Vec<Bin> {
    let mut sum = Vec::with_capacity(a.len() + b.len());
    let mut rest = a.iter().copied().peekable();
    for &Bin { key, count } in b {
        while let Some(earlier) = rest.next_if(|bin| bin.key < key) {
            sum.push(earlier);
        }
        let same = rest.next_if(|bin| bin.key == key);
        let count = count + same.map_or(0, |bin| bin.count);
        sum.push(Bin { key, count });
    }
    sum.extend(rest);
    sum
}
