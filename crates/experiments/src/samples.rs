//! The diagrams of our own samples.

use std::ops::Range;

use persiwave_core::support::setting::QUICK_ON;
use persiwave_core::{Bar, Diagram, PointCloud};
use persiwave_rips::Rips;
use persiwave_samplers::{Sampler, Shape};

use crate::Error;
use crate::context::Context;

/// So many blocks of H1 diagrams of a shape.
pub(crate) fn sampled(
    context: &Context,
    name: &str,
    shape: Shape,
    points: usize,
    blocks: usize,
) -> Result<Vec<Diagram>, Error> {
    let block = context.sizes.block();
    // About one bar for two points, held once as read and once as diagrams.
    let bytes = (blocks * block * points * size_of::<Bar>()) as f64;
    context.monitor.require(bytes, "the reproduction", format_args!("use {QUICK_ON}"))?;
    let sampler = Sampler::new(shape).points(points);
    staged(context, &format!("Diagrams: {name}"), blocks, block, &sampler)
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
        let clouds = clouds(context, sampler.clone(), piece * block..(piece + 1) * block)?;
        let diagrams = rips(context, &clouds)?;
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

/// Some orbits of the linked twisted map.
pub(crate) fn orbit_clouds(
    context: &Context,
    r: f64,
    count: usize,
) -> Result<Vec<PointCloud>, Error> {
    // Each parameter has its own clouds of the seed's sequence, and so its own starting points.
    let first = (r * 1e6).round() as usize;
    let sampler = Sampler::new(Shape::Orbit).r(r).points(context.sizes.points);
    clouds(context, sampler, first..first + count)
}

/// The H0 and H1 diagrams of those orbits.
pub(crate) fn orbits(context: &Context, r: f64, count: usize) -> Result<Vec<Diagram>, Error> {
    rips(context, &orbit_clouds(context, r, count)?)
}

fn clouds(
    context: &Context,
    sampler: Sampler,
    range: Range<usize>,
) -> Result<Vec<PointCloud>, Error> {
    Ok(sampler.seed(context.seed).monitor(context.monitor.clone()).clouds(range)?)
}

pub(crate) fn rips(context: &Context, clouds: &[PointCloud]) -> Result<Vec<Diagram>, Error> {
    Ok(Rips::new().monitor(context.monitor.clone()).diagrams(clouds)?)
}
