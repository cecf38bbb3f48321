//! Builds the Delaunay triangulation of a plane cloud, and finds which edges have empty lunes.
//!
//! A *side* is a half-edge: one direction of an edge, with its face on the left. Most edges are
//! ruled out by the third vertex of an adjacent triangle. The rest are tested by a short walk
//! through the triangulation or, if that grows long, by a search of a tree of boxes.

use persiwave_core::support::smaller;
use persiwave_spatial::delaunay::plane::{self, Side, Triangulation, Vertex};
use persiwave_spatial::support::{Metric, Tree};
use rayon::prelude::*;

use crate::Error;
use crate::edge::Edge;
use crate::lunes::{Near, lens};
use crate::space::Coordinates;
use crate::task::Task;
use crate::trace::Path;

/// The least ratio that the method trusts between the keys of two Delaunay edges at one point.
///
/// A point about 1e-8 of an edge's length from its end may, once keys are rounded, lie in its
/// diametral disc and yet outside its lune, so that an edge with an empty lune is not a Delaunay
/// edge. The Voronoi cells along such an edge all belong to points beside its ends, so one of
/// those has a Delaunay edge about as long, and another that is tiny.
const RESOLUTION: f64 = 1e-14;
/// A walk searches a disc whose key is larger than the edge's by this share, which is more than
/// rounding could need.
const PADDING: f64 = 1e-12;
/// The number of steps that a walk is allowed for each point that it may reach. It exceeds the mean
/// degree, which is 6.
const STEPS_PER_POINT: usize = 8;
/// The number of edges in one parallel task, and between two checks of the monitor.
const STRIDE: usize = 1 << 13;

type Point = [f64; 2];

#[inline]
fn squared(p: &Point, q: &Point) -> f64 {
    Metric::Euclidean.key(p, q)
}

/// The triangulation, with its vertices in an order of its own. Sides 2i and 2i + 1 belong to edge
/// i.
pub(super) struct Mesh {
    vertices: Vec<Vertex>,
    sides: Vec<Side>,
    is_outer: Vec<bool>,
    keys: Vec<f64>,
    has_empty_lune: Vec<bool>,
}

impl Mesh {
    /// Returns `None` if rounding may hide an edge with an empty lune.
    pub(super) fn new(points: &Coordinates, task: Task<'_>) -> Result<Option<Self>, Error> {
        let positions = (0..points.len() as u32).map(|i| points.point(i)).map(|p| [p[0], p[1]]);
        let is_too_small = |x: f64| x != 0.0 && x.abs() < plane::LEAST;
        if points.len() > plane::MOST_POINTS || positions.clone().flatten().any(is_too_small) {
            return Ok(None);
        }
        let delaunay = Triangulation::new(positions, task.monitor)?.expect("points are distinct");
        let mut is_outer = vec![false; delaunay.sides.len()];
        delaunay.outer_sides().for_each(|side| is_outer[side as usize] = true);
        let Triangulation { vertices, sides, .. } = delaunay;
        let key = |ends: &[Side; 2]| {
            squared(&vertices[ends[0].from as usize].at, &vertices[ends[1].from as usize].at)
        };
        let keys = sides.as_chunks().0.par_iter().with_min_len(STRIDE).map(key).collect();
        let mut mesh = Self { vertices, sides, is_outer, keys, has_empty_lune: Vec::new() };
        if !mesh.is_resolved() {
            return Ok(None);
        }
        mesh.has_empty_lune = mesh.test_lunes(points, task)?;
        Ok(Some(mesh))
    }

    /// Whether the keys of any two edges at one point have a ratio above [`RESOLUTION`].
    fn is_resolved(&self) -> bool {
        let extremes = |(least, most): (f64, f64), &key| (smaller(least, key), most.max(key));
        let (least, most) = self.keys.iter().fold((f64::INFINITY, 0.0), extremes);
        if least > RESOLUTION * most {
            return true;
        }
        let is_trusted_beside = |start: u32| {
            let round = std::iter::successors(Some(start), |&side| {
                Some(self.turn(side)).filter(|&next| next != start)
            });
            round.into_iter().all(|side| self.key(start) > RESOLUTION * self.key(side))
        };
        // It is enough to compare each point's shortest side with its other sides.
        let mut shortest = vec![u32::MAX; self.vertices.len()];
        for side in (0..self.sides()).filter(|&side| self.key(side) <= RESOLUTION * most) {
            let best = &mut shortest[self.side(side).from as usize];
            if *best == u32::MAX || self.key(side) < self.key(*best) {
                *best = side;
            }
        }
        shortest.into_iter().filter(|&side| side != u32::MAX).all(is_trusted_beside)
    }

