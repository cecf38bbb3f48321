//! Between arrays and the library's values.

use numpy::ndarray::Array2;
use numpy::{IntoPyArray, PyArray2, PyReadonlyArray2, PyUntypedArrayMethods};
use persiwave_core::{Diagram, PointCloud};
use pyo3::prelude::*;

use crate::error::{Result, invalid};

/// A table that goes to Python.
pub(crate) type Table<'py> = Bound<'py, PyArray2<f64>>;

/// A table that comes from Python, in row order.
pub(crate) type Given<'py> = PyReadonlyArray2<'py, f64>;

/// For each diagram, a table of bars for each dimension.
pub(crate) type GivenDiagrams<'py> = Vec<Vec<Given<'py>>>;

/// `values` must fill whole rows of one or more columns.
pub(crate) fn table(py: Python<'_>, values: Vec<f64>, columns: usize) -> Table<'_> {
    let rows = Array2::from_shape_vec((values.len() / columns, columns), values);
    rows.expect("the rows are whole").into_pyarray(py)
}

pub(crate) fn pairs<'a>(table: &'a Given<'_>) -> Result<&'a [[f64; 2]]> {
    Ok(table.as_slice()?.as_chunks().0)
}

pub(crate) fn cloud(points: &Given<'_>) -> Result<PointCloud> {
    let coordinates = points.as_slice()?.to_vec();
    Ok(PointCloud::new(coordinates, points.shape()[1])?)
}

pub(crate) fn diagrams(given: GivenDiagrams<'_>) -> Result<Vec<Diagram>> {
    let one = |(index, tables): (usize, Vec<Given<'_>>)| {
        let mut diagram = Diagram::default();
        for (dim, table) in tables.iter().enumerate() {
            for &[birth, death] in pairs(table)? {
                let pushed = diagram.push(dim, birth, death);
                pushed.map_err(|error| invalid(format_args!("diagram {index}: {error}")))?;
            }
        }
        Ok(diagram)
    };
    given.into_iter().enumerate().map(one).collect()
}

/// For each diagram, a table for each dimension up to `max_dim`, or up to the highest present.
pub(crate) fn bars<'py>(
    py: Python<'py>,
    diagrams: Vec<Diagram>,
    max_dim: usize,
) -> Vec<Vec<Table<'py>>> {
    let present = diagrams.iter().filter_map(Diagram::max_dim);
    let max_dim = present.fold(max_dim, usize::max);
    let tables = |diagram: Diagram| {
        let one = |dim| {
            let bars = diagram.bars(dim).iter();
            table(py, bars.flat_map(|b| [b.birth, b.death]).collect(), 2)
        };
        (0..=max_dim).map(one).collect()
    };
    diagrams.into_iter().map(tables).collect()
}
