//! The input as the methods see it: the keys of pairs.

mod coordinates;
mod keys;
mod weights;

pub(crate) use coordinates::Coordinates;
pub(crate) use keys::{Edges, KeySample, Keys};
pub(crate) use weights::{Weights, weighted};
