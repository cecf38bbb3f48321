//! The diagrams that the experiments start from.

use std::ops::Range;

use persiwave_core::{Bar, Diagram};
use persiwave_rips::Rips;
use persiwave_samplers::{Sampler, Shape};
use persiwave_wavelet::{Estimator, Preset};

use crate::Error;
use crate::context::Context;

/// The largest death that the authors' code allows for on the torus.
const TORUS_T_MAX: f64 = 1.975;
/// The exponent of the loss for which the paper thresholds.
const THRESHOLD_P: f64 = 3.0;

/// The H1 diagrams of one of the paper's three data sets.
pub(crate) struct Dataset {
    pub(crate) diagrams: Vec<Diagram>,
    pub(crate) t_max: f64,
    block: usize,
}

impl Dataset {
    /// All M diagrams.
    pub(crate) fn load(context: &Context, shape: Shape) -> Result<Self, Error> {
        Self::first(context, shape, context.sizes.blocks)
    }

    /// The torus diagrams of the first runs alone. They suffice, as its `t_max` is fixed.
    pub(crate) fn torus(context: &Context, runs: usize) -> Result<Self, Error> {
        Self::first(context, Shape::Torus, runs)
    }

    fn first(context: &Context, shape: Shape, blocks: usize) -> Result<Self, Error> {
        let block = context.sizes.block();
        // About one bar for two points, held once as read and once as diagrams.
        let bytes = (blocks * block * context.sizes.points * size_of::<Bar>()) as f64;
        context.monitor.require(bytes, "the reproduction", "use `.quick(true)`")?;
        let name = format!("Diagrams: {shape}");
        let sampler = Sampler::new(shape).points(context.sizes.points);
        let diagrams = staged(context, &name, blocks, block, &sampler)?;
        let t_max = match shape {
            Shape::Torus => TORUS_T_MAX,
            _ => last_death(&diagrams),
        };
        Ok(Self { diagrams, t_max, block })
    }

    /// The first `n` diagrams of a run's block.
    pub(crate) fn sample(&self, run: usize, n: usize) -> &[Diagram] {
        &self.diagrams[run * self.block..][..n]
    }

    /// The preset on the square that covers deaths up to `t_max`, with the thresholds of p = 3.
    pub(crate) fn estimator(&self, context: &Context, preset: Preset) -> Estimator {
        Estimator::new()
            .preset(preset)
            .p(THRESHOLD_P)
            .radius(radius(self.t_max))
            .drop_outside(true)
            // The paper's settings leave points out on purpose, so the notes are not passed on.
            .monitor(context.monitor.silent())
    }
}

/// The first H1 diagrams of a sampler, saved as a stage of so many blocks.
pub(crate) fn staged(
    context: &Context,
    name: &str,
    blocks: usize,
    block: usize,
    sampler: &Sampler,
) -> Result<Vec<Diagram>, Error> {
    let pieces = context.stage(name, blocks, |piece| {
        let clouds = piece * block..(piece + 1) * block;
        let diagrams = rips(context, sampler.clone(), clouds)?;
        let row = |diagram: &Diagram| {
            let bars = diagram.bars(1).iter();
            bars.flat_map(|bar| [bar.birth, bar.death]).collect()
        };
        Ok(diagrams.iter().map(row).collect())
    })?;
    let diagram = |row: Vec<f64>| {
        let bars = row.as_chunks().0.iter();
        Diagram::from_bars(bars.map(|&[birth, death]| (1, birth, death)))
    };
    let diagrams = pieces.into_iter().flatten().map(diagram);
    Ok(diagrams.collect::<Result<_, _>>()?)
}

/// The side of the square that covers every bar that dies by `t_max`.
pub(crate) fn radius(t_max: f64) -> f64 {
    8_f64.sqrt() * t_max
}

/// The largest death in H1.
pub(crate) fn last_death<'a>(diagrams: impl IntoIterator<Item = &'a Diagram>) -> f64 {
    let bars = diagrams.into_iter().flat_map(|diagram| diagram.bars(1));
    bars.map(|bar| bar.death).fold(0.0, f64::max)
}

/// The H0 and H1 diagrams of some orbits of the linked twisted map.
pub(crate) fn orbits(context: &Context, r: f64, count: usize) -> Result<Vec<Diagram>, Error> {
    // Each parameter has its own clouds of the seed's sequence, and so its own starting points.
    let first = (r * 1e6).round() as usize;
    let sampler = Sampler::new(Shape::Orbit).r(r).points(context.sizes.points);
    rips(context, sampler, first..first + count)
}

fn rips(context: &Context, sampler: Sampler, clouds: Range<usize>) -> Result<Vec<Diagram>, Error> {
    let monitor = &context.monitor;
    let sampler = sampler.seed(context.seed);
    let clouds = sampler.monitor(monitor.clone()).clouds(clouds)?;
    Ok(Rips::new().monitor(monitor.clone()).diagrams(&clouds)?)
}
