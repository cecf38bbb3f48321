//! Heat maps of values on a grid.

use persiwave_core::Grid;

use crate::chart::{Canvas, Key, Panel, Shading, Text, legend};
use crate::diagram::SIDE;
use crate::{Error, Figure};

/// The most cells along a side that are drawn; finer grids are averaged down.
const MOST_CELLS: usize = 512;

impl Figure {
    /// A density, with a colour bar. `values` holds one for each cell, in the [`Grid`]'s order.
    ///
    /// The colour scale is logarithmic if the density is very peaked. Zero is blank, and negative
    /// values have a colour of their own.
    pub fn density(grid: &Grid, values: &[f64]) -> Result<Self, Error> {
        Ok(density(grid, values, "Density")?.figure())
    }
}

pub(crate) fn density(
    grid: &Grid,
    values: &[f64],
    label: impl Into<Text>,
) -> Result<Canvas, Error> {
    let (grid, values) = &coarsened(grid, values)?;
    Ok(shaded(grid, values, &Shading::density(values.iter().copied()), label))
}

/// A heat map with the given shading. The grid must already be [`coarsened`].
pub(crate) fn shaded(
    grid: &Grid,
    values: &[f64],
    shading: &Shading,
    label: impl Into<Text>,
) -> Canvas {
    let mut panel = Panel::heat(grid, values, shading, SIDE);
    if values.iter().all(|&value| value == 0.0) {
        return panel.framed().note("No mass");
    }
    if values.iter().any(|&value| value < 0.0) {
        let entry = (Key::Patch(Shading::NEGATIVE), "Negative".into());
        panel.inset(legend([entry], 1), [0.97, 0.03]);
    }
    let bar = shading.bar(label, SIDE);
    panel.framed().beside(bar)
}

/// Checks the values, and averages them over larger cells if the grid is finer than a picture.
pub(crate) fn coarsened(grid: &Grid, values: &[f64]) -> Result<(Grid, Vec<f64>), Error> {
    if values.len() != grid.cells() {
        return Err(Error::Cells { values: values.len(), cells: grid.cells() });
    }
    let (columns, rows) = (grid.columns().min(MOST_CELLS), grid.rows().min(MOST_CELLS));
    let (mut means, mut counts) = (vec![0.0; columns * rows], vec![0.0; columns * rows]);
    for (cell, &value) in values.iter().enumerate() {
        if !value.is_finite() {
            return Err(Error::Value { cell, value });
        }
        let column = cell % grid.columns() * columns / grid.columns();
        let at = cell / grid.columns() * rows / grid.rows() * columns + column;
        counts[at] += 1.0;
        means[at] += value / counts[at] - means[at] / counts[at];
    }
    let coarse = Grid::new(grid.births(), grid.deaths(), columns, rows)?;
    Ok((coarse, means))
}
