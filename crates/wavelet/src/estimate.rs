//! A fitted estimate and what can be read from it.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use crate::cell::{MAX_LEVEL, Tile};
use crate::counts::Tally;
use crate::haar::{self, Thresholds};
use crate::histogram::{self, Bin};
use crate::settings::{Basis, Settings};
use crate::square::Square;
use crate::steps::{self, Step};
use crate::{Preset, auto};

/// An estimate of the expected diagram: a density that is constant on dyadic cells.
///
/// It displays as a few lines that give its data and its settings.
#[derive(Clone)]
pub struct Estimate {
    pub(crate) settings: Settings,
    pub(crate) tally: Tally,
    pub(crate) origin: Origin,
    /// Distinct cells, in [order](crate::cell::Cell::order).
    pub(crate) tiles: Vec<Tile>,
    steps: OnceLock<Vec<Step>>,
    fit: OnceLock<Fit>,
}

#[derive(Clone)]
pub(crate) enum Origin {
    /// The histogram that was expanded. It is stored with the estimate only if τ = 0.
    Histogram(Basis, Arc<Vec<Bin>>),
    /// The histogram is gone, and this is what is known of the fit.
    Recorded(Fit),
}

/// What fitting chose and found.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Fit {
    pub tau: f64,
    pub cross_validated: bool,
    pub finest_level: u32,
    /// The points in the strips and cells that take part.
    pub covered: u64,
    pub kept: u64,
    pub unthresholded: u64,
}

/// Numbers of nonzero coefficients, of scaling functions and wavelets together.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Coefficients {
    /// Those of the estimate. Under `auto`, the mean over the shifted grids.
    pub kept: u64,
    /// Those at τ = 0.
    pub unthresholded: u64,
}

impl Coefficients {
    /// The share of the coefficients that thresholding dropped, from 0 to 1.
    pub fn compression(self) -> f64 {
        self.unthresholded.saturating_sub(self.kept) as f64 / self.unthresholded.max(1) as f64
    }
}

impl Estimate {
    pub(crate) fn new(settings: Settings, tally: Tally, origin: Origin, tiles: Vec<Tile>) -> Self {
        Self { settings, tally, origin, tiles, steps: OnceLock::new(), fit: OnceLock::new() }
    }

    /// The thresholded expansion of a histogram at the finest level.
    pub(crate) fn expand(
        settings: Settings,
        basis: Basis,
        tally: Tally,
        bins: Arc<Vec<Bin>>,
    ) -> Self {
        let layout = settings.layout(&basis, tally.diagrams);
        let tau = settings.tau.unwrap_or(0.0);
        let mut tiles = Vec::new();
        if tau == 0.0 && !layout.clip {
            // Every wavelet is kept, which gives the histogram back.
            tiles.extend(bins.iter().map(|bin| Tile {
                cell: layout.finest(bin.key),
                weight: haar::UNIT * bin.count as i64,
            }));
        } else {
            let thresholds = Thresholds::new(&basis, tau, settings.radius, tally.diagrams);
            haar::expand(&bins, layout, &thresholds, |tile| tiles.push(tile));
        }
        Self::new(settings, tally, Origin::Histogram(basis, bins), tiles)
    }

    /// The preset that it was made with.
    pub fn preset(&self) -> Preset {
        self.settings.preset
    }

    /// The homology dimension.
    pub fn dim(&self) -> usize {
        self.settings.dim
    }

    /// The side R of the square.
    pub fn radius(&self) -> f64 {
        self.settings.radius
    }

    /// The threshold τ, as given or as `auto` chose it.
    pub fn tau(&self) -> f64 {
        self.settings.tau.unwrap_or_else(|| self.fit().tau)
    }

    /// The level of the smallest cells.
    pub fn finest_level(&self) -> u32 {
        match &self.origin {
            Origin::Histogram(basis, _) => {
                self.settings.layout(basis, self.diagrams()).finest_level
            }
            Origin::Recorded(fit) => fit.finest_level,
        }
    }

    /// The number N of diagrams, those without points included.
    pub fn diagrams(&self) -> u64 {
        self.tally.diagrams
    }

    /// The number of finite bars inside the square, in all the diagrams.
    pub fn points(&self) -> u64 {
        self.tally.points
    }

    /// How many of the [`points`](Self::points) were left out, as they lie in no strip or cell
    /// that takes part.
    pub fn uncovered_points(&self) -> u64 {
        self.tally.points - self.fit().covered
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

    /// The integral of the signed density: the expected number of bars in a diagram.
    pub fn mass(&self) -> f64 {
        let weight: i64 = self.tiles.iter().map(|tile| tile.weight).sum();
        weight as f64 / self.unit()
    }

    /// The signed density at a point; 0 outside the square.
    pub fn density(&self, birth: f64, death: f64) -> f64 {
        let cell = self.square().locate(birth, death, MAX_LEVEL);
        cell.map_or(0.0, |cell| {
            let height = steps::within(self.steps(), cell)[0].height;
            height / self.unit() / self.radius().powi(2)
        })
    }

    /// The births and the deaths of a rectangle that holds the support, unless the estimate is 0.
    pub fn extent(&self) -> Option<(Range<f64>, Range<f64>)> {
        let square = self.square();
        let around = |centre: f64, reach: f64| centre - reach..centre + reach;
        let hull = |a: Range<f64>, b: Range<f64>| a.start.min(b.start)..a.end.max(b.end);
        let diamonds = self.tiles.iter().map(|tile| square.diamond(tile.cell));
        diamonds
            .map(|at| (around(at.birth, at.reach), around(at.death, at.reach)))
            .reduce(|a, b| (hull(a.0, b.0), hull(a.1, b.1)))
    }

    /// The weight that has mass 1.
    pub(crate) fn unit(&self) -> f64 {
        let point = match self.settings.basis {
            Some(_) => haar::UNIT,
            None => auto::UNIT,
        };
        point as f64 * self.tally.diagrams as f64
    }

    pub(crate) fn square(&self) -> Square {
        Square::new(self.settings.radius)
    }

    pub(crate) fn steps(&self) -> &[Step] {
        self.steps.get_or_init(|| steps::of_tiles(&self.tiles))
    }

    /// Counting coefficients visits every occupied cell of every level, so it waits until asked.
    pub(crate) fn fit(&self) -> &Fit {
        match &self.origin {
            Origin::Recorded(fit) => fit,
            Origin::Histogram(basis, bins) => self.fit.get_or_init(|| {
                let (tau, diagrams) = (self.settings.tau.unwrap_or(0.0), self.diagrams());
                let layout = self.settings.layout(basis, diagrams);
                let count = |thresholds| haar::expand(bins, layout, &thresholds, |_| ());
                let unthresholded = count(Thresholds::ZERO);
                Fit {
                    tau,
                    cross_validated: false,
                    finest_level: layout.finest_level,
                    covered: histogram::total(bins),
                    kept: if tau == 0.0 {
                        unthresholded
                    } else {
                        count(Thresholds::new(basis, tau, self.radius(), diagrams))
                    },
                    unthresholded,
                }
            }),
        }
    }
}

impl PartialEq for Estimate {
    fn eq(&self, other: &Self) -> bool {
        (self.settings, self.tally, &self.tiles) == (other.settings, other.tally, &other.tiles)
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
