//! Draws a classifier's evidence: maps of where in a diagram more bars count for or against each
//! class.

use std::cmp::Ordering;

use persiwave_core::Grid;
use persiwave_learn::{Classifier, JointClassifier};

use crate::chart::{Align, Axis, Canvas, Gradient, Panel, Shading, Text};
use crate::diagram::homology;
use crate::groups::{CELLS, LABEL, cut_short};
use crate::heat::coarsened;
use crate::{Error, Figure};

/// The most classes that are drawn, and the most names in a table.
const MOST_CLASSES: usize = 24;
const MOST_NAMES: usize = 16;
/// The number of maps drawn for each class, unless the caller chooses.
const MAPS: usize = 4;

/// The evidence in one dimension of one named diagram. A joint classifier takes several diagrams of
/// each sample, and tells them apart by name.
struct Plane<'a> {
    name: &'a str,
    dim: usize,
    grid: Grid,
    /// The evidence, by class and then by cell.
    maps: Vec<Vec<f64>>,
    /// The value of greatest magnitude in each map.
    peaks: Vec<f64>,
}

impl<'a> Plane<'a> {
    fn new(classifier: &JointClassifier, name: &'a str, dim: usize) -> Result<Self, Error> {
        let grid = classifier.grid(name, dim, CELLS)?;
        let classes = 0..classifier.classes().len().min(MOST_CLASSES);
        let maps = classes.map(|class| classifier.evidence(name, class, dim, &grid));
        let maps = maps.collect::<Result<Vec<_>, _>>()?;
        let peak = |map: &Vec<f64>| map.iter().copied().max_by(by_size).unwrap_or_default();
        Ok(Self { name, dim, grid, peaks: maps.iter().map(peak).collect(), maps })
    }

    fn strength(&self) -> f64 {
        self.peaks.iter().map(|peak| peak.abs()).sum()
    }
}

fn by_size(a: &f64, b: &f64) -> Ordering {
    a.abs().total_cmp(&b.abs())
}

impl Figure {
    /// A panel for each labelled map, on one colour scale: positive values speak for the class and
    /// negative ones against it.
    pub fn classes(grid: &Grid, maps: &[(&str, &[f64])]) -> Result<Self, Error> {
        let shown = &maps[..maps.len().min(MOST_CLASSES)];
        let canvas = class_maps(grid, shown, None, "Evidence")?;
        Ok(cut_short(canvas, MOST_CLASSES, maps.len(), "classes").figure())
    }

    /// Which regions of the diagram speak for each class, in each dimension.
    pub fn classifier(classifier: &Classifier) -> Result<Self, Error> {
        Self::joint_classifier(classifier.as_ref(), None)
    }

    /// Like [`classifier`](Self::classifier) for each named diagram, under a table of the strongest
    /// evidence that each gives for each class. Only the `top` maps that are strongest over all
    /// classes are drawn, by default 4.
    pub fn joint_classifier(
        classifier: &JointClassifier,
        top: Option<usize>,
    ) -> Result<Self, Error> {
        let (labels, names, top) = (classifier.classes(), classifier.names(), top.unwrap_or(MAPS));
        let mut planes = Vec::new();
        for &name in &names {
            for dim in classifier.dims(name) {
                planes.push(Plane::new(classifier, name, dim)?);
            }
        }
        if planes.is_empty() {
            return Ok(Canvas::default().note("No finite bars").figure());
        }
        let mut shown = Vec::from_iter(0..planes.len());
        shown.sort_by(|&a, &b| planes[b].strength().total_cmp(&planes[a].strength()));
        shown.truncate(top);
        shown.sort_unstable();

        let shading = Shading::signed(planes.iter().flat_map(|plane| &plane.peaks).copied());
        let mut canvas = match names.len() {
            1 if top > 0 => Canvas::default(),
            _ => cut_short(
                table(labels, &names, &planes, &shading),
                MOST_NAMES,
                names.len(),
                "diagrams",
            ),
        };
        for plane in shown.iter().map(|&index| &planes[index]) {
            let labelled = labels.iter().zip(&plane.maps);
            let maps: Vec<_> = labelled.map(|(l, v)| (l.as_str(), v.as_slice())).collect();
            let mut label = Text::from(format!("Evidence in {}", homology(plane.dim)));
            if !plane.name.is_empty() {
                label = label.followed_by(Text::plain(&format!(" of {}", plane.name), LABEL));
            }
            canvas = canvas.above(class_maps(&plane.grid, &maps, Some(&shading), label)?);
        }
        if !shown.is_empty() {
            canvas = canvas.note(
                "More bars in a red region speak for the class, and in a blue one against it",
            );
        }
        if (1..planes.len()).contains(&shown.len()) {
            canvas = canvas.note(format!(
                "Maps shown: {top} of {}, the strongest over all classes",
                planes.len()
            ));
        }
        Ok(cut_short(canvas, MOST_CLASSES, labels.len(), "classes").figure())
    }
}

