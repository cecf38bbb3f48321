//! The distance to measure.

use numpy::PyArrayDyn;
use persiwave_core::SpaceRef;
use persiwave_rips::Places;
use pyo3::prelude::*;

use crate::arrays::{self, Given};
use crate::error::Result;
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
        let places = match (&places, side) {
            (Some(points), _) => Places::At(points),
            (_, side) => side.map_or(Places::Own, Places::Grid),
        };
        let spaces = Vec::from_iter(spaces.iter().map(|space| SpaceRef::from(&space.get().0)));
        let images = work::run(py, self.threads, |monitor| {
            Ok(self.dtm.clone().monitor(monitor).images(&spaces, places)?)
        })?;
        Ok(images.iter().map(|image| arrays::from_image(py, image)).collect())
    }
}
