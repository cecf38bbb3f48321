//! Exact masses on axis-parallel grids.

use std::ops::Range;

use persiwave_core::{Grid, Measure};

use crate::square::Diamond;
use crate::{Error, Estimate};

/// A sum this much smaller than its terms is rounding error.
const CANCELLATION: f64 = 1e-13;

impl Estimate {
    /// The exact integral of the signed density over each cell of a grid, in the grid's order.
    pub fn masses(&self, grid: &Grid) -> Vec<f64> {
        let (square, unit) = (self.square(), self.unit());
        let columns = Axis::new(grid.births(), grid.columns());
        let rows = Axis::new(grid.deaths(), grid.rows());
        let mut masses = vec![0.0; grid.cells()];
        let signed = self.tiles.iter().any(|tile| tile.weight < 0);
        let mut negative = vec![0.0; if signed { grid.cells() } else { 0 }];
        for tile in &self.tiles {
            let sums = if tile.weight < 0 { &mut negative } else { &mut masses };
            let diamond = square.diamond(tile.cell);
            spread(&diamond, tile.weight as f64, &columns, &rows, sums);
        }
        for (mass, negative) in masses.iter_mut().zip(negative) {
            let sum = *mass + negative;
            *mass = if sum.abs() > CANCELLATION * *mass { sum } else { 0.0 };
        }
        masses.iter_mut().for_each(|mass| *mass /= unit);
        masses
    }

    /// The positive part of each cell's [mass](Self::masses), put at the cell's centre. Cells whose
    /// centre is not above the diagonal are left out.
    pub fn measure(&self, grid: &Grid) -> Measure {
        at_centres(grid, &self.masses(grid))
    }
}

/// A square grid of `side` × `side` cells that covers the estimates and the finite atoms of the
/// measures. Its diagonal cells have their centres on the diagonal.
pub fn common_grid(
    estimates: &[&Estimate],
    measures: &[&Measure],
    side: usize,
) -> Result<Grid, Error> {
    let extents = estimates.iter().filter_map(|estimate| estimate.extent());
    let atoms = measures.iter().flat_map(|measure| measure.atoms());
    let spans = extents
        .map(|(births, deaths)| (births.start, deaths.end))
        .chain(atoms.map(|atom| (atom.birth, atom.death)))
        .filter(|(_, high)| high.is_finite());
    let hull = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
    let (low, high) = hull.unwrap_or((0.0, 1.0));
    // Cells are open above.
    Ok(Grid::square(low..high.next_up(), side)?)
}

/// Moves each atom to the centre of its cell, as [`Estimate::measure`] does with an estimate's mass.
/// Atoms outside the grid, infinite ones among them, are left out.
pub fn snap_to_grid(measure: &Measure, grid: &Grid) -> Measure {
    let mut masses = vec![0.0; grid.cells()];
    for atom in measure.atoms() {
        if let Some(cell) = grid.locate(atom.birth, atom.death) {
            masses[cell] = (masses[cell] + atom.mass).min(f64::MAX);
        }
    }
    at_centres(grid, &masses)
}

fn at_centres(grid: &Grid, masses: &[f64]) -> Measure {
    let positive = masses.iter().enumerate().filter(|&(_, &mass)| mass > 0.0);
    let atoms = positive.filter_map(|(cell, &mass)| {
        let (birth, death) = grid.centre(cell);
        (birth < death).then_some((birth, death, mass))
    });
    Measure::new(atoms).expect("the atoms are finite, positive and above the diagonal")
}

struct Axis {
    start: f64,
    step: f64,
    cells: usize,
}

impl Axis {
    fn new(range: Range<f64>, cells: usize) -> Self {
        let (start, step) = (range.start, (range.end - range.start) / cells as f64);
        Self { start, step, cells }
    }

    /// The cells that meet an interval, and whether one of them holds all of it.
    #[inline]
    fn meeting(&self, centre: f64, reach: f64) -> (Range<usize>, bool) {
        let low = (centre - reach - self.start) / self.step;
        let high = (centre + reach - self.start) / self.step;
        let (first, last) = (low as u32 as usize, high as u32 as usize);
        let end = if high < 0.0 { 0 } else { last.min(self.cells - 1) + 1 };
        (first..end, low >= 0.0 && first == last && last < self.cells)
    }

    /// The edges of a cell, in units of `reach` from `centre`, and no further out than ±1.
    #[inline]
    fn edges(&self, cell: usize, centre: f64, reach: f64) -> [f64; 2] {
        [cell, cell + 1]
            .map(|edge| ((self.start + edge as f64 * self.step - centre) / reach).clamp(-1.0, 1.0))
    }
}

/// Adds to each grid cell its share of a weight that is spread evenly over a diamond.
#[inline]
fn spread(diamond: &Diamond, weight: f64, columns: &Axis, rows: &Axis, sums: &mut [f64]) {
    let (across, in_one_column) = columns.meeting(diamond.birth, diamond.reach);
    let (up, in_one_row) = rows.meeting(diamond.death, diamond.reach);
    if in_one_column && in_one_row {
        sums[up.start * columns.cells + across.start] += weight;
        return;
    }
    for row in up {
        let y = rows.edges(row, diamond.death, diamond.reach);
        for column in across.clone() {
            let x = columns.edges(column, diamond.birth, diamond.reach);
            sums[row * columns.cells + column] += weight * share(x, y);
        }
    }
}

/// The share of the diamond |x| + |y| ≤ 1 that lies in a rectangle.
#[inline]
fn share([x0, x1]: [f64; 2], [y0, y1]: [f64; 2]) -> f64 {
    if x0.max(-x1).max(0.0) + y0.max(-y1).max(0.0) >= 1.0 {
        return 0.0;
    }
    if x1.max(-x0) + y1.max(-y0) <= 1.0 {
        return (x1 - x0) * (y1 - y0) / 2.0;
    }
    // The signed area of the diamond between the origin and a corner.
    let area = |x: f64, y: f64| {
        let beyond = (x.abs() + y.abs() - 1.0).max(0.0);
        x * y - (beyond * beyond / 2.0).copysign(x * y)
    };
    ((area(x1, y1) - area(x0, y1) - area(x1, y0) + area(x0, y0)) / 2.0).max(0.0)
}
