//! Delaunay triangulations in the plane and in space, on exact predicates.

pub mod plane;
pub mod space;
