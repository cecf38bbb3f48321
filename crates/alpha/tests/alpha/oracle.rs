//! The whole Čech complex in exact integers, and a plain reduction of its boundary matrix.

use std::collections::{BTreeMap, BTreeSet};

use num_bigint::{BigInt, Sign};
use persiwave_core::{Diagram, PointCloud};

type Vector = Vec<BigInt>;

/// The squared radius of each set of up to four points, by its bit mask.
pub(crate) struct Cech(BTreeMap<u32, f64>);

impl Cech {
    pub(crate) fn new(cloud: &PointCloud) -> Self {
        let nonzero = cloud.coordinates().iter().filter(|&&x| x != 0.0);
        let unit = nonzero.map(|&x| parts(x).1).min().unwrap_or(0);
        let whole = |&x: &f64| BigInt::from(parts(x).0) << (parts(x).1 - unit).max(0);
        let points: Vec<Vector> = cloud.points().map(|at| at.iter().map(whole).collect()).collect();
        let sets = (1..1_u32 << points.len()).filter(|set| set.count_ones() <= 4);
        let balls: Vec<_> = sets.clone().filter_map(|set| ball(&points, set, unit)).collect();
        // The smallest ball round a set has some of its points on its sphere, and no others.
        let radius = |set: u32| {
            let fit = balls.iter().filter(|ball| ball.on & !set == 0 && set & !ball.within == 0);
            fit.map(|ball| ball.square).fold(f64::INFINITY, f64::min)
        };
        Self(sets.map(|set| (set, radius(set))).collect())
    }

    pub(crate) fn square(&self, simplex: &[usize]) -> f64 {
        self.0[&simplex.iter().map(|vertex| 1 << vertex).sum()]
    }

    /// H0 to H2 of the simplices up to a threshold, in the `unit` of a squared radius.
    pub(crate) fn diagram(&self, unit: fn(f64) -> f64, threshold: f64) -> Diagram {
        let mut simplices: Vec<_> =
            self.0.iter().map(|(&set, &square)| (unit(square), set)).collect();
        simplices.retain(|&(scale, _)| scale <= threshold);
        simplices.sort_by_key(|&(scale, set)| (scale.to_bits(), set.count_ones()));
        let place: BTreeMap<u32, usize> = simplices.iter().map(|s| s.1).zip(0..).collect();
        let mut reduced: BTreeMap<usize, BTreeSet<usize>> = BTreeMap::new();
        let mut deaths = BTreeMap::new();
        for (i, &(scale, set)) in simplices.iter().enumerate() {
            let faces = members(set).map(|vertex| set ^ 1 << vertex).filter(|&face| face != 0);
            let mut column: BTreeSet<usize> = faces.map(|face| place[&face]).collect();
            while let Some(other) = column.last().and_then(|pivot| reduced.get(pivot)) {
                column = &column ^ other;
            }
            match column.last() {
                Some(&pivot) => _ = (deaths.insert(pivot, scale), reduced.insert(pivot, column)),
                None => _ = deaths.insert(i, f64::INFINITY),
            }
        }
        let bar = |(i, death): (usize, f64)| {
            (simplices[i].1.count_ones() as usize - 1, simplices[i].0, death)
        };
        let mut diagram =
            Diagram::from_bars(deaths.into_iter().map(bar).filter(|bar| bar.0 < 3)).unwrap();
        diagram.sort();
        diagram
    }
}

struct Ball {
    on: u32,
    within: u32,
    square: f64,
}

/// The smallest sphere through independent points, by Cramer's rule.
fn ball(points: &[Vector], on: u32, unit: i32) -> Option<Ball> {
    let origin = &points[on.trailing_zeros() as usize];
    let step = |at: &Vector| -> Vector { at.iter().zip(origin).map(|(x, o)| x - o).collect() };
    let edges: Vec<Vector> = members(on).skip(1).map(|vertex| step(&points[vertex])).collect();
    let gram: Vec<Vector> =
        edges.iter().map(|u| edges.iter().map(|v| dot(u, v)).collect()).collect();
    let denominator = 2 * determinant(&gram);
    if denominator == BigInt::ZERO {
        return None;
    }
    let mut centre = vec![BigInt::ZERO; origin.len()];
    for (i, edge) in edges.iter().enumerate() {
        let mut replaced = gram.clone();
        replaced[i] = edges.iter().map(|u| dot(u, u)).collect();
        let weight = determinant(&replaced);
        centre.iter_mut().zip(edge).for_each(|(c, x)| *c += &weight * x);
    }
    let holds = |at: Vector| dot(&at, &at) * &denominator <= 2 * dot(&at, &centre);
    let within = (0..points.len()).filter(|&i| holds(step(&points[i]))).map(|i| 1 << i).sum();
    let square = nearest(dot(&centre, &centre), &denominator * &denominator, 2 * unit);
    Some(Ball { on, within, square })
}

fn members(set: u32) -> impl Iterator<Item = usize> {
    (0..32).filter(move |vertex| set >> vertex & 1 == 1)
}

fn dot(u: &Vector, v: &Vector) -> BigInt {
    u.iter().zip(v).map(|(x, y)| x * y).sum()
}

fn determinant(rows: &[Vector]) -> BigInt {
    let Some((first, rest)) = rows.split_first() else { return BigInt::from(1) };
    let term = |i: usize| {
        let minor: Vec<Vector> =
            rest.iter().map(|row| [&row[..i], &row[i + 1..]].concat()).collect();
        &first[i] * determinant(&minor) * [1, -1][i % 2]
    };
    (0..first.len()).map(term).sum()
}

/// A normal float or zero, as a whole number and a power of two.
fn parts(x: f64) -> (i64, i32) {
    let exponent = (x.abs().to_bits() >> 52) as i32 - 1075;
    (if x == 0.0 { 0 } else { (x / 2_f64.powi(exponent)) as i64 }, exponent)
}

/// The float nearest to a fraction times a power of two. Halves are rounded up.
fn nearest(above: BigInt, below: BigInt, exponent: i32) -> f64 {
    if above.sign() == Sign::NoSign {
        return 0.0;
    }
    let shift = below.bits() + 54;
    let quotient = (above << shift) / below;
    let excess = quotient.bits() - 54;
    let digits = u64::try_from(quotient >> excess).unwrap().div_ceil(2);
    digits as f64 * 2_f64.powi(exponent + excess as i32 + 1 - shift as i32)
}
