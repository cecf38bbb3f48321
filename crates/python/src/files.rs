//! Reading and writing, through the command line's readers and writers.

use std::fmt::Display;
use std::path::{Path, PathBuf};

use numpy::PyArrayDyn;
use persiwave_core::support::With;
use persiwave_core::{CorrelationDistance, Monitor, Space};
use persiwave_io::{
    CloudFormat, Decimal, DiagramFormat, DimColumn, Error, Gaps, Input, Kind, Parts, Reader,
    Source, support, write_atomic,
};
use pyo3::prelude::*;

use crate::arrays::{self, Given, GivenDiagrams, Table};
use crate::error::{Result, invalid};
use crate::frames::FRAME;
use crate::work::{self, SERIAL};

const MATRICES: [(&str, Input); 5] = [
    ("distances", Input::Distances),
    ("correlations", Input::Correlations),
    ("lower", Input::Lower),
    ("upper", Input::Upper),
    ("binary", Input::Binary),
];

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct Options {
    columns: Vec<String>,
    header: Option<bool>,
    skip: Option<usize>,
    decimal: Option<String>,
    array: Option<String>,
    dim: Option<usize>,
    dim_column: Option<String>,
    gaps: Option<String>,
    parts: Option<String>,
    superlevel: bool,
    stack: bool,
    infinity: Option<f64>,
    clip_births: Option<f64>,
    clip_deaths: Option<f64>,
    input: Option<String>,
    correlation_distance: Option<String>,
}

impl Options {
    fn reader(self) -> Result<Reader> {
        let dim_column = choose("dim_column", self.dim_column, DimColumn::ALL, DimColumn::name)?;
        let input = choose("input", self.input, &MATRICES, |kind| kind.0)?;
        let (forms, given) = (CorrelationDistance::ALL, self.correlation_distance);
        let form = choose("correlation_distance", given, forms, CorrelationDistance::name)?;
        Ok(Reader::new()
            .with(input.map(|kind| kind.1), Reader::input)
            .with(form, Reader::correlation_distance)
            .with(choose("parts", self.parts, Parts::ALL, Parts::name)?, Reader::parts)
            .superlevel(self.superlevel)
            .stack(self.stack)
            .with(self.infinity, Reader::infinity)
            .with(self.clip_births, Reader::clip_births)
            .with(self.clip_deaths, Reader::clip_deaths)
            .columns(self.columns)
            .with(self.header, Reader::header)
            .with(self.skip, Reader::skip)
            .with(choose("decimal", self.decimal, Decimal::ALL, Decimal::name)?, Reader::decimal)
            .with(self.array, Reader::array)
            .with(self.dim, Reader::dim)
            .with(dim_column, Reader::dim_column)
            .with(choose("gaps", self.gaps, Gaps::ALL, Gaps::name)?, Reader::gaps))
    }
}

