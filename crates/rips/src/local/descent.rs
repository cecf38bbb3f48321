//! The discrete gradient with which the method of cocycles runs a reduction, when cycles are
//! wanted.
//!
//! An edge with an empty lune is critical. Any other edge is matched with the triangle that it
//! forms with the most central point of its lune. That point is found in the tree on demand, so the
//! matching is never stored whole.

use std::cell::Cell;
use std::collections::HashMap;

use persiwave_spatial::support::Tree;

use crate::edge::Edge;
use crate::lunes::centre_of_lune;
use crate::reduction::{Gradient, Role};

/// Each point has 2 to this power slots in the cache of roles.
const SLOT_BITS: u32 = 4;
/// 2³² over the golden ratio, which spreads near numbers over the slots.
const FIBONACCI_HASH: u32 = 0x9e37_79b9;

pub(super) struct Descent<'a> {
    tree: &'a Tree,
    critical: HashMap<[u32; 2], Role>,
    /// For each point, a cache of the roles of its edges, since long cycles pass over the same
    /// edges again and again.
    recent: Vec<[Cell<(u32, Role)>; 1 << SLOT_BITS]>,
}

impl<'a> Descent<'a> {
    pub(super) fn new(tree: &'a Tree) -> Self {
        let vacant = std::array::from_fn(|_| Cell::new((u32::MAX, Role::Death)));
        Self { tree, critical: HashMap::new(), recent: vec![vacant; tree.points.len()] }
    }

    pub(super) fn add_critical(&mut self, edge: Edge, role: Role) {
        self.critical.insert([edge.a, edge.b], role);
        self.slot(edge.a, edge.b).set((edge.b, role));
    }

    fn slot(&self, a: u32, b: u32) -> &Cell<(u32, Role)> {
        &self.recent[a as usize][(b.wrapping_mul(FIBONACCI_HASH) >> (32 - SLOT_BITS)) as usize]
    }
}

impl Gradient for Descent<'_> {
    fn time(&self, edge: &[u32]) -> Option<u64> {
        let (a, b) = (edge[0], edge[1]);
        (self.slot(a, b).get() != (b, Role::Death)).then(|| self.tree.points.key(a, b).to_bits())
    }

    fn role(&self, _: u64, edge: &[u32]) -> Role {
        let (a, b) = (edge[0], edge[1]);
        let slot = self.slot(a, b);
        if slot.get().0 != b {
            let apex = centre_of_lune(self.tree, Edge { key: self.tree.points.key(a, b), a, b });
            slot.set((b, apex.map_or_else(|| self.critical[&[a, b]], Role::Apex)));
        }
        slot.get().1
    }
}
