//! A bar together with the two cells that make it.

use crate::Bar;

/// A persistence pair: a bar, the cell whose arrival starts its class, and the cell that kills it.
///
/// `C` names a cell in its filtration's own way: by a number, its vertices or its pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair<C> {
    /// When the class is born and dies.
    pub bar: Bar,
    /// The birth cell and the death cell. The latter is a placeholder if the bar is infinite: an
    /// `Option` would make the engines' long lists of pairs a third larger.
    cells: [C; 2],
}

impl<C> Pair<C> {
    /// A bar with its cells. `death_cell` is ignored if the bar is infinite.
    #[inline(always)]
    pub fn new(bar: Bar, birth_cell: C, death_cell: C) -> Self {
        Self { bar, cells: [birth_cell, death_cell] }
    }

    /// The cell whose arrival starts the class.
    #[inline(always)]
    pub fn birth_cell(&self) -> &C {
        &self.cells[0]
    }

    /// The cell whose arrival kills it; `None` for an infinite bar.
    #[inline(always)]
    pub fn death_cell(&self) -> Option<&C> {
        self.bar.is_finite().then_some(&self.cells[1])
    }
}
