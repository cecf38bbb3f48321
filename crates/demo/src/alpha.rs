//! The alpha filtration of a small cloud, with a cycle for each loop.

use std::collections::{BTreeSet, HashMap};

use persiwave_alpha::{Alpha, Error, Feature};
use persiwave_core::{Monitor, Pair, PointCloud};
use persiwave_homology::{FilteredComplex, Persistence};

use crate::complex::{Class, Complex, Edge, Triangle};

/// The alpha filtration of a cloud: its Delaunay simplices, each entering at the radius of its
/// smallest enclosing ball. The bars come from the alpha engine, and the cycles from `homology`.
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

    let mut loops = Skeleton::new(cloud.len(), &edges, &triangles).loops();
    let class = |Feature { dim, bar, birth_simplex, death_simplex, .. }| {
        if dim == 1 {
            let place = loops.iter().position(|class| class.pair.bar == bar);
            return loops.swap_remove(place.expect("the complex has the engine's bars"));
        }
        let pair = Pair::new(bar, birth_simplex, death_simplex.unwrap_or_default());
        Class { dim, pair, cycle: Vec::new() }
    };
    let classes = features.into_iter().map(class).collect();
    let vertices = BTreeSet::from_iter(edges.iter().flat_map(|edge| edge.ends)).len().max(1);
    Ok(Complex { per_diameter: 0.5, vertices, edges, triangles, classes })
}

/// The points, edges and triangles of the filtration, which are all that its loops depend on.
struct Skeleton<'a> {
    points: usize,
    edges: &'a [Edge],
    triangles: &'a [Triangle],
    edge_numbers: HashMap<[usize; 2], usize>,
}

impl<'a> Skeleton<'a> {
    fn new(points: usize, edges: &'a [Edge], triangles: &'a [Triangle]) -> Self {
        let edge_numbers = edges.iter().map(|edge| edge.ends).zip(0..).collect();
        Self { points, edges, triangles, edge_numbers }
    }

    fn loops(&self) -> Vec<Class> {
        let classes = Persistence::new().max_dim(1).cycles(self);
        let classes = classes.expect("the lesson's complexes are valid and small");
        let in_points = |class: persiwave_homology::Class| {
            let edge = self.edges[*class.pair.birth_cell()].ends.to_vec();
            let triangle = class.pair.death_cell().map(|&at| self.triangles[at].corners.to_vec());
            let cycle = class.chain.iter().map(|&(edge, _)| self.edges[edge].ends).collect();
            Class {
                dim: 1,
                pair: Pair::new(class.pair.bar, edge, triangle.unwrap_or_default()),
                cycle,
            }
        };
        classes.into_iter().filter(|class| class.dim == 1).map(in_points).collect()
    }
}

impl FilteredComplex for Skeleton<'_> {
    fn cells(&self) -> Vec<usize> {
        vec![self.points, self.edges.len(), self.triangles.len()]
    }

    fn value(&self, dim: usize, cell: usize) -> f64 {
        match dim {
            0 => 0.0,
            1 => self.edges[cell].scale,
            _ => self.triangles[cell].scale,
        }
    }

    fn boundary(&self, dim: usize, cell: usize, face: &mut dyn FnMut(usize, i32)) {
        if dim == 1 {
            let [a, b] = self.edges[cell].ends;
            face(b, 1);
            return face(a, -1);
        }
        let [a, b, c] = self.triangles[cell].corners;
        for (ends, sign) in [([b, c], 1), ([a, c], -1), ([a, b], 1)] {
            face(self.edge_numbers[&ends], sign);
        }
    }
}
