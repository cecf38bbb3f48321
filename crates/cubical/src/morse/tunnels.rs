//! H1 of a volume, whose classes are called tunnels.
//!
//! The boundary of each unpaired critical square is carried along the matching until it is a sum of
//! critical edges. These sums are the columns of a matrix, which the crate `homology` reduces.

use persiwave_homology::support::{BitTree, Reduction};

use super::chains::{Chain, Chains};
use super::gradient::{Critical, Gradient};
use super::star::{Star, Step, WEIGHTS, reach};
use crate::Error;
use crate::task::Task;

/// An edge's number is that of its first vertex times 3, plus its axis.
type Edge = usize;

/// A limit on the work, per vertex. Past it the attempt is given up, and the caller starts again
/// with the ties shuffled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    /// The words of storage for the chains that the boundaries need.
    words: usize,
    /// The column additions of the reduction.
    additions: usize,
}

impl Allowance {
    /// A few times what noise needs, which is far more than smooth values do.
    pub(super) const USUAL: Self = Self { words: 3, additions: 6 };
    pub(super) const UNLIMITED: Self = Self { words: usize::MAX, additions: usize::MAX };
}

/// Critical cells, and the numbers of those that are still unpaired, in the order of the
/// filtration.
#[derive(Clone, Copy, Debug)]
pub(super) struct Unpaired<'a> {
    pub(super) cells: &'a [Critical],
    pub(super) order: &'a [u32],
}

/// Pairs every unpaired edge with a square, and calls `found` on each pair. Returns `None` if that
/// takes more work than `allowance`. `held` is the memory in use, without the chains'.
///
/// An edge that joins two components is never the last of a cycle, so it needs no row. A square
/// that starts a void would reduce to zero, so it needs no column.
pub(super) fn pair<const N: usize>(
    gradient: &Gradient<N>,
    [edges, squares]: [Unpaired<'_>; 2],
    task: Task<'_>,
    held: usize,
    allowance: Allowance,
    mut found: impl FnMut(&Critical, &Critical),
) -> Result<Option<()>, Error> {
    assert_eq!(edges.order.len(), squares.order.len(), "no tunnel outlasts the full array");
    let mut chains = Chains::new(edges.order.len(), task, held);
    let [words, additions] = [allowance.words, allowance.additions]
        .map(|each| each.saturating_mul(gradient.lattice.vertices));
    let Some(boundaries) =
        Flow::new(gradient, edges).boundaries(squares, &mut chains, words, task)?
    else {
        return Ok(None);
    };
    let budget = task.budget(held + size_of::<u32>() * chains.size());
    let mut reduction = Reduction::new(edges.order.len(), BitTree::new(edges.order.len()), budget);
    for (columns, &square) in squares.order.iter().enumerate() {
        chains.for_each_row(boundaries[square as usize], |row| reduction.column.flip(row));
        let pivot = reduction.reduce()?.expect("a square that starts no void kills a tunnel");
        if columns + reduction.additions() >= additions {
            return Ok(None);
        }
        found(&edges.cells[edges.order[pivot as usize] as usize], &squares.cells[square as usize]);
    }
    Ok(Some(()))
}

/// The *flow* of the gradient on edges. An edge that is matched with a square is replaced by the
/// square's other three sides, again and again, until only critical edges are left. The sum of
/// their rows is the edge's *image*.
struct Flow<'a, const N: usize> {
    gradient: &'a Gradient<N>,
    /// The image of each edge, once it is known.
    images: Vec<Chain>,
    /// The edges whose images are being found, each waiting for those after it.
    pending: Vec<(Edge, [Edge; 3])>,
    rows: Vec<u32>,
}

impl<'a, const N: usize> Flow<'a, N> {
    fn new(gradient: &'a Gradient<N>, edges: Unpaired<'_>) -> Self {
        let mut images = vec![Chain::UNKNOWN; 3 * gradient.lattice.vertices];
        for (row, &number) in (0..).zip(edges.order) {
            let Critical { vertex, place, .. } = edges.cells[number as usize];
            let axis = (0..N).find(|&axis| reach(place, axis) != 0).expect("an edge has an axis");
            let first = vertex as usize - gradient.lattice.corners[place as usize];
            images[3 * first + axis] = Chain::row(row);
        }
        Self { gradient, images, pending: Vec::new(), rows: Vec::new() }
    }

