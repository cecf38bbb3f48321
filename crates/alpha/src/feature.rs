//! Bars together with the simplices behind them.

use persiwave_core::Bar;

/// A bar and where it comes from. Points are numbered from 0 in input order, and the first of equal
/// points stands for them all.
///
/// Where radii tie, other simplices may serve as well as those given.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feature {
    /// The homology dimension.
    pub dim: usize,
    /// When the class is born and dies.
    pub bar: Bar,
    /// The points, in increasing order, of the simplex whose arrival starts the class.
    pub birth_simplex: Vec<usize>,
    /// The points of the simplex whose arrival kills the class; `None` for an infinite bar.
    pub death_simplex: Option<Vec<usize>>,
}