fn choose<T: Copy>(
    option: &str,
    given: Option<String>,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<Option<T>> {
    let find = |given: String| {
        all.iter().copied().find(|&choice| name(choice) == given).ok_or_else(|| {
            let names: Vec<_> = all.iter().map(|&choice| format!("{:?}", name(choice))).collect();
            invalid(format_args!("{option} is {given:?}, but it must be {}", names.join(" or ")))
        })
    };
    given.map(find).transpose()
}

/// Reads a file, or the files of a folder in order.
fn read<T: Send>(
    py: Python<'_>,
    options: Options,
    parse: impl FnOnce(&Reader, &Monitor) -> std::result::Result<Vec<T>, Error> + Send,
) -> Result<Vec<T>> {
    let reader = options.reader()?;
    work::run(py, SERIAL, |monitor| Ok(parse(&reader.monitor(monitor.clone()), &monitor)?))
}

/// Reads a model or a classifier.
pub(crate) fn stored<T: Send, E: Display>(
    py: Python<'_>,
    path: &Path,
    kind: Kind,
    parse: fn(&str) -> std::result::Result<T, E>,
) -> Result<T> {
    work::run(py, SERIAL, |monitor| {
        let source = Source::open(path, &monitor)?;
        let reader = Reader::new().monitor(monitor);
        Ok(reader.stored(&source, kind, parse)?)
    })
}

#[pyfunction]
pub(crate) fn list_files(path: PathBuf) -> Result<Vec<PathBuf>> {
    Ok(Source::list(path)?)
}

#[pyfunction]
pub(crate) fn read_clouds(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> Result<Vec<Table<'_>>> {
    let clouds = read(py, options, |reader, monitor| {
        let lists = support::read_files(&[path], monitor, |source| reader.clouds(source))?;
        Ok(lists.into_iter().flatten().collect::<Vec<_>>())
    })?;
    Ok(arrays::from_clouds(py, clouds))
}

#[pyfunction]
pub(crate) fn read_images(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> Result<Vec<Bound<'_, PyArrayDyn<f64>>>> {
    let images = read(py, options, |reader, monitor| {
        let lists = support::read_files(&[path], monitor, |source| reader.images(source))?;
        Ok(lists.into_iter().flatten().collect::<Vec<_>>())
    })?;
    Ok(images.into_iter().map(|image| arrays::from_image(py, &image)).collect())
}

/// Square matrices.
#[pyfunction]
pub(crate) fn read_distances(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> Result<Vec<Table<'_>>> {
    let spaces = read(py, options, |reader, monitor| {
        let lists = support::read_files(&[path], monitor, |source| reader.spaces(source))?;
        Ok(lists.into_iter().flatten().collect::<Vec<_>>())
    })?;
    let square = |space: Space| {
        let Space::Distances(matrix) = space else {
            return Err(invalid("the file holds no matrix; input= says what its numbers are"));
        };
        let n = matrix.len();
        Ok(arrays::table(py, (0..n * n).map(|at| matrix.get(at / n, at % n)).collect(), n))
    };
    spaces.into_iter().map(square).collect()
}

#[pyfunction]
pub(crate) fn read_diagrams(
    py: Python<'_>,
    path: PathBuf,
    options: Options,
) -> Result<Vec<Vec<Table<'_>>>> {
    let diagrams = read(py, options, |reader, _| support::read_diagrams(&[path], reader))?;
    Ok(arrays::bars(py, diagrams, 1))
}

/// The diagrams of a data frame, given as its CSV.
#[pyfunction]
pub(crate) fn parse_diagrams<'py>(
    py: Python<'py>,
    text: &str,
    options: Options,
) -> Result<Vec<Vec<Table<'py>>>> {
    let top = options.dim.unwrap_or(1);
    let sources = [Source::new(FRAME, text)];
    let diagrams = read(py, options, |reader, _| support::diagrams_in(&sources, reader, &[]))?;
    Ok(arrays::bars(py, diagrams, top))
}

#[pyfunction]
pub(crate) fn write_clouds(py: Python<'_>, path: PathBuf, clouds: Vec<Given<'_>>) -> Result<()> {
    let format = CloudFormat::from_path(&path)?;
    format.check(clouds.len())?;
    let clouds: Vec<_> = clouds.iter().map(arrays::cloud).collect::<Result<_>>()?;
    work::run(py, SERIAL, |_| Ok(write_atomic(path, |out| format.write(out, &clouds))?))
}

#[pyfunction]
pub(crate) fn write_diagrams(
    py: Python<'_>,
    path: PathBuf,
    diagrams: GivenDiagrams<'_>,
) -> Result<()> {
    let format = DiagramFormat::from_path(&path)?;
    format.check(diagrams.len())?;
    let diagrams = arrays::diagrams(diagrams)?;
    work::run(py, SERIAL, |_| Ok(write_atomic(path, |out| format.write(out, &diagrams))?))
}

#[pyfunction]
pub(crate) fn write_file(py: Python<'_>, path: PathBuf, bytes: &[u8]) -> Result<()> {
    Ok(py.detach(|| write_atomic(path, |out| out.write_all(bytes)))?)
}
