//! The terms −q ln q of the entropy, where q is a bar's share of the total persistence.
//!
//! Nearly all the work is in the logarithms, so they are taken several at a time. Every vector
//! extension does the same operations in the same order, and gives the same bits.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use multiversion::multiversion;

/// The number of independent partial sums, which lets the compiler vectorize the summation.
const LANES: usize = 16;
/// Terms of the series for the logarithm. The next is below 2⁻⁵³ of the first.
const SERIES: usize = 10;
/// Bars this long are left to the general path. They may end at the largest 32-bit float, which
/// stands for infinity.
const LONGEST: f64 = 1e30;

/// A fast path for the entropy of rows of births and deaths, which avoids building a
/// [`Diagram`](persiwave_core::Diagram). Returns `None` if there is no row, or if some row is not
/// clearly a finite bar; the caller must then take the general path.
#[doc(hidden)]
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
pub fn plain_entropy(bars: &[[f64; 2]]) -> Option<f64> {
    let mut lengths = vec![0.0; bars.len()];
    let mut is_plain = !bars.is_empty();
    for (length, [birth, death]) in lengths.iter_mut().zip(bars) {
        *length = death - birth;
        is_plain &= (*length > 0.0) & (*length < LONGEST);
    }
    is_plain.then(|| {
        to_terms(&mut lengths);
        sum(&lengths)
    })
}

/// Replaces each persistence by its term, and returns the total persistence.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
pub(crate) fn to_terms(lengths: &mut [f64]) -> f64 {
    let total = sum(lengths);
    for length in lengths {
        let share = *length / total;
        *length = 0.0 - share * ln(share);
    }
    total
}

#[inline(always)]
pub(crate) fn sum(values: &[f64]) -> f64 {
    let (chunks, rest) = values.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for chunk in chunks {
        for lane in 0..LANES {
            sums[lane] += chunk[lane];
        }
    }
    sums.iter().chain(rest).fold(0.0, |sum, value| sum + value)
}

/// The logarithm of a positive, normal number, without a branch. Below those it is about −709.
///
/// With x = 2ᵉ m and m within a factor √2 of 1, ln x = e ln 2 + 2 artanh((m − 1) / (m + 1)).
#[inline(always)]
fn ln(x: f64) -> f64 {
    const FRACTION: u32 = f64::MANTISSA_DIGITS - 1;
    const ONE: u64 = 1.0_f64.to_bits();
    // Floats near this number are 1 apart, so an integer can be written directly into its mantissa.
    const COUNTER: f64 = (1_u64 << FRACTION) as f64;
    let biased = x.to_bits().wrapping_add(ONE - FRAC_1_SQRT_2.to_bits()) >> FRACTION;
    let e = f64::from_bits(COUNTER.to_bits() | biased) - (COUNTER + (ONE >> FRACTION) as f64);
    let m = f64::from_bits(x.to_bits().wrapping_add(ONE).wrapping_sub(biased << FRACTION));
    let s = (m - 1.0) / (m + 1.0);
    let mut series = 0.0;
    for term in (0..SERIES).rev() {
        series = series * (s * s) + 2.0 / (2 * term + 1) as f64;
    }
    e * LN_2 + s * series
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_logarithm_is_the_standard_one() {
        let wide = (0..70_000).map(|i| (-0.01 * f64::from(i)).exp());
        let near_one = (0..53).map(|bit| 1.0 - 0.5_f64.powi(bit + 1));
        for x in wide.chain(near_one).chain([FRAC_1_SQRT_2, FRAC_1_SQRT_2.next_down()]) {
            assert!((ln(x) - x.ln()).abs() <= 4.0 * f64::EPSILON * x.ln().abs(), "{x}");
        }
        assert!(ln(0.0).is_finite() && ln(5e-324).is_finite());
    }
}
