//! A shortcut for points along a line, or along any curve on which every coordinate is monotone.
//!
//! The key of a pair is then at least that of any pair between them, even after rounding. So at
//! every scale the graph is an interval graph, and each component of its complex is contractible.
//! H0 comes from the gaps between consecutive points, and there is no other homology.

use crate::edge::Edge;
use crate::forest::Forest;
use crate::space::Coordinates;

/// The size of a sample that is tested first. It rejects nearly every other cloud without a full
/// sort.
const SAMPLE: usize = 8;

/// The minimum spanning forest up to the key `limit`, or `None` if the points are not found to lie
/// along a monotone curve.
pub(crate) fn forest(points: &Coordinates, limit: f64) -> Option<Forest> {
    if !points.metric.has_boxes() {
        return None;
    }
    let all = 0..points.len() as u32;
    along(points, all.clone().step_by(points.len().div_ceil(SAMPLE)))?;
    let order = along(points, all)?;
    let gaps = order.array_windows().map(|&[u, v]| Edge::new(points.key(u, v), u, v));
    let mut gaps: Vec<Edge> = gaps.filter(|gap| gap.key <= limit).collect();
    gaps.sort_unstable();
    Some(Forest::of(points.len(), gaps))
}

/// Sorts the points `some` along the curve. Returns `None` if a coordinate turns back.
fn along(points: &Coordinates, some: impl Iterator<Item = u32> + Clone) -> Option<Vec<u32>> {
    // Which way each axis runs is guessed from the steps away from one point, and then checked.
    let start = points.point(some.clone().next()?);
    let mut signs = vec![0.0; points.dim];
    for point in some.clone().map(|v| points.point(v)) {
        let step = |axis: usize| {
            f64::from(i8::from(point[axis] > start[axis]) - i8::from(point[axis] < start[axis]))
        };
        let known = (0..points.dim).map(|axis| signs[axis] * step(axis)).find(|&way| way != 0.0);
        for (axis, sign) in signs.iter_mut().enumerate().filter(|(_, sign)| **sign == 0.0) {
            *sign = known.unwrap_or(1.0) * step(axis);
        }
    }
    let position = |v: u32| points.point(v).iter().zip(&signs).map(|(x, sign)| x * sign).sum();
    let mut order: Vec<(f64, u32)> = some.map(|v| (position(v), v)).collect();
    order.sort_unstable_by(|p, q| p.0.total_cmp(&q.0));
    let advances = |[(_, u), (_, v)]: &[(f64, u32); 2]| {
        let axes = points.point(*u).iter().zip(points.point(*v)).zip(&signs);
        axes.into_iter().all(|((x, y), sign)| x * sign <= y * sign)
    };
    order.array_windows().all(advances).then(|| order.iter().map(|&(_, v)| v).collect())
}
