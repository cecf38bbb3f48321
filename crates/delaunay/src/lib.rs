//! Delaunay triangulations, under the name by which they were released. They live in
//! `persiwave-spatial`.

pub use persiwave_spatial::delaunay::{plane, space};
