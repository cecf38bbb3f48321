//! Where vertices flow down to, and where top cells flow up to.
//!
//! A basin is named by its critical cell's number in its list, plus 1.

use super::gradient::{Critical, Gradient};
use super::star::{Star, Step, WEIGHTS};
use crate::Error;
use crate::task::Task;

/// The basin of all that flows out of the array.
pub(super) const OUTSIDE: u32 = 0;

/// Follows flows from cell to cell, and remembers where they end.
#[derive(Debug)]
pub(super) struct Basins {
    /// Each cell's basin plus 1, by its first corner; 0 until that is known.
    known: Vec<u32>,
    path: Vec<u32>,
}

impl Basins {
    /// The basins of the two ends of each critical edge that is not `paired`.
    pub(super) fn of_ends<const N: usize>(
        gradient: &Gradient<N>,
        [minima, edges]: [&[Critical]; 2],
        paired: &[bool],
        task: Task<'_>,
    ) -> Result<Vec<[u32; 2]>, Error> {
        let lattice = &gradient.lattice;
        let next = |vertex: usize| {
            let step = gradient.star(vertex).step_to_coface(Star::<N>::CENTRE)?;
            Some(lattice.after(vertex, step))
        };
        Self::new(gradient, minima).of_each(edges, paired, task, next, |edge| {
            let vertex = edge.vertex as usize;
            [vertex, vertex.wrapping_add_signed(lattice.offsets[edge.place as usize])]
        })
    }

    /// The basins of the two top cells beside each critical wall that is not `paired`.
    pub(super) fn of_sides<const N: usize>(
        gradient: &Gradient<N>,
        [maxima, walls]: [&[Critical]; 2],
        paired: &[bool],
        task: Task<'_>,
    ) -> Result<Vec<[u32; 2]>, Error> {
        let lattice = &gradient.lattice;
        // Corner k of a top cell is forward along the axes whose bits k has. Its star sees the
        // cell reach back along those, and forward along the rest.
        let sum = |k: usize, term: &dyn Fn(usize) -> usize| -> usize {
            (0..N).filter(|axis| k >> axis & 1 == 1).map(term).sum()
        };
        let corners: [(usize, u32); 8] = std::array::from_fn(|k| {
            let place = sum(!k, &|axis| 2 * WEIGHTS[axis] as usize);
            (sum(k, &|axis| lattice.strides[axis]), place as u32)
        });
        let next = |cell: usize| {
            let mut owners = 0_u32;
            for (k, &(offset, place)) in corners[..1 << N].iter().enumerate() {
                owners |= u32::from(gradient.star(cell + offset).contains(place)) << k;
            }
            let &(offset, place) = corners.get(owners.trailing_zeros() as usize)?;
            let Step { axis, forward } = gradient.star(cell + offset).step_from_face(place)?;
            Some(lattice.after(cell, Step { axis, forward: !forward }))
        };
        let across: [usize; 27] = std::array::from_fn(|place| {
            let flat = (0..N).find(|&axis| super::star::reach(place as u32, axis) == 0);
            flat.map_or(0, |axis| lattice.strides[axis])
        });
        Self::new(gradient, maxima).of_each(walls, paired, task, next, |wall| {
            let corner = wall.vertex as usize - lattice.corners[wall.place as usize];
            [corner, corner - across[wall.place as usize]]
        })
    }

    fn new<const N: usize>(gradient: &Gradient<N>, sinks: &[Critical]) -> Self {
        let mut known = vec![0; gradient.lattice.vertices];
        for (basin, sink) in (OUTSIDE + 1..).zip(sinks) {
            known[sink.vertex as usize - gradient.lattice.corners[sink.place as usize]] = basin + 1;
        }
        Self { known, path: Vec::new() }
    }

    fn of_each(
        mut self,
        saddles: &[Critical],
        paired: &[bool],
        task: Task<'_>,
        next: impl Fn(usize) -> Option<usize>,
        starts: impl Fn(&Critical) -> [usize; 2],
    ) -> Result<Vec<[u32; 2]>, Error> {
        let mut basins = vec![[OUTSIDE; 2]; saddles.len()];
        for (number, saddle) in saddles.iter().enumerate() {
            task.check(number)?;
            if !paired[number] {
                let [a, b] = starts(saddle);
                basins[number] = [self.follow(a, &next), self.follow(b, &next)];
            }
        }
        Ok(basins)
    }

    /// Critical cells are known from the start, so a cell with no `next` is outside.
    #[inline(always)]
    fn follow(&mut self, mut cell: usize, next: impl Fn(usize) -> Option<usize>) -> u32 {
        let basin = loop {
            if let Some(basin) = self.known[cell].checked_sub(1) {
                break basin;
            }
            self.path.push(cell as u32);
            match next(cell) {
                Some(later) => cell = later,
                None => break OUTSIDE,
            }
        };
        for cell in self.path.drain(..) {
            self.known[cell as usize] = basin + 1;
        }
        basin
    }
}
