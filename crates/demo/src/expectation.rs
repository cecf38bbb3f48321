//! The page's third step: estimates of the expected diagram for every position of the sliders for
//! the number of diagrams N and the threshold τ.

use persiwave_core::{Diagram, Grid, Monitor};
use persiwave_rips::Rips;
use persiwave_wavelet::{Estimate, Estimator};
use rayon::prelude::*;
use serde::Serialize;

use crate::picture::{self, Dots, Map};
use crate::{Error, shapes};

const SIZES: [usize; 10] = [1, 2, 4, 8, 16, 32, 64, 128, 256, 512];
const TAUS: [f64; 7] = [0.0, 1.0, 2.0, 3.0, 5.0, 10.0, 15.0];
const NOISE: f64 = 0.1;
/// The largest birth and death shown. The large ring is filled in at √3, or a little sooner with
/// noise.
const WINDOW: f64 = 1.8;
const CELLS: usize = 256;
/// The powers of ten at the ends of the colour bar.
const DECADES: [i32; 2] = [-1, 3];
/// The size of the estimator's square. It is the same for all N, so that the cells do not move as
/// diagrams are added.
const RADIUS: f64 = 6.0;
const FINEST_LEVEL: u32 = 8;
/// The threshold's constant, which the paper leaves open. This value lets both estimators share the
/// τ slider.
const C: f64 = 0.005;

#[derive(Serialize)]
pub(crate) struct Expectation {
    window: f64,
    decades: [i32; 2],
    taus: [f64; TAUS.len()],
    diagrams: Vec<Dots>,
    samples: Vec<Sample>,
}

/// The estimates from the first `size` clouds.
#[derive(Serialize)]
struct Sample {
    size: usize,
    loops: usize,
    last_cloud: Dots,
    /// The paper's estimator, for each τ.
    single: Vec<Fit>,
    /// The default estimator, for each τ.
    smooth: Vec<Fit>,
}

#[derive(Serialize)]
struct Fit {
    map: Map,
    mass: f64,
    kept: u64,
    unthresholded: u64,
    compression: f64,
}

impl Expectation {
    pub(crate) fn new(seed: u64, monitor: &Monitor) -> Result<Self, Error> {
        let clouds = (0..SIZES[SIZES.len() - 1]).map(|i| shapes::two_rings(seed, i, NOISE));
        let clouds = clouds.collect::<Result<Vec<_>, _>>()?;
        let diagrams = Rips::new().monitor(monitor.clone()).diagrams(&clouds)?;

        monitor.begin("Estimating", SIZES.len() as u64);
        let sample = |size: usize| {
            let diagrams = &diagrams[..size];
            let sample = Sample {
                size,
                loops: diagrams.iter().map(|diagram| diagram.bars(1).len()).sum(),
                last_cloud: Dots::cloud(&clouds[size - 1]),
                single: fits(Estimator::histogram(FINEST_LEVEL).c(C), diagrams, monitor)?,
                smooth: fits(Estimator::new(), diagrams, monitor)?,
            };
            monitor.advance(1)?;
            Ok::<_, Error>(sample)
        };
        Ok(Self {
            window: WINDOW,
            decades: DECADES,
            taus: TAUS,
            samples: SIZES.into_iter().map(sample).collect::<Result<_, _>>()?,
            diagrams: diagrams.iter().map(Dots::loops).collect(),
        })
    }
}

fn fits(estimator: Estimator, diagrams: &[Diagram], monitor: &Monitor) -> Result<Vec<Fit>, Error> {
    let grid = Grid::square(0.0..WINDOW, CELLS)?;
    let estimator = estimator.radius(RADIUS).finest_level(FINEST_LEVEL);
    let estimator = estimator.monitor(monitor.silent());
    let estimate = |&tau: &f64| estimator.clone().tau(tau).fit(diagrams);
    let estimates: Vec<_> = TAUS.par_iter().map(estimate).collect::<Result<_, _>>()?;
    // Compression is measured against the same estimator at τ = 0, so that the page shows nothing
    // dropped there.
    let unthresholded = estimates[0].coefficients().kept;
    let fit = |estimate: &Estimate| {
        let mut coefficients = estimate.coefficients();
        coefficients.unthresholded = unthresholded;
        Fit {
            map: Map::density(&picture::densities(estimate, &grid), DECADES),
            mass: estimate.mass(),
            kept: coefficients.kept,
            unthresholded,
            compression: coefficients.compression(),
        }
    };
    Ok(estimates.par_iter().map(fit).collect())
}
