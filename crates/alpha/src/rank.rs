//! The order of the filtration.

/// Orders simplices of one dimension by radius, then by number. The bits of a float that is not
/// negative are in its own order.
#[inline(always)]
pub(crate) fn rank(radius: f64, number: u32) -> u128 {
    u128::from(radius.to_bits()) << 64 | u128::from(number)
}
