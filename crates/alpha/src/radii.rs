//! The filtration value of each simplex: the squared radius of its smallest enclosing ball.
//!
//! It is computed in double-double arithmetic and rounded once, so that equal radii are equal
//! floats.

use std::array::from_fn;

use persiwave_core::support::larger;
use persiwave_core::{Error, Monitor};
use rayon::prelude::*;

use crate::ball;
use crate::complex::{Complex, Points};
use crate::double::Double;

/// The number of simplices in one parallel task. Each task checks once for cancellation.
const TASK: usize = 1 << 15;
/// The number of simplices whose inputs are gathered side by side, for vector code.
const BLOCK: usize = 64;

/// The squared radii of the simplices. None is less than that of a face.
pub(crate) struct Radii {
    pub(crate) edges: Vec<f64>,
    pub(crate) triangles: Vec<f64>,
    pub(crate) tetrahedra: Vec<f64>,
}

impl Radii {
    pub(crate) fn new(complex: &Complex, monitor: &Monitor) -> Result<Self, Error> {
        let edges: Vec<Double> = match &complex.points {
            Points::Plane(points) => evaluate(&Edges(points), &complex.edges, monitor)?,
            Points::Space(points) => evaluate(&Edges(points), &complex.edges, monitor)?,
        };
        let triangles = evaluate(&Triangles(&edges), &complex.triangles, monitor)?;
        let mut tetrahedra = Vec::new();
        if let Points::Space(points) = &complex.points {
            tetrahedra = evaluate(&Tetrahedra(points), &complex.tetrahedra, monitor)?;
            for (sides, &face) in complex.sides.iter().zip(&triangles) {
                for &side in sides {
                    if let Some(radius) = tetrahedra.get_mut(side as usize) {
                        *radius = larger(*radius, face);
                    }
                }
            }
        }
        Ok(Self { edges: edges.into_iter().map(|edge| edge.high).collect(), triangles, tetrahedra })
    }
}

/// A function of the `PARTS` vertices or edges of a simplex, each of which has `WIDTH` numbers.
trait Formula<const PARTS: usize, const WIDTH: usize>: Sync {
    type Value: Copy + Default + Send;

    fn part(&self, number: u32) -> [f64; WIDTH];

    fn value(parts: [[f64; WIDTH]; PARTS]) -> Self::Value;
}

struct Edges<'a, const DIM: usize>(&'a [[f64; DIM]]);

impl<const DIM: usize> Formula<2, DIM> for Edges<'_, DIM> {
    type Value = Double;

    #[inline(always)]
    fn part(&self, vertex: u32) -> [f64; DIM] {
        self.0[vertex as usize]
    }

    #[inline(always)]
    fn value([p, q]: [[f64; DIM]; 2]) -> Double {
        ball::of_edge(p, q).rounded()
    }
}

struct Triangles<'a>(&'a [Double]);

impl Formula<3, 2> for Triangles<'_> {
    type Value = f64;

    #[inline(always)]
    fn part(&self, edge: u32) -> [f64; 2] {
        let Double { high, low } = self.0[edge as usize];
        [high, low]
    }

    #[inline(always)]
    fn value([a, b, c]: [[f64; 2]; 3]) -> f64 {
        let edge = |[high, low]: [f64; 2]| Double { high, low };
        let radius = ball::of_triangle(edge(a), edge(b), edge(c)).rounded().high;
        larger(larger(radius, a[0]), larger(b[0], c[0]))
    }
}

struct Tetrahedra<'a>(&'a [[f64; 3]]);

impl Formula<4, 3> for Tetrahedra<'_> {
    type Value = f64;

    #[inline(always)]
    fn part(&self, vertex: u32) -> [f64; 3] {
        self.0[vertex as usize]
    }

    #[inline(always)]
    fn value(corners: [[f64; 3]; 4]) -> f64 {
        ball::of_tetrahedron(corners).rounded().high
    }
}

fn evaluate<const PARTS: usize, const WIDTH: usize, F: Formula<PARTS, WIDTH>>(
    formula: &F,
    simplices: &[[u32; PARTS]],
    monitor: &Monitor,
) -> Result<Vec<F::Value>, Error> {
    let mut values = vec![F::Value::default(); simplices.len()];
    let tasks = values.par_chunks_mut(TASK).zip(simplices.par_chunks(TASK));
    tasks.try_for_each(|(values, simplices)| {
        in_blocks(formula, simplices, values);
        monitor.check()
    })?;
    Ok(values)
}

#[multiversion::multiversion(targets("x86_64+avx512f+avx512dq+avx512vl+avx2", "x86_64+avx2"))]
fn in_blocks<const PARTS: usize, const WIDTH: usize, F: Formula<PARTS, WIDTH>>(
    formula: &F,
    simplices: &[[u32; PARTS]],
    values: &mut [F::Value],
) {
    let mut inputs = [[[0.0; BLOCK]; WIDTH]; PARTS];
    for (simplices, values) in simplices.chunks(BLOCK).zip(values.chunks_mut(BLOCK)) {
        for (lane, simplex) in (0..BLOCK).zip(simplices) {
            for (rows, &number) in inputs.iter_mut().zip(simplex) {
                for (row, x) in rows.iter_mut().zip(formula.part(number)) {
                    row[lane] = x;
                }
            }
        }
        for (lane, value) in (0..BLOCK).zip(values) {
            *value = F::value(from_fn(|part| from_fn(|k| inputs[part][k][lane])));
        }
    }
}
