//! Exact cubical persistence of series, images and volumes.
//!
//! As a level rises through an [`Image`](persiwave_core::Image), the pixels at or below it make a
//! growing complex of cubes. Nearly all cells that enter with a pixel cancel among themselves
//! (Robins, Wood and Sheppard, 2011), and only the few *critical* ones are sorted and paired.
//!
//! # Conventions
//!
//! They are GUDHI's: sublevel sets, pixels as top cells, bars of length zero left out and infinite
//! bars kept. Bars come sorted by dimension, birth and death. A pixel whose value is infinite, of
//! either sign, is absent at every level. These complexes lie in space and have no torsion, so
//! every field gives the same diagram.
//!
//! ```
//! use persiwave_core::{Bar, Image};
//! use persiwave_cubical::Cubical;
//!
//! let crater = Image::new([3, 3], vec![1.0, 2.0, 1.0, 1.0, 5.0, 1.0, 1.0, 1.0, 1.0])?;
//! let diagram = Cubical::new().diagram(&crater)?;
//! assert_eq!(diagram.bars(1), [Bar { birth: 2.0, death: 5.0 }]);
//! # Ok::<(), persiwave_cubical::Error>(())
//! ```

mod cells;
mod cubical;
mod error;
mod feature;
mod levels;
mod morse;
mod no_data;
mod note;
mod record;
mod series;
mod task;
mod ties;
mod tile;

pub use cells::Cells;
pub use cubical::Cubical;
pub use error::Error;
pub use feature::Feature;
pub use note::AbsentExtremes;
