//! The edges and triangles of a small Rips complex, in order of arrival.

use persiwave_core::PointCloud;

/// The triangles that are all drawn. Later ones mostly lie on top of each other.
const ALL_DRAWN: usize = 2500;

pub(crate) struct Edge {
    pub ends: [usize; 2],
    pub length: f64,
    /// The third corners of the triangles to draw with this edge.
    pub apexes: Vec<usize>,
    /// The number of triangles in the complex once this edge is in, drawn or not.
    pub triangles: usize,
}

/// The edges no longer than `limit`, shortest first.
pub(crate) fn edges(cloud: &PointCloud, limit: f64) -> Vec<Edge> {
    let n = cloud.len();
    let length = |[a, b]: [usize; 2]| distance(cloud.point(a), cloud.point(b));
    let mut pairs: Vec<_> = (0..n).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
    pairs.retain(|&ends| length(ends) <= limit);
    pairs.sort_by(|&e, &f| length(e).total_cmp(&length(f)));

    let (mut joined, mut triangles) = (vec![vec![false; n]; n], 0);
    let arrive = |ends @ [a, b]: [usize; 2]| {
        let mut apexes: Vec<_> = (0..n).filter(|&c| joined[a][c] && joined[b][c]).collect();
        (joined[a][b], joined[b][a]) = (true, true);
        triangles += apexes.len();
        if triangles > ALL_DRAWN && apexes.len() > 2 {
            // The widest triangle and the one most nearly opposite stand for the rest.
            let most = |score: &dyn Fn(usize) -> f64| {
                let better = |c, d| if score(d) > score(c) { d } else { c };
                apexes.iter().copied().fold(apexes[0], better)
            };
            let widest = most(&|c| length([a, c]) + length([b, c]));
            apexes = vec![widest, most(&|c| length([widest, c]))];
        }
        Edge { ends, length: length(ends), apexes, triangles }
    };
    pairs.into_iter().map(arrive).collect()
}

/// The points that these edges connect to `start`, itself included.
pub(crate) fn piece(edges: &[Edge], points: usize, start: usize) -> Vec<usize> {
    let mut labels = Vec::from_iter(0..points);
    for edge in edges {
        let [kept, lost] = edge.ends.map(|end| labels[end]);
        if kept != lost {
            let merged = labels.iter_mut().filter(|label| **label == lost);
            merged.for_each(|label| *label = kept);
        }
    }
    Vec::from_iter((0..points).filter(|&point| labels[point] == labels[start]))
}

/// Summed as the engine sums, so that an edge arrives exactly when its bar says.
pub(crate) fn distance(p: &[f64], q: &[f64]) -> f64 {
    let gaps = p.iter().zip(q).map(|(x, y)| (x - y).abs());
    // A power of two keeps the squares in range, and changes no rounding.
    let widest = gaps.clone().fold(f64::MIN_POSITIVE, f64::max);
    let unit = f64::from_bits(widest.min(f64::MAX).to_bits() & f64::INFINITY.to_bits());
    let squares = gaps.map(|gap| (gap / unit) * (gap / unit));
    squares.sum::<f64>().sqrt() * unit
}
