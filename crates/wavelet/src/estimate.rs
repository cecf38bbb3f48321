//! A fitted estimate and what can be read from it.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use persiwave_core::{Measure, Monitor};

use crate::cell::{self, MAX_LEVEL, Tile};
use crate::far::FarBars;
use crate::haar::{self, Thresholds};
use crate::histogram::{self, Bin};
use crate::series::{Series, Threshold};
use crate::settings::{Layout, Method, Scheme, Settings};
use crate::steps::{self, Step};
use crate::tally::{Fit, Tally};
use crate::{Caveat, Error, Preset, Wavelet};

/// The births and the deaths of a rectangle.
type Rectangle = (Range<f64>, Range<f64>);

/// An estimate of the expected diagram: a density that is constant on dyadic cells, and point
/// masses at any [far](Self::far) bars.
///
/// It displays as a few lines that describe its data and its settings. The alternate form, `{:#}`,
/// omits the lines that a [`Caveat`] also reports.
#[derive(Clone)]
pub struct Estimate {
    pub(crate) settings: Settings,
    pub(crate) tally: Tally,
    pub(crate) origin: Origin,
    /// Distinct cells, in [order](crate::cell::Cell::order).
    pub(crate) tiles: Vec<Tile>,
    pub(crate) far: FarBars,
    steps: OnceLock<Vec<Step>>,
    fit: OnceLock<Fit>,
}

#[derive(Clone)]
pub(crate) enum Origin {
    /// The histogram that was expanded. It is stored with the estimate only if τ = 0.
    Histogram(Scheme, Arc<Vec<Bin>>),
    /// The histogram was not kept, and only this record of the fit remains.
    Recorded(Fit),
    /// The record of the fit, and the coefficients of a named wavelet. A model file stores those in
    /// place of the tiles.
    Series(Fit, Arc<Series>),
}

/// Numbers of nonzero coefficients, of scaling functions and wavelets together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coefficients {
    /// The number that survived thresholding. Under `auto` with no named wavelet, details may be
    /// kept in part, and each then counts by the fraction that was kept.
    pub kept: u64,
    /// The number before thresholding, that is, at τ = 0.
    pub unthresholded: u64,
}

impl Coefficients {
    /// The share of the coefficients that thresholding dropped, from 0 to 1.
    pub fn compression(self) -> f64 {
        self.unthresholded.saturating_sub(self.kept) as f64 / self.unthresholded.max(1) as f64
    }
}

impl Estimate {
    pub(crate) fn new(
        settings: Settings,
        tally: Tally,
        origin: Origin,
        tiles: Vec<Tile>,
        far: FarBars,
    ) -> Self {
        debug_assert!(cell::are_canonical(&tiles));
        debug_assert!(far.is_canonical() && far.total() == tally.far);
        Self { settings, tally, origin, tiles, far, steps: OnceLock::new(), fit: OnceLock::new() }
    }

    /// The thresholded expansion of a histogram at the finest level.
    pub(crate) fn expand(
        settings: Settings,
        scheme: Scheme,
        tally: Tally,
        bins: Arc<Vec<Bin>>,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let Some(wavelet) = settings.wavelet else {
            return Ok(Self::in_haar(settings, scheme, tally, bins));
        };
        let (layout, tau) = (settings.layout(&scheme, tally.diagrams), settings.tau.unwrap_or(0.0));
        let size = &|level| scheme.threshold(tau, settings.radius, tally.diagrams, level);
        let threshold = Threshold::ByLevel { size, scaling: scheme.threshold_scaling };
        let points = bins.iter().map(|bin| (layout.finest(bin.key), bin.count as f64));
        let levels = [layout.scaling_level.min(layout.finest_level), layout.finest_level];
        let (series, unthresholded) = Series::new(points, wavelet, levels, &threshold, monitor)?;
        let fit = Fit::new(tau, levels[1], histogram::total(&bins), series.kept(), unthresholded);
        if tau > 0.0 {
            return Self::of_series(settings, tally, fit, series, FarBars::default(), monitor);
        }
        // Every wavelet is kept, which gives the histogram back.
        let tiles = histogram_tiles(&bins, layout);
        let origin = Origin::Histogram(scheme, bins);
        Ok(Self {
            fit: fit.into(),
            ..Self::new(settings, tally, origin, tiles, FarBars::default())
        })
    }

    /// The sum of a series in the wavelet of the settings.
    pub(crate) fn of_series(
        settings: Settings,
        tally: Tally,
        fit: Fit,
        series: Series,
        far: FarBars,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let wavelet = settings.wavelet.expect("only a named wavelet has a series");
        let tiles = series.tiles(wavelet, fit.finest_level, monitor)?;
        Ok(Self::new(settings, tally, Origin::Series(fit, series.into()), tiles, far))
    }

