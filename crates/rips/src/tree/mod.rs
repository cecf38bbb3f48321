//! A tree of bounding boxes over a cloud, and its queries.
//!
//! A node has up to 16 children and a leaf up to 16 points, so that one pass of vector code tests
//! them all. Bounds round exactly as the keys do, so no query needs a margin.

mod build;
mod lanes;
mod queries;

pub(crate) use build::{Boxes, Leaf, Ordered, Tree};
pub(crate) use lanes::{LANES, Lanes, Mask, least, members, when};
pub(crate) use queries::{Near, band, centre_of_lune, least_keys, lens, nearest, shell, witness};
