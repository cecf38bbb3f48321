//! Corrects an estimate on one level by the details in which the counts differ from it.
//!
//! A correction is a step of Richardson (1972) and Lucy (1974), so it multiplies the estimate and
//! leaves it non-negative. Each detail in it is shrunk by the energy of its neighbours, as in the
//! block rule of Cai and Silverman (2001).

use std::collections::BTreeMap;

use super::TAU;
use super::folds::FOLDS;
use super::observed::Observed;
use super::patch::{CELLS, Patch, Patches, Shift, combine};
use super::sample::Support;

/// Kernels are cascades of the filter (1, 2, 1)/4, with holes that double at each step.
type Kernel = &'static [Shift];

struct Kernels {
    /// These give details, and then `round` mends what is left.
    long: &'static [Kernel],
    round: Kernel,
    /// The neighbours of a detail.
    window: Kernel,
    /// So wide that its noise is negligible.
    broad: Kernel,
}

/// Ridges and edges run along the diagonal, or at one birth, or at one death.
const PLANE: Kernels = Kernels {
    long: &[
        &[[1, 0], [0, 1], [1, 0], [2, 0], [4, 0], [8, 0]],
        &[[1, 0], [0, 1], [1, 1], [2, 2], [4, 4]],
        &[[1, 0], [0, 1], [1, -1], [2, -2], [4, -4]],
        &[[1, 0], [0, 1], [1, 0], [2, 0]],
    ],
    round: &[[1, 0], [0, 1]],
    window: &[[1, 0], [2, 0], [4, 0], [0, 1], [0, 2], [0, 4]],
    broad: &[[1, 0], [2, 0], [4, 0], [8, 0], [0, 1], [0, 2], [0, 4], [0, 8]],
};
const LINE: Kernels = Kernels {
    long: &[],
    round: &[[0, 1]],
    window: &[[0, 1], [0, 2], [0, 4], [0, 8]],
    broad: &[[0, 1], [0, 2], [0, 4], [0, 8], [0, 16]],
};

/// The energy of a window, in variances of the noise, is compared with τ² as if it held this many
/// details.
const BLOCK: f32 = 7.0;
/// A patch is worth a finer level if some window in it has this many times the threshold. A τ below
/// the default does not lower that, or noise would be divided down to the finest cells.
const STRONG: f32 = 3.0;
/// A cluster of far more points than this is resolved even if one diagram has them all.
const MOST_DISPERSION: f32 = 64.0;
/// Fewer points than this in a cell are none. It keeps products clear of subnormal floats.
const NOTHING: f32 = 1e-12;

/// What the corrections of one level found.
pub(super) struct Findings {
    /// For each patch, whether finer cells may show more.
    pub is_promising: Vec<bool>,
    /// The number of independent details kept, each counted by the share of it that was kept.
    pub kept: f64,
}

/// The cells of one level that an estimate is corrected on.
pub(super) struct Corrector<'a> {
    patches: &'a Patches,
    observed: &'a Observed,
    kernels: &'static Kernels,
    shares: Vec<Patch>,
}

impl<'a> Corrector<'a> {
    pub(super) fn new(patches: &'a Patches, observed: &'a Observed, support: Support) -> Self {
        let shares = patches.places.iter().map(|&place| support.shares(patches.level, place));
        let kernels = if support == Support::Line { &LINE } else { &PLANE };
        Self { patches, observed, kernels, shares: shares.collect() }
    }

    /// The first estimate: two whole corrections of a flat one. With it, its number of details.
    pub(super) fn start(&self) -> (Vec<Patch>, f64) {
        let Kernels { round, .. } = *self.kernels;
        let mut estimate = self.shares.clone();
        (0..2).for_each(|_| self.correct_wholly(&mut estimate, round));
        let counts = self.patches.smooth(&self.observed.counts, round);
        let norm = squared_norm(round);
        (estimate, counts.as_flattened().iter().map(|count| f64::from(count.min(norm))).sum())
    }

