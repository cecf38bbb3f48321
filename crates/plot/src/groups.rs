//! Draws where two groups of diagrams differ, as heat maps of signed values.

use persiwave_core::Grid;
use persiwave_learn::Comparison;

use crate::chart::{Axis, Canvas, Color, Gradient, Key, Panel, Shading, Stroke, Text, legend};
use crate::diagram::{SIDE, homology};
use crate::heat::coarsened;
use crate::{Error, Figure};

/// The number of cells along a side of the map of a test or a classifier.
pub(crate) const CELLS: usize = 200;
/// The most dimensions that are drawn.
const MOST_DIMENSIONS: usize = 4;
/// The most characters shown of a label.
pub(crate) const LABEL: usize = 28;
/// The family-wise level at which differences are outlined.
const LEVEL: f64 = 0.05;
/// The t statistic that gets the darkest colour; larger ones are clamped. A cluster of tied bars
/// may have a t in the hundreds, beside which every other significant region would be too pale to
/// show its sign.
const DARKEST_T: f64 = 20.0;

impl Figure {
    /// Where two groups differ. `values` holds the first's density less the second's, for each cell
    /// in the [`Grid`]'s order.
    pub fn difference(grid: &Grid, values: &[f64], groups: [&str; 2]) -> Result<Self, Error> {
        let (grid, values) = &coarsened(grid, values)?;
        let shading = Shading::signed(values.iter().copied());
        let panel = Panel::heat(grid, values, &shading, SIDE);
        let bar = shading.bar("Difference in density", SIDE);
        let key = legend(sides(groups), 2);
        Ok(panel.framed().beside(bar).above(key).figure())
    }

    /// Where the two groups of a permutation test differ, in each dimension. Regions that are
    /// significant at the 5% level are outlined.
    pub fn comparison(comparison: &Comparison, groups: [&str; 2]) -> Result<Self, Error> {
        let mut maps = Vec::new();
        let dims = comparison.dims();
        for &dim in dims.iter().take(MOST_DIMENSIONS) {
            let grid = comparison.grid(dim, CELLS)?;
            let significant = comparison.significant(dim, &grid, LEVEL)?;
            let map = comparison.map(dim, &grid)?.into_iter();
            let map = Vec::from_iter(map.map(|t| t.clamp(-DARKEST_T, DARKEST_T)));
            maps.push((dim, map, significant, grid));
        }
        let shading = Shading::signed(maps.iter().flat_map(|map| &map.1).copied());
        let outline = Stroke::new(Color::INK, 0.7);
        let panels = maps.iter().map(|(dim, values, significant, grid)| {
            let mut panel = if grid.columns() == 1 {
                let births = Axis::linear(grid.births()).marked(Vec::new());
                let deaths = Axis::linear(grid.deaths()).label("Death");
                let mut strip = Panel::new(births, deaths, [30.0, SIDE]);
                strip.shade(values, 1, &shading);
                strip
            } else {
                Panel::heat(grid, values, &shading, SIDE)
            };
            // Regions of opposite signs never share an outline.
            for sign in [1.0, -1.0] {
                panel.outline(grid, |cell| significant[cell] && sign * values[cell] > 0.0, outline);
            }
            panel.title(homology(*dim)).framed()
        });
        let is_cut = maps.iter().flat_map(|map| &map.1).any(|t| t.abs() == DARKEST_T);
        let cut = if is_cut { format!(", cut off at ±{DARKEST_T}") } else { String::new() };
        let bar = shading.bar(format!("Local $t$ statistic{cut}"), SIDE);
        let canvas = Canvas::grid(panels.chain([bar]).collect(), maps.len() + 1);
        let mut entries = Vec::from(sides(groups));
        if maps.iter().any(|map| map.2.contains(&true)) {
            entries.push((Key::Line(outline), "Significant at 5%".into()));
        }
        let (p, permutations) = (comparison.p_value(), comparison.permutations());
        let digits = (permutations as f64).log10().ceil().max(1.0) as usize;
        let test = format!("$p$ = {p:.digits$}, from {permutations} permutations");
        let mut canvas = canvas.above(legend(entries, 3)).note(test);
        let differences = comparison.differences(LEVEL)?;
        if differences.is_empty() && p <= LEVEL {
            canvas =
                canvas.note("The groups differ, but no one region is shown to differ in its mean");
        }
        if differences.iter().any(|found| found.persistences.start().is_infinite()) {
            canvas = canvas.note("The bars that never die differ too, and are not drawn");
        }
        Ok(cut_short(canvas, MOST_DIMENSIONS, dims.len(), "dimensions").figure())
    }
}

fn sides(groups: [&str; 2]) -> [(Key, Text); 2] {
    [(groups[0], 0.85), (groups[1], 0.15)].map(|(group, shade)| {
        let words = Text::plain(&format!("More in {group}"), 8 + LABEL);
        (Key::Patch(Gradient::Signed.at(shade)), words)
    })
}

/// Adds a remark that only the first `most` of `all` things are drawn, if any are left out.
pub(crate) fn cut_short(canvas: Canvas, most: usize, all: usize, things: &str) -> Canvas {
    if all <= most {
        return canvas;
    }
    canvas.note(format!("The first {most} of {all} {things}"))
}
