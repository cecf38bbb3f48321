//! The `Rips` builder, which is the crate's entry point. It checks the options, runs many inputs in
//! parallel, and hands each to `method.rs`.

use std::sync::Arc;

use persiwave_core::support::Field;
use persiwave_core::support::batch;
use persiwave_core::support::setting::SUBSAMPLE;
use persiwave_core::{CutOff, Diagram, Monitor, SpaceRef};

use crate::ablation::PATHS;
use crate::input::Input;
use crate::sizes::Sizes;
use crate::task::Task;
use crate::trace::Trace;
use crate::{Dtm, Error, Feature, Metric, NothingBorn, Subsample, feature, method, subsample};

/// Computes Vietoris-Rips persistence of clouds, distance matrices and sparse distances.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rips {
    max_dim: usize,
    threshold: f64,
    field: u32,
    metric: Metric,
    weighting: Option<Weighting>,
    sizes: Sizes,
    monitor: Monitor,
}

#[derive(Clone, Debug)]
enum Weighting {
    Given(Arc<[f64]>),
    Dtm(usize),
}

impl Default for Rips {
    fn default() -> Self {
        Self {
            max_dim: 1,
            threshold: f64::INFINITY,
            field: 2,
            metric: Metric::Euclidean,
            weighting: None,
            sizes: Sizes::TUNED,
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

    /// Gives each point a weight. Every space must have as many points as there are weights.
    ///
    /// A point of weight f enters at 2f, and an edge of length d between points of weights f and g
    /// enters at max(2f, 2g, d + f + g), as in GUDHI. This option replaces [`dtm`](Self::dtm).
    pub fn weights(self, weights: &[f64]) -> Self {
        Self { weighting: Some(Weighting::Given(weights.into())), ..self }
    }

    /// Weights each point by its [distance to measure](Dtm) with `neighbours` nearest points, so
    /// that outliers enter late. This option replaces [`weights`](Self::weights).
    pub fn dtm(self, neighbours: usize) -> Self {
        Self { weighting: Some(Weighting::Dtm(neighbours)), ..self }
    }

    /// Progress, notes, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The diagram of one space.
    pub fn diagram<'a>(&self, space: impl Into<SpaceRef<'a>>) -> Result<Diagram, Error> {
        Ok(self.diagrams_of(&[space.into()])?.remove(0))
    }

    /// The diagrams of many spaces, computed in parallel. The threads share the memory budget.
    pub fn diagrams<'a, S>(&self, spaces: &'a [S]) -> Result<Vec<Diagram>, Error>
    where
        &'a S: Into<SpaceRef<'a>>,
    {
        self.diagrams_of(&spaces.iter().map(Into::into).collect::<Vec<_>>())
    }