    /// The boundary of each unpaired square as a sum of rows, indexed by the square's number.
    /// Working in that order keeps the data in the cache. `None` if the chains outgrow `words`.
    fn boundaries(
        mut self,
        squares: Unpaired<'_>,
        chains: &mut Chains<'_>,
        words: usize,
        task: Task<'_>,
    ) -> Result<Option<Vec<Chain>>, Error> {
        let lattice = &self.gradient.lattice;
        let mut boundaries = vec![Chain::ZERO; squares.cells.len()];
        squares.order.iter().for_each(|&number| boundaries[number as usize] = Chain::UNKNOWN);
        let mut steps = 0;
        for (boundary, square) in boundaries.iter_mut().zip(squares.cells) {
            if *boundary == Chain::ZERO {
                continue;
            }
            let [a, b] = match (reach(square.place, 0), reach(square.place, 1)) {
                (0, _) => [1, 2],
                (_, 0) => [0, 2],
                _ => [0, 1],
            };
            let first = square.vertex as usize - lattice.corners[square.place as usize];
            let (past_a, past_b) = (first + lattice.strides[a], first + lattice.strides[b]);
            let sides = [3 * first + a, 3 * first + b, 3 * past_b + a, 3 * past_a + b];
            for side in sides {
                self.start(side);
                while let Some(&(edge, others)) = self.pending.last() {
                    steps += 1;
                    task.check(steps)?;
                    if chains.size() > words {
                        return Ok(None);
                    }
                    if !others.into_iter().any(|other| self.start(other)) {
                        self.images[edge] = self.sum(others, chains)?;
                        self.pending.pop();
                    }
                }
            }
            *boundary = self.sum(sides, chains)?;
        }
        Ok(Some(boundaries))
    }

    /// Begins to find an edge's image. Returns true if the edge was pushed on `pending`, and false
    /// if its image is known.
    #[inline(always)]
    fn start(&mut self, edge: Edge) -> bool {
        if self.images[edge] != Chain::UNKNOWN {
            return false;
        }
        let others = self.rest_of_square(edge);
        match others {
            Some(others) => self.pending.push((edge, others)),
            None => self.images[edge] = Chain::ZERO,
        }
        others.is_some()
    }

    /// The other sides of the square with which an edge is matched, if it is.
    #[inline(always)]
    fn rest_of_square(&self, edge: Edge) -> Option<[Edge; 3]> {
        let lattice = &self.gradient.lattice;
        let (first, axis) = (edge / 3, edge % 3);
        let forward = Star::<N>::CENTRE + WEIGHTS[axis];
        let is_back = !self.gradient.star(first).contains(forward);
        let owner = first + usize::from(is_back) * lattice.strides[axis];
        let place = forward - u32::from(is_back) * 2 * WEIGHTS[axis];
        let step = Step::at::<N>(self.gradient.star(owner).turn_to_coface(place))?;
        let opposite = first.wrapping_add_signed(lattice.offset(step));
        let corner = first.min(opposite);
        let far = corner + lattice.strides[axis];
        Some([3 * opposite + axis, 3 * corner + step.axis, 3 * far + step.axis])
    }

    fn sum<const K: usize>(
        &mut self,
        edges: [Edge; K],
        chains: &mut Chains<'_>,
    ) -> Result<Chain, Error> {
        let mut terms = edges.map(|edge| self.images[edge]);
        // Most sums are one of their terms, which need not be stored again.
        for i in 1..K {
            for j in 0..i {
                if terms[i] == terms[j] {
                    (terms[i], terms[j]) = (Chain::ZERO, Chain::ZERO);
                }
            }
        }
        let mut left = terms.into_iter().filter(|&term| term != Chain::ZERO);
        if let (only, None) = (left.next(), left.next()) {
            return Ok(only.unwrap_or(Chain::ZERO));
        }
        self.rows.clear();
        terms.into_iter().for_each(|term| chains.for_each_row(term, |row| self.rows.push(row)));
        self.rows.sort_unstable();
        let mut kept = 0;
        for at in 0..self.rows.len() {
            if kept > 0 && self.rows[kept - 1] == self.rows[at] {
                kept -= 1;
            } else {
                self.rows[kept] = self.rows[at];
                kept += 1;
            }
        }
        chains.store(&self.rows[..kept])
    }
}
