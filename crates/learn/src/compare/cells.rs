//! The cells in which two groups are compared: Haar cells and their half shifts.

use std::ops::{Range, RangeInclusive};

use persiwave_core::Diagram;
use rayon::prelude::*;

use crate::axis::Axis;
use crate::plane::Plane;

/// The finest cells span 2^−LEVELS of an axis.
const LEVELS: u32 = 4;

/// Half the finest cell is a bin.
const BINS: usize = 2 << LEVELS;

/// The last bin reaches to the farthest bar, and so may hold an island of a few bars together with
/// the rim of the others. If it is longer than this share of all other bins, it is cut.
const LONG_TAIL: f64 = 0.25;
/// The cuts lie this far into it, in lengths of all other bins.
const TAIL_CUTS: [f64; 4] = [0.0625, 0.25, 1.0, 4.0];

/// Edges are moved down by this fraction of a bin, so that each is on a known side of a knot.
const MARGIN: f64 = 1e-4;

/// An edge may also move by these numbers of tolerances, the first preferred, to where fewest bars
/// lie. So it misses the ties that are too rare to be knots.
const SHIFTS: [i8; 7] = [0, -1, 1, -2, 2, -3, 3];
const FARTHEST_SHIFT: usize = SHIFTS.len() / 2;

/// A rectangle of bins on one plane.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Cell {
    pub(super) plane: usize,
    pub(super) bins: [Range<usize>; 2],
}

impl Cell {
    pub(super) fn area(&self) -> usize {
        self.bins[0].len() * self.bins[1].len()
    }

    /// Whether another cell of the same plane lies within it.
    pub(super) fn contains(&self, other: &Self) -> bool {
        self.bins.iter().zip(&other.bins).all(|(a, b)| a.start <= b.start && b.end <= a.end)
    }
}

/// The bins of one plane. Along each axis, bin i lies from edge i up to edge i + 1.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Bins {
    edges: [Vec<f64>; 2],
}

impl Bins {
    pub(super) fn new(plane: &Plane, diagrams: &[&Diagram]) -> Self {
        let inner = |axis: &Axis| -> Vec<Edge> {
            let bins = if axis.knots.len() > 1 { BINS } else { 1 };
            let value = |edge| axis.value((edge as f64 - MARGIN) / BINS as f64, &plane.rounding);
            let mut values = Vec::from_iter((1..bins).map(value));
            values.extend(values.last().map_or_else(Vec::new, |&rim| tail(axis, rim, plane)));
            let edge = |value| Edge {
                value,
                tolerance: plane.rounding.tolerance(value),
                near: Default::default(),
            };
            values.into_iter().map(edge).collect()
        };
        let unmoved = [inner(&plane.birth), inner(&plane.persistence)];
        let tally = |mut edges: [Vec<Edge>; 2], diagram: &&Diagram| {
            for point in plane.points(diagram) {
                edges.iter_mut().zip(point).for_each(|(edges, value)| Edge::tally(edges, value));
            }
            edges
        };
        let join = |mut a: [Vec<Edge>; 2], b: [Vec<Edge>; 2]| {
            for (a, b) in a.iter_mut().flatten().zip(b.iter().flatten()) {
                a.near.iter_mut().zip(b.near).for_each(|(a, b)| *a += b);
            }
            a
        };
        let start = || unmoved.clone();
        let edges = diagrams.par_iter().fold(start, tally).reduce(start, join).map(|edges| {
            let ends = [f64::NEG_INFINITY, f64::INFINITY];
            let mut edges: Vec<f64> = edges.iter().map(Edge::cleared).chain(ends).collect();
            edges.sort_unstable_by(f64::total_cmp);
            edges
        });
        Self { edges }
    }

    /// The number of bins along each axis.
    pub(super) fn shape(&self) -> [usize; 2] {
        [0, 1].map(|axis| self.edges[axis].len() - 1)
    }

    pub(super) fn locate(&self, point: [f64; 2]) -> [usize; 2] {
        [0, 1].map(|axis| self.edges[axis].partition_point(|&edge| edge <= point[axis]) - 1)
    }

    /// The births and persistences of a cell. Outer cells end where the data do.
    pub(super) fn extent(&self, plane: &Plane, cell: &Cell) -> [RangeInclusive<f64>; 2] {
        let side = |axis: usize| {
            let (least, most) = plane.bounds()[axis];
            let (edges, bins) = (&self.edges[axis], &cell.bins[axis]);
            edges[bins.start].max(least)..=edges[bins.end].next_down().min(most)
        };
        [0, 1].map(side)
    }

