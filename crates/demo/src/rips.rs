//! The edges and triangles of a small Rips complex, in order of arrival.

use persiwave_core::{Monitor, Pair, PointCloud};
use persiwave_rips::{Error, Feature, Rips};

use crate::complex::{Class, Complex, Edge, Triangle, distance};

/// Every triangle is drawn until there are this many. After that each edge adds at most two, as
/// later triangles mostly lie on top of each other.
const ALL_DRAWN: usize = 2500;

pub(crate) fn complex(cloud: &PointCloud, monitor: &Monitor) -> Result<Complex, Error> {
    let rips = Rips::new().max_dim(cloud.dim() - 1).monitor(monitor.clone());
    let class = |feature: Feature| Class {
        dim: feature.dim,
        cycle: feature.edges(),
        pair: Pair::new(
            feature.bar,
            feature.birth_simplex,
            feature.death_simplex.unwrap_or_default(),
        ),
    };
    let classes = rips.features(cloud)?.into_iter().map(class).collect();

    let n = cloud.len();
    let length = |[a, b]: [usize; 2]| distance(cloud.point(a), cloud.point(b));
    let pairs = (0..n).flat_map(|b| (0..b).map(move |a| [a, b]));
    let mut edges = Vec::from_iter(pairs.map(|ends| Edge { ends, scale: length(ends) }));
    edges.sort_by(|e, f| e.scale.total_cmp(&f.scale));

    let (mut joined, mut triangles, mut count) = (vec![vec![false; n]; n], Vec::new(), 0);
    for &Edge { ends: [a, b], scale } in &edges {
        let mut apexes: Vec<_> = (0..n).filter(|&c| joined[a][c] && joined[b][c]).collect();
        (joined[a][b], joined[b][a]) = (true, true);
        count += apexes.len();
        if count > ALL_DRAWN && apexes.len() > 2 {
            // The widest triangle and the one most nearly opposite stand for the rest.
            let most = |score: &dyn Fn(usize) -> f64| {
                let better = |c, d| if score(d) > score(c) { d } else { c };
                apexes.iter().copied().fold(apexes[0], better)
            };
            let widest = most(&|c| length([a, c]) + length([b, c]));
            apexes = vec![widest, most(&|c| length([widest, c]))];
        }
        triangles.extend(apexes.iter().map(|&c| Triangle { corners: [a, b, c], scale, count }));
    }
    Ok(Complex { per_diameter: 1.0, vertices: n, edges, triangles, classes })
}
