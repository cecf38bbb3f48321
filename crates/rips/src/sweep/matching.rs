//! The sweep's gradient, stored as a tree of cones for each edge.
//!
//! The simplices whose last edge is ab are ab joined with the cliques of its lune. Pick an apex w
//! in the lune: adding or removing w matches all cliques of w's neighbours with each other. Any
//! other clique has a last vertex v that is not w's neighbour, and is v joined with a clique among
//! v's earlier neighbours, where the same is done again. So each [`Cone`] stands for a base simplex
//! and a set of points adjacent to all of it. Where the set is empty, the base is critical.
//!
//! An edge dominated by w, in the sense of edge collapse, takes one cone however large its lune.

use super::graph::Index;
use crate::reduction::{Gradient, Role};

/// Cones are kept in preorder, which is also the order of the filtration.
#[derive(Clone, Copy)]
pub(super) struct Cone {
    /// The vertex that this cone's base adds to its parent's.
    pub(super) vertex: u32,
    /// Just past the last descendant.
    pub(super) end: u32,
    role: u32,
}

impl Cone {
    /// Vertices and classes are numbered below this, to leave a bit for the kind of role.
    pub(super) const LIMIT: usize = (1 << 31) - 1;
    const BIRTH: u32 = 1 << 31;

    #[inline(always)]
    pub(super) fn new(vertex: u32, role: Role, end: u32) -> Self {
        let role = match role {
            Role::Apex(apex) => apex,
            Role::Birth(class) => Self::BIRTH | class,
            Role::Death => u32::MAX,
        };
        Self { vertex, end, role }
    }

    /// The same cone with so many more ahead of it.
    #[inline(always)]
    pub(super) fn after(self, cones: u32) -> Self {
        Self { end: self.end + cones, ..self }
    }

    #[inline(always)]
    fn role(self) -> Role {
        match self.role {
            u32::MAX => Role::Death,
            class if class & Self::BIRTH != 0 => Role::Birth(class ^ Self::BIRTH),
            apex => Role::Apex(apex),
        }
    }
}

pub(super) struct Matching<'a, I> {
    pub(super) index: &'a I,
    pub(super) cones: &'a [Cone],
}

impl<I: Index> Gradient for Matching<'_, I> {
    #[inline(always)]
    fn time(&self, simplex: &[u32]) -> Option<u64> {
        if let &[a, b] = simplex {
            // Few edges kill a class, so a look at the role would seldom repay its cache miss.
            return Some(u64::from(self.index.get(a, b)));
        }
        let mut at = 0;
        for (i, &a) in simplex.iter().enumerate() {
            for &b in &simplex[i + 1..] {
                at = at.max(self.index.get(a, b) as usize);
            }
        }
        for _ in 2..simplex.len() {
            let (parent, mut child) = (at, at + 1);
            while child < self.cones[parent].end as usize {
                if simplex.contains(&self.cones[child].vertex) {
                    at = child;
                }
                child = self.cones[child].end as usize;
            }
            if at == parent {
                break;
            }
        }
        match self.cones[at].role() {
            Role::Apex(apex) if simplex.contains(&apex) => None,
            Role::Death => None,
            _ => Some(at as u64),
        }
    }

    #[inline]
    fn role(&self, time: u64, _: &[u32]) -> Role {
        self.cones[time as usize].role()
    }
}
