//! H0 and H1 in the Euclidean plane, after Clémot, Digne and Tierny (arXiv:2502.20215).
//!
//! The edges with empty lunes (see `edge.rs`) are Delaunay edges, and form a connected plane graph
//! (`mesh.rs`). Each bounded face of that graph (`faces.rs`) is a hole that is filled at one scale
//! (`filling.rs`). The diagram is that of the graph with each face entering at its scale.
//! Union-find on the graph gives H0, and union-find on its dual, backwards in time, gives H1.

mod faces;
mod filling;
mod mesh;

use persiwave_core::support::{Components, sort_by_key};

use self::faces::Faces;
use self::mesh::Mesh;
use crate::Error;
use crate::edge::Edge;
use crate::forest::Forest;
use crate::space::Coordinates;
use crate::task::Task;
use crate::trace::Path;

/// Birth and death keys in H1.
type Loops = Vec<(f64, f64)>;

/// Returns the forest that gives H0, and the H1 classes. The forest uses the mesh's vertex indices,
/// not the cloud's. `None` leaves the cloud to another method: it has a face with very many sides,
/// or rounding leaves its geometry in doubt.
pub(crate) fn persistence(
    points: &Coordinates,
    task: Task<'_>,
) -> Result<Option<(Forest, Loops)>, Error> {
    let Some(mesh) = Mesh::new(points, task)? else {
        task.trace.record(Path::PlanarInDoubt);
        return Ok(None);
    };
    if task.max_dim == 0 {
        return Ok(Some((spanning_forest(&mesh, points.len(), task).0, Vec::new())));
    }
    let spanning = || spanning_forest(&mesh, points.len(), task);
    let filling = || {
        let faces = Faces::of(&mesh);
        (filling::keys(&faces, &mesh, points, task), faces.left_of)
    };
    let ((forest, edges), (deaths, face_of)) = match task.threads(points.len()) {
        1 => (spanning(), filling()),
        _ => rayon::join(spanning, filling),
    };
    let Some(deaths) = deaths? else {
        task.trace.record(Path::FaceTooWide);
        return Ok(None);
    };
    task.trace.record(Path::Planar);
    // Euler's formula: the graph is connected, and each face has one boundary.
    let all_edges = forest.edges.len() + edges.len();
    assert!(all_edges == 0 || points.len() + deaths.len() == all_edges + 2);
    // Backwards in time, removing an edge joins the holes on its two sides, and the one that
    // is filled first is the one that the edge started.
    let (mut holes, mut loops) = (Components::new(deaths.len()), Vec::new());
    for &(edge, side) in edges.iter().rev() {
        let [left, right] = [side, side ^ 1].map(|side| face_of[side as usize]);
        if let Some(hole) = holes.merge(left, right, |hole| -deaths[hole as usize]) {
            loops.extend((edge.key <= task.limit).then_some((edge.key, deaths[hole as usize])));
        }
    }
    loops.reverse();
    Ok(Some((forest, loops)))
}

/// Returns the minimum spanning forest, and the other edges with empty lunes in filtration order,
/// each with one of its two sides.
fn spanning_forest(mesh: &Mesh, points: usize, task: Task<'_>) -> (Forest, Vec<(Edge, u32)>) {
    let (mut forest, mut edges) = (Forest::new(points), mesh.edges_with_empty_lunes());
    sort_by_key(&mut edges, |&(edge, _)| edge);
    edges.retain(|&(edge, _)| edge.key > task.limit || !forest.merge(edge));
    (forest, edges)
}
