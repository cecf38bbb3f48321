//! The level at which each pixel enters.

use std::hint::select_unpredictable;

/// Turns values into levels, which rise as the filtration grows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levels<'a> {
    pub(crate) values: &'a [f64],
    sign: f64,
}

impl<'a> Levels<'a> {
    pub(crate) fn new(values: &'a [f64], superlevel: bool) -> Self {
        Self { values, sign: if superlevel { -1.0 } else { 1.0 } }
    }

    /// Infinite for an absent pixel.
    #[inline(always)]
    pub(crate) fn of(self, value: f64) -> f64 {
        let level = self.sign * value;
        if level == f64::NEG_INFINITY { f64::INFINITY } else { level }
    }

    /// The level of the pixel at this place in the array.
    #[inline(always)]
    pub(crate) fn at(self, place: usize) -> f64 {
        self.of(self.values[place])
    }
}

/// A whole number in the order of the levels, which a processor can pick without a branch. Both
/// zeros have the same.
#[inline(always)]
pub(crate) fn ordinal(level: f64) -> i64 {
    reflect(level.to_bits().cast_signed())
}

/// The level of an ordinal.
#[inline(always)]
pub(crate) fn level(ordinal: i64) -> f64 {
    f64::from_bits(reflect(ordinal).cast_unsigned())
}

/// Between a sign with a magnitude and two's complement, either way.
#[inline(always)]
fn reflect(bits: i64) -> i64 {
    select_unpredictable(bits < 0, i64::MIN.wrapping_sub(bits), bits)
}
