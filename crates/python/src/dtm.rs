//! The distance to measure.

use numpy::PyArrayDyn;
use persiwave_core::support::batch;
use persiwave_core::{self as core, Image, Monitor};
use pyo3::prelude::*;

use crate::arrays::{self, Given};
use crate::error::{Error, Result, invalid};
use crate::rips::Space;
use crate::work::{self, Threads};

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Dtm {
    dtm: persiwave_rips::Dtm,
    threads: Threads,
}

#[pymethods]
impl Dtm {
    #[new]
    fn new(neighbours: usize, metric: &str, threads: Threads) -> Result<Self> {
        Ok(Self { dtm: persiwave_rips::Dtm::new(neighbours).metric(metric.parse()?), threads })
    }

    /// For each space: `at` some points, on a grid of this `side`, or else at its own points.
    fn values<'py>(
        &self,
        py: Python<'py>,
        spaces: Vec<Py<Space>>,
        at: Option<Given<'_>>,
        side: Option<usize>,
    ) -> Result<Vec<Bound<'py, PyArrayDyn<f64>>>> {
        let places =
            at.as_ref().map(arrays::cloud).transpose().map_err(|error| error.within("at"))?;
        let one = |space: &Py<Space>, monitor: &Monitor| -> Result<Image> {
            let dtm = self.dtm.clone().monitor(monitor.clone());
            let values = match (&space.get().0, &places, side) {
                (space, None, None) => dtm.of(space)?,
                (core::Space::Points(cloud), Some(places), _) => dtm.at(cloud, places)?,
                (core::Space::Points(cloud), _, Some(side)) => return Ok(dtm.on_grid(cloud, side)?),
                _ => return Err(invalid("at= and grid= need coordinates, not distances")),
            };
            Ok(Image::new([values.len()], values)?)
        };
        let name = |index, error: Box<Error>| error.within(format_args!("input {index}"));
        let images = work::run(py, self.threads, |monitor| {
            let images = batch("Distance to measure", &spaces, &monitor, one);
            images.map_err(|failure| failure.among(spaces.len(), &monitor, name))
        })?;
        Ok(images.iter().map(|image| arrays::from_image(py, image)).collect())
    }
}
