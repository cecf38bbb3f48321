//! Persistence images. The Gaussian is a product, so a bar needs one factor for each row and one
//! for each column, and not one for each pixel.

use std::f64::consts::{LN_2, LOG2_E, TAU};

use multiversion::multiversion;

use crate::Axis;

/// Beyond this many bandwidths a factor counts as 0. Products would be subnormal, which is slow.
const REACH: f64 = 26.0;
/// The bars whose factors are computed together, so that the loop over them is long.
pub(crate) const BLOCK: usize = 16;
/// 1 / n!, as far as the exponential needs on ±ln 2 / 2.
const TAYLOR: [f64; 14] = {
    let (mut terms, mut n) = ([1.0; 14], 1);
    while n < terms.len() {
        terms[n] = terms[n - 1] / n as f64;
        n += 1;
    }
    terms
};

/// Adds a Gaussian for each birth, persistence and weight. `factors` is room to work in.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
pub(crate) fn add_gaussians(
    axes: [&Axis; 2],
    bandwidth: f64,
    points: &[[f64; 3]],
    factors: &mut Vec<f64>,
    image: &mut [f64],
) {
    let [births, persistences] = axes.map(Axis::samples);
    factors.clear();
    for &[birth, persistence, _] in points {
        factors.extend(births.iter().map(|sample| sample - birth));
        factors.extend(persistences.iter().map(|sample| sample - persistence));
    }
    for factor in factors.iter_mut() {
        *factor = density(*factor, bandwidth);
    }
    for (factors, point) in factors.chunks_exact(births.len() + persistences.len()).zip(points) {
        let (columns, rows) = factors.split_at(births.len());
        add_product(rows.iter().map(|factor| point[2] * factor), columns, image);
    }
}

/// The Gaussian density around a centre, at each sample of an axis.
pub(crate) fn gaussian(axis: &Axis, centre: f64, bandwidth: f64) -> impl Iterator<Item = f64> {
    axis.samples().iter().map(move |sample| density(sample - centre, bandwidth))
}

#[inline(always)]
fn density(offset: f64, bandwidth: f64) -> f64 {
    let z = offset * (1.0 / bandwidth);
    let value = exp(-0.5 * z * z) * (1.0 / (TAU.sqrt() * bandwidth));
    if z.abs() > REACH { 0.0 } else { value }
}

/// eˣ = 2ᵏ eʳ with |r| ≤ ln 2 / 2, for x from −700 to 0. It has no branch, so several are taken at a
/// time, and with the same bits under every vector extension.
#[inline(always)]
fn exp(x: f64) -> f64 {
    const FRACTION: u32 = f64::MANTISSA_DIGITS - 1;
    // Adding it rounds to a whole number, which the last bits then hold.
    const ROUNDER: f64 = (3_u64 << (FRACTION - 1)) as f64;
    let k = x * LOG2_E + ROUNDER;
    let r = x - (k - ROUNDER) * LN_2;
    let mut series = 0.0;
    for term in TAYLOR.iter().rev() {
        series = series * r + term;
    }
    series * f64::from_bits((k.to_bits() << FRACTION).wrapping_add(1.0_f64.to_bits()))
}

/// Adds the outer product of a factor for each row and one for each column.
#[inline(always)]
pub(crate) fn add_product(rows: impl Iterator<Item = f64>, columns: &[f64], image: &mut [f64]) {
    for (pixels, factor) in image.chunks_exact_mut(columns.len()).zip(rows) {
        // Short rows are the rule, and chunks spare them a loop's ragged end.
        let (fours, rest) = pixels.as_chunks_mut::<4>();
        let (four_columns, rest_columns) = columns.as_chunks::<4>();
        for (four, columns) in fours.iter_mut().zip(four_columns) {
            *four = std::array::from_fn(|i| four[i] + factor * columns[i]);
        }
        rest.iter_mut().zip(rest_columns).for_each(|(pixel, column)| *pixel += factor * column);
    }
}

/// The weight of a bar of this persistence.
#[inline]
pub(crate) fn weight(persistence: f64, power: f64) -> f64 {
    match power {
        0.0 => 1.0,
        1.0 => persistence,
        _ => persistence.powf(power),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_exponential_is_as_good_as_its_rounded_argument() {
        for x in (0..70_000).map(|i| -0.01 * f64::from(i)) {
            assert!((exp(x) / x.exp() - 1.0).abs() <= (2.0 - x) * f64::EPSILON, "{x}");
        }
    }
}
