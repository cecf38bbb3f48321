//! The half-edge structure in which the plane triangulation is built.
//!
//! A half-edge is called a *side*, and `side ^ 1` is its reverse. Each part of the divide and
//! conquer owns one slice of the array of sides, so threads need no locks and merging copies
//! nothing.

use super::Vertex;

/// A plane graph has fewer than three edges for each vertex, so a part never runs out of sides.
pub(super) const SIDES_PER_POINT: usize = 6;

/// One direction of an edge, with its face on the left.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Side {
    /// The vertex at which it starts.
    pub from: u32,
    /// The next side round its face.
    pub next: u32,
    /// The side before it.
    pub previous: u32,
}

/// The free list of unused edges, whose even sides are linked through `next`. It is never empty.
#[derive(Clone, Copy)]
pub(super) struct Spare {
    first: u32,
    last: u32,
}

/// The graph of one part. Its vertices and sides have their indices in the whole triangulation.
pub(super) struct Graph<'a> {
    vertices: &'a [Vertex],
    sides: &'a mut [Side],
    first_vertex: u32,
    first_side: u32,
    pub(super) spare: Spare,
}

impl<'a> Graph<'a> {
    pub(super) fn empty(vertices: &'a [Vertex], sides: &'a mut [Side], first: u32) -> Self {
        let first_side = SIDES_PER_POINT as u32 * first;
        let spare = Spare { first: first_side, last: first_side + sides.len() as u32 - 2 };
        for (side, next) in sides.iter_mut().zip(first_side + 2..).step_by(2) {
            side.next = next;
        }
        Self { vertices, sides, first_vertex: first, first_side, spare }
    }

    /// Views two graphs that are adjacent in memory as one, and joins their free lists.
    pub(super) fn joined(
        vertices: &'a [Vertex],
        sides: &'a mut [Side],
        first: u32,
        [early, late]: [Spare; 2],
    ) -> Self {
        let first_side = SIDES_PER_POINT as u32 * first;
        sides[(early.last - first_side) as usize].next = late.first;
        let spare = Spare { first: early.first, last: late.last };
        Self { vertices, sides, first_vertex: first, first_side, spare }
    }

    pub(super) fn vertices(&self) -> std::ops::Range<u32> {
        self.first_vertex..self.first_vertex + self.vertices.len() as u32
    }

    #[inline(always)]
    pub(super) fn side(&self, side: u32) -> &Side {
        &self.sides[(side - self.first_side) as usize]
    }

    #[inline(always)]
    fn side_mut(&mut self, side: u32) -> &mut Side {
        &mut self.sides[(side - self.first_side) as usize]
    }

    #[inline(always)]
    pub(super) fn start(&self, side: u32) -> [f64; 2] {
        self.vertices[(self.side(side).from - self.first_vertex) as usize].at
    }

    #[inline(always)]
    pub(super) fn end(&self, side: u32) -> [f64; 2] {
        self.start(side ^ 1)
    }

    #[inline(always)]
    fn take_spare(&mut self) -> u32 {
        let side = self.spare.first;
        debug_assert_ne!(side, self.spare.last);
        self.spare.first = self.side(side).next;
        side
    }

    #[inline(always)]
    pub(super) fn link(&mut self, side: u32, next: u32) {
        self.side_mut(side).next = next;
        self.side_mut(next).previous = side;
    }

    /// Adds an edge that is linked to no other, and returns its side that starts at `from`.
    pub(super) fn add(&mut self, from: u32, to: u32) -> u32 {
        let side = self.take_spare();
        *self.side_mut(side) = Side { from, next: side ^ 1, previous: side ^ 1 };
        *self.side_mut(side ^ 1) = Side { from: to, next: side, previous: side };
        side
    }

    /// Adds an edge from the end of `before` to the start of `after`, and returns that side of it.
    #[inline(always)]
    pub(super) fn connect(&mut self, before: u32, after: u32) -> u32 {
        let side = self.take_spare();
        let (next, &Side { from: to, previous, .. }) = (self.side(before).next, self.side(after));
        let from = self.side(next).from;
        *self.side_mut(side) = Side { from, next: after, previous: before };
        *self.side_mut(side ^ 1) = Side { from: to, next, previous };
        self.side_mut(before).next = side;
        self.side_mut(after).previous = side;
        self.side_mut(previous).next = side ^ 1;
        self.side_mut(next).previous = side ^ 1;
        side
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, side: u32) {
        let (there, back) = (*self.side(side), *self.side(side ^ 1));
        self.link(there.previous, back.next);
        self.link(back.previous, there.next);
        self.side_mut(side & !1).next = self.spare.first;
        self.spare.first = side & !1;
    }
}

/// Compacts `sides` by moving the last edges into the unused slots. Returns the new index of the
/// side `watched`.
pub(super) fn close_gaps(sides: &mut Vec<Side>, spare: Spare, mut watched: u32) -> u32 {
    let next = |&side: &u32| (side != spare.last).then(|| sides[side as usize].next);
    let mut gaps: Vec<u32> = std::iter::successors(Some(spare.first), next).collect();
    gaps.sort_unstable();
    for &gap in gaps.iter().rev() {
        let last = sides.len() as u32 - 2;
        if gap != last {
            let renumbered = |side: u32| if side & !1 == last { gap | (side & 1) } else { side };
            for side in [last, last + 1] {
                let Side { from, next, previous } = sides[side as usize];
                let [side, next, previous] = [side, next, previous].map(renumbered);
                sides[side as usize] = Side { from, next, previous };
                sides[next as usize].previous = side;
                sides[previous as usize].next = side;
            }
            watched = renumbered(watched);
        }
        sides.truncate(last as usize);
    }
    watched
}
