//! What a filtration must say about itself.

/// A complex whose cells enter one after another, each at its value and never before its faces.
///
/// The cells may be simplices, cubes, or those of any CW complex.
/// [`Persistence`](crate::Persistence) asks about each cell once, and checks the answers.
pub trait FilteredComplex {
    /// The number of cells in each dimension, from 0.
    fn cells(&self) -> Vec<usize>;

    /// The value at which a cell enters. A cell of value +∞ never does.
    fn value(&self, dim: usize, cell: usize) -> f64;

    /// Calls `face` with the number and the coefficient of each face of dimension `dim` − 1. For a
    /// simplex, the face without the i-th vertex has the coefficient (−1)^i. The coefficients of a
    /// face that comes twice add up. Vertices are not asked.
    fn boundary(&self, dim: usize, cell: usize, face: &mut dyn FnMut(usize, i32));
}
