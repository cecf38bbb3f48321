//! One matrix's reduction, with clearing, and the chains that it leaves behind.

use bitvec::slice::BitSlice;
use persiwave_core::Error;
use persiwave_core::support::Field;

use crate::matrix::Matrix;
use crate::reduction::{Budget, Column, Modular, Reduction};

/// The reduced matrix R = DV of a matrix D, where V records which columns were added to which.
///
/// V needs no code of its own. An identity matrix is stacked on D as rows that come before all of
/// D's, so that each column carries its record along. A column whose part in D becomes zero then
/// has its own row of the identity as its pivot, which no other column can have.
pub(crate) struct Reduced<'a> {
    /// Each column that was not cleared, with its pivot among the rows of D, if it has one.
    pub(crate) pivots: Vec<(usize, Option<usize>)>,
    reduction: Reduction<'a, Modular>,
    /// The rows of the identity: one for each column, or none if V is not kept.
    offset: u32,
    field: Field,
}

impl<'a> Reduced<'a> {
    /// Skips the `cleared` columns, which are known to become zero.
    pub(crate) fn new(
        matrix: &Matrix,
        cleared: &BitSlice,
        keeps_v: bool,
        field: Field,
        budget: Budget<'a>,
    ) -> Result<Self, Error> {
        let offset = if keeps_v { matrix.columns() as u32 } else { 0 };
        let rows = offset as usize + matrix.rows;
        let mut reduction = Reduction::new(rows, Modular::new(rows, field), budget);
        let mut pivots = Vec::new();
        for column in cleared.iter_zeros() {
            if keeps_v {
                reduction.column.add(&[column as u32, 1], 1);
            }
            for &[row, coefficient] in matrix.column(column) {
                reduction.column.add(&[offset + row, coefficient], 1);
            }
            let pivot = reduction.reduce()?.and_then(|row| row.checked_sub(offset));
            pivots.push((column, pivot.map(|row| row as usize)));
        }
        Ok(Self { pivots, reduction, offset, field })
    }

    /// The column of R with this pivot, up to a factor.
    pub(crate) fn r(&self, pivot: usize) -> Vec<(usize, u32)> {
        let entries = self.entries(self.offset + pivot as u32);
        entries.filter_map(|(row, c)| Some((row.checked_sub(self.offset)? as usize, c))).collect()
    }

    /// A column of V, up to a factor.
    pub(crate) fn v(&self, column: usize, pivot: Option<usize>) -> Vec<(usize, u32)> {
        assert!(column < self.offset as usize, "V is kept");
        let entries = self.entries(pivot.map_or(column as u32, |row| self.offset + row as u32));
        entries.filter(|&(row, _)| row < self.offset).map(|(row, c)| (row as usize, c)).collect()
    }

    /// The stacked column with this pivot, scaled so that the pivot's coefficient is 1.
    fn entries(&self, pivot: u32) -> impl Iterator<Item = (u32, u32)> {
        let rest = self.reduction.stored(pivot).as_chunks().0.iter();
        std::iter::once((pivot, 1)).chain(rest.map(|&[row, c]| (row, self.field.signed(c, 1))))
    }
}
