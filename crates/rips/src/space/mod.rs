//! The input as the methods see it: the keys of pairs.

mod keys;
mod weights;

pub(crate) use keys::{Edges, KeySample, Keys};
pub(crate) use persiwave_spatial::support::Coordinates;
pub(crate) use weights::{Weights, weighted};
