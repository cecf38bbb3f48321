//! Data frames and arrays, read by the rules of files.

use numpy::{PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use persiwave_io::support::{self, doubts_about_array};
use persiwave_io::{Error, Loaded};
use pyo3::prelude::*;

use crate::arrays::{self, Table};
use crate::error::Result;
use crate::notes;
use crate::spelling::in_memory;

/// What messages call a data frame.
pub(crate) const FRAME: &str = "the data frame";

#[derive(FromPyObject)]
enum Column {
    Numbers(Py<numpy::PyArray1<f64>>),
    Text(Vec<String>),
}

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Frame {
    names: Vec<String>,
    columns: Vec<Column>,
}

type Arrays<'py> = Vec<Bound<'py, PyArrayDyn<f64>>>;

#[pymethods]
impl Frame {
    #[new]
    fn new(names: Vec<String>, columns: Vec<Column>) -> Self {
        Self { names, columns }
    }

    fn clouds<'py>(&self, py: Python<'py>) -> Result<Vec<Table<'py>>> {
        Ok(arrays::from_clouds(py, self.read(py, |frame| frame.clouds())?))
    }

    fn images<'py>(&self, py: Python<'py>, stack: bool) -> Result<Arrays<'py>> {
        let images = self.read(py, |frame| frame.images(stack))?;
        Ok(images.iter().map(|image| arrays::from_image(py, image)).collect())
    }

    fn channels<'py>(&self, py: Python<'py>) -> Result<Bound<'py, PyArrayDyn<f64>>> {
        Ok(arrays::from_image(py, &self.read(py, |frame| frame.channels())?[0]))
    }
}

impl Frame {
    fn read<T>(
        &self,
        py: Python<'_>,
        read: impl FnOnce(support::Frame<'_>) -> std::result::Result<Loaded<T>, Error>,
    ) -> Result<T> {
        let borrow = |column: &Column| match column {
            Column::Numbers(cells) => Some(cells.bind(py).readonly()),
            Column::Text(_) => None,
        };
        let borrowed: Vec<_> = self.columns.iter().map(borrow).collect();
        let mut columns = Vec::new();
        for (column, numbers) in self.columns.iter().zip(&borrowed) {
            columns.push(match (column, numbers) {
                (Column::Text(cells), _) => support::Column::Text(cells),
                (_, numbers) => {
                    support::Column::Numbers(numbers.as_ref().expect("borrowed above").as_slice()?)
                }
            });
        }
        let frame = support::Frame { name: FRAME, names: &self.names, columns: &columns };
        let loaded = in_memory(true).apply(|| read(frame))?;
        loaded.file_notes.iter().try_for_each(|note| notes::warn(py, note.to_string()))?;
        Ok(loaded.value)
    }
}

/// Warns of what an array of images, or a `stack` of them, may hold beside values.
#[pyfunction]
pub(crate) fn check_array(
    py: Python<'_>,
    array: PyReadonlyArrayDyn<'_, f64>,
    stack: bool,
) -> Result<()> {
    let (shape, values) = (array.shape(), array.as_slice()?);
    let doubts = in_memory(false).apply(|| doubts_about_array(shape, values, stack));
    Ok(doubts.into_iter().try_for_each(|doubt| notes::warn(py, doubt))?)
}
