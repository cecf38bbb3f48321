//! The entry point and its options.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use persiwave_core::{Diagram, Monitor, SpaceRef};
use rayon::prelude::*;

use crate::field::Field;
use crate::input::Input;
use crate::method::{self, Task};

use crate::{Error, Feature, Metric, Subsample, feature, subsample};

/// Computes Vietoris-Rips persistence of clouds, distance matrices and sparse distances.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rips {
    max_dim: usize,
    threshold: f64,
    field: u32,
    metric: Metric,
    monitor: Monitor,
}

impl Default for Rips {
    fn default() -> Self {
        Self {
            max_dim: 1,
            threshold: f64::INFINITY,
            field: 2,
            metric: Metric::Euclidean,
            monitor: Monitor::default(),
        }
    }
}

impl Rips {
    /// H0 and H1 over Z/2, with Euclidean distances and no threshold.
    pub fn new() -> Self {
        Self::default()
    }

    /// The highest homology dimension.
    pub fn max_dim(self, max_dim: usize) -> Self {
        Self { max_dim, ..self }
    }

    /// The length of the longest edges included. Classes alive there get infinite bars.
    pub fn threshold(self, threshold: f64) -> Self {
        Self { threshold, ..self }
    }

    /// The prime p of the coefficient field Z/p.
    pub fn field(self, field: u32) -> Self {
        Self { field, ..self }
    }

    /// How distances are computed from coordinates. Given distances are taken as they are.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The diagram of one space.
    pub fn diagram<'a>(&self, space: impl Into<SpaceRef<'a>>) -> Result<Diagram, Error> {
        self.diagram_with(space.into(), &self.monitor)
    }

    /// The diagrams of many spaces, computed in parallel. The threads share the memory budget.
    pub fn diagrams<'a, S>(&self, spaces: &'a [S]) -> Result<Vec<Diagram>, Error>
    where
        &'a S: Into<SpaceRef<'a>>,
    {
        self.batch(&spaces.iter().map(Into::into).collect::<Vec<_>>())
    }

    /// The bars of [`diagram`](Self::diagram) in the same order, each with its birth and death
    /// simplices and, in dimension 1, a representative cycle.
    pub fn features<'a>(&self, space: impl Into<SpaceRef<'a>>) -> Result<Vec<Feature>, Error> {
        let mut input = Input::new(space.into(), self.metric)?;
        let task = self.task(&input, &self.monitor)?;
        feature::features(&mut input, |input, inspect| method::reduce(input, task, inspect))
    }

    /// At most `count` points whose diagram is provably close to the whole space's.
    pub fn subsample<'a>(
        &self,
        space: impl Into<SpaceRef<'a>>,
        count: usize,
    ) -> Result<Subsample, Error> {
        subsample::subsample(space.into(), count, self.metric, &self.monitor)
    }

    fn batch(&self, spaces: &[SpaceRef<'_>]) -> Result<Vec<Diagram>, Error> {
        self.check()?;
        if let &[space] = spaces {
            return Ok(vec![self.diagram(space)?]);
        }
        let threads = rayon::current_num_threads().min(spaces.len()).max(1);
        let share =
            self.monitor.silent().with_max_memory(self.monitor.max_memory() / threads as u64);
        self.monitor.begin("Rips persistence", spaces.len() as u64);
        // Inputs after a failure are skipped, so the first to fail is named on any number of threads.
        let failed = AtomicUsize::new(usize::MAX);
        let one = |(index, &space): (usize, &SpaceRef<'_>)| {
            if index > failed.load(Relaxed) {
                return None;
            }
            let outcome = self.diagram_with(space, &share).and_then(|diagram| {
                self.monitor.advance(1)?;
                Ok(diagram)
            });
            Some(outcome.map_err(|error| {
                failed.fetch_min(index, Relaxed);
                match error {
                    Error::Core(persiwave_core::Error::Cancelled) => error,
                    _ => Error::Input { index, source: Box::new(error) },
                }
            }))
        };
        // Clouds differ much in cost, so they are handed out one by one.
        let outcomes: Vec<_> = spaces.par_iter().enumerate().with_max_len(1).map(one).collect();
        outcomes.into_iter().flatten().collect()
    }

    fn diagram_with(&self, space: SpaceRef<'_>, monitor: &Monitor) -> Result<Diagram, Error> {
        let input = Input::new(space, self.metric)?;
        let task = self.task(&input, monitor)?;
        method::diagram(input, task)
    }

    fn check(&self) -> Result<Field, Error> {
        if self.threshold.is_nan() || self.threshold < 0.0 {
            return Err(Error::Threshold { threshold: self.threshold });
        }
        if self.max_dim > Diagram::MAX_DIM {
            return Err(persiwave_core::Error::Dimension { dim: self.max_dim }.into());
        }
        Field::new(self.field)
    }

    pub(crate) fn task<'a>(
        &self,
        input: &Input<'_>,
        monitor: &'a Monitor,
    ) -> Result<Task<'a>, Error> {
        let field = self.check()?;
        Ok(Task {
            max_dim: self.max_dim,
            limit: input.key_within(self.threshold),
            reach: 0.0,
            bit_rows: None,
            field,
            monitor,
        })
    }
}
