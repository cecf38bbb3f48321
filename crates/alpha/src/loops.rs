//! H0 and H1 of a cloud in space, computed after H2 (the voids).
//!
//! Each triangle that closes no void kills a loop. Most of them enter together with an edge, and
//! form an apparent pair with it. The minimum spanning tree, which gives H0, is among the edges
//! that are then left. Its edges start no loop, so they need no rows in the boundary matrix. Only
//! the remaining triangles go through the reduction of the crate `homology`.

use std::cell::OnceCell;
use std::hint::select_unpredictable;

use bitvec::bitvec;
use bitvec::vec::BitVec;
use persiwave_core::{Bar, Error, Monitor, Pair};
use persiwave_homology::support::{Budget, Heap, Reduction};
use rayon::prelude::*;

use crate::complex::Complex;
use crate::merging::components;
use crate::radii::Radii;
use crate::sieve::sieve;

/// Triangles are reduced in blocks of this many neighbours, whose edges fit in the cache.
const BLOCK: usize = 1 << 12;

/// A triangle whose boundary must be reduced.
#[derive(Clone, Copy)]
struct Column {
    radius: f64,
    triangle: u32,
}

/// The filtration order of simplices of one dimension: by radius, then by number. The bits of a
/// float that is not negative are in the float's own order.
#[inline(always)]
fn rank(radius: f64, number: u32) -> u128 {
    u128::from(radius.to_bits()) << 64 | u128::from(number)
}

/// The pairs of H0 and, if it is wanted, of H1, in squared radii. `triangles` lists the triangles
/// that close no void.
pub(crate) fn pairs(
    complex: &Complex,
    radii: &Radii,
    triangles: Vec<u32>,
    wants_h1: bool,
    monitor: &Monitor,
) -> Result<[Vec<Pair<u32>>; 2], Error> {
    // The tree is found after the apparent pairs, and before any column is loaded.
    let in_tree: OnceCell<BitVec> = OnceCell::new();
    let key = |edge: u32| {
        let is_row = in_tree.get().is_some_and(|in_tree| !in_tree[edge as usize]);
        is_row.then(|| radii.edges[edge as usize].to_bits())
    };
    let (task, cure) = ("H1 of the alpha filtration", "use fewer points");
    let budget = Budget { monitor, held: complex.bytes, task, cure };
    let mut reduction = Reduction::new(radii.edges.len(), Heap::new(key), budget);
    let mut columns =
        not_apparent(complex, radii, triangles, |edge, rest| reduction.pair_apparent(edge, rest));

    let unpaired = sieve(radii.edges.len(), |edge| reduction.is_free(edge as u32));
    let h0 = components(complex, &radii.edges, unpaired, monitor)?;
    monitor.advance(1)?;
    if !wants_h1 {
        return Ok([h0, Vec::new()]);
    }
    let mut tree = bitvec![0; radii.edges.len()];
    h0.iter().filter_map(Pair::death_cell).for_each(|&edge| tree.set(edge as usize, true));
    in_tree.get_or_init(|| tree);

    let order = |column: &Column| rank(column.radius, column.triangle);
    columns.par_chunks_mut(BLOCK).for_each(|block| block.sort_unstable_by_key(order));
    let rank_of = |number: u32| order(&columns[number as usize]);
    let no_loop = "a triangle that closes no void kills a loop";
    let mut pivots = Vec::with_capacity(columns.len());
    for block in columns.chunks(BLOCK) {
        // The block's boundaries are fetched first, so that their cache misses overlap.
        let boundary = |column: &Column| complex.triangles[column.triangle as usize];
        for boundary in block.iter().map(boundary).collect::<Vec<_>>() {
            let pivot = reduction.reduce_early(pivots.len() as u32, &boundary, rank_of)?;
            pivots.push(pivot.expect(no_loop));
        }
    }
    reduction.finish(rank_of, |number, pivot| pivots[number as usize] = pivot.expect(no_loop))?;
    drop(reduction);
    let pair = |(column, edge): (&Column, u32)| {
        let bar = Bar { birth: radii.edges[edge as usize], death: column.radius };
        Pair::new(bar, edge, column.triangle)
    };
    Ok([h0, columns.iter().zip(pivots).map(pair).collect()])
}

/// Finds the apparent pairs, and returns the triangles that are left to reduce.
///
/// Each triangle with the radius of its latest edge is offered to `pair`, as that edge and the
/// other two, and `pair` says whether it made the pair. Such triangles count as entering first
/// among those of their radius.
fn not_apparent(
    complex: &Complex,
    radii: &Radii,
    triangles: Vec<u32>,
    mut pair: impl FnMut(u32, [u32; 2]) -> bool,
) -> Vec<Column> {
    let radius = |edge: u32| radii.edges[edge as usize];
    let later_first = |a: u32, b: u32| {
        select_unpredictable(rank(radius(a), a) > rank(radius(b), b), [a, b], [b, a])
    };
    let enters_with_edge = |&triangle: &u32| {
        let [a, b, c] = complex.triangles[triangle as usize];
        let own = radii.triangles[triangle as usize];
        (radius(a) == own) | (radius(b) == own) | (radius(c) == own)
    };
    let mut is_apparent: Vec<bool> = triangles.iter().map(enters_with_edge).collect();
    for i in sieve(triangles.len(), |i| is_apparent[i]) {
        let [a, b, c] = complex.triangles[triangles[i as usize] as usize];
        let [a, b] = later_first(a, b);
        let [latest, c] = later_first(a, c);
        is_apparent[i as usize] = pair(latest, [b, c]);
    }
    let column = |i: u32| {
        let triangle = triangles[i as usize];
        Column { radius: radii.triangles[triangle as usize], triangle }
    };
    sieve(triangles.len(), |i| !is_apparent[i]).into_iter().map(column).collect()
}
