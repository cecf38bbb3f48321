//! A compact form for cocycles with too many edges to list.
//!
//! The cloud is cut into cells (see `cells.rs`). A *block* is the set of all edges between two
//! cells, whether or not they have entered yet, and `Blocks` is a cochain with one value on each
//! block. A wide cocycle is close to such a cochain, so few edges remain to be listed one by one.
//!
//! The values are only a guess. An edge that has not entered yet may be given any value: a wrong
//! one shows in the coboundary, and is corrected when the edge enters. That coboundary is constant
//! on each triple of cells, and is seldom nonzero before the class dies.

use persiwave_core::support::Field;
use persiwave_core::support::sort_by_key;
use rayon::prelude::*;

use super::cells::{Cells, coarse};
use crate::bits::{ones, vectorized};
use crate::edge::Edge;
use crate::space::Coordinates;

#[derive(Clone)]
pub(super) struct Blocks {
    /// A square matrix in row-major order, with the value on the edges from one cell to another.
    values: Vec<u32>,
    count: usize,
    /// The pairs of cells a > b for which the coboundary is nonzero on some triple (a, b, c) with c
    /// < b. Each comes with a lower bound on the keys of such triangles, and they are sorted by it.
    conflicts: Vec<(f32, [u32; 2])>,
}

/// A triangle, given as its last edge and the opposite point. `value` is the sum of the blocks'
/// values along the path from the edge's `a` through the point to its `b`, and back to `a`.
#[derive(Clone, Copy)]
pub(super) struct Triangle {
    pub(super) edge: Edge,
    pub(super) point: u32,
    pub(super) value: u32,
}

impl Blocks {
    /// `values` is a square matrix in row-major order, and must be antisymmetric.
    pub(super) fn new(values: Vec<u32>, cells: &Cells, field: Field) -> Self {
        let count = cells.len();
        let mut blocks = Self { values, count, conflicts: Vec::new() };
        let from = |a: usize| {
            let blocks = &blocks;
            (0..a).filter_map(move |b| {
                debug_assert!(field.add(blocks.get(a, b), blocks.get(b, a)) == 0);
                let rows = [a, b].map(|cell| &blocks.values[cell * count..][..b]);
                let floors = [a, b].map(|cell| &cells.floors[cell * count..][..b]);
                let floor = first_conflict(rows, floors, blocks.get(a, b), field.order())?;
                Some((floor.max(cells.floors[a * count + b]), [a as u32, b as u32]))
            })
        };
        let mut conflicts: Vec<_> = (0..count).into_par_iter().flat_map_iter(from).collect();
        let place = |[a, b]: [u32; 2]| u64::from(a * count as u32 + b);
        sort_by_key(&mut conflicts, |&(floor, pair)| {
            u64::from(floor.to_bits()) << 32 | place(pair)
        });
        blocks.conflicts = conflicts;
        blocks
    }

    pub(super) fn values(&self) -> &[u32] {
        &self.values
    }

    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.values[..]) + size_of_val(&self.conflicts[..])
    }

    #[inline]
    fn get(&self, from: usize, to: usize) -> u32 {
        self.values[from * self.count + to]
    }

    /// Lists the triangles with a nonzero coboundary whose last edge is `search.from` or later and
    /// has a key of at most `search.horizon`. It lowers the horizon if need be, to keep the list to
    /// about `search.room` triangles.
    pub(super) fn triangles(&self, cells: &Cells, search: &mut Search<'_>) {
        let (count, field, mut joins) = (self.count, search.field, Joins::new(cells));
        for &(floor, [a, b]) in &self.conflicts {
            if floor > coarse(search.horizon) || search.effort > search.allowed {
                return;
            }
            let (a, b) = (a as usize, b as usize);
            if joins.get(a, b, search).is_none() {
                continue;
            }
            search.effort += b / 2;
            for c in 0..b {
                let floor = cells.floors[a * count + c].max(cells.floors[b * count + c]);
                if floor > coarse(search.horizon) {
                    continue;
                }
                let value = field.add(field.add(self.get(a, b), self.get(b, c)), self.get(c, a));
                if value != 0
                    && let Some(ac) = joins.get(a, c, search)
                    && let Some(bc) = joins.get(b, c, search)
                    && let Some(ab) = joins.get(a, b, search)
                {
                    let corners = [a, b, c].map(|cell| &cells.members[cell][..]);
                    search.within(corners, [ab, ac, bc].map(|start| &joins.words[start..]), value);
                }
            }
        }
    }
}

/// A cache that says, for a pair of cells, which of their points are within the horizon of each
/// other.
struct Joins<'a> {
    cells: &'a Cells,
    /// For each pair of cells: the horizon for which its rows were computed, and where they start
    /// in `words`. A start of 0 means that they have not been computed.
    known: Vec<(f64, usize)>,
    /// A row of bits for each point of the first cell.
    words: Vec<u64>,
}

impl<'a> Joins<'a> {
    /// The start that marks two cells with no edge between them within the horizon. The horizon
    /// only falls during a search, so the mark stays true.
    const APART: usize = usize::MAX;

