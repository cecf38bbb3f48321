//! Closes a chain of edges into a cycle through the spanning forest.
//!
//! The reduction drops the forest's edges. A cycle is determined by its other edges, so they can
//! be put back.

use std::collections::BTreeMap;

use crate::field::Field;
use crate::forest::Forest;

pub(crate) struct RootedForest {
    /// A root is its own parent.
    parent: Vec<u32>,
    depth: Vec<u32>,
}

impl RootedForest {
    pub(crate) fn new(forest: &Forest) -> Self {
        let n = forest.points();
        let mut neighbours = vec![Vec::new(); n];
        for edge in &forest.edges {
            neighbours[edge.a as usize].push(edge.b);
            neighbours[edge.b as usize].push(edge.a);
        }
        let mut rooted = Self {
            parent: (0..n as u32).collect(),
            depth: vec![0; n],
        };
        for root in 0..n as u32 {
            let mut waiting = Vec::from_iter((rooted.depth[root as usize] == 0).then_some(root));
            while let Some(v) = waiting.pop() {
                let above = rooted.parent[v as usize];
                for &child in neighbours[v as usize].iter().filter(|&&u| u != above) {
                    rooted.parent[child as usize] = v;
                    rooted.depth[child as usize] = rooted.depth[v as usize] + 1;
                    waiting.push(child);
                }
            }
        }
        rooted
    }

    /// Takes and returns `(from, to, coefficient)` terms.
    pub(crate) fn close(
        &self,
        chain: impl Iterator<Item = (u32, u32, u32)>,
        field: Field,
    ) -> Vec<(u32, u32, u32)> {
        let mut cycle: Vec<_> = chain
            .filter(|&(u, v, _)| self.parent[u as usize] != v && self.parent[v as usize] != u)
            .collect();
        let mut boundary = BTreeMap::<(u32, u32), u32>::new();
        let add_edge = |boundary: &mut BTreeMap<(u32, u32), u32>, v: u32, amount: u32| {
            let entry = boundary.entry((self.depth[v as usize], v)).or_default();
            *entry = field.add(*entry, amount);
        };
        for &(from, to, coefficient) in &cycle {
            add_edge(&mut boundary, to, coefficient);
            add_edge(&mut boundary, from, field.signed(coefficient, 1));
        }
        while let Some(((_, v), excess)) = boundary.pop_last() {
            if excess != 0 {
                cycle.push((v, self.parent[v as usize], excess));
                add_edge(&mut boundary, self.parent[v as usize], excess);
            }
        }
        cycle
    }
}
