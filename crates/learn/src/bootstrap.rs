//! Studentized bootstrap intervals for the expected number of bars in a region.

use persiwave_core::support::Quantile;
use persiwave_core::support::setting::RESAMPLES;
use persiwave_core::{Diagram, Monitor};
use rand::Rng;
use rayon::prelude::*;

use crate::{Caveat, Error, Region, absence, random};

/// Added to every sum of squares, so that a resample of equal counts has a finite t.
const EXTRA_SQUARES: f64 = 0.5;

/// A note is given if a side of the bootstrap-t interval was over this many times as wide as its
/// cap.
const ROUGH: f64 = 2.0;

/// Gives intervals for the expected number of bars in a [`Region`], by resampling whole diagrams.
///
/// The interval is the equal-tailed bootstrap-t, which allows for the skew of counts. Resampling
/// cannot reveal a rare count that the sample missed. So each side is at least as wide as the
/// probability of an event that all N diagrams could have missed: about 3.7/N at 95%.
///
/// A resample that omits a few outlying counts has almost no variance, so its t statistic can be
/// huge. Each side is therefore capped at that of the percentile interval, plus about 1.9/N of the
/// range of the counts. If the counts take only two values, this is close to Clopper and Pearson's
/// exact interval.
#[derive(Clone, Debug)]
#[must_use]
pub struct Bootstrap {
    confidence: f64,
    resamples: usize,
    seed: u64,
    tolerance: Option<f64>,
    monitor: Monitor,
}

/// A confidence interval for an expected number of bars per diagram.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The mean count in the sample.
    pub mean: f64,
    /// The lower end; never below 0.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
}

impl Default for Bootstrap {
    fn default() -> Self {
        Self {
            confidence: 0.95,
            resamples: 9999,
            seed: 0,
            tolerance: None,
            monitor: Monitor::default(),
        }
    }
}

impl Bootstrap {
    /// A bootstrap with 95% confidence, 9,999 resamples and seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The probability, between 0 and 1, with which the interval should contain the true value.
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

    /// Sets the tolerance for rounding: values that differ by no more are treated as equal, and
    /// bars no longer than it are left out. 0 takes every value as exact. By default it is inferred
    /// from the diagrams.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the monitor, which receives progress and notes, can cancel the work, and limits memory.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Computes the interval for one region. The diagrams must be independent and identically
    /// distributed.
    ///
    /// If bars cluster within the tolerance of a boundary of the region, they are counted as lying
    /// exactly on it.
    pub fn interval(&self, diagrams: &[Diagram], region: &Region) -> Result<Interval, Error> {
        let tail = (1.0 - self.confidence) / 2.0;
        let quantile = self.check(diagrams.len(), tail)?;
        region.check()?;
        absence::report(&[region.dim], diagrams, &self.monitor);

        let n = diagrams.len();
        let counts = region.counts(diagrams, self.tolerance, &self.monitor)?;
        let mut sorted = counts.clone();
        sorted.sort_unstable();
        let (least, median, most) = (sorted[0], sorted[n / 2], sorted[n - 1]);
        let counts: Vec<f64> = counts.into_iter().map(|n| n as f64).collect();
        let mean = counts.iter().sum::<f64>() / n as f64;
        let (_, error) = mean_and_error(counts.iter().map(|count| count - mean));

        self.monitor.begin("Resampling", self.resamples as u64);
        let resample = |index| {
            self.monitor.advance(1)?;
            let mut rng = random::stream(self.seed, index);
            Ok(mean_and_error((0..n).map(|_| counts[rng.random_range(0..n)] - mean)))
        };
        let resamples = (0..self.resamples).into_par_iter().map(resample);
        let resamples = resamples.collect::<Result<Vec<(f64, f64)>, Error>>()?;

        let unseen = 1.0 - tail.powf(1.0 / n as f64);
        // The percentile interval is too short for a count that is seldom seen. Its end for a
        // Poisson count falls short of the exact one by about half the bound on an unseen event.
        let allowance = (most - least) as f64 * unseen / (1.0 - unseen) / 2.0;
        let sides = [-1.0, 1.0].map(|sign| {
            let pivots = resamples.iter().map(|(shift, error)| -sign * shift / error);
            let shifts = resamples.iter().map(|(shift, _)| sign * shift);
            [quantile.of(pivots) * error, quantile.of(shifts) + allowance].map(|x| x.max(unseen))
        });
        if sides.iter().any(|&[studentized, limit]| studentized > ROUGH * limit) {
            let farthest = if most - median > median - least { most } else { least };
            self.monitor.note(&Caveat::OutlyingCounts { median, farthest });
        }
        let [below, above] = sides.map(|[studentized, limit]| studentized.min(limit));
        Ok(Interval { mean, lower: (mean - below).max(0.0), upper: mean + above })
    }

    /// Checks the settings, and gives the quantile that leaves one tail above it.
    fn check(&self, diagrams: usize, tail: f64) -> Result<Quantile, Error> {
        let (confidence, resamples) = (self.confidence, self.resamples as f64);
        Error::unless(
            confidence > 0.0 && confidence < 1.0,
            "confidence",
            confidence,
            "above 0 and below 1, such as 0.95",
        )?;
        let quantile = Quantile::new(1.0 - tail, self.resamples);
        Error::unless(quantile.is_some(), "resamples", resamples, "at least 2 / (1 - confidence)")?;
        if diagrams < 2 {
            return Err(Error::TooFewDiagrams { task: "an interval", needed: 2, found: diagrams });
        }
        let cure = format_args!("ask for fewer {RESAMPLES}");
        self.monitor.require(40.0 * resamples, "the bootstrap", cure)?;
        Ok(quantile.expect("it was checked"))
    }
}

/// The mean of nearly centred values, and its standard error.
fn mean_and_error(values: impl ExactSizeIterator<Item = f64>) -> (f64, f64) {
    let n = values.len() as f64;
    let (sum, squares) = values.fold((0.0, 0.0), |(sum, squares), x| (sum + x, squares + x * x));
    let squares = (squares - sum * sum / n).max(0.0) + EXTRA_SQUARES;
    (sum / n, (squares / (n * (n - 1.0))).sqrt())
}
