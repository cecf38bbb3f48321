//! Sorting by radius.

/// Shorter lists are not worth a second thread.
const LARGE: usize = 1 << 16;

/// Orders simplices of one dimension by radius, then by number. The bits of a float that is not
/// negative are in its own order.
#[inline(always)]
pub(crate) fn rank(radius: f64, number: u32) -> u128 {
    u128::from(radius.to_bits()) << 64 | u128::from(number)
}

/// Items with equal keys are left in an order that depends on the number of threads.
pub(crate) fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Copy + Send) {
    share(items, key, rayon::current_num_threads());
}

fn share<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Copy + Send, threads: usize) {
    if threads < 2 || items.len() < LARGE {
        return items.sort_unstable_by_key(key);
    }
    let (early, _, late) = items.select_nth_unstable_by_key(items.len() / 2, key);
    rayon::join(move || share(early, key, threads / 2), move || share(late, key, threads / 2));
}