    /// The bars of [`diagram`](Self::diagram) in the same order, each with its birth and death
    /// simplices and, in dimension 1, a representative cycle.
    pub fn features<'a>(&self, space: impl Into<SpaceRef<'a>>) -> Result<Vec<Feature>, Error> {
        Ok(self.features_of(&[space.into()])?.remove(0))
    }

    /// The features of many spaces, computed in parallel.
    #[doc(hidden)]
    pub fn features_of(&self, spaces: &[SpaceRef<'_>]) -> Result<Vec<Vec<Feature>>, Error> {
        let lists = self.each(spaces, |space, monitor| {
            self.features_with(space, monitor, &self.sizes, &Trace::default())
        })?;
        self.note_empty(lists.iter().filter(|bars| bars.is_empty()).count());
        CutOff::report(
            self.threshold,
            lists.len(),
            lists.iter().flatten().map(|f| (f.dim, f.bar)),
            &self.monitor,
        );
        Ok(lists)
    }

    /// For benchmarks: the name of each special path, with a copy of these options that turns it
    /// off.
    #[doc(hidden)]
    pub fn ablations(&self) -> Vec<(&'static str, Self)> {
        let without = |&(name, turn_off): &(_, fn(&mut Sizes))| {
            let mut rips = self.clone();
            turn_off(&mut rips.sizes);
            (name, rips)
        };
        PATHS.iter().map(without).collect()
    }

    /// At most `count` points whose diagram is provably close to the whole space's.
    pub fn subsample<'a>(
        &self,
        space: impl Into<SpaceRef<'a>>,
        count: usize,
    ) -> Result<Subsample, Error> {
        if self.weighting.is_some() {
            return Err(Error::WeightedSubsample);
        }
        subsample::subsample(space.into(), count, self.metric, &self.monitor)
    }

    fn diagrams_of(&self, spaces: &[SpaceRef<'_>]) -> Result<Vec<Diagram>, Error> {
        let diagrams = self.each(spaces, |space, monitor| {
            self.diagram_with(space, monitor, &self.sizes, &Trace::default())
        })?;
        self.note_empty(diagrams.iter().filter(|bars| bars.is_empty()).count());
        CutOff::report(
            self.threshold,
            diagrams.len(),
            diagrams.iter().flat_map(Diagram::iter),
            &self.monitor,
        );
        Ok(diagrams)
    }

    fn each<T: Send>(
        &self,
        spaces: &[SpaceRef<'_>],
        work: impl Fn(SpaceRef<'_>, &Monitor) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        self.check()?;
        // Subsampling is refused with weights, so error messages must suggest `resample` instead.
        let monitor = match self.weighting {
            None => self.monitor.clone(),
            Some(_) => {
                let spelling = self.monitor.spelling().replacing(SUBSAMPLE, "`resample`");
                self.monitor.clone().with_spelling(spelling)
            }
        };
        let outcome =
            batch("Rips persistence", spaces, &monitor, |&space, share| work(space, share));
        let name = |index, source| Error::Input { index, source };
        outcome.map_err(|failure| failure.among(spaces.len(), &self.monitor, name))
    }

    fn note_empty(&self, diagrams: usize) {
        if diagrams > 0 {
            self.monitor.note(&NothingBorn { threshold: self.threshold, diagrams });
        }
    }

    pub(crate) fn diagram_with(
        &self,
        space: SpaceRef<'_>,
        monitor: &Monitor,
        sizes: &Sizes,
        trace: &Trace,
    ) -> Result<Diagram, Error> {
        let input = self.input(space, monitor)?;
        let task = self.task(&input, monitor, sizes, trace)?;
        Ok(method::diagram(input, task)?.with_computed(0..=self.max_dim))
    }

    pub(crate) fn features_with(
        &self,
        space: SpaceRef<'_>,
        monitor: &Monitor,
        sizes: &Sizes,
        trace: &Trace,
    ) -> Result<Vec<Feature>, Error> {
        let input = self.input(space, monitor)?;
        let task = self.task(&input, monitor, sizes, trace)?;
        feature::features(input, task)
    }

    fn input<'a>(&self, space: SpaceRef<'a>, monitor: &Monitor) -> Result<Input<'a>, Error> {
        match &self.weighting {
            None => Input::new(space, self.metric),
            Some(Weighting::Given(weights)) => {
                Input::weighted(space, self.metric, weights, monitor)
            }
            &Some(Weighting::Dtm(neighbours)) => {
                let dtm = Dtm::new(neighbours).metric(self.metric).monitor(monitor.clone());
                Input::weighted(space, self.metric, &dtm.of(space)?, monitor)
            }
        }
    }

    fn check(&self) -> Result<Field, Error> {
        if let Some(Weighting::Dtm(0)) = self.weighting {
            return Err(Error::NoNeighbours);
        }
        if self.threshold.is_nan() || self.threshold < 0.0 {
            return Err(Error::Threshold { threshold: self.threshold });
        }
        if self.max_dim > Diagram::MAX_DIM {
            return Err(persiwave_core::Error::Dimension { dim: self.max_dim }.into());
        }
        Field::new(self.field).ok_or(Error::Field { field: self.field })
    }

    fn task<'a>(
        &self,
        input: &Input<'_>,
        monitor: &'a Monitor,
        sizes: &'a Sizes,
        trace: &'a Trace,
    ) -> Result<Task<'a>, Error> {
        let (field, limit) = (self.check()?, input.key_within(self.threshold));
        Ok(Task {
            max_dim: self.max_dim,
            limit,
            reach: 0.0,
            needs_cycles: false,
            field,
            monitor,
            sizes,
            trace,
        })
    }
}