    /// Whether each edge's lune is empty.
    fn test_lunes(&self, points: &Coordinates, task: Task<'_>) -> Result<Vec<bool>, Error> {
        let mut is_empty = vec![false; self.keys.len()];
        let by_walks = |(part, is_empty): (usize, &mut [bool])| {
            let (mut reached, mut undecided) = (Vec::new(), Vec::new());
            for (is_empty, side) in
                is_empty.iter_mut().zip((2 * (part * STRIDE) as u32..).step_by(2))
            {
                if !(self.has_corner_in_lune(side) | self.has_corner_in_lune(side ^ 1)) {
                    task.trace.record(Path::LuneByWalk);
                    match self.is_lune_empty(side, &mut reached, task.sizes.planar.longest_walk) {
                        Some(answer) => *is_empty = answer,
                        None => undecided.push(side),
                    }
                }
            }
            task.monitor.check().map(|()| undecided)
        };
        let parts = is_empty.par_chunks_mut(STRIDE).enumerate().map(by_walks);
        let undecided = parts.collect::<Result<Vec<_>, _>>()?.concat();
        if undecided.is_empty() {
            return Ok(is_empty);
        }
        task.trace.record(Path::LuneAfterLongWalk);
        let all: Vec<u32> = (0..self.vertices.len() as u32).collect();
        let tree = Tree::new(&self.select(points, &all), task.sizes.width);
        let (mut places, mut near) = (all, Vec::new());
        tree.origins.iter().zip(0..).for_each(|(&origin, place)| places[origin as usize] = place);
        let origin = |w: &Near| tree.origins[w.point as usize];
        for side in undecided {
            task.monitor.check()?;
            let edge = self.edge(side);
            lens(&tree, [edge.a, edge.b].map(|v| places[v as usize]), edge.key, &mut near);
            is_empty[side as usize / 2] =
                !near.iter().any(|w| edge.has_in_lune(origin(w), w.keys[0], w.keys[1]));
        }
        Ok(is_empty)
    }

    /// Copies the given vertices out of `points`, the cloud from which the mesh was made.
    pub(super) fn select(&self, points: &Coordinates, vertices: &[u32]) -> Coordinates {
        points.select(&Vec::from_iter(vertices.iter().map(|&v| self.vertices[v as usize].label)))
    }

    #[inline]
    pub(super) fn at(&self, vertex: u32) -> &Point {
        &self.vertices[vertex as usize].at
    }

    #[inline]
    pub(super) fn sides(&self) -> u32 {
        self.sides.len() as u32
    }

    #[inline]
    pub(super) fn side(&self, side: u32) -> &Side {
        &self.sides[side as usize]
    }

    #[inline]
    pub(super) fn key(&self, side: u32) -> f64 {
        self.keys[side as usize / 2]
    }

    #[inline]
    pub(super) fn is_outer(&self, side: u32) -> bool {
        self.is_outer[side as usize]
    }

    #[inline]
    pub(super) fn has_empty_lune(&self, side: u32) -> bool {
        self.has_empty_lune[side as usize / 2]
    }

    #[inline]
    fn edge(&self, side: u32) -> Edge {
        Edge::new(self.key(side), self.side(side).from, self.side(side ^ 1).from)
    }

    /// The next side clockwise with the same start.
    #[inline]
    pub(super) fn turn(&self, side: u32) -> u32 {
        self.side(side ^ 1).next
    }

    #[inline]
    fn has_corner_in_lune(&self, side: u32) -> bool {
        let (&Side { next, previous, .. }, key) = (self.side(side), self.key(side));
        !self.is_outer(side) & (self.key(next) < key) & (self.key(previous) < key)
    }

    /// Tests a lune by a walk along Delaunay edges from the start of `side`, within the edge's
    /// length of it. Every other point has a Delaunay neighbour nearer to that start, so the walk
    /// finds the whole lune. Returns `None` if it reaches more than `longest` points or takes too
    /// many steps.
    fn is_lune_empty(&self, side: u32, reached: &mut Vec<u32>, longest: usize) -> Option<bool> {
        let (edge, centre, other) =
            (self.edge(side), self.side(side).from, self.side(side ^ 1).from);
        let (at_centre, at_other) = (self.at(centre), self.at(other));
        let disc = edge.key * (1.0 + PADDING);
        reached.clear();
        reached.push(side);
        let (mut done, mut steps) = (0, 0);
        while let Some(&start) = reached.get(done) {
            let mut out = start;
            loop {
                let w = self.side(out ^ 1).from;
                let to_centre =
                    if done == 0 { self.key(out) } else { squared(at_centre, self.at(w)) };
                if (to_centre <= disc) & (w != other)
                    && !reached.iter().any(|&side| self.side(side).from == w)
                {
                    let to_other = squared(at_other, self.at(w));
                    let (to_a, to_b) = if centre == edge.a {
                        (to_centre, to_other)
                    } else {
                        (to_other, to_centre)
                    };
                    if edge.has_in_lune(w, to_a, to_b) {
                        return Some(false);
                    }
                    reached.push(out ^ 1);
                }
                steps += 1;
                if reached.len() > longest || steps > STEPS_PER_POINT * longest {
                    return None;
                }
                out = self.turn(out);
                if out == start {
                    break;
                }
            }
            done += 1;
        }
        Some(true)
    }

    /// The edges with empty lunes, each with one of its two sides.
    pub(super) fn edges_with_empty_lunes(&self) -> Vec<(Edge, u32)> {
        let sides = (0..self.sides()).step_by(2);
        sides
            .filter(|&side| self.has_empty_lune(side))
            .map(|side| (self.edge(side), side))
            .collect()
    }
}
