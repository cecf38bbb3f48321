//! Arrays of sixteen numbers, and bit masks over them, with which the tree tests all the children
//! of a node at once in vector code. A *lane* is one position in such an array.

use std::array::from_fn;

/// The number of children of a node, or points of a leaf, that are tested at once.
pub const LANES: usize = 16;

/// One number in each lane.
pub type Lanes = [f64; LANES];

/// Lanes that start on a cache line, since a load across two is slower.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Aligned<T>(pub T);

/// A set of lanes.
pub type Mask = u32;

/// The lanes for which a test holds.
#[inline(always)]
pub fn when(holds: impl Fn(usize) -> bool) -> Mask {
    crate::vector::sign_bits(from_fn(|i| i8::from(holds(i)).wrapping_neg()))
}

/// The lanes of a set, in order.
#[inline(always)]
pub fn members(mask: Mask) -> impl Iterator<Item = usize> {
    crate::vector::ones(mask.into()).map(|lane| lane % LANES)
}

/// The lane in `mask` with the least key, ignoring each key's lowest four bits. The lane's index
/// replaces those bits, since a plain minimum of integers vectorizes.
#[inline(always)]
pub fn least(keys: &Lanes, mask: Mask) -> usize {
    const LANE_BITS: u64 = LANES as u64 - 1;
    let mut best = u64::MAX;
    for (lane, key) in (0..).zip(keys) {
        let barred = u64::from(u64::from(mask) & (1 << lane) == 0).wrapping_neg();
        best = best.min((key.to_bits() & !LANE_BITS) | lane | barred);
    }
    (best & LANE_BITS) as usize
}
