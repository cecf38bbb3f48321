//! Filtration values as integers in the same order, which a processor compares and picks without a
//! branch.

use std::hint::select_unpredictable;

/// The integer that stands for a value. 0 and −0 get the same, and negating one negates the other.
#[inline(always)]
pub fn ordinal(value: f64) -> i64 {
    reflect(value.to_bits().cast_signed())
}

/// The value that an [`ordinal`] stands for.
#[inline(always)]
pub fn from_ordinal(ordinal: i64) -> f64 {
    f64::from_bits(reflect(ordinal).cast_unsigned())
}

/// Converts between sign and magnitude and two's complement, in either direction.
#[inline(always)]
fn reflect(bits: i64) -> i64 {
    select_unpredictable(bits < 0, i64::MIN.wrapping_sub(bits), bits)
}
