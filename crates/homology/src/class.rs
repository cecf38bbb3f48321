//! A bar with a representative.

use persiwave_core::Pair;

/// A class of persistent homology or cohomology.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Class {
    /// The homology dimension.
    pub dim: usize,
    /// The bar, a cell of dimension `dim` that starts it, and one of `dim` + 1 that kills it.
    pub pair: Pair<usize>,
    /// The cycle or the cocycle, as cells of dimension `dim` with coefficients from 1 to p − 1, in
    /// the order of the cells' numbers.
    pub chain: Vec<(usize, u32)>,
}
