//! The alpha filtration of a small cloud, with a cycle for each loop.

use std::collections::{BTreeSet, HashMap};

use persiwave_alpha::{Alpha, Error, Feature};
use persiwave_core::{Bar, Monitor, PointCloud};

use crate::complex::{Class, Complex, Edge, Triangle};

/// The Delaunay simplices, each from the radius of its smallest enclosing ball.
pub(crate) fn complex(cloud: &PointCloud, monitor: &Monitor) -> Result<Complex, Error> {
    let features = Alpha::new().monitor(monitor.clone()).features(cloud)?;
    let [edges, triangles] = persiwave_alpha::simplices(cloud, monitor)?;
    let edges =
        Vec::from_iter(edges.iter().map(|(v, scale)| Edge { ends: [v[0], v[1]], scale: *scale }));
    let triangles = triangles.iter().zip(1..).map(|((v, scale), count)| Triangle {
        corners: [v[0], v[1], v[2]],
        scale: *scale,
        count,
    });
    let triangles = Vec::from_iter(triangles);

    let mut loops = loops(&edges, &triangles);
    let class = |Feature { dim, bar, birth_simplex, death_simplex, .. }| {
        if dim == 1 {
            let place = loops.iter().position(|class| class.bar == bar);
            return loops.swap_remove(place.expect("the complex has the library's bars"));
        }
        let destroyer = death_simplex.unwrap_or_default();
        Class { dim, bar, cycle: Vec::new(), creator: birth_simplex, destroyer }
    };
    let classes = features.into_iter().map(class).collect();
    let vertices = BTreeSet::from_iter(edges.iter().flat_map(|edge| edge.ends)).len().max(1);
    Ok(Complex { per_diameter: 0.5, vertices, edges, triangles, classes })
}

/// The library gives no cycles. A triangle's reduced boundary is one that closes with its last edge
/// and that the triangle is the first to fill.
fn loops(edges: &[Edge], triangles: &[Triangle]) -> Vec<Class> {
    let numbers: HashMap<_, _> = edges.iter().map(|edge| edge.ends).zip(0_usize..).collect();
    let mut by_last_edge = vec![BTreeSet::new(); edges.len()];
    let reduce = |&Triangle { corners: [a, b, c], scale, .. }: &Triangle| {
        let mut cycle = BTreeSet::from([[a, b], [a, c], [b, c]].map(|ends| numbers[&ends]));
        let mut last: usize = *cycle.last()?;
        while !by_last_edge[last].is_empty() {
            cycle = &cycle ^ &by_last_edge[last];
            last = *cycle.last()?;
        }
        by_last_edge[last] = cycle;
        Some(Class {
            dim: 1,
            bar: Bar { birth: edges[last].scale, death: scale },
            cycle: by_last_edge[last].iter().map(|&edge| edges[edge].ends).collect(),
            creator: edges[last].ends.to_vec(),
            destroyer: vec![a, b, c],
        })
    };
    triangles.iter().filter_map(reduce).collect()
}
