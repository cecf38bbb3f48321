//! Summaries of diagrams.

use std::ops::Bound::{Included, Unbounded};

use numpy::{PyReadonlyArray1, PyUntypedArrayMethods};
use persiwave_core::support::With;
use persiwave_core::{Diagram, Monitor};
use persiwave_summaries::{self as library, Bootstrap, Expected, Summarizer};
use pyo3::prelude::*;

use crate::arrays::{self, Given, GivenDiagrams, Table};
use crate::error::Result;
use crate::plot::Figure;
use crate::wavelet::Estimate;
use crate::work::{self, SERIAL, Threads};

type Ends = Option<[Option<f64>; 2]>;
/// An axis's range, trim and samples.
type Axis = ((f64, f64), &'static str, Vec<f64>);

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Settings {
    kind: String,
    dim: Option<usize>,
    resolution: Option<[usize; 2]>,
    range: Ends,
    trim: Option<String>,
    at: Option<Vec<f64>>,
    layers: Option<usize>,
    birth: Ends,
    persistence: Ends,
    bandwidth: Option<f64>,
    power: Option<f64>,
    normalized: bool,
}

impl Settings {
    fn summarizer(self, monitor: Monitor) -> Result<Summarizer> {
        let [range, birth, persistence] = [self.range, self.birth, self.persistence].map(|ends| {
            let [low, high] = ends.unwrap_or_default().map(|end| end.map_or(Unbounded, Included));
            (low, high)
        });
        Ok(Summarizer::new(self.kind.parse()?)
            .monitor(monitor)
            .range(range)
            .birth(birth)
            .persistence(persistence)
            .normalized(self.normalized)
            .with(self.dim, Summarizer::dim)
            .with(self.resolution, |summarizer, [across, up]| summarizer.pixels(across, up))
            .with(self.trim.map(|name| name.parse()).transpose()?, Summarizer::trim)
            .with(self.at, Summarizer::at)
            .with(self.layers, Summarizer::layers)
            .with(self.bandwidth, Summarizer::bandwidth)
            .with(self.power, Summarizer::power))
    }
}

/// A column of entropies, read in place, if every item is a table of plainly finite bars.
#[pyfunction]
pub(crate) fn plain_entropies<'py>(
    py: Python<'py>,
    tables: Vec<Bound<'py, PyAny>>,
) -> Result<Option<Table<'py>>> {
    let entropy = |table: &Bound<'py, PyAny>| {
        let table: Given<'py> = table.extract().ok()?;
        let is_bars = table.is_c_contiguous() && table.shape()[1] == 2;
        library::plain_entropy(arrays::pairs(&table).ok().filter(|_| is_bars)?)
    };
    let mut entropies = Vec::with_capacity(tables.len());
    for table in &tables {
        py.check_signals()?;
        let Some(entropy) = entropy(table) else { return Ok(None) };
        entropies.push(entropy);
    }
    Ok(Some(arrays::table(py, entropies, 1)))
}

/// Diagrams that were converted once, for several calls.
#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Batch(Vec<Diagram>);

#[pymethods]
impl Batch {
    #[new]
    fn new(diagrams: GivenDiagrams<'_>) -> Result<Self> {
        Ok(Self(arrays::diagrams(diagrams)?))
    }

    /// The bars of all the diagrams, in order.
    fn bars<'py>(&self, py: Python<'py>, dim: usize) -> Table<'py> {
        let bars = self.0.iter().flat_map(|diagram| diagram.bars(dim));
        arrays::table(py, bars.flat_map(|bar| [bar.birth, bar.death]).collect(), 2)
    }

    fn fit(&self, py: Python<'_>, settings: Settings) -> Result<Layout> {
        work::run(py, SERIAL, |monitor| Ok(Layout(settings.summarizer(monitor)?.fit(&self.0)?)))
    }

    fn summarize<'py>(
        &self,
        py: Python<'py>,
        settings: Settings,
        weights: Option<PyReadonlyArray1<'_, f64>>,
        threads: Threads,
    ) -> Result<(Layout, Table<'py>)> {
        let weights = weights.map(|weights| weights.as_array().to_vec());
        let threads = work::threads_for(self.0.iter().map(Diagram::len), threads);
        let summaries = work::run(py, threads, |monitor| {
            let summarizer = settings.summarizer(monitor)?;
            Ok(match &weights {
                Some(weights) => summarizer.weighted(&self.0, weights)?,
                None => summarizer.summarize(&self.0)?,
            })
        })?;
        Ok(parts(py, summaries))
    }
}

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Layout(library::Layout);

#[pymethods]
impl Layout {
    #[staticmethod]
    fn of_model<'py>(
        py: Python<'py>,
        model: &Estimate,
        settings: Settings,
        threads: Threads,
    ) -> Result<(Self, Table<'py>)> {
        let estimate = &model.0;
        let summaries = work::run(py, threads, |monitor| {
            Ok(settings.summarizer(monitor)?.expected(&Expected {
                dim: estimate.dim(),
                masses: &|grid| estimate.masses(grid),
                bulk_extent: estimate.bulk_extent(),
                far: estimate.far(),
                infinite_bars: estimate.infinite_bars(),
            })?)
        })?;
        Ok(parts(py, summaries))
    }

    fn dim(&self) -> usize {
        self.0.dim()
    }

    fn bandwidth(&self) -> Option<f64> {
        self.0.bandwidth()
    }

    /// A curve's scales, or an image's births and persistences.
    fn axes(&self) -> Vec<Axis> {
        let axes = self.0.scales().into_iter().chain(self.0.pixels().into_iter().flatten());
        axes.map(|axis| (axis.range().into(), axis.trim().name(), axis.samples().to_vec()))
            .collect()
    }

    fn columns(&self) -> Vec<String> {
        self.0.columns()
    }

    /// The mean and the two bounds, as three rows.
    fn band<'py>(
        &self,
        py: Python<'py>,
        rows: (Given<'_>, bool),
        resampling: (f64, usize, u64),
        threads: Threads,
    ) -> Result<Table<'py>> {
        let summaries = self.filled(rows)?;
        let band =
            work::run(py, threads, |monitor| Ok(bootstrap(resampling, monitor).band(&summaries)?))?;
        Ok(arrays::table(py, [band.mean, band.lower, band.upper].concat(), self.0.width()))
    }

    fn figure(
        &self,
        py: Python<'_>,
        rows: (Given<'_>, bool),
        resampling: Option<(f64, usize, u64)>,
        threads: Threads,
    ) -> Result<Figure> {
        let summaries = self.filled(rows)?;
        let band = work::run(py, threads, |monitor| {
            Ok(resampling.map(|given| bootstrap(given, monitor).band(&summaries)).transpose()?)
        })?;
        Figure::draw(py, || persiwave_plot::Figure::summaries(&summaries, band.as_ref()))
    }
}

impl Layout {
    fn filled(&self, (values, is_expected): (Given<'_>, bool)) -> Result<library::Summaries> {
        Ok(library::Summaries::new(self.0.clone(), values.as_slice()?.to_vec(), is_expected)?)
    }
}

fn bootstrap((confidence, resamples, seed): (f64, usize, u64), monitor: Monitor) -> Bootstrap {
    Bootstrap::new().monitor(monitor).confidence(confidence).resamples(resamples).seed(seed)
}

fn parts(py: Python<'_>, summaries: library::Summaries) -> (Layout, Table<'_>) {
    let layout = summaries.layout().clone();
    let values = arrays::table(py, summaries.into_values(), layout.width());
    (Layout(layout), values)
}
