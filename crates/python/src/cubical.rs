//! Cubical persistence.

use numpy::PyReadonlyArrayDyn;
use persiwave_core::Diagram;
use pyo3::prelude::*;

use crate::arrays::{self, Feature, Table};
use crate::error::Result;
use crate::work::{self, Threads};

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Cubical {
    cubical: persiwave_cubical::Cubical,
    max_dim: usize,
    threads: Threads,
}

#[pymethods]
impl Cubical {
    #[new]
    fn new(max_dim: usize, cells: &str, superlevel: bool, threads: Threads) -> Result<Self> {
        let cubical = persiwave_cubical::Cubical::new()
            .max_dim(max_dim)
            .cells(cells.parse()?)
            .superlevel(superlevel);
        Ok(Self { cubical, max_dim, threads })
    }

    /// The bars of each array, and how many dimensions count as computed for it.
    fn diagrams<'py>(
        &self,
        py: Python<'py>,
        images: Vec<PyReadonlyArrayDyn<'_, f64>>,
    ) -> Result<Vec<(Vec<Table<'py>>, usize)>> {
        let images = arrays::each(&images, arrays::image)?;
        let threads =
            work::threads_for(images.iter().map(|image| image.values().len()), self.threads);
        let diagrams = work::run(py, threads, |monitor| {
            Ok(self.cubical.clone().monitor(monitor).diagrams(&images)?)
        })?;
        let computed = |diagram: &Diagram| {
            (0..=self.max_dim).take_while(|&dim| diagram.is_computed(dim) == Some(true)).count()
        };
        let computed: Vec<usize> = diagrams.iter().map(computed).collect();
        Ok(arrays::bars(py, diagrams, self.max_dim).into_iter().zip(computed).collect())
    }

    fn features(&self, py: Python<'_>, image: PyReadonlyArrayDyn<'_, f64>) -> Result<Vec<Feature>> {
        let image = arrays::image(&image)?;
        let threads = work::threads_for([image.values().len()].into_iter(), self.threads);
        let features = work::run(py, threads, |monitor| {
            Ok(self.cubical.clone().monitor(monitor).features(&image)?)
        })?;
        let plain = |f: persiwave_cubical::Feature| {
            (f.dim, f.bar.birth, f.bar.death, f.birth_pixel, f.death_pixel)
        };
        Ok(features.into_iter().map(plain).collect())
    }
}
