//! Heat maps of values on a grid.

use persiwave_core::Grid;

use crate::chart::{Canvas, Gradient, Key, Panel, Shading, Text, legend};
use crate::diagram::SIDE;
use crate::{Error, Figure};

/// The most cells along a side that are drawn; finer grids are averaged down.
const MOST_CELLS: usize = 512;
/// The most classes that get a panel.
const MOST_PANELS: usize = 24;
/// The most characters shown of a label.
const LABEL: usize = 28;

impl Figure {
    /// A density, with a colour bar. `values` holds one for each cell, in the [`Grid`]'s order.
    ///
    /// The colour scale is logarithmic if the density is very peaked. Zero is blank, and negative
    /// values have a colour of their own.
    pub fn density(grid: &Grid, values: &[f64]) -> Result<Self, Error> {
        let (grid, values) = &coarsened(grid, values)?;
        let shading = Shading::density(values.iter().copied());
        let mut panel = Panel::heat(grid, values, &shading, SIDE);
        if values.iter().all(|&value| value == 0.0) {
            return Ok(panel.framed().note("No mass").figure());
        }
        if values.iter().any(|&value| value < 0.0) {
            let entry = (Key::Patch(Shading::NEGATIVE), "Negative".into());
            panel.inset(legend([entry], 1), [0.97, 0.03]);
        }
        let bar = shading.bar("Density", SIDE);
        Ok(panel.framed().beside(bar).figure())
    }

    /// Where two groups differ. `values` holds the first's density less the second's.
    pub fn difference(grid: &Grid, values: &[f64], groups: [&str; 2]) -> Result<Self, Error> {
        let (grid, values) = &coarsened(grid, values)?;
        let shading = Shading::signed(values.iter().copied());
        let panel = Panel::heat(grid, values, &shading, SIDE);
        let bar = shading.bar("Difference in density", SIDE);
        Ok(panel.framed().beside(bar).above(sides(groups)).figure())
    }

    /// A panel for each labelled map, on one colour scale: positive values speak for the class and
    /// negative ones against it.
    pub fn classes(grid: &Grid, maps: &[(&str, &[f64])]) -> Result<Self, Error> {
        Ok(class_panels(grid, maps)?.figure())
    }
}

/// The legend of a difference.
pub(crate) fn sides(groups: [&str; 2]) -> Canvas {
    let entry = |(group, shade): (&str, f64)| {
        let words = Text::plain(&format!("More in {group}"), 8 + LABEL);
        (Key::Patch(Gradient::Signed.at(shade)), words)
    };
    legend(groups.into_iter().zip([0.85, 0.15]).map(entry), 2)
}

pub(crate) fn class_panels(grid: &Grid, maps: &[(&str, &[f64])]) -> Result<Canvas, Error> {
    const SIDE: f64 = 130.0;
    let shown = &maps[..maps.len().min(MOST_PANELS)];
    let coarse = shown.iter().map(|(_, values)| coarsened(grid, values));
    let coarse = coarse.collect::<Result<Vec<_>, _>>()?;
    let shading = Shading::signed(coarse.iter().flat_map(|(_, values)| values).copied());
    let panels = shown
        .iter()
        .zip(&coarse)
        .map(|((label, _), (grid, values))| {
            let panel = Panel::heat(grid, values, &shading, SIDE);
            panel.title(Text::plain(label, LABEL)).framed()
        });
    let columns = match shown.len() {
        4 => 2,
        0..=9 => 3,
        _ => 4,
    };
    let bar = shading.bar("Against the class ← → for it", SIDE);
    let canvas = Canvas::grid(panels.collect(), columns).beside(bar);
    Ok(match maps.len() {
        0..=MOST_PANELS => canvas,
        all => canvas.note(format!("The first {MOST_PANELS} of {all} classes")),
    })
}

/// Checks the values, and averages them over larger cells if the grid is finer than a picture.
fn coarsened(grid: &Grid, values: &[f64]) -> Result<(Grid, Vec<f64>), Error> {
    if values.len() != grid.cells() {
        return Err(Error::Cells {
            values: values.len(),
            cells: grid.cells(),
        });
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
