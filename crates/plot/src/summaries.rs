//! Persistence images, curves with their bands, and entropies.

use std::ops::Range;

use persiwave_core::Grid;
use persiwave_summaries::{Band, Kind, Layout, Summaries};

use crate::chart::{Axis, Canvas, Color, Key, Panel, Point, Shading, Stroke, extent, legend};
use crate::diagram::{SIDE, homology};
use crate::heat::coarsened;
use crate::scale::rounded;
use crate::{Error, Figure};

const SIZE: Point = [280.0, 170.0];
/// The most layers of a landscape that are drawn: one for each colour.
const MOST_LAYERS: usize = 7;
/// The most samples of a curve that are drawn.
const MOST_SAMPLES: usize = 2000;
const MOST_BINS: f64 = 40.0;
const BAND_OPACITY: f64 = 0.22;
/// The room above the highest value, as a share of the axis.
const HEADROOM: f64 = 0.05;

impl Figure {
    /// The mean of the rows: an image as a heat map, and curves inside their band, if it is given.
    /// Entropies are drawn as a histogram.
    pub fn summaries(summaries: &Summaries, band: Option<&Band>) -> Result<Self, Error> {
        let (layout, mean) = (summaries.layout(), summaries.mean());
        for values in band.iter().flat_map(|band| [&band.lower, &band.upper]) {
            if values.len() != mean.len() {
                return Err(Error::Cells { values: values.len(), cells: mean.len() });
            }
        }
        let mut remarks = vec![match summaries.rows().len() {
            _ if summaries.is_expected() => "From a model".to_owned(),
            1 => "One diagram".to_owned(),
            diagrams => format!("Mean of {diagrams} diagrams"),
        }];
        let level = band.map(|band| rounded(100.0 * band.confidence, 6));
        let canvas = match (layout.pixels(), layout.scales()) {
            (Some(axes), _) => image(layout, axes.map(|axis| axis.samples()), &mean)?,
            (_, Some(scales)) => {
                remarks.extend(level.map(|level| format!("with a simultaneous {level}% band")));
                curves(layout, scales.samples(), &mean, band)
            }
            _ => {
                remarks.extend(level.map(|level| format!("with a {level}% interval")));
                histogram(summaries, mean[0], band)
            }
        };
        remarks.extend(layout.bandwidth().map(|width| format!("bandwidth {}", rounded(width, 3))));
        remarks.extend(layout.power().filter(|&power| power != 0.0).map(|power| match power {
            1.0 => "weighted by persistence".to_owned(),
            _ => format!("weighted by persistence to the power {}", rounded(power, 3)),
        }));
        Ok(canvas.note(remarks.join(", ")).figure())
    }
}

/// Each pixel is centred on its sample. If births do not vary, the image is a curve.
fn image(layout: &Layout, samples: [&[f64]; 2], values: &[f64]) -> Result<Canvas, Error> {
    let label = format!("{} persistence image", homology(layout.dim()));
    if let [[_], persistences @ [_, _, ..]] = samples {
        let mut panel = frame(extent(persistences.iter().copied()), "Persistence", values, label);
        panel.line(path(persistences, values, false), Stroke::new(Color::series(0), 1.0));
        return Ok(panel.framed());
    }
    let [births, persistences] = samples.map(|samples| {
        let (first, last) = (samples[0], samples[samples.len() - 1]);
        let step = match samples.len() {
            1 => layout.bandwidth().unwrap_or(1.0),
            count => (last - first) / (count - 1) as f64,
        };
        first - step / 2.0..last + step / 2.0
    });
    let grid = Grid::new(births.clone(), persistences.clone(), samples[0].len(), samples[1].len())?;
    let (grid, values) = coarsened(&grid, values)?;
    // Linear, since a logarithmic scale would show the Gaussian's tails and not the bars.
    let shading = Shading::density([extent(values.iter().copied()).end]);
    let x = Axis::linear(births).relative().label("Birth");
    let y = Axis::linear(persistences).relative().label("Persistence");
    let mut panel = Panel::new(x, y, [SIDE; 2]);
    panel.shade(&values, grid.columns(), &shading);
    let canvas = panel.framed().beside(shading.bar(label, SIDE));
    if values.iter().any(|&value| value < 0.0) {
        return Ok(canvas.above(legend([(Key::Patch(Shading::NEGATIVE), "Negative".into())], 1)));
    }
    Ok(canvas)
}

