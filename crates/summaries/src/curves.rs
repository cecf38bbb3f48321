//! The summaries that are functions of the scale. Each adds bars to a row of zeros.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use persiwave_core::Bar;

use crate::Axis;

/// The samples t with birth ≤ t < death.
#[inline]
fn alive(scales: &Axis, bar: Bar) -> Range<usize> {
    scales.below(bar.birth)..scales.below(bar.death)
}

/// The height of a bar's tent at each sample at which it is alive.
#[inline]
fn tent(scales: &Axis, bar: Bar) -> impl Iterator<Item = (usize, f64)> {
    let alive = alive(scales, bar);
    let height = move |&t: &f64| SQRT_2 * (t - bar.birth).min(bar.death - t);
    alive.clone().zip(scales.samples()[alive].iter().map(height))
}

/// Keeps the highest tents at each sample, in a row that holds one layer after another.
pub(crate) fn add_to_landscape(scales: &Axis, bar: Bar, row: &mut [f64]) {
    let samples = scales.samples().len();
    let lowest = row.len() - samples;
    for (sample, height) in tent(scales, bar) {
        let mut at = lowest + sample;
        if height > row[at] {
            while at >= samples && row[at - samples] < height {
                row[at] = row[at - samples];
                at -= samples;
            }
            row[at] = height;
        }
    }
}

/// Works on whole chunks of samples. A tent is 0 outside its bar, and few chunks mean few branches.
#[inline]
pub(crate) fn add_tent(scales: &Axis, bar: Bar, weight: f64, row: &mut [f64]) {
    const CHUNK: usize = 8;
    let height = |t: f64| {
        let (rise, fall) = (t - bar.birth, bar.death - t);
        let lower = if rise < fall { rise } else { fall };
        SQRT_2 * weight * if lower > 0.0 { lower } else { 0.0 }
    };
    let first = scales.below(bar.birth) / CHUNK;
    let ((chunks, rest), (sums, rest_sums)) =
        (scales.samples().as_chunks::<CHUNK>(), row.as_chunks_mut::<CHUNK>());
    for (sums, samples) in sums[first..].iter_mut().zip(&chunks[first..]) {
        *sums = std::array::from_fn(|i| sums[i] + height(samples[i]));
        if samples[CHUNK - 1] >= bar.death {
            return;
        }
    }
    rest_sums.iter_mut().zip(rest).for_each(|(sum, &t)| *sum += height(t));
}

pub(crate) fn add_while_alive(scales: &Axis, bar: Bar, amount: f64, row: &mut [f64]) {
    row[alive(scales, bar)].iter_mut().for_each(|value| *value += amount);
}

/// Sums the changes of the count, which as whole numbers cancel exactly.
pub(crate) fn betti(scales: &Axis, bars: &[Bar]) -> Vec<f64> {
    let samples = scales.samples().len();
    let mut changes = vec![0_i64; samples + 1];
    for &bar in bars {
        let alive = alive(scales, bar);
        changes[alive.start] += 1;
        changes[alive.end] -= 1;
    }
    let mut count = 0;
    let running = |change: &i64| {
        count += change;
        count as f64
    };
    changes[..samples].iter().map(running).collect()
}
