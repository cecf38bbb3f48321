//! An unstable sort on several threads.

/// Shorter lists are not worth a task of their own.
const PARALLEL_FROM: usize = 1 << 15;

/// Sorts by `key`. Items with equal keys must be interchangeable, or the result depends on the
/// number of threads.
///
/// The list is halved until each thread has a part, for the standard sort is faster than rayon's.
pub fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Copy + Send) {
    in_parts(items, key, rayon::current_num_threads());
}

fn in_parts<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Copy + Send, parts: usize) {
    if parts < 2 || items.len() < PARALLEL_FROM {
        return items.sort_unstable_by_key(key);
    }
    if items.is_sorted_by_key(key) {
        return;
    }
    let (early, _, late) = items.select_nth_unstable_by_key(items.len() / parts * (parts / 2), key);
    rayon::join(
        move || in_parts(early, key, parts / 2),
        move || in_parts(late, key, parts - parts / 2),
    );
}
