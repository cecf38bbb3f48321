//! Bars together with the pixels behind them.

use persiwave_core::Bar;

/// A bar and where it comes from. A pixel is given by its array indices, counted from 0.
///
/// Where values tie, other pixels may serve as well as those given.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feature {
    /// The homology dimension.
    pub dim: usize,
    /// When the class is born and dies. For superlevel sets these are negated values.
    pub bar: Bar,
    /// The pixel whose arrival starts the class.
    pub birth_pixel: Vec<usize>,
    /// The pixel whose arrival kills it; `None` for an infinite bar.
    pub death_pixel: Option<Vec<usize>>,
}
