//! A tree of bounding boxes over a cloud, in any dimension and under any norm.
//!
//! A node has up to 16 children and a leaf up to 16 points, so that one pass of vector code tests
//! them all. The bound of a box is rounded exactly as the keys of its points are, so a query needs
//! no margin for error. The engines write their own queries with [`Tree::walk`] and
//! [`Tree::search`].

mod build;
mod lanes;
mod nearest;

pub use build::{Boxes, Leaf, Ordered, Tree};
pub use lanes::{Aligned, LANES, Lanes, Mask, least, members, when};
pub(crate) use nearest::least_keys;
pub use nearest::nearest;
