//! The input as the methods see it: keys of pairs, and trees that find near points.

mod boxes;
mod coordinates;
mod kd;
mod keys;

pub(crate) use boxes::{BoxTree, Point, Region, Search, squared};
pub(crate) use coordinates::Coordinates;
pub(crate) use kd::KdTree;
pub(crate) use keys::{KeySample, Keys};
