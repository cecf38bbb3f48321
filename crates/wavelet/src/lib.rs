//! Wavelet estimates of the expected persistence diagram.
//!
//! The expected diagram of a random point cloud is a measure on the birth-death plane: the mass of
//! a region is the mean number of bars in it. Häberle, Bravi and Monod (2024) estimate its density
//! from N diagrams. A square of side R that stands on the diagonal is mapped to the unit square by
//! u = (b + d)/(√2 R) + 1/2 and v = (d − b)/(√2 R), and level j cuts it into 2ʲ × 2ʲ cells. Each
//! cell has a scaling function and three Haar wavelets of height ±2ʲ/R, whose coefficients are
//! their sums over all points, divided by N. An [`Estimator`] drops the small coefficients, and the
//! rest add up to an [`Estimate`]. A [`Preset`] says which cells take part and what is small, and
//! a smoother [`Wavelet`] may take the place of Haar's.
//!
//! # Conventions
//!
//! - Empty diagrams count in N. Infinite bars add no mass, and their number is reported separately.
//! - Unless it is given a radius, [`Preset::Auto`] fits the square to the *bulk*, the range that
//!   holds most bars. Bars far outside it are kept as [point masses](Estimate::far), and a
//!   [`Caveat`] says so.
//! - Cells are closed below and open above, except at the far edges of the square.
//! - Strip k is the band 2⁻ᵏ⁻¹ ≤ v < 2⁻ᵏ.
//! - Densities and masses are signed. [`Estimate::measure`] and [`Estimate::hellinger`] take the
//!   positive part.
//! - Estimates are held in integers, so zeros are exact, [`Counts`] merge exactly, and neither the
//!   order of the diagrams nor the number of threads changes a result.
//!
//! ```
//! use persiwave_core::Diagram;
//! use persiwave_wavelet::{Estimate, Estimator};
//!
//! let diagrams = [Diagram::from_bars([(1, 0.2, 0.9)])?, Diagram::default()];
//! let estimate = Estimator::new().fit(&diagrams)?;
//! assert_eq!(estimate.mass(), 0.5);
//! assert!(estimate.density(0.2, 0.9) > 0.0);
//! assert_eq!(Estimate::from_json(&estimate.to_json())?, estimate);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod bulk;
mod caveat;
mod cell;
mod counts;
mod detail;
mod discretize;
mod error;
mod estimate;
mod estimator;
mod family;
mod far;
mod file;
mod filters;
mod grid;
mod haar;
mod hellinger;
mod histogram;
mod merge;
mod model;
mod preset;
mod series;
mod settings;
mod square;
mod steps;
mod summary;
mod tally;

#[doc(hidden)]
pub use bulk::Bulk;
pub use caveat::Caveat;
pub use counts::Counts;
pub use discretize::{Discretized, bulk_grid, common_grid, discretize, snap_to_grid};
pub use error::Error;
pub use estimate::{Coefficients, Estimate};
pub use estimator::Estimator;
pub use family::Wavelet;
pub use preset::{Preset, Rule};
