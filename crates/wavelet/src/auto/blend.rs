//! The sum of the estimates on the shifted grids, held on the unshifted one.

use super::tree::{Block, Tree};
use crate::cell::{Cell, Tile};

/// A block is shared out by area among cells this many levels finer than itself.
const REFINEMENT: u32 = 2;

#[derive(Clone, Copy, Default)]
struct Node {
    weight: f64,
    /// The first of four consecutive children; 0 if there are none.
    children: usize,
}

/// A quadtree of weights, each spread evenly over its cell.
pub(super) struct Blend {
    level: u32,
    nodes: Vec<Node>,
    total: f64,
    /// The last cell reached and the nodes above it, by level: the next is usually close by.
    last: Cell,
    path: [usize; 32],
}

impl Blend {
    /// The sum over the trees, and the number of details that they keep.
    pub(super) fn of(trees: &[Tree], level: u32, without: Option<usize>, tau: f64) -> (Self, u64) {
        let mut blend = Self {
            level,
            nodes: vec![Node::default()],
            total: 0.0,
            last: Cell::ROOT,
            path: [0; 32],
        };
        let add = &mut |block, weight| blend.add(block, weight);
        let kept = trees
            .iter()
            .map(|tree| tree.expand(without, tau, add))
            .sum();
        (blend, kept)
    }

    /// What lies beyond an edge of the square is reflected back in.
    fn add(&mut self, block: Block, weight: f64) {
        let bits = block.bits.saturating_sub(REFINEMENT);
        let (level, side) = (self.level - bits, 1_i64 << block.bits);
        let shares = |start: i64| {
            (start >> bits..=(start + side - 1) >> bits).map(move |i| {
                let overlap = ((i + 1) << bits).min(start + side) - (i << bits).max(start);
                let wrapped = i & ((2 << level) - 1);
                let reflected = wrapped.min((2 << level) - 1 - wrapped);
                (reflected as u32, overlap as f64 / side as f64)
            })
        };
        self.total += weight;
        for (row, up) in shares(block.corner[1]) {
            for (column, across) in shares(block.corner[0]) {
                let node = self.reach(Cell::at(level, column, row));
                self.nodes[node].weight += weight * up * across;
            }
        }
    }

    /// The node of a cell, made if need be.
    fn reach(&mut self, cell: Cell) -> usize {
        let agreeing = ((cell.start() ^ self.last.start()).leading_zeros() - 2) / 2;
        for level in agreeing.min(cell.level).min(self.last.level)..cell.level {
            let parent = self.path[level as usize];
            if self.nodes[parent].children == 0 {
                self.nodes[parent].children = self.nodes.len();
                self.nodes.extend([Node::default(); 4]);
            }
            let quarter = cell.ancestor(level + 1).index as usize % 4;
            self.path[level as usize + 1] = self.nodes[parent].children + quarter;
        }
        self.last = cell;
        self.path[cell.level as usize]
    }

    /// Visits the disjoint cells on which the sum is flat, in order, with their shares of it.
    fn leaves(&self, node: usize, cell: Cell, above: f64, visit: &mut impl FnMut(Cell, f64)) {
        let Node { weight, children } = self.nodes[node];
        if children > 0 {
            for q in 0..4 {
                self.leaves(children + q, cell.child(q), (above + weight) / 4.0, visit);
            }
        } else if above + weight > 0.0 {
            visit(cell, (above + weight) / self.total);
        }
    }

    /// ∫ f² − 2 ∫ f g for the sum f scaled to mass 1 and the held-out points g, which are in order,
    /// times their number. Up to a constant, it estimates the squared L² error.
    pub(super) fn risk(&self, held_out: &[(Cell, f64)]) -> f64 {
        let points: f64 = held_out.iter().map(|(_, count)| count).sum();
        let mut rest = held_out.iter().peekable();
        let mut risk = 0.0;
        self.leaves(0, Cell::ROOT, 0.0, &mut |cell, share| {
            let mut inside = 0.0;
            while let Some((at, count)) = rest.next_if(|(at, _)| at.start() < cell.end()) {
                inside += if at.start() >= cell.start() {
                    *count
                } else {
                    0.0
                };
            }
            risk += share / cell.side().powi(2) * (share * points - 2.0 * inside);
        });
        risk
    }

    /// Whole weights that add up to exactly `total`: running sums are rounded, not the terms.
    pub(super) fn tiles(&self, total: i64) -> Vec<Tile> {
        let (mut tiles, mut sum, mut given) = (Vec::new(), 0.0, 0);
        self.leaves(0, Cell::ROOT, 0.0, &mut |cell, share| {
            sum += share;
            let weight = ((sum * total as f64).round() as i64).min(total) - given;
            if weight > 0 {
                tiles.push(Tile { cell, weight });
                given += weight;
            }
        });
        if let Some(last) = tiles.last_mut() {
            last.weight += total - given;
        }
        tiles
    }
}
