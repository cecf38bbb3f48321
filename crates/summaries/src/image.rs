//! Persistence images. The Gaussian is a product, so a bar needs one factor for each row and one
//! for each column, and not one for each pixel.

use std::f64::consts::TAU;

use crate::Axis;

/// Beyond this many bandwidths a factor counts as 0. Products would be subnormal, which is slow.
const REACH: f64 = 26.0;

/// The Gaussian density around a centre, at each sample of an axis.
pub(crate) fn gaussian(axis: &Axis, centre: f64, bandwidth: f64) -> impl Iterator<Item = f64> {
    let (peak, rate) = (1.0 / (TAU.sqrt() * bandwidth), 1.0 / bandwidth);
    axis.samples().iter().map(move |sample| {
        let z = (sample - centre) * rate;
        if z.abs() > REACH { 0.0 } else { peak * (-0.5 * z * z).exp() }
    })
}

/// Adds the outer product of a factor for each row and one for each column.
pub(crate) fn add_product(rows: impl Iterator<Item = f64>, columns: &[f64], image: &mut [f64]) {
    for (pixels, factor) in image.chunks_exact_mut(columns.len()).zip(rows) {
        if factor != 0.0 {
            pixels.iter_mut().zip(columns).for_each(|(pixel, column)| *pixel += factor * column);
        }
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
