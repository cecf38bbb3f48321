//! The two steps of the divide and conquer: triangulating two or three points, and merging two
//! triangulations.
//!
//! The merge starts at the lower common tangent and works upwards. Each edge that it adds between
//! the two halves is a *rung*, and together they form the *seam*.

use robust::Coord;

use super::graph::Graph;

type Point = [f64; 2];

/// Whether `p` comes before `q` along `axis`, with ties broken by the other axis. That is the order
/// in which a slightly tilted line would meet the points.
#[inline(always)]
pub(super) fn precedes(p: Point, q: Point, axis: usize) -> bool {
    (p[axis] < q[axis]) | ((p[axis] == q[axis]) & (p[axis ^ 1] < q[axis ^ 1]))
}

#[inline(always)]
fn coord([x, y]: Point) -> Coord<f64> {
    Coord { x, y }
}

#[inline(always)]
pub(super) fn turns_left(a: Point, b: Point, c: Point) -> bool {
    robust::orient2d(coord(a), coord(b), coord(c)) > 0.0
}

/// Whether `d` is strictly inside the circle of the anticlockwise triangle `abc`.
#[inline(always)]
pub(super) fn encircles(a: Point, b: Point, c: Point, d: Point) -> bool {
    robust::incircle(coord(a), coord(b), coord(c), coord(d)) > 0.0
}

/// Triangulates two or three vertices that are in order along an axis. Returns an outer side.
pub(super) fn start(graph: &mut Graph<'_>) -> u32 {
    let vertices = graph.vertices();
    let first = graph.add(vertices.start, vertices.start + 1);
    if vertices.len() == 2 {
        return first;
    }
    let second = graph.add(vertices.start + 1, vertices.start + 2);
    graph.link(first, second);
    graph.link(second ^ 1, first ^ 1);
    let (a, b, c) = (graph.start(first), graph.start(second), graph.end(second));
    let is_anticlockwise = turns_left(a, b, c);
    if is_anticlockwise || turns_left(c, b, a) {
        graph.connect(second, first);
    }
    first ^ u32::from(is_anticlockwise)
}

/// Walks round the face of `start`, and returns the side whose first vertex is best by `is_better`.
#[inline(always)]
fn extreme(graph: &Graph<'_>, start: u32, is_better: impl Fn(Point, Point) -> bool) -> u32 {
    let (mut best, mut side) = ((start, graph.start(start)), graph.side(start).next);
    while side != start {
        let at = graph.start(side);
        best = if is_better(at, best.1) { (side, at) } else { best };
        side = graph.side(side).next;
    }
    best.0
}

/// Joins two triangulations, given an outer side of each. All of the left precedes all of the right.
/// Returns an outer side of the whole, or `None` if the two share a point.
pub(super) fn sew(graph: &mut Graph<'_>, left: u32, right: u32, axis: usize) -> Option<u32> {
    let mut left = extreme(graph, left, |p, q| precedes(q, p, axis));
    let mut right = graph.side(extreme(graph, right, |p, q| precedes(p, q, axis))).previous;
    if graph.start(left) == graph.end(right) {
        return None;
    }
    // Walk down both hulls to the lower common tangent.
    loop {
        if turns_left(graph.start(left), graph.end(left), graph.end(right)) {
            left = graph.side(left).next;
        } else if turns_left(graph.start(right), graph.end(right), graph.start(left)) {
            right = graph.side(right).previous;
        } else {
            break;
        }
    }
    let tangent = graph.connect(right, left);
    // Each rung runs from left to right, with the gap still to be sewn on its left.
    let mut rung = tangent ^ 1;
    loop {
        let on_left = candidate(graph, rung, |graph, side| graph.side(side).previous ^ 1, rung);
        let on_right = candidate(graph, rung, |graph, side| graph.side(side ^ 1).next, rung ^ 1);
        let goes_right = match (on_left, on_right) {
            (None, None) => return Some(tangent),
            (Some(p), Some(q)) => encircles(graph.start(rung), graph.end(rung), p, q),
            _ => on_left.is_none(),
        };
        rung = 1 ^ match goes_right {
            true => graph.connect(graph.side(rung).next, rung),
            false => graph.connect(rung, graph.side(rung).previous),
        };
    }
}

/// Finds the candidate for the next rung at one end of `rung`: the neighbour that a circle rising
/// through the rung's ends meets first. The edges passed over on the way are not Delaunay in the
/// merged triangulation, and are removed. `out` is the side of the rung that leaves this end, and
/// `turn` steps round the end.
#[inline(always)]
fn candidate(
    graph: &mut Graph<'_>,
    rung: u32,
    turn: impl Fn(&Graph<'_>, u32) -> u32,
    out: u32,
) -> Option<Point> {
    let (a, b, mut side) = (graph.start(rung), graph.end(rung), turn(graph, out));
    if !turns_left(a, b, graph.end(side)) {
        return None;
    }
    loop {
        let next = turn(graph, side);
        if next == out || !encircles(a, b, graph.end(side), graph.end(next)) {
            return Some(graph.end(side));
        }
        graph.remove(side);
        side = next;
    }
}
