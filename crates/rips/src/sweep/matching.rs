//! The matching of simplices (a discrete gradient) that the sweep builds, and how it is looked up.
//!
//! A *cone* is a *base* simplex with a set of points that are adjacent to all of it. It stands for
//! the base joined with each clique of the set, the empty one included. The simplices whose last
//! edge is ab form one cone: its base is ab, and its set is the lune of ab (see `edge.rs`).
//!
//! If the set is empty, the base is unmatched, or *critical*. Otherwise pick an *apex* w in the
//! set, and match each clique of w's neighbours with that clique plus w. Any other clique has a
//! last vertex v that is not adjacent to w. It belongs to a child cone, whose base adds v, and
//! whose set is those neighbours of v that are adjacent to w or come before v. The children are
//! matched in the same way, so each edge has a tree of cones. `docs/rips.md` has a proof and an
//! example.
//!
//! An edge dominated by w, in the sense of edge collapse, takes one cone however large its lune.

use super::graph::Index;
use crate::reduction::{Gradient, Role};

/// A node of an edge's tree of cones; its set is not stored. All cones lie in one array in
/// preorder. That is also the filtration order, so a cone's index serves as its simplices' time.
#[derive(Clone, Copy)]
pub(super) struct Cone {
    /// The vertex that this cone's base adds to its parent's.
    pub(super) vertex: u32,
    /// The index just past the cone's last descendant.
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

    /// The same cone, moved `cones` positions later in the array.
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
            // `None` would be allowed for an edge that kills a class. But few edges do, so reading
            // the role would seldom repay its cache miss.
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
