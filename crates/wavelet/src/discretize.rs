//! Moves estimates and measures onto one grid, so that transport distances between them can be
//! computed.

use persiwave_core::support::setting::GRID;
use persiwave_core::{Bar, Grid, Measure, Monitor};
use rayon::prelude::*;

use crate::bulk::Bulk;
use crate::{Caveat, Error, Estimate, far};

/// The memory that each estimate needs for each cell: the cell's mass and its atom.
const BYTES_PER_CELL: f64 = 32.0;

/// The result of [`discretize`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Discretized {
    /// The grid on which the masses lie, as given by [`bulk_grid`].
    pub grid: Grid,
    /// The discretized estimates, in the order given.
    pub estimates: Vec<Measure>,
    /// The discretized measures, in the order given.
    pub measures: Vec<Measure>,
}

impl Estimate {
    /// The positive part of each cell's [mass](Self::masses), put at the cell's centre. Cells whose
    /// centre is not above the diagonal are left out.
    pub fn measure(&self, grid: &Grid) -> Measure {
        at_centres(grid, &self.masses(grid), &[])
    }
}

/// Turns estimates and measures into measures on one grid of `side` × `side` cells, between which
/// transport distances can be computed.
///
/// The grid is their [`bulk_grid`]. The mass in each cell moves to its centre, as in
/// [`Estimate::measure`], and far bars stay where they are. The monitor gets a note if infinite
/// atoms are left out, or if the grid is too coarse.
pub fn discretize(
    estimates: &[&Estimate],
    measures: &[&Measure],
    side: usize,
    monitor: &Monitor,
) -> Result<Discretized, Error> {
    let grid = bulk_grid(estimates, measures, side)?;
    let bytes = BYTES_PER_CELL * grid.cells() as f64 * estimates.len() as f64;
    monitor.require(bytes, "the grid", format_args!("lower {GRID}"))?;
    let finish = |masses: Vec<f64>, atoms: &Measure| {
        (at_centres(&grid, &masses, &beyond(atoms, &grid)), Caveat::of_grid(&grid, &masses))
    };
    let of_estimates = estimates.par_iter().map(|one| finish(one.masses(&grid), &one.far()));
    let of_measures = measures.par_iter().map(|one| finish(binned(one, &grid), one));
    let (mut all, caveats): (Vec<_>, Vec<_>) = of_estimates.chain(of_measures).unzip();
    if let Some(caveat) = caveats.iter().flatten().next() {
        monitor.note(caveat);
    }
    if bars(measures).any(|bar| !bar.is_finite()) {
        monitor.note(&Caveat::InfiniteBars);
    }
    let measures = all.split_off(estimates.len());
    Ok(Discretized { grid, estimates: all, measures })
}

/// A square grid of `side` × `side` cells that covers the estimates and the finite atoms of the
/// measures. Its diagonal cells have their centres on the diagonal.
///
/// A single [far](Estimate::far) bar stretches the grid until its cells are too wide to resolve the
/// other bars. [`bulk_grid`] and [`discretize`] avoid that.
pub fn common_grid(
    estimates: &[&Estimate],
    measures: &[&Measure],
    side: usize,
) -> Result<Grid, Error> {
    let extents = estimates.iter().filter_map(|estimate| estimate.extent());
    let atoms = bars(measures).filter(|bar| bar.is_finite()).map(|bar| (bar.birth, bar.death));
    covering(extents.map(|(births, deaths)| (births.start, deaths.end)).chain(atoms), side)
}

/// Like [`common_grid`], but covers only the bulk of the bars, and not the [far](Estimate::far)
/// ones.
pub fn bulk_grid(
    estimates: &[&Estimate],
    measures: &[&Measure],
    side: usize,
) -> Result<Grid, Error> {
    let extents = estimates.iter().filter_map(|estimate| estimate.bulk_extent());
    let atoms = Bulk::of(bars(measures)).map(|bulk| (bulk.low, bulk.high));
    covering(extents.map(|(births, deaths)| (births.start, deaths.end)).chain(atoms), side)
}

/// Moves each atom to the centre of its cell, as [`Estimate::measure`] does with an estimate's mass.
/// Atoms outside the grid, infinite ones among them, are left out.
pub fn snap_to_grid(measure: &Measure, grid: &Grid) -> Measure {
    at_centres(grid, &binned(measure, grid), &[])
}

fn bars<'a>(measures: &'a [&Measure]) -> impl Iterator<Item = Bar> + Clone + 'a {
    let atoms = measures.iter().flat_map(|measure| measure.atoms());
    atoms.map(|atom| Bar { birth: atom.birth, death: atom.death })
}

fn covering(spans: impl Iterator<Item = (f64, f64)>, side: usize) -> Result<Grid, Error> {
    let hull = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let (low, high) = hull.unwrap_or((0.0, 1.0));
    // Cells are open above.
    Ok(Grid::square(low..high.next_up().min(f64::MAX), side)?)
}

fn binned(measure: &Measure, grid: &Grid) -> Vec<f64> {
    let mut masses = vec![0.0; grid.cells()];
    for atom in measure.atoms() {
        if let Some(cell) = far::locate(grid, atom.birth, atom.death) {
            masses[cell] = (masses[cell] + atom.mass).min(f64::MAX);
        }
    }
    masses
}

/// The birth, death and mass of each distinct finite point outside a grid.
///
/// Masses are rounded to 12 digits so that N masses of 1/N cancel a mass of 1 exactly. At a death
/// of 1e30, moving even the smallest remainder would cost more than moving the whole bulk.
fn beyond(measure: &Measure, grid: &Grid) -> Vec<(f64, f64, f64)> {
    let atoms = measure.atoms().iter().map(|atom| (atom.birth, atom.death, atom.mass));
    let is_beyond =
        |birth, death: f64| death.is_finite() && far::locate(grid, birth, death).is_none();
    let mut atoms: Vec<_> = atoms.filter(|&(birth, death, _)| is_beyond(birth, death)).collect();
    atoms.sort_by(|a, b| a.partial_cmp(b).expect("no atom is NaN"));
    let pooled = |point: &[(f64, f64, f64)]| {
        // A product is rounded once, where a long sum would drift.
        let runs = point.chunk_by(|a, b| a == b).map(|run| run.len() as f64 * run[0].2);
        let mass = runs.sum::<f64>();
        (point[0].0, point[0].1, format!("{mass:.11e}").parse().unwrap_or(mass).min(f64::MAX))
    };
    atoms.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)).map(pooled).collect()
}

fn at_centres(grid: &Grid, masses: &[f64], others: &[(f64, f64, f64)]) -> Measure {
    let positive = masses.iter().enumerate().filter(|&(_, &mass)| mass > 0.0);
    let atoms = positive.filter_map(|(cell, &mass)| {
        let (birth, death) = grid.centre(cell);
        (birth < death).then_some((birth, death, mass))
    });
    Measure::new(atoms.chain(others.iter().copied()))
        .expect("the atoms are finite, positive and above the diagonal")
}
