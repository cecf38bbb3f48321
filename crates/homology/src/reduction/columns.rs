//! Ways to hold the one column that is being reduced, which may grow long while stored ones stay
//! short.

use std::collections::BinaryHeap;

use persiwave_core::support::Field;

/// The column under reduction. Its pivot is its latest row.
///
/// A stored column is a slice of words: over Z/2 its rows, and over Z/p each row followed by its
/// coefficient.
pub trait Column {
    /// Adds `factor` times a stored column. The factor is not zero.
    fn add(&mut self, words: &[u32], factor: u32);

    /// Removes the pivot, and gives its row and coefficient. `None` if the column is zero.
    fn pop(&mut self) -> Option<(u32, u32)>;

    /// Moves what is left to `words`, divided by minus the coefficient that the `pivot` had. Adding
    /// c times those words to a column then stands for removing c times the pivot's row.
    #[inline]
    fn store(&mut self, _pivot: u32, words: &mut Vec<u32>) {
        words.extend(std::iter::from_fn(|| Some(self.pop()?.0)));
    }

    /// The memory that it holds.
    fn bytes(&self) -> usize;
}

/// A column over Z/2 whose rows are numbered in filtration order.
///
/// It is a tree of 64-bit words, in which a bit says that the word below it is not zero (Bauer,
/// Kerber, Reininghaus and Wagner, 2017).
#[derive(Debug)]
pub struct BitTree {
    /// From the rows' own bits up to a single word.
    tiers: Vec<Vec<u64>>,
}

impl BitTree {
    /// The zero column with so many rows.
    pub fn new(rows: usize) -> Self {
        let mut tiers = vec![vec![0; rows / 64 + 1]];
        while let words @ 2.. = tiers[tiers.len() - 1].len() {
            tiers.push(vec![0; words.div_ceil(64)]);
        }
        Self { tiers }
    }

    /// Adds 1 in a row.
    #[inline]
    pub fn flip(&mut self, row: u32) {
        let mut at = row as usize;
        for tier in &mut self.tiers {
            let (word, bit) = (&mut tier[at / 64], 1 << (at % 64));
            *word ^= bit;
            if *word & !bit != 0 {
                break;
            }
            at /= 64;
        }
    }
}

impl Column for BitTree {
    #[inline]
    fn add(&mut self, rows: &[u32], _: u32) {
        rows.iter().for_each(|&row| self.flip(row));
    }

    #[inline]
    fn pop(&mut self) -> Option<(u32, u32)> {
        let descend =
            |at: usize, tier: &Vec<u64>| Some(at * 64 + tier[at].checked_ilog2()? as usize);
        let row = self.tiers.iter().rev().try_fold(0, descend)? as u32;
        self.flip(row);
        Some((row, 1))
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.tiers[0][..])
    }
}

/// A column over Z/2 whose rows are ordered by a key and then by number, so that they need never be
/// sorted.
#[derive(Debug)]
pub struct Heap<K> {
    /// Keys in the high halves and rows in the low. A row that is there twice is not in the column.
    entries: BinaryHeap<u128>,
    key: K,
}

impl<K: Fn(u32) -> Option<u64>> Heap<K> {
    /// A row with no key is left out of the matrix. That changes no pair if the row's cell kills a
    /// class of the dimension below (Bauer, Kerber and Reininghaus, 2014).
    pub fn new(key: K) -> Self {
        Self { entries: BinaryHeap::new(), key }
    }
}

impl<K: Fn(u32) -> Option<u64>> Column for Heap<K> {
    #[inline(always)]
    fn add(&mut self, rows: &[u32], _: u32) {
        for &row in rows {
            if let Some(key) = (self.key)(row) {
                self.entries.push(u128::from(key) << 64 | u128::from(row));
            }
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<(u32, u32)> {
        loop {
            let latest = self.entries.pop()?;
            if self.entries.peek() != Some(&latest) {
                return Some((latest as u32, 1));
            }
            self.entries.pop();
        }
    }

    fn bytes(&self) -> usize {
        size_of::<u128>() * self.entries.len()
    }
}

/// A column over Z/p whose rows are numbered in filtration order.
#[derive(Debug)]
pub(crate) struct Modular {
    field: Field,
    /// The rows whose coefficient is not zero.
    support: BitTree,
    coefficients: Vec<u32>,
}

impl Modular {
    pub(crate) fn new(rows: usize, field: Field) -> Self {
        Self { field, support: BitTree::new(rows), coefficients: vec![0; rows] }
    }
}

impl Column for Modular {
    #[inline]
    fn add(&mut self, words: &[u32], factor: u32) {
        for &[row, coefficient] in words.as_chunks().0 {
            let before = self.coefficients[row as usize];
            let sum = self.field.add(before, self.field.multiply(coefficient, factor));
            self.coefficients[row as usize] = sum;
            if (before == 0) != (sum == 0) {
                self.support.flip(row);
            }
        }
    }

    #[inline]
    fn pop(&mut self) -> Option<(u32, u32)> {
        let (row, _) = self.support.pop()?;
        Some((row, std::mem::take(&mut self.coefficients[row as usize])))
    }

    fn store(&mut self, pivot: u32, words: &mut Vec<u32>) {
        let factor = self.field.signed(self.field.inverse(pivot), 1);
        while let Some((row, coefficient)) = self.pop() {
            words.extend([row, self.field.multiply(coefficient, factor)]);
        }
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.coefficients[..])
    }
}
