//! Geometry that is not about one filtration: Delaunay triangulations, distances between points, a
//! tree of boxes, nearest neighbours and the distance to measure.
//!
//! Only [`delaunay`] is public. The rest serves the workspace's engines.

mod coordinates;
pub mod delaunay;
mod dtm;
mod kd;
mod metric;
mod tree;
mod vector;

/// What the engines share.
#[doc(hidden)]
pub mod support {
    pub use crate::coordinates::{Coordinates, Degenerate};
    pub use crate::dtm::{Search, dtm_of_points, dtm_of_rows};
    pub use crate::metric::Metric;
    pub use crate::tree::{
        Aligned, Boxes, LANES, Lanes, Leaf, Mask, Ordered, Tree, least, members, nearest, when,
    };
    pub use crate::vector::{mask, ones, sign_bits};
}
