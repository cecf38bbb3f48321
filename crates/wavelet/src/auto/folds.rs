//! Folds of whole diagrams, whose disagreement measures the noise.

/// The last bits of a key name its fold.
pub(crate) const FOLD_BITS: u32 = 2;
pub(super) const FOLDS: usize = 1 << FOLD_BITS;

/// Appends a diagram's fold to the keys of its points. The fold is a hash of the points, so it does
/// not depend on how the data is ordered or split, and copies of a diagram share it.
pub(crate) fn append_fold(keys: &mut [u64]) {
    // The finalizer of SplitMix64 (Steele, Lea and Flood, 2014).
    let mix = |mut x: u64| {
        x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        x ^ x >> 31
    };
    let hash = keys.iter().fold(0, |sum, &key| mix(key).wrapping_add(sum));
    let fold = mix(hash) % FOLDS as u64;
    for key in keys {
        *key = *key << FOLD_BITS | fold;
    }
}
