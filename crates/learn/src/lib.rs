//! Classification, permutation tests and bootstrap intervals for persistence diagrams.
//!
//! Everything here counts bars in regions of the birth-persistence plane. In each homology
//! dimension both axes are stretched to follow the data and halved again and again, which gives
//! Haar cells at several levels. A [`Vectorizer`] turns a diagram into the square roots of its
//! counts in those cells, averaged over shifts, and a [`Classifier`] is a kernel machine on these
//! vectors; a [`JointClassifier`] reads several diagrams of each sample. A [`PermutationTest`]
//! compares two groups by the largest t statistic over the cells, which is Westfall and Young's way
//! to control the family-wise error. A [`Bootstrap`] gives Efron's studentized interval for the
//! expected count in any [`Region`].
//!
//! # Conventions
//!
//! - The diagram is the unit of sampling. Its bars need not be independent, and an empty diagram is
//!   a sample like any other.
//! - Infinite bars are counted separately from finite ones, by their birth alone.
//! - Values that differ only as by rounding to 32 bits or to six digits are treated as equal, and
//!   bars no longer than such rounding are left out.
//! - No result depends on the unit of length or on the number of threads.
//! - A map has a value for each cell of a [`Grid`](persiwave_core::Grid), in the grid's order, and
//!   shows only finite bars.
//!
//! ```
//! use persiwave_core::Diagram;
//! use persiwave_learn::{Bootstrap, PermutationTest, Region, Trainer};
//!
//! let loops = |death: f64| -> Result<Vec<Diagram>, _> {
//!     (0..10).map(|i| Diagram::from_bars([(1, 0.1, death + 0.01 * i as f64)])).collect()
//! };
//! let (small, large) = (loops(0.5)?, loops(2.0)?);
//!
//! assert!(PermutationTest::new().compare(&small, &large)?.p_value() < 0.01);
//!
//! let long_lived = Region::new(1).persistence(1.0..);
//! assert_eq!(Bootstrap::new().interval(&large, &long_lived)?.mean, 1.0);
//!
//! let labels = [["small"; 10], ["large"; 10]].concat();
//! let classifier = Trainer::new().train(&[small, large].concat(), &labels)?;
//! let prediction = classifier.predict(&Diagram::from_bars([(1, 0.1, 2.03)])?);
//! assert_eq!(classifier.classes()[prediction.class], "large");
//! # Ok::<(), persiwave_learn::Error>(())
//! ```

mod absence;
mod axis;
mod balance;
mod bootstrap;
mod caveat;
mod classifier;
mod compare;
mod error;
mod file;
mod footprint;
mod label;
mod machine;
mod named;
mod plane;
mod random;
mod region;
mod rounding;
mod tents;
mod twins;
mod vectorizer;

pub use bootstrap::{Bootstrap, Interval};
pub use caveat::Caveat;
pub use classifier::{Classifier, Confusion, JointClassifier, Prediction, Trainer};
pub use compare::{Comparison, Difference, PermutationTest};
pub use error::Error;
pub use label::LabelType;
#[doc(hidden)]
pub use named::borrowed;
pub use region::Region;
pub use vectorizer::{HaarFeatures, Vectorizer};

/// The settings of the distance to measure whose cubical diagram is an orbit's second diagram. The
/// reproduction and this crate's simulations share them, so that their accuracies are comparable.
#[doc(hidden)]
pub mod orbit_density {
    /// The number of nearest points over which the distance is averaged.
    pub const NEIGHBOURS: usize = 20;
    /// The number of grid points along each axis.
    pub const GRID: usize = 32;
}
