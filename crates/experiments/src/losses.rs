//! The losses behind Figures 5, 6 and 9 to 12.

use std::cmp::Reverse;
use std::mem::replace;

use persiwave_core::{Grid, Measure};
use persiwave_samplers::Shape;
use persiwave_transport::WarmStart;
use persiwave_wavelet::Counts;
use rayon::prelude::*;

use crate::Error;
use crate::context::Context;
use crate::curve::Curve;
use crate::dataset::Dataset;
use crate::fit::{Fit, jackknife};
use crate::protocol::Protocol;
use crate::series::{Method, Series};
use crate::stage::Rows;

/// The curves of loss against sample size of one data set, for each protocol and series.
pub(crate) struct Losses {
    pub(crate) shape: Shape,
    /// Each curve comes with its leave-one-run-out versions, for the jackknife.
    curves: Vec<(Protocol, Series, Curve, Vec<Curve>)>,
}

impl Losses {
    /// Loads the data set of a shape, and measures its losses under every protocol.
    pub(crate) fn of_shape(context: &Context, shape: Shape) -> Result<(Dataset, Self), Error> {
        let dataset = Dataset::load(context, shape)?;
        let losses = Self::new(context, &dataset, &Protocol::ALL)?;
        Ok((dataset, losses))
    }

    pub(crate) fn new(
        context: &Context,
        dataset: &Dataset,
        protocols: &[Protocol],
    ) -> Result<Self, Error> {
        let grid = &dataset.grid;
        let mut curves = Vec::new();
        for &protocol in protocols {
            let reference = dataset.reference(protocol)?;
            let measurement = Measurement { context, dataset, protocol, grid, reference };
            let name = format!("Losses: {}, {}", dataset.name, protocol.name());
            let runs =
                dataset.stage(context, &name, dataset.runs, |run| measurement.losses(run))?;
            for (column, series) in Series::ALL.into_iter().enumerate() {
                let of = |runs: &[Rows]| Curve::new(&context.sizes.samples, runs, column);
                let without = |run: usize| of(&[&runs[..run], &runs[run + 1..]].concat());
                curves.push((protocol, series, of(&runs), (0..runs.len()).map(without).collect()));
            }
        }
        Ok(Self { shape: dataset.shape, curves })
    }

    fn entry(&self, protocol: Protocol, series: Series) -> &(Protocol, Series, Curve, Vec<Curve>) {
        let mut curves = self.curves.iter();
        let found = curves.find(|curve| (curve.0, curve.1) == (protocol, series));
        found.expect("the figures draw only the series measured")
    }

    pub(crate) fn curve(&self, protocol: Protocol, series: Series) -> &Curve {
        &self.entry(protocol, series).2
    }

    /// The standard error of a statistic of a curve, by the jackknife over the runs.
    pub(crate) fn error(
        &self,
        protocol: Protocol,
        series: Series,
        statistic: impl Fn(&Curve) -> f64,
    ) -> f64 {
        jackknife(&Vec::from_iter(self.entry(protocol, series).3.iter().map(statistic)))
    }

    pub(crate) fn fit(&self, protocol: Protocol, series: Series) -> Fit {
        Fit::new(&self.curve(protocol, series).means(), series.has_log())
    }
}

/// The mean loss at the largest N, for p = 1 to 4, under `published` with one change: each cell
/// gets the estimate's exact mass, instead of its density at a grid node.
pub(crate) fn with_exact_masses(context: &Context, dataset: &Dataset) -> Result<[f64; 4], Error> {
    let (protocol, grid) = (Protocol::Published, &dataset.grid);
    let name = format!("Losses: {}, published with exact masses", dataset.name);
    let runs = dataset.stage(context, &name, 1, |_| {
        let reference = dataset.reference(protocol)?;
        let row = |run: usize| {
            let sample = dataset.sample(run, context.sizes.block());
            let estimate = dataset.estimator(context, protocol.preset()).fit(sample)?;
            let measures = [&protocol.of_cells(&estimate.masses(grid), grid)?, &reference];
            let loss = |p| protocol.loss(p, measures, &mut WarmStart::default(), &context.monitor);
            [1.0, 2.0, 3.0, 4.0].into_iter().map(loss).collect()
        };
        (0..dataset.runs).into_par_iter().map(row).collect()
    })?;
    Ok([0, 1, 2, 3].map(|p| runs[0].iter().map(|row| row[p]).sum::<f64>() / dataset.runs as f64))
}

/// The reference measure, grid and protocol with which the losses of one data set are computed.
struct Measurement<'a> {
    context: &'a Context,
    dataset: &'a Dataset,
    protocol: Protocol,
    grid: &'a Grid,
    reference: Measure,
}

/// Running counts of the first `diagrams` diagrams of a run, which a larger sample extends.
struct Counted {
    diagrams: usize,
    cells: Vec<f64>,
    wavelet: Counts,
}

