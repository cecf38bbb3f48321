//! Runs one computation on many inputs in parallel, with a shared memory budget and one progress
//! count. The filtrations use it for their lists of clouds or images.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use crate::{Error, Monitor};

/// The first input on which the work failed, and why.
#[derive(Debug)]
pub struct Failure<E> {
    /// The input's index in the batch.
    pub index: usize,
    /// What went wrong.
    pub error: E,
}

impl<E> Failure<E> {
    /// The error, which `name` wraps with the input's index. It is left bare if there was only one
    /// input or the work was cancelled.
    pub fn among(
        self,
        inputs: usize,
        monitor: &Monitor,
        name: impl FnOnce(usize, Box<E>) -> E,
    ) -> E {
        if inputs == 1 || monitor.check().is_err() {
            self.error
        } else {
            name(self.index, Box::new(self.error))
        }
    }
}

/// Works on the inputs in parallel, and keeps their order.
///
/// The threads share the memory budget. A lone input gets the whole monitor, so that its own
/// progress shows. If several inputs fail, the earliest is reported, on any number of threads.
pub fn batch<I: Sync, T: Send, E: From<Error> + Send>(
    task: &str,
    inputs: &[I],
    monitor: &Monitor,
    work: impl Fn(&I, &Monitor) -> Result<T, E> + Sync,
) -> Result<Vec<T>, Failure<E>> {
    if let [input] = inputs {
        return Ok(vec![work(input, monitor).map_err(|error| Failure { index: 0, error })?]);
    }
    let threads = rayon::current_num_threads().min(inputs.len()).max(1);
    let share = monitor.silent().with_max_memory(monitor.max_memory() / threads as u64);
    monitor.begin(task, inputs.len() as u64);
    // Only inputs after a failure are skipped, so an earlier one that fails is still found.
    let failed = AtomicUsize::new(usize::MAX);
    let one = |(index, input): (usize, &I)| {
        if index > failed.load(Relaxed) {
            return None;
        }
        let outcome = work(input, &share).and_then(|value| {
            monitor.advance(1)?;
            Ok(value)
        });
        Some(outcome.map_err(|error| {
            failed.fetch_min(index, Relaxed);
            Failure { index, error }
        }))
    };
    // Inputs differ much in cost, so they are handed out one by one.
    let outcomes: Vec<_> = inputs.par_iter().enumerate().with_max_len(1).map(one).collect();
    outcomes.into_iter().flatten().collect()
}
