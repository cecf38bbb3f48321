//! Pictures.

use numpy::PyReadonlyArrayDyn;
use persiwave_core::Bar;
use persiwave_plot as plot;
use pyo3::prelude::*;

use crate::arrays::{self, Feature, Given, GivenDiagram, GivenDiagrams};
use crate::error::Result;
use crate::work::{self, SERIAL};

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Figure(plot::Figure);

impl Figure {
    pub(crate) fn draw(
        py: Python<'_>,
        draw: impl FnOnce() -> std::result::Result<plot::Figure, plot::Error> + Send,
    ) -> Result<Self> {
        work::run(py, SERIAL, |_| Ok(Self(draw()?)))
    }
}

#[pymethods]
impl Figure {
    #[staticmethod]
    fn cloud(py: Python<'_>, points: Given<'_>, cycles: Vec<Vec<[usize; 2]>>) -> Result<Self> {
        let cloud = arrays::cloud(&points)?;
        Self::draw(py, || plot::Figure::cloud_with_cycles(&cloud, &cycles))
    }

    #[staticmethod]
    fn image(
        py: Python<'_>,
        values: PyReadonlyArrayDyn<'_, f64>,
        features: Vec<Feature>,
        top: usize,
    ) -> Result<Self> {
        let image = arrays::image(&values)?;
        if features.is_empty() {
            return Self::draw(py, || Ok(plot::Figure::image(&image)));
        }
        let bars = features.iter().map(|&(dim, birth, death, ref start, ref end)| {
            (dim, Bar { birth, death }, &start[..], end.as_deref())
        });
        Self::draw(py, || plot::Figure::image_with_bars(&image, bars, top))
    }

    #[staticmethod]
    fn diagram(py: Python<'_>, diagrams: GivenDiagrams<'_>) -> Result<Self> {
        let diagrams = arrays::diagrams(diagrams)?;
        Self::draw(py, || Ok(plot::Figure::diagram(&diagrams)))
    }

    #[staticmethod]
    fn barcode(py: Python<'_>, diagram: GivenDiagram<'_>) -> Result<Self> {
        let diagrams = arrays::diagrams(vec![diagram])?;
        Self::draw(py, || Ok(plot::Figure::barcode(&diagrams[0])))
    }

    fn titled(&self, title: &str) -> Self {
        Self(self.0.clone().title(title))
    }

    fn render(&self, py: Python<'_>, format: &str) -> Result<Vec<u8>> {
        work::run(py, SERIAL, |_| Ok(self.0.render(format.parse()?)))
    }
}