/// A table with a row for each class and a column for each named diagram. An entry is the strongest
/// evidence, with the dimension that gives it.
fn table(labels: &[String], names: &[&str], planes: &[Plane], shading: &Shading) -> Canvas {
    const CELL: [f64; 2] = [48.0, 15.0];
    let (labels, names) =
        (&labels[..labels.len().min(MOST_CLASSES)], &names[..names.len().min(MOST_NAMES)]);
    let heads = Vec::from_iter(names.iter().map(|name| Text::plain(name, LABEL / 2)));
    let width = heads.iter().map(|head| head.width() + 6.0).fold(CELL[0], f64::max);
    let size = [width * names.len() as f64, CELL[1] * labels.len() as f64];
    let rows = Axis::named(labels.iter().rev().map(|label| Text::plain(label, LABEL)));
    let mut panel = Panel::new(Axis::named(heads), rows, size);
    for (column, &name) in names.iter().enumerate() {
        for class in 0..labels.len() {
            let own = planes.iter().filter(|plane| plane.name == name);
            let Some(plane) = own.max_by(|a, b| by_size(&a.peaks[class], &b.peaks[class])) else {
                continue;
            };
            let (x, y) = (column as f64, (labels.len() - 1 - class) as f64);
            let (peak, dim) = (plane.peaks[class], homology(plane.dim));
            let color = Gradient::Signed.at(shading.scale.share(peak));
            panel.rectangle(x..x + 1.0, y..y + 1.0, color);
            let text = Text::from(format!("{peak:+.2}  {dim}").replace('-', "−"));
            let text = text.size(7.5).color(color.contrast());
            panel.text([x + 0.5, y + 0.5], Align::Centre, text);
        }
    }
    panel.title("The strongest evidence in each diagram").framed()
}

/// A panel for each class or, if births do not vary, a strip along the death axis.
fn class_maps(
    grid: &Grid,
    maps: &[(&str, &[f64])],
    shading: Option<&Shading>,
    label: impl Into<Text>,
) -> Result<Canvas, Error> {
    const SIDE: f64 = 125.0;
    let coarse = maps.iter().map(|(_, values)| coarsened(grid, values));
    let coarse = coarse.collect::<Result<Vec<_>, _>>()?;
    let own = Shading::signed(coarse.iter().flat_map(|(_, values)| values).copied());
    let shading = shading.unwrap_or(&own);
    let labels = maps.iter().map(|(label, _)| Text::plain(label, LABEL));
    if let (1, Some((grid, _))) = (grid.columns(), coarse.first()) {
        let deaths = Axis::linear(grid.deaths()).label("Death");
        let height = (15.0 * maps.len() as f64).max(100.0);
        let mut panel = Panel::new(deaths, Axis::named(labels.rev()), [300.0, height]);
        let values = coarse.iter().rev().flat_map(|(_, values)| values).copied();
        panel.shade(&values.collect::<Vec<_>>(), grid.rows(), shading);
        return Ok(panel.framed().beside(shading.bar(label, height)));
    }
    let panels = labels.zip(&coarse).map(|(label, (grid, values))| {
        let panel = Panel::heat(grid, values, shading, SIDE);
        panel.title(label).framed()
    });
    let columns = match maps.len() {
        2 | 4 => 2,
        0..=3 | 6 | 9 => 3,
        7 | 8 | 11 | 12 | 16 => 4,
        _ => 5,
    };
    Ok(Canvas::grid(panels.collect(), columns).beside(shading.bar(label, SIDE)))
}