    fn new(cells: &'a Cells) -> Self {
        Self { cells, known: vec![(0.0, 0); cells.len().pow(2) / 2], words: vec![0] }
    }

    /// Where the rows of the cells a > b start in `words`. `None` if all their bits would be zero,
    /// or if the search has used up its effort.
    #[inline]
    fn get(&mut self, a: usize, b: usize, search: &mut Search<'_>) -> Option<usize> {
        let (horizon, start) = &mut self.known[a * (a - 1) / 2 + b];
        if *start == 0 || (*start != Self::APART && *horizon != search.horizon) {
            let (from, to) = (&self.cells.members[a], &self.cells.members[b]);
            let width = to.len().div_ceil(64);
            search.effort += from.len() * to.len();
            if search.effort > search.allowed {
                return None;
            }
            if *start == 0 {
                *start = self.words.len();
                self.words.resize(*start + from.len() * width, 0);
            }
            let rows = &mut self.words[*start..][..from.len() * width];
            for (&x, row) in from.iter().zip(rows.chunks_exact_mut(width)) {
                for (word, run) in row.iter_mut().zip(to.chunks(64)) {
                    let is_near = |&y: &u32| u64::from(search.points.key(x, y) <= search.horizon);
                    *word = run.iter().rev().fold(0, |word, y| (word << 1) | is_near(y));
                }
            }
            *horizon = search.horizon;
            if rows.iter().all(|&word| word == 0) {
                *start = Self::APART;
            }
        }
        (*start != Self::APART).then_some(*start)
    }
}

vectorized!(
    /// Among the cells c for which `ac[c]` differs from `ab + bc[c]` modulo `p`, finds the least
    /// value of the larger of c's two floors. `None` if there is no such cell.
    fn first_conflict([ac, bc]: [&[u32]; 2], floors: [&[f32]; 2], ab: u32, p: u32) -> Option<f32> {
        let (to_a, to_b) = (&floors[0][..ac.len()], &floors[1][..ac.len()]);
        let (bc, mut least) = (&bc[..ac.len()], u32::MAX);
        for c in 0..ac.len() {
            let step = ac[c].wrapping_sub(bc[c]).wrapping_add(if ac[c] < bc[c] { p } else { 0 });
            let agrees = u32::from(step == ab).wrapping_neg();
            least = least.min(to_a[c].to_bits().max(to_b[c].to_bits()) | agrees);
        }
        (least != u32::MAX).then(|| f32::from_bits(least))
    }
);

/// The parameters and the results of [`Blocks::triangles`].
pub(super) struct Search<'a> {
    pub(super) points: &'a Coordinates,
    pub(super) field: Field,
    pub(super) from: Edge,
    pub(super) horizon: f64,
    pub(super) room: usize,
    pub(super) found: Vec<Triangle>,
    /// The effort spent so far. If it exceeds `allowed`, the search is incomplete.
    pub(super) effort: usize,
    pub(super) allowed: usize,
}

impl Search<'_> {
    /// Finds the triangles with one vertex in each of three cells. It takes the cells' points, the
    /// bit rows that join each pair of them, and the coboundary's value round the cells in that
    /// order.
    fn within(&mut self, [xs, ys, zs]: [&[u32]; 3], [xy, xz, yz]: [&[u64]; 3], value: u32) {
        let [y_width, z_width] = [ys, zs].map(|cell| cell.len().div_ceil(64));
        self.effort += xs.len();
        for (i, &x) in xs.iter().enumerate() {
            let to_z = &xz[i * z_width..][..z_width];
            if to_z.iter().all(|&word| word == 0) || self.effort > self.allowed {
                continue;
            }
            for j in places(xy[i * y_width..][..y_width].iter().copied()) {
                self.effort += z_width;
                for k in places(to_z.iter().zip(&yz[j * z_width..]).map(|(x, y)| x & y)) {
                    self.take([x, ys[j], zs[k]], value);
                }
            }
        }
    }

    fn take(&mut self, [x, y, z]: [u32; 3], value: u32) {
        let edge = |u: u32, v: u32| Edge::new(self.points.key(u, v), u, v);
        // Find the last edge, with the vertex at which the path x, y, z enters it and the opposite
        // vertex.
        let (last, start, point) =
            (edge(x, y), x, z).max((edge(y, z), y, x)).max((edge(z, x), z, y));
        self.effort += 3;
        if last < self.from || last.key > self.horizon {
            return;
        }
        let value = self.field.signed(value, usize::from(start == last.a));
        self.found.push(Triangle { edge: last, point, value });
        if self.found.len() > 2 * self.room {
            self.horizon = self.found.select_nth_unstable_by_key(self.room, |t| t.edge).1.edge.key;
            self.found.retain(|triangle| triangle.edge.key <= self.horizon);
            // Many triangles may tie at the horizon, and all of those must be kept.
            self.room = self.room.max(self.found.len() - 1);
        }
    }
}

/// The indices of the set bits in a row.
fn places(words: impl Iterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.enumerate().flat_map(|(word, bits)| ones(bits).map(move |bit| 64 * word + bit))
}
