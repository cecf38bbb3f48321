//! Double-double arithmetic: a number is the sum of two floats, and holds about 106 bits (Dekker,
//! 1971). Radii are computed in it, so that equal radii round to equal floats.
//!
//! Nothing branches, so that loops become vector code. Nothing is fused, so that every processor
//! gives the same bits.

use std::ops::{Add, Div, Mul, Sub};

/// 2²⁷ + 1, which splits a float into two halves whose products are exact.
const SPLITTER: f64 = 134_217_729.0;
/// 2⁻⁸⁰: far above the error of a short computation, and far below a float's last place.
const NUDGE: f64 = 1.0 / (1_u128 << 80) as f64;

/// The number `high` + `low`, where `low` is at most about half the last place of `high`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Double {
    pub(crate) high: f64,
    pub(crate) low: f64,
}

impl Double {
    /// Exactly a + b.
    #[inline(always)]
    pub(crate) fn sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let from_b = high - a;
        Self { high, low: (a - (high - from_b)) + (b - from_b) }
    }

    /// Exactly a + b, if b is the smaller.
    #[inline(always)]
    fn ordered_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        Self { high, low: b - (high - a) }
    }

    /// Exactly ab.
    #[inline(always)]
    fn product(a: f64, b: f64) -> Self {
        let (high, (a1, a2), (b1, b2)) = (a * b, split(a), split(b));
        Self { high, low: (a1 * b1 - high + a1 * b2 + a2 * b1) + a2 * b2 }
    }

    /// Multiplies by `power`, which must be a power of two.
    #[inline(always)]
    pub(crate) fn scaled(self, power: f64) -> Self {
        Self { high: self.high * power, low: self.low * power }
    }

    #[inline(always)]
    pub(crate) fn is_below(self, other: Self) -> bool {
        (self.high - other.high) + (self.low - other.low) < 0.0
    }

    /// `self` if the condition holds, or else `other`.
    #[inline(always)]
    pub(crate) fn or_unless(self, condition: bool, other: Self) -> Self {
        Self {
            high: if condition { self.high } else { other.high },
            low: if condition { self.low } else { other.low },
        }
    }

    /// The same number, with the nearest float as `high`. Coordinates with few digits often put a
    /// radius exactly halfway between two floats, where the least error would decide the rounding.
    /// So `NUDGE` makes such ties round up.
    #[inline(always)]
    pub(crate) fn rounded(self) -> Self {
        let high = self.high + (self.low + self.high * NUDGE);
        Self { high, low: (self.high - high) + self.low }
    }
}

#[inline(always)]
fn split(a: f64) -> (f64, f64) {
    let spread = SPLITTER * a;
    let upper = spread - (spread - a);
    (upper, a - upper)
}

impl From<f64> for Double {
    #[inline(always)]
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}

/// The error is small beside the terms, though not beside a sum in which they cancel.
impl Add for Double {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = Self::sum(self.high, other.high);
        Self::ordered_sum(sum.high, sum.low + (self.low + other.low))
    }
}

impl Sub for Double {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.add(other.scaled(-1.0))
    }
}

impl Mul for Double {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let product = Self::product(self.high, other.high);
        let cross = self.high * other.low + self.low * other.high;
        Self::ordered_sum(product.high, product.low + cross)
    }
}

impl Div for Double {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let inverse = 1.0 / other.high;
        let quotient = self.high * inverse;
        let product = Self::product(quotient, other.high);
        let rest = (self.high - product.high - product.low) + (self.low - quotient * other.low);
        Self::ordered_sum(quotient, rest * inverse)
    }
}
