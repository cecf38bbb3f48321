//! One array's work, as the methods see it.

use persiwave_core::Monitor;

use crate::levels::Levels;
use crate::{Cells, Error};

/// The most pixels, a border included. Each has up to three cells of one dimension, and those are
/// numbered in 32 bits.
pub(crate) const MAX_PIXELS: usize = 1 << 30;

/// Steps between two looks at the monitor.
pub(crate) const STEPS_PER_CHECK: usize = 1 << 14;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Task<'a> {
    pub(crate) levels: Levels<'a>,
    pub(crate) cells: Cells,
    pub(crate) max_dim: usize,
    pub(crate) monitor: &'a Monitor,
}

impl Task<'_> {
    /// Refuses work that would hold more bytes than the budget.
    pub(crate) fn require(&self, bytes: usize) -> Result<(), Error> {
        Ok(self.monitor.require(bytes as f64, "cubical persistence", "crop or shrink the array")?)
    }

    /// Looks for a cancellation at some of the steps of a loop.
    #[inline(always)]
    pub(crate) fn check(&self, step: usize) -> Result<(), Error> {
        if step.is_multiple_of(STEPS_PER_CHECK) {
            self.monitor.check()?;
        }
        Ok(())
    }
}
