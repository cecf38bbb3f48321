//! A series as a curve.

use super::marks::{self, Mark};
use super::slice::indices;
use crate::chart::{Axis, Canvas, Color, Marker, Panel, Point, Stroke, extent};
use crate::diagram::SIDE;

const WIDTH: f64 = 330.0;
/// A series of more values than this is cut into at most this many runs, and only the extremes of
/// each are drawn.
const RUNS: usize = 1000;
/// Up to this many values each get a dot.
const MOST_DOTS: usize = 60;

pub(super) fn draw(values: &[f64], marks: &[Mark]) -> Canvas {
    let x = indices(values.len(), 1.0, WIDTH).padded(0.02).label("Index");
    let y = Axis::linear(extent(values.iter().copied())).padded(0.05).relative().label("Value");
    let mut panel = Panel::new(x, y, [WIDTH, SIDE]).ruled();
    let points = outline(values);
    let pieces = points.split(|point| point[1].is_infinite()).filter(|piece| !piece.is_empty());
    let stroke = Stroke::new(Color::GREY, if values.len() > RUNS { 0.4 } else { 0.8 });
    panel.lines(pieces.clone().filter(|piece| piece.len() > 1).map(<[Point]>::to_vec), stroke);
    let dotted = pieces.filter(|piece| piece.len() == 1 || values.len() <= MOST_DOTS);
    panel.scatter(dotted.flatten().copied(), Marker::Disc, 1.3, Color::GREY);
    // A mark can lie on an absent value only if the bars are another array's. It is clamped to the
    // frame.
    let [floor, ceiling] = [0.0, 1.0].map(|share| panel.y.value(share));
    marks::join(marks, &mut panel, |place| [place as f64, values[place].clamp(floor, ceiling)]);
    panel.framed()
}

/// The points to draw: the least and the greatest value of each run, in their order. A run with no
/// finite value gives an infinite point, which breaks the curve.
fn outline(values: &[f64]) -> Vec<Point> {
    let length = values.len().div_ceil(RUNS);
    let mut points = Vec::new();
    for first in (0..values.len()).step_by(length) {
        let run = (first..values.len().min(first + length)).filter(|&at| values[at].is_finite());
        let order = |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]);
        let [a, b] = [run.clone().min_by(order), run.max_by(order)].map(|at| at.unwrap_or(first));
        points.extend([a.min(b), a.max(b)].map(|at| [at as f64, values[at]]));
    }
    points.dedup();
    points
}
