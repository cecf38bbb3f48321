//! Alpha persistence.

use persiwave_core::PointCloud;
use pyo3::prelude::*;

use crate::arrays::{self, Feature, Given, Table};
use crate::error::Result;
use crate::work::{self, Threads};

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Alpha {
    alpha: persiwave_alpha::Alpha,
    max_dim: usize,
    threads: Threads,
}

#[pymethods]
impl Alpha {
    #[new]
    fn new(max_dim: usize, threshold: f64, squared: bool, threads: Threads) -> Self {
        let alpha =
            persiwave_alpha::Alpha::new().max_dim(max_dim).threshold(threshold).squared(squared);
        Self { alpha, max_dim, threads }
    }

    fn diagrams<'py>(
        &self,
        py: Python<'py>,
        clouds: Vec<Given<'_>>,
    ) -> Result<Vec<Vec<Table<'py>>>> {
        let clouds = arrays::each(&clouds, arrays::cloud)?;
        let threads = work::threads_for(clouds.iter().map(PointCloud::len), self.threads);
        let diagrams = work::run(py, threads, |monitor| {
            Ok(self.alpha.clone().monitor(monitor).diagrams(&clouds)?)
        })?;
        Ok(arrays::bars(py, diagrams, self.max_dim))
    }

    fn features(&self, py: Python<'_>, cloud: Given<'_>) -> Result<Vec<Feature>> {
        let cloud = arrays::cloud(&cloud)?;
        let threads = work::threads_for([cloud.len()].into_iter(), self.threads);
        let features = work::run(py, threads, |monitor| {
            Ok(self.alpha.clone().monitor(monitor).features(&cloud)?)
        })?;
        let plain = |f: persiwave_alpha::Feature| {
            (f.dim, f.bar.birth, f.bar.death, f.birth_simplex, f.death_simplex)
        };
        Ok(features.into_iter().map(plain).collect())
    }
}
