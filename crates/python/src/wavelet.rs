//! Estimates, and the counts that they are made from.

use std::path::PathBuf;

use numpy::{IntoPyArray, PyArray1};
use persiwave_core::Grid;
use persiwave_core::support::With;
use persiwave_io::Kind;
use persiwave_wavelet::{self as wavelet, Estimator};
use pyo3::prelude::*;

use crate::arrays::{self, Given, GivenDiagrams, Table};
use crate::error::Result;
use crate::files;
use crate::plot::Figure;
use crate::spelling::in_python;
use crate::work::{self, SERIAL, Threads};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    dim: usize,
    preset: String,
    wavelet: Option<String>,
    radius: Option<f64>,
    tau: Option<f64>,
    finest_level: Option<u32>,
    strips: Option<[u32; 2]>,
    scaling_level: Option<u32>,
    clip: Option<bool>,
    rule: Option<String>,
    p: Option<f64>,
    c: Option<f64>,
    threshold_scaling: Option<bool>,
    drop_outside: bool,
}

impl Settings {
    fn estimator(self) -> Result<Estimator> {
        let rule = self.rule.map(|name| name.parse()).transpose()?;
        let wavelet = self.wavelet.map(|name| name.parse()).transpose()?;
        Ok(Estimator::new()
            .preset(self.preset.parse()?)
            .dim(self.dim)
            .drop_outside(self.drop_outside)
            .with(wavelet, Estimator::wavelet)
            .with(self.radius, Estimator::radius)
            .with(self.tau, Estimator::tau)
            .with(self.finest_level, Estimator::finest_level)
            .with(self.strips, |estimator, [a, b]| estimator.strips(a..=b))
            .with(self.scaling_level, Estimator::scaling_level)
            .with(self.clip, Estimator::clip)
            .with(rule, Estimator::rule)
            .with(self.p, Estimator::p)
            .with(self.c, Estimator::c)
            .with(self.threshold_scaling, Estimator::threshold_scaling))
    }
}

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Counts(wavelet::Counts);

#[pymethods]
impl Counts {
    #[new]
    fn from_json(py: Python<'_>, text: &str) -> Result<Self> {
        work::run(py, SERIAL, |_| Ok(Self(wavelet::Counts::from_json(text)?)))
    }

    fn __getnewargs__(&self, py: Python<'_>) -> (String,) {
        (py.detach(|| self.0.to_json()),)
    }

    #[staticmethod]
    fn of(
        py: Python<'_>,
        diagrams: GivenDiagrams<'_>,
        settings: Settings,
        threads: Threads,
    ) -> Result<Self> {
        let (estimator, diagrams) = (settings.estimator()?, arrays::diagrams(diagrams)?);
        work::run(py, threads, |monitor| Ok(Self(estimator.monitor(monitor).counts(&diagrams)?)))
    }

    fn plus(&self, py: Python<'_>, other: &Self) -> Result<Self> {
        work::run(py, SERIAL, |monitor| {
            let mut sum = self.0.clone().monitor(monitor);
            sum.merge(&other.0)?;
            Ok(Self(sum))
        })
    }

    fn estimate(&self, py: Python<'_>, threads: Threads) -> Result<Estimate> {
        work::run(py, threads, |monitor| Ok(Estimate(self.0.clone().monitor(monitor).estimate()?)))
    }
}

#[derive(IntoPyObject)]
struct Facts {
    preset: &'static str,
    dim: usize,
    radius: f64,
    tau: f64,
    finest_level: u32,
    diagrams: u64,
    points: u64,
}

type Span = (f64, f64);

#[pyclass(frozen, eq, module = "persiwave._native")]
#[derive(PartialEq)]
pub(crate) struct Estimate(pub(crate) wavelet::Estimate);

#[pymethods]
impl Estimate {
    #[new]
    fn from_json(py: Python<'_>, text: &str) -> Result<Self> {
        work::run(py, SERIAL, |_| Ok(Self(wavelet::Estimate::from_json(text)?)))
    }

