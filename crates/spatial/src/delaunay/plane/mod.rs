//! The Delaunay triangulation in the plane, by divide and conquer (Guibas and Stolfi, 1985).
//!
//! The points are halved across the longer side of their bounding box (after Dwyer, 1987). The
//! halves are triangulated separately, on two threads if they are large, and then merged along a
//! *seam* of new edges. That takes O(n log n) time on any input. Collinear and cocircular points
//! need no special care.

mod graph;
mod seam;
#[cfg(test)]
mod tests;

use persiwave_core::{Error, Monitor};

pub use self::graph::Side;
use self::graph::{Graph, SIDES_PER_POINT, Spare};
use self::seam::precedes;

/// The largest magnitude allowed for a coordinate. The predicates are of degree 4, and neither
/// overflow nor underflow between [`LEAST`] and this.
pub const LARGEST: f64 = 1e70;
/// A coordinate of less than this magnitude counts as 0.
pub const LEAST: f64 = 1e-60;
/// The most points whose sides can be numbered in 32 bits.
pub const MOST_POINTS: usize = u32::MAX as usize / SIDES_PER_POINT - 1;
/// The bytes that a [`Triangulation`] holds for each point.
pub const BYTES_PER_POINT: usize = size_of::<Vertex>() + SIDES_PER_POINT * size_of::<Side>();

/// A part with fewer points than this is worth neither a parallel task nor a check of the monitor.
const LARGE: usize = 4096;

/// A point of the input.
#[derive(Clone, Copy, Debug)]
pub struct Vertex {
    /// Its coordinates.
    pub at: [f64; 2],
    /// Its index in the input.
    pub label: u32,
}

/// A Delaunay triangulation, stored as half-edges, which are called [`Side`]s.
///
/// The result is the same on any number of threads. Vertices and sides that are close in the plane
/// mostly have close indices.
pub struct Triangulation {
    /// The points, in a new order.
    pub vertices: Vec<Vertex>,
    /// Sides 2i and 2i + 1 are the two directions of one edge. Every face but the outer one is a
    /// triangle.
    pub sides: Vec<Side>,
    outer: Option<u32>,
}

enum Stop {
    Repeated,
    Failed(Error),
}

/// What merging needs from a triangulated half: one side of its outer face, and its unused edges.
struct Part {
    outer: u32,
    spare: Spare,
}

impl Triangulation {
    /// Returns `None` if two points coincide.
    ///
    /// # Panics
    /// On more than [`MOST_POINTS`], or on a coordinate beyond [`LARGEST`].
    pub fn new(
        points: impl IntoIterator<Item = [f64; 2]>,
        monitor: &Monitor,
    ) -> Result<Option<Self>, Error> {
        let mut bounds = [[f64::INFINITY, f64::NEG_INFINITY]; 2];
        let vertex = |(at, label): ([f64; 2], u32)| {
            assert!(at.iter().all(|x| x.abs() <= LARGEST));
            bounds = [0, 1].map(|k| [bounds[k][0].min(at[k]), bounds[k][1].max(at[k])]);
            Vertex { at: at.map(|x| if x.abs() < LEAST { 0.0 } else { x }), label }
        };
        let mut vertices: Vec<Vertex> = points.into_iter().zip(0..).map(vertex).collect();
        assert!(vertices.len() <= MOST_POINTS);
        if vertices.len() < 2 {
            return Ok(Some(Self { vertices, sides: Vec::new(), outer: None }));
        }
        let mut sides = vec![Side::default(); SIDES_PER_POINT * vertices.len()];
        match triangulate(&mut vertices, &mut sides, 0, bounds, monitor) {
            Ok(Part { outer, spare }) => {
                let outer = Some(graph::close_gaps(&mut sides, spare, outer));
                Ok(Some(Self { vertices, sides, outer }))
            }
            Err(Stop::Repeated) => Ok(None),
            Err(Stop::Failed(error)) => Err(error),
        }
    }

    /// The sides of the outer face, clockwise. If the points are collinear, that is all of them.
    pub fn outer_sides(&self) -> impl Iterator<Item = u32> {
        std::iter::successors(self.outer, |&side| {
            Some(self.sides[side as usize].next).filter(|&next| Some(next) != self.outer)
        })
    }
}

/// Triangulates one part of the points. Its vertices have the indices from `first` on, and lie
/// within `bounds`.
fn triangulate(
    vertices: &mut [Vertex],
    sides: &mut [Side],
    first: u32,
    bounds: [[f64; 2]; 2],
    monitor: &Monitor,
) -> Result<Part, Stop> {
    let axis = usize::from(bounds[1][1] - bounds[1][0] > bounds[0][1] - bounds[0][0]);
    if vertices.len() <= 3 {
        for [i, j] in [[0, 1], [1, 2], [0, 1]] {
            if j < vertices.len() && precedes(vertices[j].at, vertices[i].at, axis) {
                vertices.swap(i, j);
            }
        }
        if vertices.windows(2).any(|pair| pair[0].at == pair[1].at) {
            return Err(Stop::Repeated);
        }
        let mut graph = Graph::empty(vertices, sides, first);
        return Ok(Part { outer: seam::start(&mut graph), spare: graph.spare });
    }
    let (is_large, middle) = (vertices.len() >= LARGE, vertices.len() / 2);
    let cut = match axis {
        0 => halve::<0>(vertices, middle),
        _ => halve::<1>(vertices, middle),
    };
    let (mut below, mut above) = (bounds, bounds);
    (below[axis][1], above[axis][0]) = (cut, cut);
    let (early, late) = vertices.split_at_mut(middle);
    let (early_sides, late_sides) = sides.split_at_mut(SIDES_PER_POINT * middle);
    let mut left = || triangulate(early, early_sides, first, below, monitor);
    let mut right = || triangulate(late, late_sides, first + middle as u32, above, monitor);
    let (left, right) = if is_large {
        monitor.check().map_err(Stop::Failed)?;
        rayon::join(left, right)
    } else {
        (left(), right())
    };
    let (left, right) = (left?, right?);
    let mut graph = Graph::joined(vertices, sides, first, [left.spare, right.spare]);
    let outer = seam::sew(&mut graph, left.outer, right.outer, axis).ok_or(Stop::Repeated)?;
    Ok(Part { outer, spare: graph.spare })
}

/// Moves the `middle` lowest vertices along the axis to the front, and returns the coordinate at
/// which the rest begin.
fn halve<const AXIS: usize>(vertices: &mut [Vertex], middle: usize) -> f64 {
    let order = |p: &Vertex, q: &Vertex| match precedes(p.at, q.at, AXIS) {
        true => std::cmp::Ordering::Less,
        false => precedes(q.at, p.at, AXIS).cmp(&false),
    };
    vertices.select_nth_unstable_by(middle, order).1.at[AXIS]
}