fn curves(layout: &Layout, scales: &[f64], mean: &[f64], band: Option<&Band>) -> Canvas {
    let (name, is_stairs) = match layout.kind() {
        Kind::Landscape => ("landscape", false),
        Kind::Betti => ("Betti number", true),
        Kind::EntropyCurve => ("entropy of the living bars", true),
        kind => (kind.name(), false),
    };
    let label = format!("{} {name}", homology(layout.dim()));
    let heights = band.map_or(mean.to_vec(), |band| [&band.lower[..], &band.upper].concat());
    let mut panel = frame(extent(scales.iter().copied()), "Scale", &heights, label);
    let layers = mean.len() / scales.len();
    let shown = layers.min(MOST_LAYERS);
    let layer = |values: &[f64], k: usize| path(scales, &values[k * scales.len()..], is_stairs);
    let stroke = |k: usize| Stroke::new(Color::series(k), 1.0);
    // The bands of several layers overlap, and tints would add up to mud.
    let fill = if layers == 1 { Color::series(0).opacity(BAND_OPACITY) } else { Color::PALE };
    if let Some(band) = band {
        for k in 0..shown {
            let outline = layer(&band.upper, k).into_iter();
            let outline = outline.chain(layer(&band.lower, k).into_iter().rev());
            panel.polygon(outline, fill);
        }
    }
    (0..shown).rev().for_each(|k| panel.line(layer(mean, k), stroke(k)));
    if layers == 1 {
        return panel.framed();
    }
    let keys = (0..shown).map(|k| (Key::Line(stroke(k)), format!("$k$ = {}", k + 1).into()));
    let canvas = panel.framed_with(legend(keys, shown.min(5)));
    if shown < layers {
        canvas.note(format!("The first {shown} of {layers} layers"))
    } else {
        canvas
    }
}

fn histogram(summaries: &Summaries, mean: f64, band: Option<&Band>) -> Canvas {
    let values = summaries.values();
    let bins = (values.len() as f64).sqrt().ceil().clamp(1.0, MOST_BINS) as usize;
    let span = Axis::linear(extent(values.iter().copied()));
    let mut counts = vec![0.0; bins];
    for &value in values {
        counts[((span.share(value) * bins as f64) as usize).min(bins - 1)] += 1.0;
    }
    let edge = |bin: usize| span.value(bin as f64 / bins as f64);
    let interval = band.map(|band| band.lower[0]..band.upper[0]);
    let ends = interval.iter().flat_map(|interval| [interval.start, interval.end]);
    let x = Axis::linear(extent(ends.chain([edge(0), edge(bins)]))).padded(HEADROOM);
    let x = x.label(format!("{} entropy", homology(summaries.layout().dim())));
    let most = extent(counts.iter().copied()).end.max(1.0);
    let step = (most / 5.0).ceil();
    let y = Axis::linear(0.0..most).extended(HEADROOM).label("Diagrams");
    let y = y.at((0..=(most / step) as usize).map(|mark| mark as f64 * step));
    let mut panel = Panel::new(x, y, SIZE).ruled();
    for (bin, count) in counts.into_iter().enumerate() {
        panel.rectangle(edge(bin)..edge(bin + 1), 0.0..count, Color::series(0).opacity(0.45));
    }
    let top = panel.y.value(1.0);
    if let Some(interval) = interval {
        panel.rectangle(interval, 0.0..top, Color::series(1).opacity(BAND_OPACITY));
    }
    panel.line([[mean, 0.0], [mean, top]], Stroke::new(Color::series(1), 1.0));
    panel.framed()
}

/// A panel whose vertical axis covers 0 and these heights.
fn frame(across: Range<f64>, name: &str, heights: &[f64], label: String) -> Panel {
    let up = extent(heights.iter().copied().chain([0.0]));
    let up = if up.is_empty() { 0.0..1.0 } else { up };
    let x = Axis::linear(across).relative().label(name);
    Panel::new(x, Axis::linear(up).extended(HEADROOM).label(label), SIZE).ruled()
}

/// The line through the finite samples. Stairs keep each value until the next sample.
fn path(samples: &[f64], values: &[f64], is_stairs: bool) -> Vec<Point> {
    let points = samples.iter().zip(values).filter(|(sample, _)| sample.is_finite());
    let mut path: Vec<Point> = Vec::new();
    for (&sample, &value) in points.step_by(samples.len().div_ceil(MOST_SAMPLES)) {
        if let Some(&[_, before]) = path.last().filter(|_| is_stairs) {
            path.push([sample, before]);
        }
        path.push([sample, value]);
    }
    path
}
