//! petgraph's weighted graphs as input.

use persiwave_core::SparseDistances;
use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeCompactIndexable};

use crate::Error;

/// Reads a [petgraph] graph's edge weights as distances. Its nodes become the points, by index,
/// and the direction of an edge is ignored.
///
/// ```
/// use persiwave_rips::{Rips, from_graph};
/// use petgraph::graph::UnGraph;
///
/// let ring = UnGraph::<(), f64>::from_edges([(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0), (3, 0, 2.0)]);
/// let diagram = Rips::new().diagram(&from_graph(&ring)?)?;
/// assert_eq!(diagram.bars(1)[0].birth, 2.0);
/// # Ok::<(), persiwave_rips::Error>(())
/// ```
pub fn from_graph<G>(graph: G) -> Result<SparseDistances, Error>
where
    G: IntoEdgeReferences + NodeCompactIndexable,
    G::EdgeWeight: Copy + Into<f64>,
{
    let entry = |edge: G::EdgeRef| {
        (graph.to_index(edge.source()), graph.to_index(edge.target()), (*edge.weight()).into())
    };
    Ok(SparseDistances::new(graph.node_count(), graph.edge_references().map(entry))?)
}