    fn in_haar(settings: Settings, scheme: Scheme, tally: Tally, bins: Arc<Vec<Bin>>) -> Self {
        let layout = settings.layout(&scheme, tally.diagrams);
        let tau = settings.tau.unwrap_or(0.0);
        let mut tiles = Vec::new();
        if tau == 0.0 && !layout.clip {
            // Every wavelet is kept, which gives the histogram back.
            tiles = histogram_tiles(&bins, layout);
        } else {
            let thresholds = Thresholds::new(&scheme, tau, settings.radius, tally.diagrams);
            haar::expand(&bins, layout, &thresholds, |tile| tiles.push(tile));
        }
        // Only a dropped scaling function takes mass with it.
        let lost = || haar::UNIT * histogram::total(&bins) as i64 - cell::weight(&tiles);
        debug_assert!(lost() == 0 || (lost() > 0 && tau > 0.0 && scheme.threshold_scaling));
        Self::new(settings, tally, Origin::Histogram(scheme, bins), tiles, FarBars::default())
    }

    /// The preset with which the estimate was made.
    pub fn preset(&self) -> Preset {
        self.settings.preset
    }

    /// The wavelet in which the estimate is expanded. Under `auto` it is `None` unless one was
    /// named.
    pub fn wavelet(&self) -> Option<Wavelet> {
        self.settings.wavelet.or((self.settings.method != Method::Auto).then_some(Wavelet::HAAR))
    }

    /// The homology dimension.
    pub fn dim(&self) -> usize {
        self.settings.dim
    }

    /// The side R of the square on which the density is estimated.
    pub fn radius(&self) -> f64 {
        self.settings.radius
    }

    /// The value c for which (c, c) is the middle of the side of the square that lies on the
    /// diagonal. It is 0 unless `auto` moved the square, because all values have a large offset or
    /// all bars have one birth.
    pub fn centre(&self) -> f64 {
        self.settings.centre
    }

    /// The threshold τ, as given or by default.
    pub fn tau(&self) -> f64 {
        self.settings.tau.unwrap_or_else(|| self.fit().tau)
    }

    /// The level of the smallest cells.
    pub fn finest_level(&self) -> u32 {
        match &self.origin {
            Origin::Histogram(scheme, _) => {
                self.settings.layout(scheme, self.diagrams()).finest_level
            }
            Origin::Recorded(fit) | Origin::Series(fit, _) => fit.finest_level,
        }
    }

    /// The number N of diagrams, including the empty ones.
    pub fn diagrams(&self) -> u64 {
        self.tally.diagrams
    }

    /// The number of finite bars in all the diagrams, less those dropped outside the square.
    pub fn points(&self) -> u64 {
        self.tally.points + self.tally.far
    }

    /// How many of the [`points`](Self::points) were left out because they lie outside the strips
    /// and cells that the preset uses.
    pub fn uncovered_points(&self) -> u64 {
        let covered = match &self.origin {
            Origin::Histogram(_, bins) => histogram::total(bins),
            Origin::Recorded(fit) | Origin::Series(fit, _) => fit.covered,
        };
        self.tally.points - covered
    }

    /// How many of the [`points`](Self::points) are [far](Self::far).
    pub fn far_points(&self) -> u64 {
        self.tally.far
    }

    /// The *far* bars: those that `auto` left outside the square, because a square that held them
    /// could not resolve the other bars. Each is a point mass of 1/N. They count in every mass and
    /// distance, but not in the density.
    pub fn far(&self) -> Measure {
        let mass = |count: u64| count as f64 / self.diagrams() as f64;
        let atoms = self.far.bars().iter().map(|bar| (bar.birth, bar.death, mass(bar.count)));
        Measure::new(atoms).expect("far bars are finite and above the diagonal")
    }

    /// The notes on bars that are far or were left out.
    pub fn caveats(&self) -> Vec<Caveat> {
        let values = self.far.bars().iter().flat_map(|bar| [bar.birth, bar.death]);
        let distance = |value: &f64| (value - self.centre()).abs();
        let farthest = values.max_by(|a, b| distance(a).total_cmp(&distance(b)));
        let (bars, among) = (self.far_points(), self.points());
        let (outside, uncovered) = (self.outside_points(), self.uncovered_points());
        let caveats = [
            farthest.map(|farthest| Caveat::Far {
                bars,
                among,
                farthest,
                is_low: farthest < self.centre(),
            }),
            (outside > 0).then_some(Caveat::Outside { points: outside }),
            (uncovered > 0).then_some(Caveat::Uncovered { points: uncovered }),
        ];
        caveats.into_iter().flatten().collect()
    }

    /// The number of infinite bars, which were left out.
    pub fn infinite_bars(&self) -> u64 {
        self.tally.infinite
    }

