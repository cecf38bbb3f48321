//! `auto` with a named wavelet: one expansion, thresholded at the noise.

use persiwave_core::Monitor;

use super::folds::FOLD_BITS;
use super::sample::{Sample, Support};
use super::{BYTES_PER_BIN, TAU, lattice};
use crate::histogram::{self, Bin};
use crate::preset::SERIES_SCALING_LEVEL;
use crate::series::{Series, Threshold};
use crate::settings::Settings;
use crate::tally::Fit;
use crate::{Error, Wavelet};

/// The finest level is the first with one occupied cell for this many counted ones. Finer wavelets
/// would hold too few points to pass a threshold.
const CROWDING: usize = 16;
/// It is no less than this, so that the scaling functions look smooth.
const LEAST_LEVEL: u32 = SERIES_SCALING_LEVEL + 4;

/// The series of bins whose keys end in a fold.
pub(crate) fn expand(
    bins: &[Bin],
    settings: &Settings,
    wavelet: Wavelet,
    monitor: &Monitor,
) -> Result<(Fit, Series), Error> {
    super::require(monitor, bins.len() as f64 * BYTES_PER_BIN)?;
    let mut sample = Sample { level: settings.counting_level(), bins: bins.to_vec(), unit: 1.0 };
    // A model stores the coefficients, so their sum cannot be cut off at a bound.
    if let Some(caveat) = super::bounds(&sample, settings).caveat(histogram::total(bins)) {
        monitor.note(&caveat);
    }
    if let Some(step) = lattice::step(&sample, monitor) {
        sample = lattice::share(&sample, step, Support::Square);
    }
    let occupied = |level: u32| {
        let cell = |bin: &Bin| bin.key >> (FOLD_BITS + 2 * (sample.level - level));
        sample.bins.chunk_by(|a, b| cell(a) == cell(b)).count()
    };
    let all = occupied(sample.level);
    let sparse = (LEAST_LEVEL..sample.level).find(|&level| CROWDING * occupied(level) >= all);
    // A lattice has nothing to show on cells finer than those that it is shared on.
    let finest = settings.finest_level.or(sparse).unwrap_or(sample.level).min(sample.level);

    let (tau, points) = (settings.tau.unwrap_or(TAU), histogram::total(bins));
    let share = points as f64 / histogram::total(&sample.bins) as f64;
    let counts = sample
        .cells()
        .zip(&sample.bins)
        .map(|(cell, bin)| (cell.ancestor(finest), share * bin.count as f64));
    let levels = [SERIES_SCALING_LEVEL.min(finest), finest];
    let (series, unthresholded) =
        Series::new(counts, wavelet, levels, &Threshold::Noise(tau), monitor)?;
    Ok((Fit::new(tau, finest, points, series.kept(), unthresholded), series))
}
