//! The reduction of a boundary matrix: earlier columns are added to a column until no other has its
//! pivot. The pivot's cell then starts the class that the column's cell kills.
//!
//! The matrix is never held. The caller loads one column at a time, so it can leave out the columns
//! that are known to become zero, and make the others as they are needed.

mod columns;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use columns::{BitTree, Heap};
pub(crate) use columns::{Column, Modular};
use persiwave_core::{Error, Monitor};

/// The monitor is asked once in this many entries that are added.
const STRIDE: usize = 1 << 16;

/// The limits of a reduction, and the words of the error that it gives when it meets them.
#[derive(Clone, Copy, Debug)]
pub struct Budget<'a> {
    /// Cancellation and the memory budget.
    pub monitor: &'a Monitor,
    /// The bytes that the caller holds meanwhile.
    pub held: usize,
    /// What needs the memory.
    pub task: &'static str,
    /// What the user can do about it.
    pub cure: &'static str,
}

impl Budget<'_> {
    /// Fails if the work was cancelled, or if so many bytes more than are held exceed the budget.
    pub(crate) fn check(&self, bytes: usize) -> Result<(), Error> {
        self.monitor.require(self.held as f64 + bytes as f64, self.task, self.cure)?;
        self.monitor.check()
    }
}

/// The reduced column that has a row as its pivot.
#[derive(Clone, Copy, Debug)]
enum Slot {
    Free,
    /// A boundary of three rows that needed no reduction. These are the other two.
    Apparent([u32; 2]),
    /// The column without its pivot is `words[start..start + length]`, and its number is the word
    /// before those.
    Stored {
        start: u32,
        length: u32,
    },
}

/// A column that lost its pivot to an earlier one, and must be reduced further.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Displaced {
    rank: u128,
    pivot: u32,
    start: u32,
    length: u32,
}

/// A reduction in progress.
#[derive(Debug)]
pub struct Reduction<'a, C> {
    /// The column to reduce next, which the caller fills.
    pub column: C,
    slots: Vec<Slot>,
    words: Vec<u32>,
    displaced: BinaryHeap<Reverse<Displaced>>,
    budget: Budget<'a>,
    additions: usize,
    steps: usize,
}

impl<'a, C: Column> Reduction<'a, C> {
    /// No column has been reduced yet. `column` is zero.
    pub fn new(rows: usize, column: C, budget: Budget<'a>) -> Self {
        let (slots, words, displaced) = (vec![Slot::Free; rows], Vec::new(), BinaryHeap::new());
        Self { column, slots, words, displaced, budget, additions: 0, steps: 0 }
    }

    /// Reduces the loaded column, which comes after all so far. Returns its pivot, or `None` if it
    /// became zero.
    #[inline]
    pub fn reduce(&mut self) -> Result<Option<u32>, Error> {
        self.reduce_by(0, |_, _| None)
    }

    /// How often one column was added to another.
    pub fn additions(&self) -> usize {
        self.additions
    }

    /// Whether no column has this pivot.
    #[inline]
    pub fn is_free(&self, row: u32) -> bool {
        matches!(self.slots[row as usize], Slot::Free)
    }

    /// The reduced column with this pivot, as [`Column::store`] left it.
    pub(crate) fn stored(&self, pivot: u32) -> &[u32] {
        match &self.slots[pivot as usize] {
            Slot::Free => &[],
            Slot::Apparent(rows) => rows,
            &Slot::Stored { start, length } => &self.words[start as usize..][..length as usize],
        }
    }

    /// `rank_if_later` is given the words and the start of the column that has the pivot. If it
    /// gives a rank, that column comes later and must not be added.
    #[inline(always)]
    fn reduce_by(
        &mut self,
        number: u32,
        rank_if_later: impl Fn(&[u32], usize) -> Option<u128>,
    ) -> Result<Option<u32>, Error> {
        let (pivot, coefficient) = loop {
            let Some((pivot, coefficient)) = self.column.pop() else { return Ok(None) };
            let addend = match &self.slots[pivot as usize] {
                Slot::Free => break (pivot, coefficient),
                Slot::Apparent(rows) => rows,
                &Slot::Stored { start, length } => {
                    if let Some(rank) = rank_if_later(&self.words, start as usize) {
                        self.displaced.push(Reverse(Displaced { rank, pivot, start, length }));
                        break (pivot, coefficient);
                    }
                    &self.words[start as usize..][..length as usize]
                }
            };
            self.column.add(addend, coefficient);
            self.additions += 1;
            self.count_steps(addend.len())?;
        };
        self.words.push(number);
        let start = self.words.len();
        self.column.store(coefficient, &mut self.words);
        let length = self.words.len() - start;
        self.slots[pivot as usize] = Slot::Stored { start: start as u32, length: length as u32 };
        self.count_steps(length)?;
        Ok(Some(pivot))
    }

    #[inline(always)]
    fn count_steps(&mut self, entries: usize) -> Result<(), Error> {
        self.steps += entries + 1;
        if self.steps < STRIDE { Ok(()) } else { self.check() }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Error> {
        self.steps = 0;
        // Starts are 32 bits wide, which caps the words at 16 GB whatever the budget. Fewer than
        // a stride of them are stored between two checks.
        if self.words.len() > u32::MAX as usize - STRIDE {
            let Budget { monitor, task, cure, .. } = self.budget;
            let capped = monitor.clone().with_max_memory(4 * (u64::from(u32::MAX) - STRIDE as u64));
            capped.require(4.0 * self.words.len() as f64, task, cure)?;
        }
        let stored = size_of_val(&self.slots[..]) + size_of_val(&self.words[..]);
        self.budget.check(stored + self.column.bytes())
    }
}

/// Over Z/2 and with unsorted rows, the columns need not be sorted either.
///
/// The pairs do not depend on the order of the work, so long as only earlier columns are added to
/// later ones. So columns can be taken in the order of memory. One that has taken an earlier
/// column's pivot gives it up, and is reduced further afterwards (Morozov and Nigmetov, 2020).
impl<K: Fn(u32) -> Option<u64>> Reduction<'_, Heap<K>> {
    /// Records a boundary that comes before all that will be reduced, if its pivot is free.
    #[inline]
    pub fn pair_apparent(&mut self, pivot: u32, others: [u32; 2]) -> bool {
        let is_free = self.is_free(pivot);
        if is_free {
            self.slots[pivot as usize] = Slot::Apparent(others);
        }
        is_free
    }

    /// Reduces column `number`, with these rows, out of turn. `rank` gives the filtration order of
    /// the columns. The pivot is final unless [`finish`](Self::finish) reports another.
    #[inline]
    pub fn reduce_early(
        &mut self,
        number: u32,
        rows: &[u32],
        rank: impl Fn(u32) -> u128,
    ) -> Result<Option<u32>, Error> {
        self.column.add(rows, 1);
        let own = rank(number);
        self.reduce_by(number, |words, start| Some(rank(words[start - 1])).filter(|&r| r > own))
    }

    /// Reduces the columns that lost their pivots, and tells `moved` of each column's new one.
    pub fn finish(
        &mut self,
        rank: impl Fn(u32) -> u128 + Copy,
        mut moved: impl FnMut(u32, Option<u32>),
    ) -> Result<(), Error> {
        while let Some(Reverse(Displaced { pivot, start, length, .. })) = self.displaced.pop() {
            let number = self.words[start as usize - 1];
            self.column.add(&self.words[start as usize..][..length as usize], 1);
            moved(number, self.reduce_early(number, &[pivot], rank)?);
        }
        Ok(())
    }
}