    fn to_json(&self, py: Python<'_>) -> Result<String> {
        work::run(py, SERIAL, |_| Ok(self.0.to_json()))
    }

    fn __getnewargs__(&self, py: Python<'_>) -> Result<(String,)> {
        Ok((self.to_json(py)?,))
    }

    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> Result<Self> {
        files::stored(py, &path, Kind::Model, wavelet::Estimate::from_json).map(Self)
    }

    #[staticmethod]
    fn fit(
        py: Python<'_>,
        diagrams: GivenDiagrams<'_>,
        settings: Settings,
        threads: Threads,
    ) -> Result<Self> {
        let (estimator, diagrams) = (settings.estimator()?, arrays::diagrams(diagrams)?);
        work::run(py, threads, |monitor| Ok(Self(estimator.monitor(monitor).fit(&diagrams)?)))
    }

    #[staticmethod]
    fn merge(py: Python<'_>, parts: Vec<Py<Self>>) -> Result<Self> {
        work::run(py, SERIAL, |monitor| {
            let whole = wavelet::Estimate::merge(parts.iter().map(|part| &part.get().0))?;
            whole.caveats().iter().for_each(|caveat| monitor.note(caveat));
            Ok(Self(whole))
        })
    }

    fn with_tau(&self, py: Python<'_>, tau: f64) -> Result<Self> {
        work::run(py, SERIAL, |_| Ok(Self(self.0.with_tau(tau)?)))
    }

    fn summary(&self, py: Python<'_>) -> Result<String> {
        work::run(py, SERIAL, |_| Ok(in_python(&self.0)))
    }

    fn facts(&self) -> Facts {
        Facts {
            preset: self.0.preset().name(),
            dim: self.0.dim(),
            radius: self.0.radius(),
            tau: self.0.tau(),
            finest_level: self.0.finest_level(),
            diagrams: self.0.diagrams(),
            points: self.0.points(),
        }
    }

    fn wavelet(&self) -> Option<&'static str> {
        self.0.wavelet().map(wavelet::Wavelet::name)
    }

    fn mass(&self) -> f64 {
        self.0.mass()
    }

    fn extent(&self) -> Option<(Span, Span)> {
        let (births, deaths) = self.0.extent()?;
        Some(((births.start, births.end), (deaths.start, deaths.end)))
    }

    /// The number kept, and the share dropped.
    fn coefficients(&self, py: Python<'_>) -> Result<(u64, f64)> {
        let counts = work::run(py, SERIAL, |_| Ok(self.0.coefficients()))?;
        Ok((counts.kept, counts.compression()))
    }

    fn density<'py>(&self, py: Python<'py>, at: Given<'_>) -> Result<Bound<'py, PyArray1<f64>>> {
        let points = arrays::pairs(&at)?.to_vec();
        let values = work::run(py, SERIAL, |monitor| {
            let mut values = Vec::with_capacity(points.len());
            for chunk in points.chunks(4096) {
                monitor.check()?;
                values.extend(chunk.iter().map(|&[b, d]| self.0.density(b, d)));
            }
            Ok(values)
        })?;
        Ok(values.into_pyarray(py))
    }

    fn masses<'py>(
        &self,
        py: Python<'py>,
        births: [f64; 2],
        deaths: [f64; 2],
        shape: [usize; 2],
    ) -> Result<Table<'py>> {
        let [rows, columns] = shape;
        let grid = Grid::new(births[0]..births[1], deaths[0]..deaths[1], columns, rows)?;
        let values = work::run(py, SERIAL, |_| Ok(self.0.masses(&grid)))?;
        Ok(arrays::table(py, values, columns))
    }

    fn hellinger(&self, py: Python<'_>, other: &Self) -> Result<f64> {
        work::run(py, SERIAL, |_| Ok(self.0.hellinger(&other.0)?))
    }

    fn figure(&self, py: Python<'_>) -> Result<Figure> {
        Figure::draw(py, || persiwave_plot::Figure::estimate(&self.0))
    }
}
