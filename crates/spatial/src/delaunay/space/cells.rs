//! Extracts the lists of triangles and tetrahedra from a finished mesh.
//!
//! Both lists are sorted by lowest vertex. The vertices follow a space-filling curve, so simplices
//! that are close in space end up close in memory.

use std::array::from_fn;
use std::hint::select_unpredictable;

use super::mesh::{Cell, Mesh};

/// The fields of the same names in [`Triangulation`](super::Triangulation).
pub(super) struct Cells {
    pub(super) triangles: Vec<[u32; 3]>,
    pub(super) sides: Vec<[u32; 2]>,
    pub(super) tetrahedra: Vec<[u32; 4]>,
}

/// Lists the simplices whose vertices are all below `limit`. That leaves out the vertex at
/// infinity, and the extra point that is added to coplanar input.
pub(super) fn below(mesh: Mesh<'_>, limit: u32) -> Cells {
    // Unwanted simplices go to the extra bin `limit`, which is faster than a branch.
    let bin = |is_wanted: bool, low: u32| select_unpredictable(is_wanted, low, limit) as usize;
    let solid_bin = |cell: &Cell| {
        let [a, b, c, d] = cell.corners;
        bin(a.max(b).max(c).max(d) < limit, a.min(b).min(c).min(d))
    };
    let face = |index: u32, cell: &Cell, i: usize| {
        let [a, b, c] = from_fn(|k| cell.corners[i ^ (k + 1)]);
        let (low, high) = (a.min(b).min(c), a.max(b).max(c));
        let is_wanted = (index < cell.across[i] / 4) & (high < limit);
        (bin(is_wanted, low), [low, a ^ b ^ c ^ low ^ high, high])
    };
    let (mut solid_bins, mut face_bins) = (Bins::new(limit), Bins::new(limit));
    for (index, cell) in mesh.cells() {
        solid_bins.count(solid_bin(cell));
        (0..4).for_each(|i| face_bins.count(face(index, cell, i).0));
    }
    let mut tetrahedra = vec![[0; 4]; solid_bins.close() + 1];
    let mut numbers = vec![0; mesh.len()];
    for (index, cell) in mesh.cells() {
        numbers[index as usize] = solid_bins.place(solid_bin(cell));
        tetrahedra[numbers[index as usize] as usize] = cell.corners;
    }
    let mut triangles = vec![[0; 3]; face_bins.close() + 1];
    let mut sides = vec![[0; 2]; triangles.len()];
    for (index, cell) in mesh.cells() {
        for i in 0..4 {
            let (bin, corners) = face(index, cell, i);
            let place = face_bins.place(bin) as usize;
            sides[place] = [numbers[index as usize], numbers[cell.across[i] as usize / 4]];
            triangles[place] = corners;
        }
    }
    triangles.pop();
    tetrahedra.pop();
    sides.pop();
    Cells { triangles, sides, tetrahedra }
}

/// The counters of a counting sort. The last bin is for discards, which all share one slot.
struct Bins(Vec<u32>);

impl Bins {
    fn new(last: u32) -> Self {
        Self(vec![0; last as usize + 1])
    }

    fn count(&mut self, bin: usize) {
        self.0[bin] += 1;
    }

    /// Turns the counts into starting indices, and returns that of the last bin.
    fn close(&mut self) -> usize {
        let mut start = 0;
        self.0.iter_mut().for_each(|bin| start += std::mem::replace(bin, start));
        self.0[self.0.len() - 1] as usize
    }

    fn place(&mut self, bin: usize) -> u32 {
        let place = self.0[bin];
        self.0[bin] += u32::from(bin + 1 < self.0.len());
        place
    }
}
