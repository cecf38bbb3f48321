//! Recognises *sentinels*: finite values that a tool wrote in place of infinity, such as 1e30.
//!
//! A sentinel is over 100 times as large, in absolute value, as the ordinary values beside it
//! ([`threshold`]). That is only evidence, so the estimator and the statistics keep such a bar, and
//! merely stop it from setting their scale. The largest float needs no ordinary values to be
//! recognised ([`is_largest_float`]), so the readers replace it by infinity.

use rayon::prelude::*;

use crate::{Bar, Diagram};

/// A sentinel is over this many times as large as the ordinary values.
const GAP: f64 = 100.0;

/// One diagram has at most this many distinct sentinels, however many bars end at them.
const DISTINCT: usize = 8;

/// Unequal values whose relative difference is at most this come from arithmetic, and so are not
/// constants that a tool wrote.
const COMPUTED: f64 = 1e-12;

/// The relative error of the largest float when it is printed with few digits, as in 3.4e38.
const PRINTING: f64 = 1e-3;

/// [`is_largest_float`] is false for every smaller absolute value, so a parser can skip the call.
pub const NEAR_LARGEST_FLOAT: f64 = f32::MAX as f64 * (1.0 - PRINTING);

/// Whether a value is the largest `f64` or `f32`, of either sign, to within 0.1%.
#[inline]
pub fn is_largest_float(value: f64) -> bool {
    let is_near = |largest: f64| (value.abs() / largest - 1.0).abs() <= PRINTING;
    value.abs() >= NEAR_LARGEST_FLOAT && (is_near(f64::MAX) || is_near(f32::MAX.into()))
}

/// The absolute value that a sentinel must exceed, if the ordinary values reach `ordinary`.
#[inline]
pub fn threshold(ordinary: f64) -> f64 {
    GAP * ordinary
}

/// The largest absolute value in these diagrams that is not a sentinel, or infinity if they have no
/// sentinel. All dimensions count, and the order of the diagrams does not matter.
pub fn ceiling(diagrams: &[&Diagram]) -> f64 {
    let split: Vec<_> = diagrams.par_iter().map(|diagram| candidates(diagram)).collect();
    let ordinary = split.iter().map(|(ordinary, _)| *ordinary).fold(0.0, f64::max);
    let mut sizes = Vec::from_iter(split.into_iter().flat_map(|(_, sizes)| sizes));
    sizes.push(ordinary);
    sizes.retain(|&size| size >= ordinary && size > 0.0);
    sizes.sort_unstable_by(f64::total_cmp);
    let gap = sizes.windows(2).find(|pair| pair[1] > threshold(pair[0]));
    gap.map_or(f64::INFINITY, |pair| pair[0])
}

/// Returns an absolute value up to which the diagram's values are certainly ordinary, and the
/// largest distinct absolute values that could be sentinels, in decreasing order.
fn candidates(diagram: &Diagram) -> (f64, Vec<f64>) {
    let (mut ordinary, mut largest) = (0.0_f64, Vec::new());
    // Large values mostly come last. Once they are known, each other value costs one comparison.
    let dims = 0..=diagram.max_dim().unwrap_or(0);
    for &Bar { birth, death } in dims.flat_map(|dim| diagram.bars(dim)).rev() {
        // Only a negative birth or a positive death can stand for an infinite one.
        ordinary = ordinary.max(birth).max(-death);
        for size in [-birth, death] {
            if size > ordinary && size.is_finite() && !largest.contains(&size) {
                largest.insert(largest.partition_point(|&other| other > size), size);
                ordinary = largest.drain(DISTINCT.min(largest.len())..).fold(ordinary, f64::max);
            }
        }
    }
    let computed = largest.windows(2).find(|pair| pair[0] - pair[1] <= COMPUTED * pair[0]);
    (computed.map_or(ordinary, |pair| ordinary.max(pair[0])), largest)
}
