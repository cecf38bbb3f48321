//! The estimator as its definition reads: a table of coefficients, summed at a point.

use std::collections::HashMap;
use std::f64::consts::SQRT_2;
use std::ops::RangeInclusive;

use persiwave_core::Diagram;

/// A level, a column, a row, and 0 for the scaling function or 1 to 3 for a wavelet.
type Function = (i32, i64, i64, usize);

pub(crate) struct Definition {
    pub radius: f64,
    pub strips: RangeInclusive<i32>,
    pub scaling_level: i32,
    pub last_wavelets: i32,
    pub clip: bool,
}

impl Definition {
    /// The functions that are not 0 at a point, with their values.
    fn functions(&self, birth: f64, death: f64) -> Vec<(Function, f64)> {
        let u = (birth + death) / (SQRT_2 * self.radius) + 0.5;
        let v = (death - birth) / (SQRT_2 * self.radius);
        let in_strip = |&k: &i32| 0.5_f64.powi(k + 1) <= v && v < 0.5_f64.powi(k);
        let Some(strip) = self.strips.clone().find(in_strip) else {
            return Vec::new();
        };
        let first = self.scaling_level.max(strip + 1);
        let mut functions = Vec::new();
        for j in first..=self.last_wavelets.max(first) {
            let s = 2_f64.powi(j);
            let (m, n) = ((u * s).floor(), (v * s).floor());
            if self.clip && !(s / 2.0 + n <= m && m < s - n) {
                continue;
            }
            let [a, b] = [u * s - m, v * s - n].map(|x| if x < 0.5 { 1.0 } else { -1.0 });
            for (kind, sign) in [1.0, a, b, a * b].into_iter().enumerate() {
                if (kind == 0 && j == first) || (kind > 0 && j <= self.last_wavelets) {
                    functions.push(((j, m as i64, n as i64, kind), sign * s / self.radius));
                }
            }
        }
        functions
    }

    /// The coefficients above `threshold(level, is_scaling)`.
    pub(crate) fn coefficients(
        &self,
        diagrams: &[Diagram],
        threshold: impl Fn(f64, bool) -> f64,
    ) -> HashMap<Function, f64> {
        let mut table = HashMap::new();
        for bar in diagrams.iter().flat_map(|diagram| diagram.bars(1)) {
            for (function, value) in self.functions(bar.birth, bar.death) {
                *table.entry(function).or_insert(0.0) += value / diagrams.len() as f64;
            }
        }
        // The floor drops sums that cancel but for rounding.
        table.retain(|&(j, _, _, kind), c| c.abs() > threshold(j.into(), kind == 0).max(1e-7));
        table
    }

    pub(crate) fn density(&self, table: &HashMap<Function, f64>, birth: f64, death: f64) -> f64 {
        let functions = self.functions(birth, death).into_iter();
        functions.map(|(f, value)| table.get(&f).unwrap_or(&0.0) * value).sum()
    }
}

/// The point with these coordinates in the unit square.
pub(crate) fn point(radius: f64, u: f64, v: f64) -> (f64, f64) {
    let half = radius / SQRT_2;
    ((u - 0.5 - v) * half, (u - 0.5 + v) * half)
}

/// The centres of all the cells of a level.
pub(crate) fn centres(radius: f64, level: u32) -> impl Iterator<Item = (f64, f64)> {
    let side = 1 << level;
    let middle = move |i: u32| (f64::from(i) + 0.5) / f64::from(side);
    (0..side * side).map(move |i| point(radius, middle(i % side), middle(i / side)))
}

/// The area of a convex polygon inside a rectangle, by clipping it to each edge.
pub(crate) fn area_inside(polygon: &[[f64; 2]], low: [f64; 2], high: [f64; 2]) -> f64 {
    let edges = |polygon: &[[f64; 2]]| -> Vec<_> {
        let next = polygon.iter().copied().cycle().skip(1);
        polygon.iter().copied().zip(next).collect()
    };
    let mut polygon = polygon.to_vec();
    for axis in 0..2 {
        for (bound, sign) in [(low[axis], 1.0), (high[axis], -1.0)] {
            let mut clipped = Vec::new();
            for (p, q) in edges(&polygon) {
                let (a, b) = (sign * (p[axis] - bound), sign * (q[axis] - bound));
                if a >= 0.0 {
                    clipped.push(p);
                }
                if a * b < 0.0 {
                    clipped.push([0, 1].map(|i| p[i] + (q[i] - p[i]) * a / (a - b)));
                }
            }
            polygon = clipped;
        }
    }
    let cross = edges(&polygon).into_iter().map(|(p, q)| p[0] * q[1] - p[1] * q[0]);
    cross.sum::<f64>().abs() / 2.0
}
