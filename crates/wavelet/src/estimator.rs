//! The options of an estimate.

use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;

use persiwave_core::{Absence, Diagram, Monitor};

use crate::bulk::Bulk;
use crate::counts::Outside;
use crate::detail::Detail;
use crate::preset::{
    PUBLISHED_FINEST_LEVEL, PUBLISHED_SCALING_LEVEL, PUBLISHED_STRIPS, SERIES_SCALING_LEVEL,
};
use crate::settings::{AUTO_COUNTING_LEVEL, AUTO_LEVELS, Method, Scheme, Settings};
use crate::{Caveat, Counts, Error, Estimate, Preset, Rule, Wavelet, auto};

/// The range in which the largest absolute birth or death must lie for the default radius to be
/// valid.
const SCALES: RangeInclusive<f64> = 1e-99..=1e99;
/// If there are at least this many bars and all have one birth, the square is centred on that
/// birth.
const LINE_BARS: usize = 64;

/// Estimates the expected diagram. An option that is set overrides the preset, in whatever order
/// the two are given.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Estimator {
    preset: Preset,
    wavelet: Option<Wavelet>,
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
    /// An estimator with [`Preset::Auto`], for dimension 1, that takes its radius from the
    /// diagrams.
    pub fn new() -> Self {
        Self::default()
    }

    /// An estimator whose estimate is the plain histogram of all bars on the cells of one level.
    pub fn histogram(level: u32) -> Self {
        let whole = Self::new().preset(Preset::Theorem).strips(0..=level);
        whole.finest_level(level)
    }

    /// Chooses the method, and the defaults of the other options.
    pub fn preset(mut self, preset: Preset) -> Self {
        self.preset = preset;
        self
    }

    /// Expands the estimate in this wavelet, with hard thresholding. The estimate keeps its mass
    /// unless scaling coefficients are thresholded, but it is negative in places, even under
    /// `auto`.
    ///
    /// The presets other than `auto` use the Haar wavelet by default. With any other wavelet, their
    /// finest level is 12 by default.
    pub fn wavelet(mut self, wavelet: Wavelet) -> Self {
        self.wavelet = Some(wavelet);
        self
    }

    /// The homology dimension.
    pub fn dim(mut self, dim: usize) -> Self {
        self.dim = Some(dim);
        self
    }

    /// The side R of the square on which the density is estimated. By default it is 2√2 times the
    /// largest finite |birth| or |death|; `auto` then ignores [far](Estimate::far) bars, and may
    /// [move](Estimate::centre) the square.
    pub fn radius(mut self, radius: f64) -> Self {
        self.radius = Some(radius);
        self
    }

    /// The threshold τ, by default 0. Under `auto` it counts standard deviations of the noise, and
    /// is by default 3.
    pub fn tau(mut self, tau: f64) -> Self {
        self.tau = Some(tau);
        self
    }

    /// The level of the smallest cells, at most 31. The finest wavelets have the level before it.
    pub fn finest_level(mut self, level: u32) -> Self {
        self.finest_level = Some(level);
        self
    }

    /// The strips whose bars are used; strip k is the band 2⁻ᵏ⁻¹ ≤ v < 2⁻ᵏ parallel to the
    /// diagonal. A range that reaches the finest level keeps every bar down to the diagonal. `auto`
    /// refuses this option.
    pub fn strips(mut self, strips: RangeInclusive<u32>) -> Self {
        self.strips = Some([*strips.start(), *strips.end()]);
        self
    }

    /// The level of the scaling functions. In strip k it is raised to at least k + 1. `auto`
    /// refuses this option.
    pub fn scaling_level(mut self, level: u32) -> Self {
        self.scaling_level = Some(level);
        self
    }

    /// Whether to keep only the cells that meet the triangle 0 ≤ b < d < R/√8. `auto` refuses this
    /// option.
    pub fn clip(mut self, clip: bool) -> Self {
        self.clip = Some(clip);
        self
    }

    /// How the threshold depends on the level. `auto` refuses this option.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.rule = Some(rule);
        self
    }

    /// The exponent p of the transport loss in [`Rule::Theorem`], by default 1. `auto` refuses this
    /// option.
    pub fn p(mut self, p: f64) -> Self {
        self.p = Some(p);
        self
    }

    /// The constant c of the threshold (the paper's C·M·R⁻ˢ), by default 1. `auto` refuses this
    /// option.
    pub fn c(mut self, c: f64) -> Self {
        self.c = Some(c);
        self
    }

    /// Whether scaling coefficients are thresholded too. `auto` refuses this option.
    pub fn threshold_scaling(mut self, threshold_scaling: bool) -> Self {
        self.threshold_scaling = Some(threshold_scaling);
        self
    }

    /// Whether bars outside the square are dropped and counted. By default such a bar is an error.
    pub fn drop_outside(mut self, drop_outside: bool) -> Self {
        self.drop_outside = drop_outside;
        self
    }

    /// Sets the monitor, which receives progress and notes, can cancel the work, and limits memory.
    pub fn monitor(mut self, monitor: Monitor) -> Self {
        self.monitor = monitor;
        self
    }

    /// Estimates the expected diagram of these diagrams.
    pub fn fit(&self, diagrams: &[Diagram]) -> Result<Estimate, Error> {
        let counts = self.counts(diagrams)?;
        Absence::report(counts.settings.dim, &[("the input", diagrams)], &self.monitor);
        counts.estimate()
    }

    /// Counts the bars of these diagrams, without estimating yet. The slice may be empty. Set the
    /// [`radius`](Self::radius) if more diagrams are to be added or merged later.
    pub fn counts(&self, diagrams: &[Diagram]) -> Result<Counts, Error> {
        let dim = self.dim.unwrap_or(1);
        let method = self.method()?;
        let frame = match (self.radius, method) {
            (Some(radius), _) => Frame { centre: 0.0, radius, has_far: false },
            (None, Method::Auto) => Frame::of_bulk(diagrams, dim)?,
            (None, Method::Fixed(_)) => Frame::of_all(diagrams, dim)?,
        };
        // A smooth wavelet fills hundreds of cells around each point, at every level.
        let is_shallow =
            self.preset == Preset::Published || (method != Method::Auto && self.is_smooth());
        let settings = Settings {
            preset: self.preset,
            dim,
            radius: frame.radius,
            centre: frame.centre,
            tau: self.tau.or((method != Method::Auto).then_some(0.0)),
            finest_level: self.finest_level.or(is_shallow.then_some(PUBLISHED_FINEST_LEVEL)),
            wavelet: self.wavelet.filter(|_| method == Method::Auto || self.is_smooth()),
            method,
        };
        settings.check()?;
        let outside = Outside::new(frame.has_far, self.drop_outside);
        let count = |settings| {
            let mut counts = Counts::new(settings, outside).monitor(self.monitor.clone());
            counts.add(diagrams).map(|()| counts)
        };
        let mut counts = count(settings)?;
        if method != Method::Auto || settings.counting_level() < AUTO_COUNTING_LEVEL {
            return Ok(counts);
        }
        let details = Detail::unresolved(diagrams, &counts.bins, auto::FOLD_BITS, &settings);
        let Some(level) = details.iter().map(|detail| detail.level).max() else {
            return Ok(counts);
        };
        // With a given radius the cells must not depend on the data, or parts would not merge.
        if self.radius.is_none() && self.finest_level.is_none() {
            let finest_level = Some(level.min(*AUTO_LEVELS.end()));
            counts = count(Settings { finest_level, ..settings })?;
        }
        let lost =
            |detail| Caveat::of_detail(detail, &counts.bins, auto::FOLD_BITS, &counts.settings);
        if let Some(caveat) = details.iter().find_map(lost) {
            self.monitor.note(&caveat);
        }
        Ok(counts)
    }

    fn is_smooth(&self) -> bool {
        self.wavelet.is_some_and(|wavelet| wavelet != Wavelet::HAAR)
    }

    fn method(&self) -> Result<Method, Error> {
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
                None => Ok(Method::Auto),
            };
        }
        let published = self.preset == Preset::Published;
        let (scaling_level, rule) = match (published, self.is_smooth()) {
            (true, _) => (PUBLISHED_SCALING_LEVEL, Rule::Published),
            (false, true) => (SERIES_SCALING_LEVEL, Rule::Theorem),
            (false, false) => (0, Rule::Theorem),
        };
        Ok(Method::Fixed(Scheme {
            strips: self.strips.or(published.then_some(PUBLISHED_STRIPS)),
            scaling_level: self.scaling_level.unwrap_or(scaling_level),
            clip: self.clip.unwrap_or(published),
            rule: self.rule.unwrap_or(rule),
            p: self.p.unwrap_or(1.0),
            c: self.c.unwrap_or(1.0),
            threshold_scaling: self.threshold_scaling.unwrap_or(published),
        }))
    }
}

