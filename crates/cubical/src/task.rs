//! The levels, options and monitor for one array, which are passed to every step of the methods.

use persiwave_core::Monitor;
use persiwave_homology::support::Budget;

use crate::levels::Levels;
use crate::{Cells, Error};

/// The most pixels, a border included. Each has up to three cells of one dimension, and those are
/// numbered in 32 bits.
pub(crate) const MAX_PIXELS: usize = 1 << 30;

/// The number of loop steps between two checks for cancellation.
pub(crate) const STEPS_PER_CHECK: usize = 1 << 14;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Task<'a> {
    pub(crate) levels: Levels<'a>,
    pub(crate) cells: Cells,
    pub(crate) max_dim: usize,
    pub(crate) monitor: &'a Monitor,
}

impl<'a> Task<'a> {
    /// The memory budget for a step that runs while `held` bytes are already in use.
    pub(crate) fn budget(&self, held: usize) -> Budget<'a> {
        let (task, cure) = ("cubical persistence", "crop or shrink the array");
        Budget { monitor: self.monitor, held, task, cure }
    }

    /// Refuses work that would hold more bytes than the budget.
    pub(crate) fn require(&self, bytes: usize) -> Result<(), Error> {
        let Budget { monitor, held, task, cure } = self.budget(bytes);
        Ok(monitor.require(held as f64, task, cure)?)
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
