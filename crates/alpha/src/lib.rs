//! Exact alpha persistence of clouds on a line, in the plane and in space.
//!
//! Grow a ball round each point. The union of the balls has the homology of the Čech complex, in
//! which a simplex enters at the radius of its smallest enclosing ball. The simplices of a Delaunay
//! triangulation are enough: they give the same diagram as the Čech complex and as the alpha complex
//! (Bauer and Edelsbrunner, 2017).
//!
//! # Conventions
//!
//! They are those of GUDHI's `CechPersistence`: the scale is the radius, where Rips uses the
//! diameter. A threshold is inclusive, bars of length zero are left out and infinite bars are kept.
//! Bars come sorted by dimension, birth and death.
//!
//! ```
//! use persiwave_alpha::Alpha;
//! use persiwave_core::{Bar, PointCloud};
//!
//! let rectangle = PointCloud::from_points(&[[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 3.0]])?;
//! let diagram = Alpha::new().diagram(&rectangle)?;
//! assert_eq!(diagram.bars(1), [Bar { birth: 2.0, death: 2.5 }]);
//! # Ok::<(), persiwave_alpha::Error>(())
//! ```

mod alpha;
mod ball;
mod complex;
mod double;
mod error;
mod feature;
mod frame;
mod loops;
mod merging;
mod note;
mod persistence;
mod radii;
mod sieve;
mod simplices;

pub use alpha::Alpha;
pub use error::Error;
pub use feature::Feature;
pub use note::Merged;
#[doc(hidden)]
pub use simplices::simplices;
