//! Translates between the user's terms and the methods' terms.
//!
//! The methods see vertices and keys (see `edge.rs`). Points may be merged, renumbered and rescaled
//! on the way in, so this file also turns the results back into the user's indices and distances.

use persiwave_core::support::Components;
use persiwave_core::{Bar, Diagram, DistanceMatrix, Monitor, SpaceRef, SparseDistances};

use crate::edge::Edge;
use crate::forest::Forest;
use crate::space::{Coordinates, Edges, Keys, Weights, weighted};
use crate::task::fewer_points;
use crate::{Error, Metric};

pub(crate) enum Input<'a> {
    Points(Coordinates),
    Matrix(&'a DistanceMatrix),
    Sparse(&'a SparseDistances),
    Weighted(Scales, Weights),
}

/// The source of a weighted filtration's edge values. A matrix or a sparse graph already has the
/// weights applied, while for points they are applied on demand.
pub(crate) enum Scales {
    Points(Coordinates),
    Matrix(DistanceMatrix),
    Sparse(SparseDistances),
}

impl<'a> Input<'a> {
    pub(crate) fn new(space: SpaceRef<'a>, metric: Metric) -> Result<Self, Error> {
        Ok(match space {
            SpaceRef::Points(cloud) => Self::Points(Coordinates::new(cloud, metric.into())?),
            SpaceRef::Distances(matrix) => Self::Matrix(matrix),
            SpaceRef::Sparse(graph) => Self::Sparse(graph),
            _ => unreachable!("the workspace's crates are released together"),
        })
    }

    pub(crate) fn weighted(
        space: SpaceRef<'a>,
        metric: Metric,
        weights: &[f64],
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let (n, weights) = (space.len(), Weights::new(weights, space.len())?);
        let mut longest: f64 = 0.0;
        let mut scale = |i: usize, j: usize, length: f64| {
            longest = longest.max(if length.is_finite() { length } else { 0.0 });
            weighted(length, weights.of(i as u32), weights.of(j as u32))
        };
        let scales = match space {
            SpaceRef::Points(cloud) => {
                let points = Coordinates::all(cloud, metric.into())?;
                let farthest = (0..n as u32).map(|v| points.key(0, v)).fold(0.0, f64::max);
                // By the triangle inequality no distance exceeds twice the largest from point 0.
                // The cosine and correlation distances are squares, so the factor is 4.
                longest = 4.0 * points.length(farthest);
                Scales::Points(points)
            }
            SpaceRef::Distances(matrix) => {
                let bytes = size_of::<f64>() as f64 * Keys::Matrix(matrix).pairs();
                monitor.require(
                    bytes,
                    &format!("a weighted matrix of {n} points"),
                    fewer_points(),
                )?;
                let pairs = (0..n).flat_map(|i| (0..i).map(move |j| (i, j)));
                let lower = pairs.map(|(i, j)| scale(i, j, matrix.get(i, j))).collect();
                Scales::Matrix(DistanceMatrix::from_lower(lower)?)
            }
            SpaceRef::Sparse(graph) => {
                let edges = graph.edges().map(|(i, j, length)| (i, j, scale(i, j, length)));
                Scales::Sparse(SparseDistances::new(n, edges)?)
            }
            _ => unreachable!("the workspace's crates are released together"),
        };
        weights.check_range(longest)?;
        Ok(Self::Weighted(scales, weights))
    }

    pub(crate) fn edges(&self) -> Edges<'_> {
        match self {
            Self::Points(points) => Edges::All(Keys::Points(points)),
            Self::Weighted(Scales::Points(points), weights) => {
                Edges::All(Keys::Weighted(points, weights))
            }
            Self::Matrix(matrix) => Edges::All(Keys::Matrix(matrix)),
            Self::Weighted(Scales::Matrix(matrix), _) => Edges::All(Keys::Matrix(matrix)),
            Self::Sparse(graph) => Edges::Given(graph),
            Self::Weighted(Scales::Sparse(graph), _) => Edges::Given(graph),
        }
    }

    /// The H0 classes that are born by the key `limit`, each as its vertex, its birth key and the
    /// edge that kills it. Of two born together, the one with the lower label is the elder.
    pub(crate) fn components(&self, forest: &Forest, limit: f64) -> Vec<(u32, f64, Option<Edge>)> {
        let birth = |v: u32| match self {
            Self::Weighted(_, weights) => 2.0 * weights.of(v),
            _ => 0.0,
        };
        let mut components = Components::new(forest.points());
        let dying = |&edge: &Edge| {
            let younger = components.merge(edge.a, edge.b, |v| (birth(v), self.label(v)))?;
            Some((younger, birth(younger), Some(edge)))
        };
        let mut classes: Vec<_> = forest.edges.iter().filter_map(dying).collect();
        let lasting =
            (0..forest.points() as u32).filter(|&v| components.eldest(v) == v && birth(v) <= limit);
        classes.extend(lasting.map(|v| (v, birth(v), None)));
        classes
    }

    /// The index of a vertex in the user's input.
    pub(crate) fn label(&self, vertex: u32) -> usize {
        match self {
            Self::Points(points) => points.labels[vertex as usize] as usize,
            _ => vertex as usize,
        }
    }

    /// The filtration value, in the user's units, that a key stands for.
    pub(crate) fn length(&self, key: f64) -> f64 {
        match self {
            Self::Points(points) => points.length(key),
            _ => key,
        }
    }

    /// The largest finite key whose length is at most `length`.
    pub(crate) fn key_within(&self, length: f64) -> f64 {
        match self {
            Self::Points(points) => points.key_within(length),
            _ => length.min(f64::MAX),
        }
    }

    /// The bar between two keys, unless its length is zero.
    pub(crate) fn bar(&self, birth: f64, death: f64) -> Result<Option<Bar>, Error> {
        let bar = Bar { birth: self.length(birth), death: self.length(death) };
        if bar.birth.is_infinite() || bar.is_finite() != death.is_finite() {
            return Err(Error::Overflow);
        }
        Ok((bar.birth < bar.death).then_some(bar))
    }

    /// Builds the diagram from the forest, which gives H0, and from the higher `classes`, each
    /// given as `(dim, birth key, death key)`.
    pub(crate) fn diagram(
        &self,
        forest: &Forest,
        limit: f64,
        classes: impl Iterator<Item = (usize, f64, f64)>,
    ) -> Result<Diagram, Error> {
        let mut diagram = Diagram::default();
        let mut add = |(dim, birth, death): (usize, f64, f64)| match self.bar(birth, death)? {
            Some(bar) => Ok::<(), Error>(diagram.push(dim, bar.birth, bar.death)?),
            None => Ok(()),
        };
        if let Self::Weighted(..) = self {
            for (_, birth, edge) in self.components(forest, limit) {
                add((0, birth, edge.map_or(f64::INFINITY, |edge| edge.key)))?;
            }
        } else {
            // Without weights every component is born at 0, so the elder rule is not needed.
            forest.deaths().map(|death| (0, 0.0, death)).try_for_each(&mut add)?;
        }
        classes.into_iter().try_for_each(add)?;
        diagram.sort();
        Ok(diagram)
    }
}
