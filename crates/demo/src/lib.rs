//! An offline page that teaches persistent homology.
//!
//! The page has four steps. In the first, balls grow round the points of one cloud, and with them
//! its Vietoris-Rips or its alpha complex. The Betti numbers are the numbers of bars alive at that
//! scale. In the second, a level rises through an image. In the third, the diagrams of N clouds
//! give a Haar wavelet estimate of the expected diagram, whose coefficients are thresholded at τ.
//! In the fourth, a classifier tells five kinds of orbit apart by their diagrams.
//!
//! # Conventions
//!
//! - Every number is computed here and stored in the page. Its script looks numbers up and draws.
//! - The page is one file and requests nothing. The same seed and cloud give the same bytes.
//! - The scale of Rips is the balls' diameter, and that of alpha their radius. Homology is over Z/2.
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

mod alpha;
mod complex;
mod demo;
mod error;
mod expectation;
mod filtration;
mod html;
mod images;
mod orbits;
mod picture;
mod rips;
mod shapes;

pub use demo::{Demo, Page};
pub use error::Error;
