//! The counts on one shifted grid, and their thresholded expansion.

use super::FOLDS;
use crate::cell::Cell;
use crate::haar::SIGNS;

/// An occupied cell of the finest level, whose side is the unit of length here.
pub(super) struct Point {
    pub at: [u32; 2],
    pub counts: [f32; FOLDS],
    /// Cells wider than this that hold the point are split, whatever their details.
    pub widest: u32,
}

/// A square of the shifted grid. It may lie beyond the edges of the unit square.
#[derive(Clone, Copy)]
pub(super) struct Block {
    pub corner: [i64; 2],
    /// The side is 2 to this power.
    pub bits: u32,
}

#[derive(Clone, Copy, Default)]
struct Node {
    counts: [f32; FOLDS],
    /// The first of four consecutive children; 0 if there are none.
    children: u32,
    /// A bit for each fold that has a point for which the cell is too wide.
    forced: u8,
}

/// A quadtree over the points and their mirror image in the diagonal.
pub(super) struct Tree {
    root: Block,
    level: u32,
    nodes: Vec<Node>,
}

impl Block {
    fn quarter(self, quarter: usize) -> Self {
        let bits = self.bits - 1;
        let corner = [0, 1].map(|i| self.corner[i] + ((quarter as i64 >> i & 1) << bits));
        Self { corner, bits }
    }
}

impl Tree {
    /// Grows the tree as deep as any threshold from `least` up can reach.
    pub(super) fn new(points: &[Point], level: u32, offset: [u32; 2], least: f64) -> Self {
        let diagonal = offset[1] + (1 << level);
        let root = Block {
            corner: [-i64::from(offset[0]), -i64::from(diagonal)],
            bits: level + 2,
        };
        let mut keyed = Vec::with_capacity(2 * points.len());
        for (number, point) in (0_u32..).zip(points) {
            for row in [diagonal + point.at[1], diagonal - 1 - point.at[1]] {
                keyed.push((
                    Cell::at(root.bits, point.at[0] + offset[0], row).index,
                    number,
                ));
            }
        }
        keyed.sort_unstable_by_key(|&(key, _)| key);
        let nodes = vec![Node::default()];
        let mut tree = Self { root, level, nodes };
        tree.grow(0, root.bits, &keyed, points, least as f32);
        tree
    }

    fn grow(&mut self, at: usize, bits: u32, keyed: &[(u64, u32)], points: &[Point], least: f32) {
        let mut node = Node::default();
        for &(_, number) in keyed {
            let point = &points[number as usize];
            let forced = 1 << bits > point.widest || bits + 2 > self.level;
            for fold in 0..FOLDS {
                node.counts[fold] += point.counts[fold];
                node.forced |= u8::from(forced && point.counts[fold] > 0.0) << fold;
            }
        }
        if bits > 0 && (node.forced != 0 || node.counts.iter().sum::<f32>() > least * least) {
            let first = self.nodes.len();
            node.children = first as u32;
            self.nodes.extend([Node::default(); 4]);
            let mut rest = keyed;
            for quarter in 0..4 {
                let inside;
                let size = rest.partition_point(|(key, _)| key >> (2 * bits - 2) & 3 == quarter);
                (inside, rest) = rest.split_at(size);
                self.grow(first + quarter as usize, bits - 1, inside, points, least);
            }
        }
        self.nodes[at] = node;
    }

    pub(super) fn bytes(&self) -> f64 {
        (self.nodes.len() * size_of::<Node>()) as f64
    }

    /// Passes the flat blocks of the estimate without one fold to `emit`, each with its number of
    /// points, and returns the number of details kept.
    pub(super) fn expand(
        &self,
        without: Option<usize>,
        tau: f64,
        emit: &mut impl FnMut(Block, f64),
    ) -> u64 {
        let folds = without.map_or(!0, |fold| !(1 << fold));
        let weight = self.count(0, folds);
        self.visit(0, self.root, weight, folds, tau, emit)
    }

    fn count(&self, node: usize, folds: u8) -> f64 {
        let counts = self.nodes[node].counts;
        (0..FOLDS)
            .map(|fold| f64::from(counts[fold]) * f64::from(folds >> fold & 1))
            .sum()
    }

    fn visit(
        &self,
        at: usize,
        block: Block,
        weight: f64,
        folds: u8,
        tau: f64,
        emit: &mut impl FnMut(Block, f64),
    ) -> u64 {
        if weight <= 0.0 {
            return 0;
        }
        let (node, count) = (self.nodes[at], self.count(at, folds));
        let first = node.children as usize;
        let (mut shares, mut kept) = ([count; 4], 0);
        let forced = node.forced & folds != 0;
        if first > 0 {
            let counts = [0, 1, 2, 3].map(|q| self.count(first + q, folds));
            let noise = if forced { 0.0 } else { tau * count.sqrt() };
            for signs in SIGNS {
                let detail: f64 = (0..4).map(|q| signs[q] as f64 * counts[q]).sum();
                if detail.abs() > noise {
                    kept += 1;
                    (0..4).for_each(|q| shares[q] += signs[q] as f64 * detail);
                }
            }
        }
        if first == 0 || (kept == 0 && !forced) {
            emit(block, weight);
            return 0;
        }
        let shares = shares.map(|share| share.max(0.0));
        let scale = weight / shares.iter().sum::<f64>();
        for q in 0..4 {
            kept += self.visit(
                first + q,
                block.quarter(q),
                shares[q] * scale,
                folds,
                tau,
                emit,
            );
        }
        kept
    }
}
