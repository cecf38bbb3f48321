//! Persistent homology of any filtered complex.
//!
//! A filtration is a [`FilteredComplex`]: cells, each with a value and a boundary. [`Persistence`]
//! gives its diagram over Z/p, and for each bar a cycle or a cocycle. It reduces the boundary
//! matrix (Edelsbrunner, Letscher and Zomorodian, 2002) with clearing (Chen and Kerber, 2011).
//!
//! The alpha and cubical engines first shrink their complexes in their own ways, and hand what is
//! left to the same elder rule and the same reduction.
//!
//! # Conventions
//!
//! A cell is known by its dimension and its number in that dimension. Cells of one dimension with
//! equal values enter in the order of their numbers. Bars of length zero are left out, and the rest
//! come sorted by dimension, birth and death.
//!
//! ```
//! use persiwave_core::Bar;
//! use persiwave_homology::{FilteredComplex, Persistence};
//!
//! /// The projective plane: a point, a loop, and a disc whose rim runs twice round the loop.
//! struct ProjectivePlane;
//!
//! impl FilteredComplex for ProjectivePlane {
//!     fn cells(&self) -> Vec<usize> {
//!         vec![1, 1, 1]
//!     }
//!     fn value(&self, dim: usize, _: usize) -> f64 {
//!         dim as f64
//!     }
//!     fn boundary(&self, dim: usize, _: usize, face: &mut dyn FnMut(usize, i32)) {
//!         if dim == 2 {
//!             face(0, 2);
//!         }
//!     }
//! }
//!
//! let loops = |p| Persistence::new().field(p).diagram(&ProjectivePlane).map(|d| d.bars(1).to_vec());
//! assert_eq!(loops(2)?, [Bar { birth: 1.0, death: f64::INFINITY }]);
//! assert_eq!(loops(3)?, [Bar { birth: 1.0, death: 2.0 }]);
//! # Ok::<(), persiwave_homology::Error>(())
//! ```

mod class;
mod complex;
mod elder;
mod error;
mod forest;
mod matrix;
mod ordinal;
mod pairing;
mod persistence;
mod reduction;

pub use class::Class;
pub use complex::FilteredComplex;
pub use error::Error;
pub use persistence::Persistence;

/// The parts that the engines put together for themselves.
#[doc(hidden)]
pub mod support {
    pub use crate::elder::{Direction, Edge, Event, elder_rule};
    pub use crate::forest::flatten;
    pub use crate::ordinal::{from_ordinal, ordinal};
    pub use crate::reduction::{BitTree, Budget, Heap, Reduction};
}