    /// Every product of a span of births with one of persistences.
    pub(super) fn cells(&self, plane: usize) -> Vec<Cell> {
        let [births, persistences] = self.shape().map(spans);
        let mut cells = Vec::new();
        for birth in &births {
            cells.extend(
                persistences
                    .iter()
                    .map(|persistence| Cell { plane, bins: [birth.clone(), persistence.clone()] }),
            );
        }
        cells
    }

    /// Each bin as a cell of its own.
    pub(super) fn singles(&self, plane: usize) -> impl Iterator<Item = Cell> {
        let [births, persistences] = self.shape();
        let cell = move |i: usize, j: usize| Cell { plane, bins: [i..i + 1, j..j + 1] };
        (0..births).flat_map(move |i| (0..persistences).map(move |j| cell(i, j)))
    }

    /// A function that gives a diagram's number of bars in any cell of the plane.
    pub(super) fn counter(
        &self,
        plane: &Plane,
        diagram: &Diagram,
    ) -> impl Fn(&Cell) -> usize + use<> {
        let [rows, columns] = self.shape().map(|bins| bins + 1);
        // Entry (i, j) counts the bars in the first i bins of birth and first j of persistence.
        let mut below = vec![0; rows * columns];
        for [i, j] in plane.points(diagram).map(|point| self.locate(point)) {
            below[(i + 1) * columns + j + 1] += 1;
        }
        for i in 1..rows {
            let mut row = 0;
            for at in i * columns..(i + 1) * columns {
                row += below[at];
                below[at] = row + below[at - columns];
            }
        }
        move |Cell { bins: [b, p], .. }| {
            let strip = |i: usize| below[i * columns + p.end] - below[i * columns + p.start];
            strip(b.end) - strip(b.start)
        }
    }
}

/// An edge between bins, with the number of bars about each place to which it may move.
#[derive(Clone)]
struct Edge {
    value: f64,
    tolerance: f64,
    /// From the lowest place up.
    near: [usize; SHIFTS.len()],
}

impl Edge {
    /// Counts a value at each of the increasing edges that it is near.
    fn tally(edges: &mut [Self], value: f64) {
        let (below, above) = edges.split_at_mut(edges.partition_point(|edge| edge.value <= value));
        let mut count = |edge: &mut Self| {
            let (offset, reach) = (value - edge.value, FARTHEST_SHIFT as f64 + 0.5);
            let is_near = offset.abs() < reach * edge.tolerance;
            if is_near {
                edge.near[((offset / edge.tolerance + reach) as usize).min(SHIFTS.len() - 1)] += 1;
            }
            is_near
        };
        below.iter_mut().rev().all(&mut count);
        above.iter_mut().all(&mut count);
    }

    fn cleared(&self) -> f64 {
        let bars = |shift: &i8| self.near[FARTHEST_SHIFT.wrapping_add_signed(isize::from(*shift))];
        let shift = SHIFTS.into_iter().min_by_key(bars).unwrap_or(0);
        self.value + f64::from(shift) * self.tolerance
    }
}

/// The edges that cut the last bin of an axis, which starts at `rim`.
fn tail(axis: &Axis, rim: f64, plane: &Plane) -> Vec<f64> {
    let (first, last) = axis.range();
    if last - rim <= LONG_TAIL * (rim - first) {
        return Vec::new();
    }
    // However an edge is shifted, it must not meet its neighbour or the ties of the last knot.
    let is_clear = |&cut: &f64| {
        (cut - rim).min(last - cut) > SHIFTS.len() as f64 * plane.rounding.tolerance(cut)
    };
    TAIL_CUTS.iter().map(|cut| rim + cut * (rim - first)).filter(is_clear).collect()
}

/// The dyadic and half-shifted spans of an axis. Bins beyond the first [`BINS`] are cuts of a long
/// tail: a span that reaches the tail comes with it and without, and each cut has spans of its own.
fn spans(bins: usize) -> Vec<Range<usize>> {
    let bulk = bins.min(BINS);
    let mut spans = Vec::new();
    let mut add = |span: Range<usize>| {
        if !span.is_empty() && !spans.contains(&span) {
            spans.push(span);
        }
    };
    for halves in (0..=LEVELS).map(|level| 2 << level) {
        for first in 0..halves - 1 {
            add(first * bulk / halves..(first + 2) * bulk / halves);
        }
        add((halves - 2) * bulk / halves..bins);
    }
    for cut in bulk..bins {
        add(cut..cut + 1);
        add(cut..bins);
    }
    spans
}