    /// With the share of the points that each fold has, the dispersion is measured locally.
    pub(super) fn correct(
        &self,
        estimate: &mut [Patch],
        tau: f64,
        fold_shares: Option<[f32; FOLDS]>,
    ) -> Findings {
        let Kernels { long, round, window, broad } = *self.kernels;
        let threshold = (tau * tau) as f32 / BLOCK;
        let strong = STRONG * (tau.max(TAU).powi(2) as f32 / BLOCK);
        let dispersions = match fold_shares {
            Some(shares) => self.dispersions(shares),
            None => vec![[self.observed.dispersion as f32; CELLS]; estimate.len()],
        };
        let has_peak = |(patch, dispersions): (usize, &Patch)| {
            self.observed.has_peak(patch, dispersions.iter().copied().fold(1.0, f32::max))
        };
        let mut is_promising = Vec::from_iter(dispersions.iter().enumerate().map(has_peak));
        let mut kept = 0.0;
        let cover = self.patches.smooth(&self.shares, window);
        for &kernel in long.iter().chain([&round]) {
            let norm = squared_norm(kernel);
            let counts = self.patches.smooth(&self.observed.counts, kernel);
            let expected = self.patches.smooth(estimate, kernel);
            let squares = combine(&counts, &expected, |count, expected| {
                (count - expected).powi(2) / (norm * (count + expected) / 2.0 + NOTHING)
            });
            let energies = combine(
                &self.mean(&squares, window, &cover),
                &dispersions,
                |energy, dispersion| energy / dispersion,
            );
            let mut factors = vec![[1.0; CELLS]; estimate.len()];
            for (patch, factors) in factors.iter_mut().enumerate() {
                for i in (0..CELLS).filter(|&i| energies[patch][i] > threshold) {
                    let (energy, expected) = (energies[patch][i], expected[patch][i]);
                    let gain = 1.0 - threshold / energy;
                    factors[i] += gain * (counts[patch][i] / (expected + NOTHING) - 1.0);
                    is_promising[patch] |= energy > strong;
                    kept += f64::from((gain * norm).min(counts[patch][i]));
                }
            }
            self.multiply(estimate, &factors, kernel);
        }
        // Details that are kept in part do not add up to 0, so the broad masses are put right.
        self.correct_wholly(estimate, broad);
        Findings { is_promising, kept }
    }

    /// The dispersion around each cell: that of the level, or more where the folds disagree on how
    /// many points there are, as at a cluster that one diagram alone has.
    fn dispersions(&self, fold_shares: [f32; FOLDS]) -> Vec<Patch> {
        let Kernels { round, broad, .. } = *self.kernels;
        let counts = self.patches.smooth(&self.observed.counts, round);
        let mut squares = vec![[0.0; CELLS]; counts.len()];
        for (fold, share) in self.observed.folds.iter().zip(fold_shares) {
            let gaps =
                combine(&self.patches.smooth(fold, round), &counts, |own, all| own - share * all);
            squares = combine(&squares, &gaps, |sum, gap| sum + gap * gap);
        }
        // What independent points would give for each one counted.
        let chance = squared_norm(round)
            * fold_shares.iter().map(|share| share * (1.0 - share)).sum::<f32>();
        let [squares, counts] = [squares, counts].map(|field| self.patches.smooth(&field, broad));
        combine(&squares, &counts, |squares, count| {
            let own = squares / (chance * count + NOTHING);
            own.min(MOST_DISPERSION).max(self.observed.dispersion as f32)
        })
    }

    fn correct_wholly(&self, estimate: &mut [Patch], kernel: Kernel) {
        let counts = self.patches.smooth(&self.observed.counts, kernel);
        let expected = self.patches.smooth(estimate, kernel);
        let ratios = combine(&counts, &expected, |count, expected| count / (expected + NOTHING));
        self.multiply(estimate, &ratios, kernel);
    }

    fn multiply(&self, estimate: &mut [Patch], factors: &[Patch], kernel: Kernel) {
        let factors = self.mean(factors, kernel, &self.patches.smooth(&self.shares, kernel));
        for (mass, factor) in estimate.as_flattened_mut().iter_mut().zip(factors.as_flattened()) {
            *mass = if *mass * factor > NOTHING { *mass * factor } else { 0.0 };
        }
    }

    /// Local means over the support alone, of which the kernel finds `cover` around each cell. Thus
    /// the diagonal, like any other edge, draws no mass and loses none.
    fn mean(&self, field: &[Patch], kernel: Kernel, cover: &[Patch]) -> Vec<Patch> {
        let inside = combine(field, &self.shares, |value, share| value * share);
        combine(&self.patches.smooth(&inside, kernel), cover, |sum, cover| sum / (cover + NOTHING))
    }
}

/// The sum of a kernel's squared weights: the variance that it leaves of a Poisson count of mean 1.
fn squared_norm(kernel: Kernel) -> f32 {
    let mut weights = BTreeMap::from([([0, 0], 1.0)]);
    for [across, up] in kernel {
        for ([x, y], weight) in std::mem::take(&mut weights) {
            for (k, share) in [(-1, 0.25), (0, 0.5), (1, 0.25)] {
                *weights.entry([x + k * across, y + k * up]).or_insert(0.0) += weight * share;
            }
        }
    }
    weights.values().map(|weight| weight * weight).sum()
}
