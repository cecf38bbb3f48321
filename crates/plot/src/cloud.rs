//! Point clouds of any dimension, with cycles drawn on them.

use persiwave_core::PointCloud;

use crate::chart::{Axis, Canvas, Color, Key, Marker, Panel, Point, Stroke, Text, extent, legend};
use crate::diagram::SIDE;
use crate::{Error, Figure};

/// The most cycles named in the legend, which is the number of colours.
const NAMED: usize = 6;

impl Figure {
    /// The points of a cloud. One of three or more dimensions is shown from three sides, along its
    /// three widest coordinates.
    pub fn cloud(cloud: &PointCloud) -> Self {
        draw(cloud, &[])
    }

    /// The points of a cloud and, each in its own colour, cycles given as pairs of point numbers.
    pub fn cloud_with_cycles(
        cloud: &PointCloud,
        cycles: &[Vec<[usize; 2]>],
    ) -> Result<Self, Error> {
        let points = cloud.len();
        match cycles.iter().flatten().flatten().find(|&&i| i >= points) {
            Some(&vertex) => Err(Error::Vertex { vertex, points }),
            None => Ok(draw(cloud, cycles)),
        }
    }
}

fn draw(cloud: &PointCloud, cycles: &[Vec<[usize; 2]>]) -> Figure {
    let ranges = (0..cloud.dim()).map(|axis| extent(cloud.points().map(|point| point[axis])));
    // A coordinate that is constant must not set the scale of the others.
    let mut axes: Vec<Coordinate> = ranges
        .enumerate()
        .map(|(index, range)| Coordinate {
            index,
            middle: range.start / 2.0 + range.end / 2.0,
            half: range.end / 2.0 - range.start / 2.0,
        })
        .collect();
    axes.sort_by(|a, b| b.half.total_cmp(&a.half));
    axes.truncate(3);
    let widest = axes[0].half;
    axes.sort_by_key(|axis| axis.index);

    let view = |x: Coordinate, y: Option<Coordinate>, side: f64| {
        let (x_axis, width) = x.axis(widest, side);
        let unmarked = (Axis::linear(-1.0..1.0).marked(Vec::new()), 40.0);
        let (y_axis, height) = y.map_or(unmarked, |y| y.axis(widest, side));
        let mut panel = Panel::new(x_axis, y_axis, [width, height]);
        let at = |i: usize| {
            let point = cloud.point(i);
            [point[x.index], y.map_or(0.0, |y| point[y.index])]
        };
        let depth =
            axes.iter().find(|z| z.index != x.index && y.is_some_and(|y| y.index != z.index));
        let radius = (side / 18.0 / (cloud.len() as f64).powf(0.3)).clamp(0.6, 2.6);
        let all = 0..cloud.len();
        match depth {
            Some(z) if cycles.is_empty() => {
                let depth = Axis::linear(z.middle - z.half..z.middle + z.half);
                panel.graded(all.map(|i| (at(i), depth.share(cloud.point(i)[z.index]))), radius);
            }
            _ if cycles.is_empty() => {
                panel.scatter(all.map(at), Marker::Disc, radius, Color::series(0))
            }
            _ => panel.scatter(all.map(at), Marker::Disc, radius, Color::GREY.opacity(0.7)),
        }
        for (k, cycle) in cycles.iter().enumerate().rev() {
            let edges = cycle.iter().map(|edge| -> [Point; 2] { edge.map(at) });
            panel.lines(edges, cycle_stroke(k));
        }
        panel.framed()
    };
    let mut canvas = match axes[..] {
        [x, y, z] => {
            let views = [(x, y), (x, z), (y, z)].map(|(x, y)| view(x, Some(y), 150.0));
            Canvas::grid(views.into(), 3)
        }
        _ => view(axes[0], axes.get(1).copied(), SIDE),
    };
    if cycles.len() > 1 {
        let entry = |k: usize| (Key::Line(cycle_stroke(k)), Text::from(format!("Cycle {}", k + 1)));
        canvas = canvas.above(legend((0..cycles.len().min(NAMED)).map(entry), NAMED));
    }
    if axes.len() == 3 && cycles.is_empty() && cloud.len() <= Panel::MOST_MARKERS {
        canvas = canvas.note("Colour runs from dark to bright along the coordinate out of view");
    }
    if cloud.dim() > 3 {
        canvas = canvas.note(format!("The three widest of {} coordinates", cloud.dim()));
    }
    canvas.figure()
}

fn cycle_stroke(index: usize) -> Stroke {
    match index {
        0..NAMED => Stroke::new(Color::series([1, 0, 2, 3, 4, 5][index]), 1.4),
        _ => Stroke::new(Color::INK, 0.6),
    }
}

/// One coordinate of a cloud, with the middle and half the length of its range.
#[derive(Clone, Copy)]
struct Coordinate {
    index: usize,
    middle: f64,
    half: f64,
}

impl Coordinate {
    /// An axis and its length in points, on the scale that gives `side` to the widest coordinate.
    fn axis(self, widest: f64, side: f64) -> (Axis, f64) {
        let share = if widest > 0.0 { (self.half / widest).max(0.3) } else { 1.0 };
        let half = share * widest;
        let axis = Axis::linear(self.middle - half..self.middle + half).padded(0.05);
        (axis.label(format!("$x$_{{{}}}", self.index + 1)), share * side)
    }
}
