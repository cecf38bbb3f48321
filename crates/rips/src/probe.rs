//! Runs a few trial searches to estimate whether a tree of boxes will speed up the work on a cloud.
//! The answer chooses the method and never changes the diagram.

use persiwave_spatial::support::{Tree, nearest};

use crate::task::Task;

/// The neighbours that a trial search finds: about as many points as a search around one edge
/// meets.
const NEIGHBOURS: usize = 8;

/// Whether a search of the tree is much cheaper than a scan of every point. In high dimensions it
/// is not, unless the points lie near a low-dimensional set.
pub(crate) fn prunes(tree: &Tree, task: Task<'_>) -> bool {
    let (n, mut found) = (tree.points.len(), [(0.0, 0); NEIGHBOURS]);
    let looked_at = tree.looked_at(n, |place| nearest(tree, place as u32, &mut found));
    let (spanning, local) = task.sizes.local.tree_shares;
    looked_at <= n as f64 * if task.max_dim == 0 { spanning } else { local }
}
