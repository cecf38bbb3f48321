//! The column under reduction.

/// A set of rows, as a tree of words in which a bit says that the word below it is not empty
/// (Bauer, Kerber, Reininghaus and Wagner, 2017).
#[derive(Debug)]
pub(super) struct Column {
    /// From the rows' own bits up to a single word.
    tiers: Vec<Vec<u64>>,
}

impl Column {
    pub(super) fn new(rows: usize) -> Self {
        let mut tiers = vec![vec![0; rows / 64 + 1]];
        while let words @ 2.. = tiers[tiers.len() - 1].len() {
            tiers.push(vec![0; words.div_ceil(64)]);
        }
        Self { tiers }
    }

    /// Adds a row, modulo 2.
    #[inline]
    pub(super) fn flip(&mut self, row: u32) {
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

    /// Removes the last row.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<u32> {
        let descend =
            |at: usize, tier: &Vec<u64>| Some(at * 64 + tier[at].checked_ilog2()? as usize);
        let row = self.tiers.iter().rev().try_fold(0, descend)? as u32;
        self.flip(row);
        Some(row)
    }
}