impl Measurement<'_> {
    /// A row for each sample size, with the loss of each of [`Series::ALL`].
    fn losses(&self, run: usize) -> Result<Rows, Error> {
        let sizes = &self.context.sizes.samples;
        // Counts are whole numbers, so it does not matter where a thread begins to add them up.
        let measures =
            sizes.par_iter().map_init(|| None, |counted, &n| self.measures(counted, run, n));
        let measures = measures.collect::<Result<Vec<_>, _>>()?;

        let groups = Series::ALL.chunk_by(|a, b| a.method == b.method).enumerate();
        let series = groups.flat_map(|(method, group)| group.iter().map(move |x| (method, x.p)));
        let mut columns: Vec<_> = series.map(|series| (series, Vec::new())).collect();
        // The largest problems go first, so that the threads end together.
        let last = &measures[sizes.len() - 1];
        let mut queue: Vec<_> = columns.iter_mut().collect();
        queue.sort_by_key(|((method, _), _)| Reverse(last[*method].atoms().len()));
        queue.into_iter().par_bridge().try_for_each(|((method, p), column)| {
            *column = self.column(measures.iter().map(|row| &row[*method]), *p)?;
            Ok::<(), Error>(())
        })?;
        let row = |row: usize| columns.iter().map(|(_, column)| column[row]).collect();
        Ok((0..sizes.len()).map(row).collect())
    }

    /// The measure that each method of [`Series::ALL`] makes of the first `n` diagrams of a run.
    /// `n` must be at least the number already in `counted`.
    fn measures(
        &self,
        counted: &mut Option<Counted>,
        run: usize,
        n: usize,
    ) -> Result<Vec<Measure>, Error> {
        let (protocol, grid) = (self.protocol, self.grid);
        let counted = match counted {
            Some(counted) => counted,
            None => counted.insert(Counted {
                diagrams: 0,
                cells: vec![0.0; grid.cells()],
                wavelet: self.dataset.estimator(self.context, protocol.preset()).counts(&[])?,
            }),
        };
        let done = replace(&mut counted.diagrams, n);
        self.dataset.add_counts(&mut counted.cells, protocol, run, done..n);
        counted.wavelet.add(&self.dataset.sample(run, n)[done..])?;
        let estimate = counted.wavelet.estimate()?;
        let measure = |group: &[Series]| match group[0].method {
            Method::Mean => {
                let means = counted.cells.iter().map(|count| count / n as f64);
                protocol.of_cells(&means.collect::<Vec<_>>(), grid)
            }
            Method::Wavelet { tau: 0 } => protocol.of_estimate(&estimate, grid),
            Method::Wavelet { tau } => protocol.of_estimate(&estimate.with_tau(tau.into())?, grid),
        };
        Series::ALL.chunk_by(|a, b| a.method == b.method).map(measure).collect()
    }

    /// The loss of each measure. Each transport problem is warm-started from the one before. That
    /// sequence is the same on any number of threads and is never split by resuming a run, so the
    /// last digits are reproducible.
    fn column<'m>(
        &self,
        measures: impl Iterator<Item = &'m Measure>,
        p: u32,
    ) -> Result<Vec<f64>, Error> {
        let (mut warm, monitor) = (WarmStart::default(), &self.context.monitor);
        let loss =
            |measure| self.protocol.loss(p.into(), [measure, &self.reference], &mut warm, monitor);
        measures.map(loss).collect()
    }
}

#[cfg(test)]
mod tests {
    use persiwave_core::Monitor;

    use super::*;
    use crate::sizes::Sizes;

    #[test]
    fn a_run_gives_the_losses_of_each_sample_taken_alone() {
        let (folder, monitor) = (tempfile::tempdir().unwrap(), Monitor::default());
        let samples = vec![4, 12, 14, 16, 18, 20];
        let sizes = Sizes { points: 150, samples, blocks: 2, grid: 24, ..Sizes::quick() };
        let context = &Context::new(0, sizes, &monitor, folder.path());
        let dataset = &Dataset::load(context, Shape::Torus).unwrap();
        let grid = &dataset.grid;
        for protocol in Protocol::ALL {
            let reference = protocol.of_mean(dataset.diagrams(), grid).unwrap();
            let measurement = Measurement { context, dataset, protocol, grid, reference };
            let rows = measurement.losses(1).unwrap();
            assert_eq!(rows.len(), context.sizes.samples.len());
            for (row, &n) in rows.iter().zip(&context.sizes.samples) {
                let sample = dataset.sample(1, n);
                for (column, Series { method, p }) in Series::ALL.into_iter().enumerate() {
                    let measure = match method {
                        Method::Mean => protocol.of_mean(sample, grid),
                        Method::Wavelet { tau } => {
                            let estimator = dataset.estimator(context, protocol.preset());
                            let estimate = estimator.tau(tau.into()).fit(sample).unwrap();
                            protocol.of_estimate(&estimate, grid)
                        }
                    };
                    let measures = [&measure.unwrap(), &measurement.reference];
                    let alone =
                        protocol.loss(p.into(), measures, &mut WarmStart::default(), &monitor);
                    assert!((row[column] / alone.unwrap() - 1.0).abs() < 1e-10);
                }
            }
        }
    }
}
