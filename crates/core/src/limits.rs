//! The sizes beyond which a value is refused.

/// The highest homology dimension.
pub(crate) const MAX_DIM: usize = 255;

/// The most columns of a grid, and the most rows.
pub(crate) const MAX_SIDE: usize = 8192;

/// The most axes of an image.
pub(crate) const MAX_AXES: usize = 3;

/// Points are numbered in 32 bits, with one number to spare.
pub(crate) const MAX_POINTS: usize = u32::MAX as usize - 1;
