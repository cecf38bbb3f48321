//! A confidence band for the mean summary.

use persiwave_core::Monitor;
use persiwave_core::support::setting::RESAMPLES;
use persiwave_core::support::{Quantile, batch};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::error::require;
use crate::{Caveat, Error, Summaries};

/// With fewer diagrams, a 95% band may cover only nine times in ten.
const FEW_DIAGRAMS: usize = 20;
/// About the memory that one resample's result takes in the batch.
const RESAMPLE_BYTES: f64 = 256.0;
/// The random stream of the first resample. The samplers' streams count up from 0 and those of the
/// tests and intervals down from the last, so one seed may serve them all.
const FIRST_STREAM: u64 = 1 << 63;

/// The mean of some summaries, with a confidence band that covers its expectation in all columns
/// simultaneously.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// The mean of the rows.
    pub mean: Vec<f64>,
    /// The lower bounds.
    pub lower: Vec<f64>,
    /// The upper bounds.
    pub upper: Vec<f64>,
    /// The probability with which the whole band should contain the expected summary.
    pub confidence: f64,
}

/// The simultaneous band of constant width of Chazal, Fasy, Lecci, Rinaldo and Wasserman (2014).
///
/// Diagrams are resampled with replacement, and the half-width is a quantile of the largest change
/// of the mean in any column. The width is constant because one that followed each column's
/// variance would be 0 where the sample happens to have no bar, and miss the expectation there.
#[derive(Clone, Debug)]
#[must_use]
pub struct Bootstrap {
    confidence: f64,
    resamples: usize,
    seed: u64,
    monitor: Monitor,
}

impl Default for Bootstrap {
    fn default() -> Self {
        Self { confidence: 0.95, resamples: 999, seed: 0, monitor: Monitor::default() }
    }
}

impl Bootstrap {
    /// A 95% band from 999 resamples, with seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The probability, between 0 and 1, with which the band should contain the expected summary.
    pub fn confidence(self, confidence: f64) -> Self {
        Self { confidence, ..self }
    }

    /// The number of resamples.
    pub fn resamples(self, resamples: usize) -> Self {
        Self { resamples, ..self }
    }

    /// The seed of the resamples.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the monitor, which receives progress and notes, can cancel the work, and limits memory.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Computes the band around the mean of the rows. Its lower bound is clipped at 0 unless some
    /// summary has a negative value.
    pub fn band(&self, summaries: &Summaries) -> Result<Band, Error> {
        let Self { confidence, resamples, ref monitor, .. } = *self;
        require(confidence > 0.0 && confidence < 1.0, "confidence", "between 0 and 1")?;
        let quantile = Quantile::new(confidence, resamples);
        require(quantile.is_some(), "resamples", "at least confidence / (1 - confidence)")?;
        let diagrams = summaries.rows().len();
        match diagrams {
            _ if summaries.is_expected() => return Err(Error::NoDiagrams),
            ..2 => return Err(Error::TooFew { diagrams }),
            2..FEW_DIAGRAMS => monitor.note(&Caveat::FewDiagrams { diagrams }),
            _ => {}
        }
        monitor.require(
            RESAMPLE_BYTES * resamples as f64,
            "the band",
            format_args!("lower {RESAMPLES}"),
        )?;
        let streams = Vec::from_iter((FIRST_STREAM..).take(resamples));
        let changes = batch("Resampling", &streams, monitor, |&stream, _| {
            Ok::<_, Error>(self.largest_change(summaries, stream))
        })?;
        let quantile = quantile.expect("it was checked").of(changes);
        // Resampling shrinks a variance by (N − 1) / N.
        let half = quantile * (diagrams as f64 / (diagrams - 1) as f64).sqrt();
        let is_signed = summaries.values().iter().any(|&value| value < 0.0);
        let floor = if is_signed { f64::NEG_INFINITY } else { 0.0 };
        let mean = summaries.mean();
        let lower = mean.iter().map(|mean| (mean - half).max(floor)).collect();
        let upper = mean.iter().map(|mean| mean + half).collect();
        Ok(Band { mean, lower, upper, confidence })
    }

    /// How far one resample's mean is from the sample's, in the column where it is farthest.
    fn largest_change(&self, summaries: &Summaries, stream: u64) -> f64 {
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);
        random.set_stream(stream);
        let diagrams = summaries.rows().len();
        let mut surplus = vec![-1.0; diagrams];
        for _ in 0..diagrams {
            surplus[random.random_range(0..diagrams)] += 1.0;
        }
        let mut sums = vec![0.0_f64; summaries.layout().width()];
        for (row, surplus) in summaries.rows().zip(surplus).filter(|(_, surplus)| *surplus != 0.0) {
            sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += surplus * value);
        }
        sums.into_iter().map(f64::abs).fold(0.0, f64::max) / diagrams as f64
    }
}
