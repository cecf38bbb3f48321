//! Exact Vietoris-Rips persistence.
//!
//! The Rips complex at scale r has a simplex for every set of points whose distances are all at
//! most r. Order its edges by length, then by vertices. The *lune* of an edge ab is the set of
//! points joined to both a and b by earlier edges, and adding ab glues on a cone over the
//! suspension of the lune's own complex. So ab can change homology only where its lune has
//! homology, which is rare (Koyama, Mémoli, Robins and Turner use this for H1). Each method here
//! finds those few *critical* simplices quickly, and nothing else is ever reduced.
//! [`Rips`] picks the method; all give the same diagram.
//!
//! # Conventions
//!
//! They are GUDHI's: the scale is the diameter, a threshold is inclusive, arithmetic is `f64`,
//! bars of length zero are left out and infinite bars are kept. Bars come sorted by dimension,
//! birth and death.
//!
//! ```
//! use persiwave_core::{Bar, PointCloud};
//! use persiwave_rips::Rips;
//!
//! let rectangle = PointCloud::from_points(&[[0.0, 0.0], [4.0, 0.0], [4.0, 3.0], [0.0, 3.0]])?;
//! let diagram = Rips::new().diagram(&rectangle)?;
//! assert_eq!(diagram.bars(1), [Bar { birth: 4.0, death: 5.0 }]);
//! # Ok::<(), persiwave_rips::Error>(())
//! ```

mod ablation;
mod bits;
mod boruvka;
mod cycles;
mod dtm;
mod edge;
mod error;
mod feature;
mod forest;
mod graph;
mod input;
mod line;
mod local;
mod lunes;
mod method;
mod metric;
mod note;
mod planar;
mod prim;
mod probe;
mod reduction;
mod rips;
mod sizes;
mod space;
mod subsample;
mod sweep;
mod task;
#[cfg(test)]
mod tests;
mod trace;

pub use dtm::{Dtm, Places};
pub use error::Error;
pub use feature::Feature;
pub use graph::from_graph;
pub use metric::Metric;
pub use note::NothingBorn;
pub use rips::Rips;
pub use subsample::Subsample;
