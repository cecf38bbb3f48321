//! Makes point clouds: by sampling a shape, by subsampling one large cloud, or by embedding a
//! series.
//!
//! A [`Sampler`] draws n points from a [`Shape`] and adds independent Gaussian noise to each
//! coordinate. With the defaults, the torus, double torus, clustered process and orbit are the data
//! sets of Häberle, Bravi and Monod (2024). [`Triangles`] draws diagrams directly, from a law whose
//! expected diagram is known in closed form. A [`Resampler`] draws subsamples of a given cloud, and an
//! [`Embedding`] makes clouds of a series.
//!
//! # Conventions
//!
//! - Item i depends on the seed and i alone: it is drawn from stream i of a ChaCha8 generator.
//! - Noise is given as a standard deviation. The paper gives variances.
//! - Surfaces are sampled uniformly by area.
//!
//! ```
//! use persiwave_samplers::{Sampler, Shape};
//!
//! let sampler = Sampler::new(Shape::Torus).points(200).seed(7);
//! let clouds = sampler.clouds(0..3)?;
//! assert_eq!(clouds[2], sampler.cloud(2)?);
//! assert_eq!((clouds[2].len(), clouds[2].dim()), (200, 3));
//! # Ok::<(), persiwave_samplers::Error>(())
//! ```

mod draw;
mod embedding;
mod error;
mod memory;
mod resampler;
mod sampler;
mod shape;
mod triangles;

pub use embedding::Embedding;
pub use error::Error;
pub use resampler::Resampler;
pub use sampler::Sampler;
pub use shape::Shape;
pub use triangles::Triangles;