    /// The number of finite bars [dropped](crate::Estimator::drop_outside) outside the square.
    pub fn outside_points(&self) -> u64 {
        self.tally.outside
    }

    /// The numbers of nonzero coefficients.
    pub fn coefficients(&self) -> Coefficients {
        let fit = self.fit();
        Coefficients { kept: fit.kept, unthresholded: fit.unthresholded }
    }

    /// The expected number of bars in a diagram: the integral of the signed density, and the mass
    /// of the far bars.
    pub fn mass(&self) -> f64 {
        (cell::weight(&self.tiles) as f64 + self.weight_of(self.tally.far)) / self.unit()
    }

    /// The signed density at a point; 0 outside the square.
    pub fn density(&self, birth: f64, death: f64) -> f64 {
        let cell = self.settings.square().locate(birth, death, MAX_LEVEL);
        cell.map_or(0.0, |cell| {
            let height = steps::within(self.steps(), cell)[0].height;
            height / self.unit() / self.radius().powi(2)
        })
    }

    /// The ranges of births and of deaths of a rectangle that holds the support, or `None` if the
    /// estimate is 0.
    pub fn extent(&self) -> Option<(Range<f64>, Range<f64>)> {
        let at = |value: f64| value..value.next_up().min(f64::MAX);
        let far = self.far.bars().iter().map(|bar| (at(bar.birth), at(bar.death)));
        self.bulk_extent().into_iter().chain(far).reduce(hull)
    }

    /// As [`extent`](Self::extent), without the far bars.
    pub fn bulk_extent(&self) -> Option<(Range<f64>, Range<f64>)> {
        let square = self.settings.square();
        let around = |middle: f64, reach: f64| middle - reach..middle + reach;
        let diamonds = self.tiles.iter().map(|tile| square.diamond(tile.cell));
        let boxes = diamonds.map(|at| (around(at.birth, at.reach), around(at.death, at.reach)));
        let (births, deaths) = boxes.reduce(hull)?;
        let placed = |range: Range<f64>| match square.centre {
            0.0 => range,
            // The sums are rounded, and must not cut anything off.
            centre => (centre + range.start).next_down()..(centre + range.end).next_up(),
        };
        Some((placed(births), placed(deaths)))
    }

    /// The total tile weight that stands for this many points.
    pub(crate) fn weight_of(&self, points: u64) -> f64 {
        let point = match (self.settings.method, &self.origin) {
            (Method::Auto, _) | (_, Origin::Series(..)) => cell::FINE_UNIT,
            (Method::Fixed(_), _) => haar::UNIT,
        };
        point as f64 * points as f64
    }

    /// The tile weight that stands for a mass of 1, which is one point in every diagram.
    pub(crate) fn unit(&self) -> f64 {
        self.weight_of(self.tally.diagrams)
    }

    pub(crate) fn steps(&self) -> &[Step] {
        self.steps.get_or_init(|| steps::of_tiles(&self.tiles))
    }

    /// The record of the fit. It is computed on first use, since counting the coefficients visits
    /// every occupied cell of every level.
    pub(crate) fn fit(&self) -> &Fit {
        match &self.origin {
            Origin::Recorded(fit) | Origin::Series(fit, _) => fit,
            Origin::Histogram(scheme, bins) => self.fit.get_or_init(|| {
                let (tau, diagrams) = (self.settings.tau.unwrap_or(0.0), self.diagrams());
                let layout = self.settings.layout(scheme, diagrams);
                let count = |thresholds| haar::expand(bins, layout, &thresholds, |_| ());
                let unthresholded = count(Thresholds::ZERO);
                let kept = match tau {
                    0.0 => unthresholded,
                    _ => count(Thresholds::new(scheme, tau, self.radius(), diagrams)),
                };
                Fit::new(tau, layout.finest_level, histogram::total(bins), kept, unthresholded)
            }),
        }
    }
}

fn histogram_tiles(bins: &[Bin], layout: Layout) -> Vec<Tile> {
    let tile =
        |bin: &Bin| Tile { cell: layout.finest(bin.key), weight: haar::UNIT * bin.count as i64 };
    bins.iter().map(tile).collect()
}

fn hull(a: Rectangle, b: Rectangle) -> Rectangle {
    let both = |a: Range<f64>, b: Range<f64>| a.start.min(b.start)..a.end.max(b.end);
    (both(a.0, b.0), both(a.1, b.1))
}

impl PartialEq for Estimate {
    fn eq(&self, other: &Self) -> bool {
        (self.settings, self.tally, &self.tiles) == (other.settings, other.tally, &other.tiles)
            && self.far == other.far
            && self.fit() == other.fit()
    }
}

impl fmt::Debug for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Estimate")
            .field("settings", &self.settings)
            .field("tally", &self.tally)
            .field("tiles", &self.tiles.len())
            .finish_non_exhaustive()
    }
}
