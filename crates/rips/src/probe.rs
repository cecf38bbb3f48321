//! Quick looks at a cloud that tell what a method would cost. No diagram depends on them.

use persiwave_spatial::support::{Tree, nearest};

use crate::task::Task;

/// About the points that a search around one edge meets.
const NEIGHBOURS: usize = 8;

/// Whether a search of the tree is much cheaper than a look at every point. In many dimensions it
/// is not, unless the points lie near a space of few.
pub(crate) fn prunes(tree: &Tree, task: Task<'_>) -> bool {
    let (n, mut found) = (tree.points.len(), [(0.0, 0); NEIGHBOURS]);
    let looked_at = tree.looked_at(n, |place| nearest(tree, place as u32, &mut found));
    let (spanning, local) = task.sizes.local.tree_shares;
    looked_at <= n as f64 * if task.max_dim == 0 { spanning } else { local }
}
