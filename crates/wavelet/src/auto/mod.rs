//! The preset `auto`: from coarse cells to fine ones, the estimate is corrected by the details in
//! which the counts differ from it by more than their noise.

mod bounds;
mod correct;
mod expansion;
mod folds;
mod knots;
mod lattice;
mod leaves;
mod lone;
mod observed;
mod patch;
mod pyramid;
mod sample;

use persiwave_core::Monitor;
use persiwave_core::support::setting::{self, FINEST_LEVEL};

use self::bounds::Bounds;
pub(crate) use self::expansion::expand;
pub(crate) use self::folds::{FOLD_BITS, append_fold};
use self::leaves::Leaves;
use self::pyramid::Pyramid;
use self::sample::{Sample, Support};
use crate::Error;
use crate::cell::{self, Cell, Tile};
use crate::haar::{self, Thresholds};
use crate::histogram::{self, Bin};
use crate::settings::{Layout, Settings};
use crate::tally::Fit;

/// The threshold unless one is given.
const TAU: f64 = 3.0;
/// The thinnest tails are cut off while they hold less than this share of one point.
const NEGLIGIBLE: f64 = 0.05;

/// For two copies of a bin, or for a tile on its way into the estimate.
const BYTES_PER_BIN: f64 = 48.0;

/// The tiles of the estimate from bins whose keys end in a fold.
pub(crate) fn fit(
    bins: &[Bin],
    settings: &Settings,
    monitor: &Monitor,
) -> Result<(Fit, Vec<Tile>), Error> {
    require(monitor, bins.len() as f64 * BYTES_PER_BIN)?;
    let (counted, tau) = (settings.counting_level(), settings.tau.unwrap_or(TAU));
    let (masses, kept) = if tau == 0.0 || bins.is_empty() {
        let mass = |bin: &Bin| (sample::cell(bin, counted), bin.count as f64);
        (bins.iter().map(mass).collect(), None)
    } else {
        let sample = Sample { level: counted, bins: bins.to_vec(), unit: 1.0 };
        let bounds = bounds(&sample, settings);
        let (masses, kept) = smooth(sample, &bounds, tau, monitor)?;
        (masses, Some(kept.ceil() as u64))
    };
    let points = histogram::total(bins);
    let tiles = cell::rounded(masses, Some(points));
    debug_assert!(tiles.iter().all(|tile| tile.weight > 0 && tile.cell.level <= counted));
    let deepest = tiles.iter().map(|tile| tile.cell.level).max();
    let finest_level = settings.finest_level.or(deepest).unwrap_or(counted);
    let unthresholded = nonzero_coefficients(bins, counted, finest_level);
    let kept = kept.unwrap_or(unthresholded);
    let fit = Fit::new(tau, finest_level, points, kept, unthresholded);
    Ok((fit, tiles))
}

/// Bars that are all born at 0 stay astride that line, where those who read a model look for them.
fn bounds(sample: &Sample, settings: &Settings) -> Bounds {
    let bounds = Bounds::of(sample);
    let is_born_at_zero = settings.centre == 0.0 && Support::of(sample) == Support::Line;
    if is_born_at_zero { bounds.of_deaths() } else { bounds }
}

/// The expected points in some cells, which may be nested, and the number of details kept.
fn smooth(
    mut sample: Sample,
    bounds: &Bounds,
    tau: f64,
    monitor: &Monitor,
) -> Result<(Vec<(Cell, f64)>, f64), Error> {
    let (support, step) = (Support::of(&sample), lattice::step(&sample, monitor));
    let counted = sample.level;
    let (mut corner, mut piles) = (None, Vec::new());
    if support != Support::Line {
        // On a lattice every bar is shared over its brick, so none stays an atom.
        corner = step.is_none().then(|| bounds.remove_corner(&mut sample)).flatten();
        piles = bounds.remove(&mut sample, step);
    }
    let (mut masses, mut kept) =
        smooth_within(support.arrange(sample), support, step, tau, monitor)?;
    for (pile, line) in piles {
        let (own, details) = smooth_within(line, Support::Line, step, tau, monitor)?;
        masses.extend(own.into_iter().map(|(cell, mass)| (pile.lay(cell, counted), mass)));
        kept += details;
    }
    masses.extend(corner);
    Ok((bounds.confine(masses), kept + f64::from(corner.is_some())))
}

/// The same for a sample that is arranged, with the step of its lattice.
fn smooth_within(
    mut sample: Sample,
    support: Support,
    step: Option<f64>,
    tau: f64,
    monitor: &Monitor,
) -> Result<(Vec<(Cell, f64)>, f64), Error> {
    let (finest, median) = (sample.level, lone::median_length(&sample));
    let (mut masses, mut kept) = (Vec::new(), 0.0);
    if step.is_none() {
        for knot in knots::remove(&mut sample, median, support) {
            let (own, details) = smooth_within(knot, support, None, tau, monitor)?;
            masses.extend(own);
            kept += details;
        }
    }
    let lone = lone::remove(&mut sample, median);
    kept += lone.len() as f64;
    for lone in lone {
        monitor.check()?;
        masses.extend(lone.spread(support).scaled(lone.points as f64, 0.0));
        require(monitor, masses.len() as f64 * BYTES_PER_BIN)?;
    }
    let points = histogram::total(&sample.bins);
    if points > 0 {
        if let Some(step) = step {
            sample = lattice::share(&sample, step, support);
        }
        let mut pyramid = Pyramid::new(&sample, support);
        let mut leaves = Leaves::new(support, pyramid.level(), finest);
        pyramid
            .descend(tau, finest, monitor, |level, place, patch| leaves.add(level, place, patch))?;
        masses.extend(leaves.scaled(points as f64, NEGLIGIBLE));
        kept += pyramid.kept;
    }
    Ok((masses, kept))
}

fn require(monitor: &Monitor, bytes: f64) -> Result<(), Error> {
    let cure = format_args!("set a lower {FINEST_LEVEL} or a higher {}", setting::TAU);
    Ok(monitor.require(bytes, "the estimate", cure)?)
}

/// The size of the unthresholded Haar expansion.
fn nonzero_coefficients(bins: &[Bin], counted: u32, level: u32) -> u64 {
    let bins = histogram::coarsen(bins, 2 * (counted - level) + FOLD_BITS);
    let layout = Layout {
        first_strip: 0,
        last_strip: level,
        finest_level: level,
        scaling_level: 0,
        clip: false,
    };
    haar::expand(&bins, layout, &Thresholds::ZERO, |_| ())
}
