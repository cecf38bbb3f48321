//! The counts on the patches of one level, and how noisy they are.

use super::folds::{FOLD_BITS, FOLDS};
use super::patch::{CELLS, PATCH_BITS, Patch, Patches, within};
use super::sample::{Sample, Support};
use crate::histogram::{self, Bin};

/// The dispersion of the level before counts as much as so many degrees of freedom.
const PRIOR: f64 = 10.0;
/// Peaks are looked for this many levels further down, ...
const PEAK_LEVELS: u32 = 3;
/// ... and must stand out by this many standard deviations, which no noise does.
const PEAK_HEIGHT: f64 = 8.0;

pub(super) struct Observed {
    pub counts: Vec<Patch>,
    /// The counts of each fold.
    pub folds: [Vec<Patch>; FOLDS],
    /// The variance of a count over its mean: 1 for independent points, more if they come in clumps.
    pub dispersion: f64,
    /// For each patch, the highest peak inside a cell, in standard deviations of independent points.
    peaks: Vec<f64>,
}

impl Observed {
    /// `dispersion` is that of the level before.
    pub(super) fn new(
        sample: &Sample,
        patches: &Patches,
        support: Support,
        dispersion: f64,
    ) -> Self {
        let finer = sample.level - patches.level;
        let axes = if support == Support::Line { 1 } else { 2 };
        let (mut counts, mut peaks) = (Vec::new(), Vec::new());
        let mut fields: [Vec<Patch>; FOLDS] = Default::default();
        let (mut statistic, mut freedom) = (0.0, 0.0);
        for &place in &patches.places {
            let bins = sample.with_prefix(place, 2 * (finer + PATCH_BITS));
            // In the order of the curve, so that the quarters of a cell follow each other.
            let (mut by_fold, mut fullest) = ([[0; FOLDS]; CELLS], [0; CELLS]);
            let below = finer.min(PEAK_LEVELS);
            let part = |bin: &Bin| bin.key >> (FOLD_BITS + 2 * (finer - below));
            for run in bins.chunk_by(|a, b| part(a) == part(b)) {
                let cell = (part(&run[0]) >> (2 * below)) as usize % CELLS;
                run.iter().for_each(|bin| by_fold[cell][bin.key as usize % FOLDS] += bin.count);
                fullest[cell] = histogram::total(run).max(fullest[cell]);
            }
            let by_fold = by_fold.map(|folds| folds.map(|count| count as f64 / sample.unit));
            let (mut patch, mut peak) = ([0.0; CELLS], 0.0_f64);
            let mut parts = [patch; FOLDS];
            for (cell, folds) in by_fold.iter().enumerate() {
                (0..FOLDS).for_each(|fold| parts[fold][within(cell as u64)] = folds[fold] as f32);
                let count: f64 = folds.iter().sum();
                patch[within(cell as u64)] = count as f32;
                let mean = count / f64::from(1 << (axes * below));
                peak = peak.max((fullest[cell] as f64 / sample.unit - mean) / (mean + 1.0).sqrt());
            }
            for (chi_squared, expected) in by_fold.as_chunks().0.iter().filter_map(disagreement) {
                (statistic, freedom) = (statistic + chi_squared, freedom + expected);
            }
            counts.push(patch);
            fields.iter_mut().zip(parts).for_each(|(field, part)| field.push(part));
            peaks.push(peak);
        }
        // Less its own standard deviation, so that chance seldom raises it.
        let statistic = statistic - (2.0 * freedom).sqrt() + PRIOR * dispersion;
        Self { counts, folds: fields, dispersion: (statistic / (freedom + PRIOR)).max(1.0), peaks }
    }

    /// Whether a patch has a peak far narrower than its cells, which their counts may not show.
    pub(super) fn has_peak(&self, patch: usize, dispersion: f32) -> bool {
        self.peaks[patch] > PEAK_HEIGHT * f64::from(dispersion)
    }
}

/// Pearson's χ² for how the folds divide a cell's points among its quarters, and its mean if the
/// points are independent.
fn disagreement(table: &[[f64; FOLDS]; 4]) -> Option<(f64, f64)> {
    let quarters = table.map(|folds| folds.iter().sum::<f64>());
    let folds: [f64; FOLDS] = std::array::from_fn(|fold| table.iter().map(|row| row[fold]).sum());
    let total: f64 = quarters.iter().sum();
    if total < 2.0 {
        return None;
    }
    let mut statistic = 0.0;
    for (counts, quarter) in table.iter().zip(quarters) {
        for (count, fold) in counts.iter().zip(folds).filter(|&(_, fold)| quarter * fold > 0.0) {
            let expected = quarter * fold / total;
            statistic += (count - expected).powi(2) / expected;
        }
    }
    let free = |sums: &[f64]| sums.iter().filter(|&&sum| sum > 0.0).count() as f64 - 1.0;
    Some((statistic, free(&quarters) * free(&folds) * total / (total - 1.0)))
}
