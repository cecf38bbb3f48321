//! Between arrays and the library's values.

use numpy::ndarray::{Array2, ArrayD};
use numpy::{
    IntoPyArray, PyArray2, PyArrayDyn, PyReadonlyArray2, PyReadonlyArrayDyn, PyUntypedArrayMethods,
};
use persiwave_core::support::With;
use persiwave_core::{Absence, Diagram, Image, PointCloud};
use persiwave_io::support::is_largest;
use pyo3::prelude::*;

use crate::error::{Result, invalid};
use crate::{notes, spelling};

/// A table that goes to Python.
pub(crate) type Table<'py> = Bound<'py, PyArray2<f64>>;

/// A table that comes from Python, in row order.
pub(crate) type Given<'py> = PyReadonlyArray2<'py, f64>;

/// A table of bars for each dimension, and the dimensions that were computed, if that is known.
pub(crate) type GivenDiagram<'py> = (Vec<Given<'py>>, Option<Vec<usize>>);
pub(crate) type GivenDiagrams<'py> = Vec<GivenDiagram<'py>>;

/// Dimension, birth, death, and the indices of what starts the class and of what kills it.
pub(crate) type Feature = (usize, f64, f64, Vec<usize>, Option<Vec<usize>>);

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

pub(crate) fn from_clouds(py: Python<'_>, clouds: Vec<PointCloud>) -> Vec<Table<'_>> {
    let rows = |cloud: PointCloud| {
        let dim = cloud.dim();
        table(py, cloud.into_coordinates(), dim)
    };
    clouds.into_iter().map(rows).collect()
}

pub(crate) fn image(values: &PyReadonlyArrayDyn<'_, f64>) -> Result<Image> {
    Ok(Image::from_slice(values.shape(), values.as_slice()?)?)
}

pub(crate) fn from_image<'py>(py: Python<'py>, image: &Image) -> Bound<'py, PyArrayDyn<f64>> {
    let values = ArrayD::from_shape_vec(image.shape(), image.values().to_vec());
    values.expect("an image fills its shape").into_pyarray(py)
}

/// Converts each of several inputs, and names the one that fails.
pub(crate) fn each<A, T>(given: &[A], convert: impl Fn(&A) -> Result<T>) -> Result<Vec<T>> {
    let one = |(index, item)| match convert(item) {
        Err(error) if given.len() > 1 => Err(error.within(format_args!("input {index}"))),
        outcome => outcome,
    };
    given.iter().enumerate().map(one).collect()
}

/// If some deaths are the largest float, a copy in which they are infinite, as they are in a file.
#[pyfunction]
pub(crate) fn with_infinities<'py>(py: Python<'py>, bars: Given<'_>) -> Result<Option<Table<'py>>> {
    let (bars, is_endless) = (pairs(&bars)?, |death: f64| death > 0.0 && is_largest(death));
    let mended =
        |&[birth, death]: &[f64; 2]| [birth, if is_endless(death) { f64::INFINITY } else { death }];
    let has_any = bars.iter().any(|bar| is_endless(bar[1]));
    Ok(has_any.then(|| table(py, bars.iter().flat_map(mended).collect(), 2)))
}

pub(crate) fn diagrams(given: GivenDiagrams<'_>) -> Result<Vec<Diagram>> {
    let one = |(index, (tables, computed)): (usize, GivenDiagram<'_>)| {
        let mut diagram = Diagram::default();
        for (dim, table) in tables.iter().enumerate() {
            for &[birth, death] in pairs(table)? {
                let pushed = diagram.push(dim, birth, death);
                pushed.map_err(|error| invalid(format_args!("diagram {index}: {error}")))?;
            }
        }
        Ok(diagram.with(computed, Diagram::with_computed))
    };
    given.into_iter().enumerate().map(one).collect()
}

/// Warns if these named groups of diagrams may lack a dimension.
#[pyfunction]
pub(crate) fn check_dimension(
    py: Python<'_>,
    dim: usize,
    groups: Vec<(String, GivenDiagrams<'_>)>,
) -> Result<()> {
    // Only whether there is a bar matters, and faults in the bars are for their user to name.
    let outline = |(tables, computed): &GivenDiagram<'_>| {
        let bars = tables.get(dim).map_or(Ok(&[][..]), pairs)?;
        let any = bars.iter().any(|[birth, death]| birth < death).then_some((dim, 0.0, 1.0));
        Ok(Diagram::from_bars(any)?.with(computed.clone(), Diagram::with_computed))
    };
    let outlines = groups.iter().map(|(_, group)| group.iter().map(outline).collect());
    let outlines: Vec<Vec<Diagram>> = outlines.collect::<Result<_>>()?;
    let named = groups.iter().zip(&outlines).map(|((name, _), group)| (&name[..], &group[..]));
    if let Some(absence) = Absence::find(dim, &named.collect::<Vec<_>>()) {
        notes::warn(py, spelling::in_python(absence))?;
    }
    Ok(())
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
            table(py, Vec::from_iter(bars.map(|b| [b.birth, b.death])).into_flattened(), 2)
        };
        (0..=max_dim).map(one).collect()
    };
    diagrams.into_iter().map(tables).collect()
}
