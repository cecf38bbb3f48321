//! The minimum spanning forest, built by Kruskal's algorithm. Its edges are the deaths in H0.

use petgraph::unionfind::UnionFind;

use crate::edge::Edge;

#[derive(Clone)]
pub(crate) struct Forest {
    components: UnionFind<u32>,
    /// The edges that merged components, in order.
    pub(crate) edges: Vec<Edge>,
}

impl Forest {
    pub(crate) fn new(points: usize) -> Self {
        Self { components: UnionFind::new(points), edges: Vec::with_capacity(points) }
    }

    /// Builds the forest from edges that are in filtration order.
    pub(crate) fn of(points: usize, edges: Vec<Edge>) -> Self {
        let mut forest = Self::new(points);
        edges.into_iter().for_each(|edge| _ = forest.merge(edge));
        forest
    }

    pub(crate) fn points(&self) -> usize {
        self.components.len()
    }

    /// Takes the next edge, and says whether it merged two components.
    #[inline]
    pub(crate) fn merge(&mut self, edge: Edge) -> bool {
        let merged = self.components.union(edge.a, edge.b);
        if merged {
            debug_assert!(self.edges.last().is_none_or(|&last| last < edge));
            self.edges.push(edge);
        }
        merged
    }

    /// Returns the last of `edges` that would close a cycle if they were added in turn.
    pub(crate) fn last_cycle(&self, edges: &[Edge]) -> Option<Edge> {
        let mut components = self.components.clone();
        edges.iter().copied().fold(None, |last, edge| {
            if components.union(edge.a, edge.b) { last } else { Some(edge) }
        })
    }

    /// The death keys of the H0 classes.
    pub(crate) fn deaths(&self) -> impl Iterator<Item = f64> {
        let lasting = std::iter::repeat_n(f64::INFINITY, self.points() - self.edges.len());
        self.edges.iter().map(|edge| edge.key).chain(lasting)
    }
}
