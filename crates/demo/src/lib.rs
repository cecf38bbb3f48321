//! An offline page that teaches persistent homology.
//!
//! The page has three steps. In the first, the Vietoris-Rips complex of one cloud grows with the
//! scale ε: it has an edge between any two points at most ε apart, and a triangle wherever three
//! edges close. Its Betti numbers are the numbers of bars alive at ε. In the second, the diagrams
//! of N clouds give a Haar wavelet estimate of the expected diagram, whose coefficients are
//! thresholded at τ. In the third, a classifier tells five kinds of orbit apart by their diagrams.
//!
//! # Conventions
//!
//! - Every number is computed here and stored in the page. Its script looks numbers up and draws.
//! - The page is one file and requests nothing. The same seed and cloud give the same bytes.
//! - The scale is the diameter, so balls are drawn with radius ε/2. Homology is over Z/2.
//!
//! ```
//! use persiwave_core::PointCloud;
//! use persiwave_demo::Demo;
//!
//! let square = PointCloud::from_points(&[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]])?;
//! let page = Demo::new().cloud("square.csv", square).page()?;
//! assert!(page.html().contains("square.csv"));
//! assert!(page.html().len() < 5_000_000);
//! # Ok::<(), persiwave_demo::Error>(())
//! ```

mod complex;
mod demo;
mod error;
mod expectation;
mod filtration;
mod html;
mod orbits;
mod picture;
mod shapes;

pub use demo::{Demo, Page};
pub use error::Error;
