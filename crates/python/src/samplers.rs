//! Random clouds and diagrams, subsamples and delay embeddings.

use numpy::{IntoPyArray, PyArray1};
use persiwave_core::support::With;
use persiwave_samplers::{Embedding, Resampler, Sampler, Shape, Triangles};
use pyo3::prelude::*;

use crate::arrays::{self, Given, Table};
use crate::error::Result;
use crate::work::{self, Threads};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    points: usize,
    noise: Option<f64>,
    r: Option<f64>,
    start: Option<[f64; 2]>,
    radius: Option<f64>,
    tube: Option<f64>,
    clusters: Option<usize>,
}

/// The points of all the clouds, in one table.
#[pyfunction]
pub(crate) fn sample<'py>(
    py: Python<'py>,
    shape: &str,
    span: (usize, usize),
    seed: u64,
    options: Options,
    threads: Threads,
) -> Result<Table<'py>> {
    let shape: Shape = shape.parse()?;
    let sampler = Sampler::new(shape)
        .seed(seed)
        .points(options.points)
        .with(options.noise, Sampler::noise)
        .with(options.r, Sampler::r)
        .with(options.start, |sampler, [x, y]| sampler.start(x, y))
        .with(options.radius, Sampler::radius)
        .with(options.tube, Sampler::tube)
        .with(options.clusters, Sampler::clusters);
    let values = work::run(py, threads, |monitor| {
        // The clouds are held twice while they are joined.
        let values = (span.0..span.1).len() as f64 * options.points as f64 * shape.dim() as f64;
        monitor.require(16.0 * values, "the sample", "draw fewer clouds or points")?;
        let clouds = sampler.monitor(monitor).clouds(span.0..span.1)?;
        let parts: Vec<_> = clouds.iter().map(|cloud| cloud.coordinates()).collect();
        Ok(parts.concat())
    })?;
    Ok(arrays::table(py, values, shape.dim()))
}

#[pyfunction]
pub(crate) fn triangles(
    py: Python<'_>,
    span: (usize, usize),
    seed: u64,
    threads: Threads,
) -> Result<Vec<Vec<Table<'_>>>> {
    let diagrams = work::run(py, threads, |monitor| {
        let triangles = Triangles::new().seed(seed).monitor(monitor);
        Ok(triangles.diagrams(span.0..span.1)?)
    })?;
    Ok(arrays::bars(py, diagrams, 1))
}

/// The rows of all the subsamples, one after another.
#[pyfunction]
pub(crate) fn resample(
    py: Python<'_>,
    shape: (usize, usize),
    points: usize,
    span: (usize, usize),
    seed: u64,
    threads: Threads,
) -> Result<Bound<'_, PyArray1<usize>>> {
    let rows = work::run(py, threads, |monitor| {
        // Python then takes each row's coordinates.
        let values =
            (span.0..span.1).len() as f64 * points.min(shape.0) as f64 * (shape.1 + 2) as f64;
        monitor.require(8.0 * values, "the sample", "draw fewer clouds or points")?;
        let resampler = Resampler::new(points).seed(seed).monitor(monitor);
        Ok(resampler.rows(shape.0, span.0..span.1)?.concat())
    })?;
    Ok(rows.into_pyarray(py))
}

/// The points of all the windows, in one table, and the number of windows.
#[pyfunction]
pub(crate) fn embed<'py>(
    py: Python<'py>,
    series: Given<'_>,
    dimension: usize,
    delay: usize,
    window: Option<usize>,
    stride: Option<usize>,
    threads: Threads,
) -> Result<(Table<'py>, usize)> {
    let series = arrays::cloud(&series)?;
    let embedding = Embedding::new()
        .dimension(dimension)
        .delay(delay)
        .with(window, Embedding::window)
        .with(stride, Embedding::stride);
    let (values, windows) = work::run(py, threads, |monitor| {
        // The clouds are held twice while they are joined.
        let half = monitor.max_memory() / 2;
        let clouds = embedding.monitor(monitor.with_max_memory(half)).clouds(&series)?;
        let parts: Vec<_> = clouds.iter().map(|cloud| cloud.coordinates()).collect();
        Ok((parts.concat(), clouds.len()))
    })?;
    Ok((arrays::table(py, values, dimension * series.dim()), windows))
}
