//! Compact storage for the chains of `tunnels.rs`: sums of critical edges, modulo 2. An edge is
//! named by its row in the boundary matrix.

use crate::Error;
use crate::task::Task;

/// A handle to a sum of rows. It encodes zero or a single row itself, and otherwise points to a
/// list in [`Chains`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Chain(u32);

impl Chain {
    /// Stands for a chain that has not been found yet.
    pub(super) const UNKNOWN: Self = Self(0);
    pub(super) const ZERO: Self = Self(1);
    const FIRST_ROW: u32 = 2;

    pub(super) fn row(row: u32) -> Self {
        Self(Self::FIRST_ROW + row)
    }
}

/// Holds chains end to end, within the memory budget.
#[derive(Debug)]
pub(super) struct Chains<'a> {
    /// The number of the first chain that is a list.
    first_list: u32,
    /// Each list's length, and then its rows.
    words: Vec<u32>,
    task: Task<'a>,
    /// The bytes that the rest of the work holds.
    held: usize,
}

impl<'a> Chains<'a> {
    pub(super) fn new(rows: usize, task: Task<'a>, held: usize) -> Self {
        Self { first_list: Chain::row(rows as u32).0, words: Vec::new(), task, held }
    }

    /// The number of 32-bit words that the lists take.
    pub(super) fn size(&self) -> usize {
        self.words.len()
    }

    pub(super) fn store(&mut self, rows: &[u32]) -> Result<Chain, Error> {
        match *rows {
            [] => Ok(Chain::ZERO),
            [row] => Ok(Chain::row(row)),
            _ => {
                let (start, end) = (self.words.len(), self.words.len() + 1 + rows.len());
                if end > self.words.capacity() {
                    let capacity = end + end / 4;
                    self.task.require(self.held + capacity * size_of::<u32>())?;
                    self.words.reserve_exact(capacity - start);
                }
                self.words.push(rows.len() as u32);
                self.words.extend_from_slice(rows);
                let number = u32::try_from(self.first_list as usize + start);
                number.map(Chain).map_err(|_| Error::TooLarge)
            }
        }
    }

    #[inline]
    pub(super) fn for_each_row(&self, chain: Chain, mut visit: impl FnMut(u32)) {
        debug_assert_ne!(chain, Chain::UNKNOWN);
        if let Some(start) = chain.0.checked_sub(self.first_list) {
            let list = &self.words[start as usize..];
            list[1..=list[0] as usize].iter().copied().for_each(visit);
        } else if let Some(row) = chain.0.checked_sub(Chain::FIRST_ROW) {
            visit(row);
        }
    }
}
