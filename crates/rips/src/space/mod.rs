//! The input as the methods see it: a key (see `edge.rs`) for each pair of points, whether it comes
//! from coordinates, from weighted points or from given distances.

mod keys;
mod weights;

pub(crate) use keys::{Edges, KeySample, Keys};
pub(crate) use persiwave_spatial::support::Coordinates;
pub(crate) use weights::{Weights, weighted};
