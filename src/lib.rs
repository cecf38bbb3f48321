//! Topological data analysis, from point clouds to the expected persistence diagram.
//!
//! A random cloud has a random persistence diagram: a multiset of points (birth, death), one for
//! each piece, loop or void that appears as its points are joined at growing scales. Counting those
//! points in each region of the plane, and taking the mean, gives the *expected persistence
//! diagram*. It has a density, which Häberle, Bravi and Monod (2024) estimate with Haar wavelets.
//!
//! | Step | Module |
//! | --- | --- |
//! | Draw, subsample, embed or read data | [`samplers`], [`io`] |
//! | Compute diagrams | [`rips`], [`alpha`], [`cubical`], and [`homology`] for a complex of your own |
//! | Estimate the expected diagram | [`wavelet`] |
//! | Make images, landscapes and other vectors | [`summaries`] |
//! | Measure distances | [`transport`] |
//! | Classify and compare groups | [`learn`] |
//! | Draw | `plot`, `demo` |
//! | Reproduce the paper | `experiments` |
//!
//! `plot`, `demo`, `experiments` and the command (`cli`) are features, all on by default. With
//! `default-features = false`, only the mathematics and the file formats are built.
//!
//! # Conventions
//!
//! As in GUDHI, Rips scales are diameters and alpha scales are radii. Options are set by methods, and
//! checked when the work starts. Parallel work uses rayon's current pool, and no result depends on its size.
//!
//! ```
//! use persiwave::rips::Rips;
//! use persiwave::samplers::{Sampler, Shape};
//! use persiwave::wavelet::Estimator;
//!
//! let clouds = Sampler::new(Shape::Circle).points(50).clouds(0..20)?;
//! let diagrams = Rips::new().diagrams(&clouds)?;
//! let estimate = Estimator::new().fit(&diagrams)?;
//! // Every sample of a circle has one loop.
//! assert!((estimate.mass() - 1.0).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use persiwave_alpha as alpha;
pub use persiwave_core::*;
pub use persiwave_cubical as cubical;
#[cfg(feature = "demo")]
pub use persiwave_demo as demo;
#[cfg(feature = "experiments")]
pub use persiwave_experiments as experiments;
pub use persiwave_homology as homology;
pub use persiwave_io as io;
pub use persiwave_learn as learn;
#[cfg(feature = "plot")]
pub use persiwave_plot as plot;
pub use persiwave_rips as rips;
pub use persiwave_samplers as samplers;
pub use persiwave_summaries as summaries;
pub use persiwave_transport as transport;
pub use persiwave_wavelet as wavelet;

#[cfg(doctest)]
#[doc = include_str!("../PACKAGE.md")]
struct Package;
