//! The validated values that persiwave's crates exchange.
//!
//! A finite [`Space`] (a [`PointCloud`], a [`DistanceMatrix`] or [`SparseDistances`]) or an [`Image`]
//! has a persistence [`Diagram`]: in each dimension, a multiset of [`Bar`]s (b, d) with b < d, one
//! for each homology class that is born at scale b and dies at scale d. Putting a unit of mass on
//! each bar makes a diagram a [`Measure`] on the half-plane above the diagonal, and measures, unlike
//! diagrams, can be averaged (Divol and Lacombe, 2021).
//!
//! # Conventions
//!
//! - A value that exists is valid: constructors check, in release builds too.
//! - Bars of length zero are left out. A class that never dies has death [`f64::INFINITY`].
//! - Indices in errors count from 0.
//! - Progress, cancellation and the memory budget reach long computations through a [`Monitor`],
//!   and their [`Note`]s come back through it.
//! - A message names an option as the call that sets it, such as `.threshold()`.
//!
//! ```
//! use persiwave_core::{Diagram, Measure};
//!
//! let one_loop = Diagram::from_bars([(1, 0.5, 2.0)])?;
//! let mean = Measure::mean(&[one_loop, Diagram::default()], 1);
//! assert_eq!(mean.mass(), 0.5);
//! # Ok::<(), persiwave_core::Error>(())
//! ```

mod absence;
mod batch;
mod cloud;
mod components;
mod cut_off;
mod diagram;
mod error;
mod extremes;
mod field;
mod grid;
mod image;
mod lattice;
mod limits;
mod matrix;
mod measure;
mod monitor;
mod note;
mod pair;
mod quantile;
mod radix;
#[doc(hidden)]
pub mod sentinel;
#[doc(hidden)]
pub mod setting;
mod sort;
mod space;
mod sparse;
mod spelling;
mod with;
mod words;

pub use absence::Absence;
pub use cloud::PointCloud;
pub use cut_off::CutOff;
pub use diagram::{Bar, Diagram};
pub use error::Error;
pub use grid::Grid;
pub use image::Image;
pub use matrix::{CorrelationDistance, DistanceMatrix};
pub use measure::{Atom, Measure};
pub use monitor::{Monitor, Progress};
pub use note::Note;
pub use pair::Pair;
pub use space::{Space, SpaceRef};
pub use sparse::SparseDistances;

/// What the workspace's other crates share.
#[doc(hidden)]
pub mod support {
    pub use crate::batch::{Failure, batch};
    pub use crate::components::Components;
    pub use crate::extremes::{larger, smaller};
    pub use crate::field::Field;
    pub use crate::lattice::lattice_steps;
    pub use crate::quantile::Quantile;
    pub use crate::radix::{Pieces, SAMPLE_STEP};
    pub use crate::sentinel;
    pub use crate::setting;
    pub use crate::sort::sort_by_key;
    pub use crate::spelling::Spelling;
    pub use crate::with::With;
    pub use crate::words::count;
}
