//! Trees, as the parent of each node. A root is its own parent.

/// Makes every node's root its parent.
#[inline(always)]
pub fn flatten(parents: &mut [u32]) {
    // A sweep each way needs no branch, and leaves few paths longer than one step.
    for node in 0..parents.len() {
        parents[node] = parents[parents[node] as usize];
    }
    for node in (0..parents.len()).rev() {
        parents[node] = parents[parents[node] as usize];
    }
    for node in 0..parents.len() {
        let mut root = parents[parents[node] as usize];
        while parents[root as usize] != root {
            let later = parents[parents[root as usize] as usize];
            parents[root as usize] = later;
            root = later;
        }
        parents[node] = root;
    }
}
