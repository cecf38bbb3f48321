//! The validated options that every method receives, and the checks of the memory budget.

use std::fmt::{self, Display};

use persiwave_core::Monitor;
use persiwave_core::support::Field;
use persiwave_core::support::setting::{MAX_DIM, SUBSAMPLE, THRESHOLD};

use crate::Error;
use crate::sizes::Sizes;
use crate::trace::Trace;

/// The advice in the error for work that does not fit in memory.
pub(crate) fn cure() -> impl Display {
    fmt::from_fn(|f| write!(f, "set a lower {THRESHOLD} or {MAX_DIM}, or {}", fewer_points()))
}

/// The advice for work whose memory depends on the number of points alone.
pub(crate) fn fewer_points() -> impl Display {
    fmt::from_fn(|f| write!(f, "use {SUBSAMPLE}"))
}

/// What a triangulation or a tree needs for each point, beside copies of its coordinates.
const BYTES_PER_POINT: f64 = 500.0;
const COPIES: f64 = 4.0;

/// Fails if the budget cannot hold a triangulation or a tree.
pub(crate) fn require_for_points(
    points: usize,
    dim: usize,
    monitor: &Monitor,
) -> Result<(), Error> {
    let bytes = points as f64 * (BYTES_PER_POINT + COPIES * (dim * size_of::<f64>()) as f64);
    Ok(monitor.require(bytes, &format!("a cloud of {points} points"), fewer_points())?)
}

/// Validated options. Scales are given as keys, the internal unit that `edge.rs` defines.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) max_dim: usize,
    /// The largest key in the filtration; always finite.
    pub(crate) limit: f64,
    /// A key at which some class is known to be alive, or 0. The sweep must get at least this far,
    /// which lets it estimate its cost before it starts.
    pub(crate) reach: f64,
    /// Whether simplices or cycles will be asked of the reduction, beside births and deaths.
    pub(crate) needs_cycles: bool,
    pub(crate) field: Field,
    pub(crate) monitor: &'a Monitor,
    pub(crate) sizes: &'a Sizes,
    pub(crate) trace: &'a Trace,
}

impl Task<'_> {
    /// The number of threads to use for a cloud of this many points.
    pub(crate) fn threads(&self, points: usize) -> usize {
        if points < self.sizes.parallel_from { 1 } else { rayon::current_num_threads() }
    }

    /// Fails if the filtration of `points` points needs more `bytes` than the budget.
    pub(crate) fn require_memory(&self, points: usize, bytes: f64) -> Result<(), Error> {
        if bytes <= self.monitor.max_memory() as f64 {
            return Ok(());
        }
        let name = format!("persistence up to dimension {} of {points} points", self.max_dim);
        Ok(self.monitor.require(bytes, &name, cure())?)
    }
}