/// The position and size of the square, and whether it was chosen to leave far bars outside.
struct Frame {
    centre: f64,
    radius: f64,
    has_far: bool,
}

impl Frame {
    fn of_all(diagrams: &[Diagram], dim: usize) -> Result<Self, Error> {
        let bars = diagrams.iter().flat_map(|diagram| diagram.bars(dim));
        let scales = bars.filter(|bar| bar.is_finite()).map(|bar| bar.death.max(-bar.birth));
        Self::reaching(0.0, scales.reduce(f64::max).unwrap_or(1.0), false)
    }

    /// The same as [`of_all`](Self::of_all), unless some bars or the origin are far from the rest.
    fn of_bulk(diagrams: &[Diagram], dim: usize) -> Result<Self, Error> {
        let bars = diagrams.iter().flat_map(|diagram| diagram.bars(dim));
        let Some(bulk) = Bulk::of(bars.clone().copied()) else {
            return Self::of_all(diagrams, dim);
        };
        // The least birth takes the place of 0, so that bars born together lie on the line b = 0.
        let mut births = bars.filter(|bar| bar.is_finite()).map(|bar| bar.birth);
        let is_line = births.clone().nth(LINE_BARS - 1).is_some() && births.all(|b| b == bulk.low);
        let centre = if bulk.is_offset || (is_line && bulk.low != 0.0) { bulk.low } else { 0.0 };
        Self::reaching(centre, (bulk.high - centre).max(centre - bulk.low), bulk.has_far)
    }

    /// The frame that holds every bar whose ends are within `scale` of `centre`.
    fn reaching(centre: f64, scale: f64, has_far: bool) -> Result<Self, Error> {
        if !SCALES.contains(&scale) {
            return Err(Error::Scale { scale });
        }
        Ok(Self { centre, radius: 2.0 * SQRT_2 * scale, has_far })
    }
}
