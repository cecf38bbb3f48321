//! What persistence finds.

/// The simplices that start and kill a class, by their numbers, and their squared radii.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) birth: f64,
    pub(crate) death: f64,
    pub(crate) creator: u32,
    /// It has no meaning if the death is infinite.
    pub(crate) destroyer: u32,
}
