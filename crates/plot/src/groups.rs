//! Signed maps: where two groups of diagrams differ, and which regions speak for each class.

use persiwave_core::Grid;
use persiwave_learn::{Classifier, Comparison};

use crate::chart::{Axis, Canvas, Color, Gradient, Key, Panel, Shading, Stroke, Text, legend};
use crate::diagram::{SIDE, homology};
use crate::heat::coarsened;
use crate::{Error, Figure};

/// The cells along a side of a model's map.
const CELLS: usize = 200;
/// The most classes, and the most dimensions, that are drawn.
const MOST_CLASSES: usize = 24;
const MOST_DIMENSIONS: usize = 4;
/// The most characters shown of a label.
const LABEL: usize = 28;
/// The family-wise level at which differences are outlined.
const LEVEL: f64 = 0.05;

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
            maps.push((dim, comparison.map(dim, &grid)?, significant, grid));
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
            panel.outline(grid, |cell| significant[cell], outline);
            panel.title(homology(*dim)).framed()
        });
        let bar = shading.bar("Local $t$ statistic", SIDE);
        let canvas = Canvas::grid(panels.chain([bar]).collect(), maps.len() + 1);
        let mut entries = Vec::from(sides(groups));
        if maps.iter().any(|map| map.2.contains(&true)) {
            entries.push((Key::Line(outline), "Significant at 5%".into()));
        }
        let (p, permutations) = (comparison.p_value(), comparison.permutations());
        let digits = (permutations as f64).log10().ceil().max(1.0) as usize;
        let test = format!("$p$ = {p:.digits$}, from {permutations} permutations");
        let canvas = canvas.above(legend(entries, 3)).note(test);
        Ok(cut_short(canvas, MOST_DIMENSIONS, dims.len(), "dimensions").figure())
    }

    /// A panel for each labelled map, on one colour scale: positive values speak for the class and
    /// negative ones against it.
    pub fn classes(grid: &Grid, maps: &[(&str, &[f64])]) -> Result<Self, Error> {
        let shown = &maps[..maps.len().min(MOST_CLASSES)];
        let canvas = class_maps(grid, shown, "")?;
        Ok(cut_short(canvas, MOST_CLASSES, maps.len(), "classes").figure())
    }

    /// Which regions of the diagram speak for each class, in each dimension.
    pub fn classifier(classifier: &Classifier) -> Result<Self, Error> {
        let (labels, dims) = (classifier.classes(), classifier.dims());
        let mut canvas = Canvas::default();
        for &dim in dims.iter().take(MOST_DIMENSIONS) {
            let grid = classifier.grid(dim, CELLS)?;
            let classes = 0..labels.len().min(MOST_CLASSES);
            let values = classes.map(|class| classifier.evidence(class, dim, &grid));
            let values = values.collect::<Result<Vec<_>, _>>()?;
            let labelled = labels.iter().zip(&values);
            let maps: Vec<_> = labelled.map(|(l, v)| (l.as_str(), v.as_slice())).collect();
            canvas = canvas.above(class_maps(&grid, &maps, &format!(" in {}", homology(dim)))?);
        }
        let canvas = canvas.note(match dims.len() {
            0 => "No finite bars",
            _ => "More bars in a red region speak for the class, and in a blue one against it",
        });
        let canvas = cut_short(canvas, MOST_DIMENSIONS, dims.len(), "dimensions");
        Ok(cut_short(canvas, MOST_CLASSES, labels.len(), "classes").figure())
    }
}

fn sides(groups: [&str; 2]) -> [(Key, Text); 2] {
    [(groups[0], 0.85), (groups[1], 0.15)].map(|(group, shade)| {
        let words = Text::plain(&format!("More in {group}"), 8 + LABEL);
        (Key::Patch(Gradient::Signed.at(shade)), words)
    })
}

fn cut_short(canvas: Canvas, most: usize, all: usize, things: &str) -> Canvas {
    if all <= most {
        return canvas;
    }
    canvas.note(format!("The first {most} of {all} {things}"))
}

/// A panel for each class or, if births do not vary, a strip along the death axis.
fn class_maps(grid: &Grid, maps: &[(&str, &[f64])], place: &str) -> Result<Canvas, Error> {
    const SIDE: f64 = 125.0;
    let coarse = maps.iter().map(|(_, values)| coarsened(grid, values));
    let coarse = coarse.collect::<Result<Vec<_>, _>>()?;
    let shading = Shading::signed(coarse.iter().flat_map(|(_, values)| values).copied());
    let labels = maps.iter().map(|(label, _)| Text::plain(label, LABEL));
    let bar = |height| shading.bar(format!("Evidence{place}"), height);
    if let (1, Some((grid, _))) = (grid.columns(), coarse.first()) {
        let deaths = Axis::linear(grid.deaths()).label("Death");
        let height = (15.0 * maps.len() as f64).max(70.0);
        let mut panel = Panel::new(deaths, Axis::named(labels.rev()), [300.0, height]);
        let values = coarse.iter().rev().flat_map(|(_, values)| values).copied();
        panel.shade(&values.collect::<Vec<_>>(), grid.rows(), &shading);
        return Ok(panel.framed().beside(bar(height)));
    }
    let panels = labels.zip(&coarse).map(|(label, (grid, values))| {
        let panel = Panel::heat(grid, values, &shading, SIDE);
        panel.title(label).framed()
    });
    let columns = match maps.len() {
        2 | 4 => 2,
        0..=9 => 3,
        _ => 4,
    };
    Ok(Canvas::grid(panels.collect(), columns).beside(bar(SIDE)))
}
