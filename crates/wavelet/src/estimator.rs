//! The options of an estimate.

use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;

use persiwave_core::{Diagram, Monitor};

use crate::settings::{Basis, Settings};
use crate::{Counts, Error, Estimate, Preset, Rule};

/// Estimates the expected diagram. An option that is set overrides the preset, in whatever order
/// the two are given.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Estimator {
    preset: Preset,
    dim: Option<usize>,
    radius: Option<f64>,
    tau: Option<f64>,
    finest_level: Option<u32>,
    strips: Option<[u32; 2]>,
    scaling_level: Option<u32>,
    clip: Option<bool>,
    rule: Option<Rule>,
    p: Option<f64>,
    c: Option<f64>,
    threshold_scaling: Option<bool>,
    drop_outside: bool,
    monitor: Monitor,
}

impl Estimator {
    /// [`Preset::Auto`] in dimension 1, with the radius taken from the diagrams.
    pub fn new() -> Self {
        Self::default()
    }

    /// The histogram of all points on the cells of one level.
    pub fn histogram(level: u32) -> Self {
        let whole = Self::new().preset(Preset::Theorem).strips(0..=level);
        whole.finest_level(level)
    }

    /// The defaults of the other options.
    pub fn preset(mut self, preset: Preset) -> Self {
        self.preset = preset;
        self
    }

    /// The homology dimension.
    pub fn dim(mut self, dim: usize) -> Self {
        self.dim = Some(dim);
        self
    }

    /// The side R of the square. By default, 2√2 times the largest finite |birth| or |death|.
    pub fn radius(mut self, radius: f64) -> Self {
        self.radius = Some(radius);
        self
    }

    /// The threshold τ, by default 0. Under `auto` it counts standard deviations of the noise, and
    /// is by default chosen by cross-validation.
    pub fn tau(mut self, tau: f64) -> Self {
        self.tau = Some(tau);
        self
    }

    /// The level of the smallest cells, at most 31: one more than that of the last wavelets.
    pub fn finest_level(mut self, level: u32) -> Self {
        self.finest_level = Some(level);
        self
    }

    /// The strips that are kept. A range that reaches the finest level keeps every point down to
    /// the diagonal. Not for `auto`.
    pub fn strips(mut self, strips: RangeInclusive<u32>) -> Self {
        self.strips = Some([*strips.start(), *strips.end()]);
        self
    }

    /// The level of the scaling functions; in strip k, no less than k + 1. Not for `auto`.
    pub fn scaling_level(mut self, level: u32) -> Self {
        self.scaling_level = Some(level);
        self
    }

    /// Whether to keep only the cells that meet 0 ≤ b < d < R/√8. Not for `auto`.
    pub fn clip(mut self, clip: bool) -> Self {
        self.clip = Some(clip);
        self
    }

    /// How the threshold depends on the level. Not for `auto`.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.rule = Some(rule);
        self
    }

    /// The exponent p of the transport loss in [`Rule::Theorem`], by default 1. Not for `auto`.
    pub fn p(mut self, p: f64) -> Self {
        self.p = Some(p);
        self
    }

    /// The constant c of the threshold (the paper's C·M·R⁻ˢ), by default 1. Not for `auto`.
    pub fn c(mut self, c: f64) -> Self {
        self.c = Some(c);
        self
    }

    /// Whether scaling coefficients are thresholded too. Not for `auto`.
    pub fn threshold_scaling(mut self, threshold_scaling: bool) -> Self {
        self.threshold_scaling = Some(threshold_scaling);
        self
    }

    /// Whether to drop and count the points outside the radius, which are otherwise an error.
    pub fn drop_outside(mut self, drop_outside: bool) -> Self {
        self.drop_outside = drop_outside;
        self
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(mut self, monitor: Monitor) -> Self {
        self.monitor = monitor;
        self
    }

    /// The estimate from these diagrams.
    pub fn fit(&self, diagrams: &[Diagram]) -> Result<Estimate, Error> {
        self.counts(diagrams)?.estimate()
    }

    /// The counts of these diagrams, of which there may be none. Set the [`radius`](Self::radius)
    /// if more are to be added or merged.
    pub fn counts(&self, diagrams: &[Diagram]) -> Result<Counts, Error> {
        let settings = self.settings(diagrams)?;
        let mut counts = Counts::new(settings, self.drop_outside).monitor(self.monitor.clone());
        counts.add(diagrams)?;
        Ok(counts)
    }

    fn settings(&self, diagrams: &[Diagram]) -> Result<Settings, Error> {
        let dim = self.dim.unwrap_or(1);
        let published = self.preset == Preset::Published;
        let basis = self.basis()?;
        let settings = Settings {
            preset: self.preset,
            dim,
            radius: match self.radius {
                Some(radius) => radius,
                None => covering_radius(diagrams, dim)?,
            },
            tau: self.tau.or(basis.map(|_| 0.0)),
            finest_level: self.finest_level.or(published.then_some(12)),
            basis,
        };
        settings.check()?;
        Ok(settings)
    }

    fn basis(&self) -> Result<Option<Basis>, Error> {
        if self.preset == Preset::Auto {
            let options = [
                ("strips", self.strips.is_some()),
                ("scaling-level", self.scaling_level.is_some()),
                ("clip", self.clip.is_some()),
                ("rule", self.rule.is_some()),
                ("p", self.p.is_some()),
                ("c", self.c.is_some()),
                ("threshold-scaling", self.threshold_scaling.is_some()),
            ];
            return match options.into_iter().find(|&(_, given)| given) {
                Some((option, _)) => Err(Error::Inapplicable { option }),
                None => Ok(None),
            };
        }
        let published = self.preset == Preset::Published;
        let (scaling_level, rule) =
            if published { (9, Rule::Published) } else { (0, Rule::Theorem) };
        Ok(Some(Basis {
            strips: self.strips.or(published.then_some([2, 8])),
            scaling_level: self.scaling_level.unwrap_or(scaling_level),
            clip: self.clip.unwrap_or(published),
            rule: self.rule.unwrap_or(rule),
            p: self.p.unwrap_or(1.0),
            c: self.c.unwrap_or(1.0),
            threshold_scaling: self.threshold_scaling.unwrap_or(published),
        }))
    }
}

fn covering_radius(diagrams: &[Diagram], dim: usize) -> Result<f64, Error> {
    let bars = diagrams.iter().flat_map(|diagram| diagram.bars(dim));
    let scales = bars.filter(|bar| bar.is_finite()).map(|bar| bar.death.max(-bar.birth));
    match scales.reduce(f64::max).unwrap_or(1.0) {
        scale if (1e-99..=1e99).contains(&scale) => Ok(2.0 * SQRT_2 * scale),
        scale => Err(Error::Scale { scale }),
    }
}
