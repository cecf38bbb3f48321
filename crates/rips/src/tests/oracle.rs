//! The textbook reduction of the whole boundary matrix. It shares no code with the engine.

use std::collections::{BTreeMap, HashMap};

use persiwave_core::{Diagram, DistanceMatrix, PointCloud};

use crate::Metric;

pub(super) type Column = BTreeMap<usize, u64>;

pub(super) struct Oracle {
    pub(super) simplices: Vec<(f64, Vec<usize>)>,
    pub(super) index: HashMap<Vec<usize>, usize>,
    /// For each pivot, the simplex whose reduced boundary has it, and that boundary.
    pivots: HashMap<usize, (usize, Column)>,
    births: Vec<usize>,
    p: u64,
}

impl Oracle {
    pub(super) fn new(matrix: &DistanceMatrix, max_dim: usize, threshold: f64, p: u32) -> Self {
        Self::with_births(matrix, &vec![0.0; matrix.len()], max_dim, threshold, p)
    }

    /// No edge comes before its vertices.
    pub(super) fn with_births(
        matrix: &DistanceMatrix,
        births: &[f64],
        max_dim: usize,
        threshold: f64,
        p: u32,
    ) -> Self {
        let vertices = (0..matrix.len()).filter(|&v| births[v] <= threshold);
        let mut simplices: Vec<(f64, Vec<usize>)> =
            vertices.map(|v| (births[v], vec![v])).collect();
        let mut next = 0;
        while let Some((diameter, simplex)) = simplices.get(next).cloned() {
            for v in (simplex[simplex.len() - 1] + 1..matrix.len())
                .filter(|_| simplex.len() < max_dim + 2)
            {
                let diameter = simplex.iter().map(|&u| matrix.get(u, v)).fold(diameter, f64::max);
                if diameter <= threshold && diameter.is_finite() {
                    simplices.push((diameter, [&simplex[..], &[v]].concat()));
                }
            }
            next += 1;
        }
        simplices.sort_by(|x, y| x.0.total_cmp(&y.0));
        let index =
            simplices.iter().enumerate().map(|(i, (_, simplex))| (simplex.clone(), i)).collect();
        let mut oracle =
            Self { simplices, index, pivots: HashMap::new(), births: Vec::new(), p: p.into() };
        for j in 0..oracle.simplices.len() {
            let simplex = &oracle.simplices[j].1;
            let facet = |i: usize| {
                (
                    oracle.index[&[&simplex[..i], &simplex[i + 1..]].concat()],
                    [1, oracle.p - 1][i % 2],
                )
            };
            let mut column: Column =
                (0..simplex.len()).filter(|_| simplex.len() > 1).map(facet).collect();
            oracle.reduce(&mut column);
            match column.last_key_value() {
                Some((&pivot, _)) => _ = oracle.pivots.insert(pivot, (j, column)),
                None if simplex.len() <= max_dim + 1 => oracle.births.push(j),
                None => {}
            }
        }
        oracle
    }

    /// Returns the scale of the last boundary used.
    pub(super) fn reduce(&self, column: &mut Column) -> f64 {
        let mut latest: f64 = 0.0;
        while let Some((pivot, value)) = column.last_key_value().map(|(&i, &x)| (i, x)) {
            let Some((j, other)) = self.pivots.get(&pivot) else {
                break;
            };
            let factor = (1..self.p).find(|f| (value + f * other[&pivot]) % self.p == 0).unwrap();
            for (&i, x) in other {
                let sum = (column.remove(&i).unwrap_or(0) + factor * x) % self.p;
                column.extend((sum != 0).then_some((i, sum)));
            }
            latest = latest.max(self.simplices[*j].0);
        }
        latest
    }

    pub(super) fn diagram(&self) -> Diagram {
        let bar = |&i: &usize| {
            let death = self.pivots.get(&i).map_or(f64::INFINITY, |&(j, _)| self.simplices[j].0);
            (self.simplices[i].1.len() - 1, self.simplices[i].0, death)
        };
        let mut diagram = Diagram::from_bars(self.births.iter().map(bar)).unwrap();
        diagram.sort();
        diagram
    }
}

pub(super) fn distances(cloud: &PointCloud, metric: Metric) -> DistanceMatrix {
    let distance = |(i, j): (usize, usize)| {
        let (p, q) = (cloud.point(i), cloud.point(j));
        let gaps = p.iter().zip(q).map(|(x, y)| (x - y).abs());
        let dot = |p: &[f64], q: &[f64]| p.iter().zip(q).map(|(x, y)| x * y).sum::<f64>();
        match metric {
            Metric::Euclidean => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
            Metric::Manhattan => gaps.sum(),
            Metric::Chebyshev => gaps.fold(0.0, f64::max),
            Metric::Cosine => 1.0 - dot(p, q) / (dot(p, p) * dot(q, q)).sqrt(),
            Metric::Hamming => gaps.filter(|&gap| gap > 0.0).count() as f64 / p.len() as f64,
            Metric::Jaccard => {
                let count = |holds: fn(bool, bool) -> bool| {
                    p.iter().zip(q).filter(|&(&x, &y)| holds(x != 0.0, y != 0.0)).count() as f64
                };
                count(|x, y| x != y) / count(|x, y| x || y).max(1.0)
            }
            Metric::Correlation => panic!("the Python tests compare it with SciPy"),
        }
    };
    let pairs = (0..cloud.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
    DistanceMatrix::from_lower(pairs.map(distance).collect()).unwrap()
}
