//! Reads distances: whole matrices, their lower or upper triangles, and sparse lists of edges.

use std::collections::HashMap;
use std::ops::Range;

use persiwave_core::support::count;
use persiwave_core::support::setting::{
    COLUMNS, HEADER_ON, INPUT, INPUT_CORRELATIONS, INPUT_LOWER, INPUT_SPARSE, INPUT_UPPER,
};
use persiwave_core::{DistanceMatrix, Error as Invalid, Space, SparseDistances};

use crate::binary::{self, Array};
use crate::content::Content;
use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::numbers::{Numbers, Origin};
use crate::text::triangle::{self, is_nearly_zero};
use crate::{Input, json};

pub(crate) fn read(job: &mut Job, input: Input) -> Parsed<Vec<Space>> {
    let mut spaces = Vec::new();
    if input == Input::Binary {
        spaces.push(binary::ripser(job)?.into());
    } else {
        match Content::of(job)? {
            Content::Json(text) => return Err(json::unexpected(&text, "distances")),
            Content::Shape(shape) => {
                return Err(Fault::new(format!("{shape} holds points, not distances")));
            }
            Content::Dipha(dipha) => spaces.push(whole(&dipha.distances()?, input, job)?.into()),
            Content::Text(text) => spaces.push(from_text(&text, input, job)?),
            Content::Arrays(arrays) => {
                binary::note_several(&arrays, job);
                for array in &arrays {
                    from_array(array, input, job, &mut spaces)?;
                }
            }
        }
    }
    for space in &spaces {
        if let Space::Distances(matrix) = space
            && let Some(note) = matrix.note()
        {
            job.note(note.to_string());
        }
    }
    Ok(spaces)
}

fn from_text(text: &str, input: Input, job: &mut Job) -> Parsed<Space> {
    let table = Numbers::parse(text, job).and_then(|table| {
        let columns = table.picked(job)?;
        let mut columns = columns.unwrap_or_else(|| table.value_columns(None, job));
        follow_labels(&table, &mut columns, job);
        Ok((table, columns))
    });
    let matrix = table.as_ref().ok().filter(|(table, columns)| is_whole_matrix(table, columns));
    let is_one_row = table.as_ref().is_ok_and(|(table, _)| table.rows() == 1);
    match (input, matrix) {
        (Input::Lower | Input::Upper, Some((table, columns))) => {
            return Ok(half(table, 0, columns, input)?.into());
        }
        (Input::Lower | Input::Upper, None) => {
            job.notes.clear();
            return Ok(triangle::read(text, input, job)?.into());
        }
        (Input::Distances, None) if job.options.columns.is_empty() && !is_one_row => {
            let notes = std::mem::take(&mut job.notes);
            if let Some(matrix) = triangle::by_shape(text, job)? {
                return Ok(matrix.into());
            }
            job.notes = notes;
        }
        _ => {}
    }
    let (table, columns) = table?;
    match input {
        _ if table.rows() == 0 => Err(Invalid::NoPoints.into()),
        Input::Sparse => Ok(sparse(&table, &columns, job)?.into()),
        _ => Ok(square(&table, 0..table.rows(), &columns, input, job)?.into()),
    }
}

fn from_array(array: &Array, input: Input, job: &mut Job, spaces: &mut Vec<Space>) -> Parsed<()> {
    let (table, layers) = array.table()?;
    let columns: Vec<usize> = table.picked(job)?.unwrap_or((0..table.width).collect());
    let rows = table.rows() / layers;
    match input {
        Input::Distances if array.rank() == 1 => {
            return Err(Fault::new(format!(
                "the array is flat; pass {INPUT_UPPER} for SciPy's pdist, \
                 or {INPUT_LOWER}"
            )));
        }
        Input::Distances | Input::Correlations => {
            for layer in 0..layers {
                let rows = layer * rows..(layer + 1) * rows;
                spaces.push(square(&table, rows, &columns, input, job)?.into());
            }
        }
        Input::Sparse if layers == 1 => spaces.push(sparse(&table, &columns, job)?.into()),
        Input::Lower | Input::Upper if array.rank() == 1 => {
            spaces.push(triangle::matrix(table.values.to_vec(), input)?.into());
        }
        Input::Lower | Input::Upper if is_whole_matrix(&table, &columns) => {
            spaces.push(half(&table, 0, &columns, input)?.into());
        }
        _ => return Err(array.misshapen(&format!("the {INPUT} given"))),
    }
    Ok(())
}

/// Puts the columns in the order of the rows, if both have the same labels.
fn follow_labels(table: &Numbers, columns: &mut Vec<usize>, job: &mut Job) {
    let Origin::Text(rows) = &table.origin else { return };
    if table.names.is_empty() || columns.len() != table.rows() {
        return;
    }
    if columns.iter().enumerate().all(|(row, &at)| rows.opens_with(row, &table.names[at])) {
        return;
    }
    let by_labels = |labels: usize, spell: fn(&str) -> String| -> Option<Vec<usize>> {
        let mut named: HashMap<String, usize> =
            columns.iter().map(|&at| (spell(&table.names[at]), at)).collect();
        (0..table.rows()).map(|row| named.remove(&spell(rows.cell(row, labels)))).collect()
    };
    // The labels stand just before the numbers, or just after them.
    let before = columns.iter().min().and_then(|first| first.checked_sub(1));
    let after = columns.iter().max().map(|last| last + 1).filter(|&after| after < table.width);
    let mut places = before.into_iter().chain(after);
    let ordered = places
        .find_map(|at| by_labels(at, str::to_owned).or_else(|| by_labels(at, str::to_lowercase)));
    if let Some(ordered) = ordered.filter(|ordered| ordered != columns) {
        job.note("the columns are put in the order of the rows, by their labels");
        *columns = ordered;
    }
}

/// Whether the table is square, with a diagonal that is blank, infinite or nearly zero.
fn is_whole_matrix(table: &Numbers, columns: &[usize]) -> bool {
    let diagonal = || columns.iter().enumerate().map(|(row, &column)| table.raw(row, column));
    let is_square = columns.len() > 1 && columns.len() == table.rows();
    is_square
        && (diagonal().all(|x| x == 0.0 || x.is_nan())
            || diagonal().all(|x| x == f64::INFINITY)
            || diagonal().all(is_nearly_zero(&table.values)))
}

fn pairs(points: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..points).flat_map(|i| (0..i).map(move |j| (i, j)))
}

/// The triangle of a square table that is filled in, if the other is all blank or zero.
fn filled_side(table: &Numbers, top: usize, columns: &[usize]) -> Option<Input> {
    let filled = |i: usize, j: usize| table.raw(top + i, columns[j]).abs() > 0.0;
    let lower = pairs(columns.len()).any(|(i, j)| filled(i, j));
    let upper = pairs(columns.len()).any(|(i, j)| filled(j, i));
    (lower != upper).then_some(if lower { Input::Lower } else { Input::Upper })
}

/// Reads one triangle of a square table that starts at row `top`.
fn half(table: &Numbers, top: usize, columns: &[usize], side: Input) -> Parsed<DistanceMatrix> {
    if let Some(other) = filled_side(table, top, columns).filter(|&other| other != side) {
        return Err(Fault::new(format!(
            "only the other triangle is filled in; pass {}",
            if other == Input::Lower { INPUT_LOWER } else { INPUT_UPPER }
        )));
    }
    let cell = |i: usize, j: usize| match side {
        Input::Lower => (top + i, columns[j]),
        _ => (top + j, columns[i]),
    };
    let entries = pairs(columns.len()).map(|(i, j)| cell(i, j)).map(|(row, at)| table.get(row, at));
    DistanceMatrix::from_lower(entries.collect::<Parsed<_>>()?).map_err(|error| match error {
        Invalid::Distance { i, j, .. } => table.fault(cell(i, j).0, Some(cell(i, j).1), error),
        _ => error.into(),
    })
}

fn square(
    table: &Numbers,
    rows: Range<usize>,
    columns: &[usize],
    input: Input,
    job: &mut Job,
) -> Parsed<DistanceMatrix> {
    let (height, width, top) = (rows.len(), columns.len(), rows.start);
    if height != width {
        let hint = match height {
            _ if height == width + 1 => {
                format!("; if the first row numbers the columns, pass {HEADER_ON}")
            }
            _ if height + 1 == width => {
                format!("; if the first column numbers the rows, use {COLUMNS}")
            }
            _ if input == Input::Correlations => String::new(),
            _ if width == 3 => format!("; for rows i, j, distance, pass {INPUT_SPARSE}"),
            _ => format!("; for a triangle, pass {INPUT_LOWER} or {INPUT_UPPER}"),
        };
        let entries = if input == Input::Correlations { "correlation" } else { "distance" };
        return Err(Fault::new(format!(
            "a {entries} matrix is square, but this is {height} by {width}{hint}"
        )));
    }
    let is_hollow = (0..width)
        .all(|i| table.raw(top + i, columns[i]) == 0.0 || table.raw(top + i, columns[i]).is_nan());
    if let (Input::Distances, true, Some(side)) =
        (input, is_hollow, filled_side(table, top, columns))
    {
        let name = if side == Input::Lower { "lower" } else { "upper" };
        job.note(format!("only the {name} triangle is filled in, and is used"));
        return half(table, top, columns, side);
    }
    let mut values = Vec::with_capacity(height * width);
    for row in rows {
        for &column in columns {
            values.push(table.get(row, column)?);
        }
    }
    whole(&values, input, job).map_err(|error| match error {
        Invalid::Diagonal { i, correlations: true, .. } => {
            let cause = format!(
                "the diagonal is not zero but 1; for correlations, pass {INPUT_CORRELATIONS}"
            );
            table.fault(top + i, Some(columns[i]), cause)
        }
        Invalid::Diagonal { i, .. } => table.fault(top + i, Some(columns[i]), error),
        Invalid::Distance { i, j, .. }
        | Invalid::Asymmetric { i, j, .. }
        | Invalid::Correlation { i, j, .. } => table.fault(top + i, Some(columns[j]), error),
        _ => error.into(),
    })
}

fn whole(values: &[f64], input: Input, job: &Job) -> Result<DistanceMatrix, Invalid> {
    match input {
        Input::Correlations => DistanceMatrix::from_correlations(
            values,
            job.options.correlation_distance.unwrap_or_default(),
        ),
        _ => DistanceMatrix::from_square(values),
    }
}

fn sparse(table: &Numbers, columns: &[usize], job: &mut Job) -> Parsed<SparseDistances> {
    let &[from, to, length] = columns else {
        return Err(Fault::new(format!(
            "sparse distances are rows i, j, distance, but the table has {}; \
             pick three with {COLUMNS}",
            count(columns.len(), "column")
        )));
    };
    // A header may put the distance first, where whole distances would pass for points.
    let is_length = |name: &String| {
        ["d", "dist", "distance", "length", "weight", "value"]
            .contains(&name.to_lowercase().as_str())
    };
    let (from, to, length) = match table.names.get(from) {
        Some(name) if is_length(name) => (to, length, from),
        _ => (from, to, length),
    };
    let entry = |row: usize| {
        let point = |column: usize| table.whole(row, column, "the number of a point");
        Ok((point(from)?, point(to)?, distance(table, row, length)?))
    };
    let entries: Vec<_> = (0..table.rows()).map(entry).collect::<Parsed<_>>()?;
    let points = entries.iter().map(|&(i, j, _)| i.max(j) + 1).max();
    if entries.iter().all(|&(i, j, _)| i.min(j) > 0) {
        job.note("points are numbered from 0, and point 0 has no entry, so it stands alone");
    }
    SparseDistances::new(points.unwrap_or(0), entries.iter().copied()).map_err(|error| {
        let (a, b) = match error {
            Invalid::RepeatedEdge { i, j, .. } => (i, j),
            Invalid::Diagonal { i, .. } => (i, i),
            _ => return error.into(),
        };
        let row = entries.iter().rposition(|&(i, j, _)| (i.min(j), i.max(j)) == (a, b));
        table.fault(row.unwrap_or(0), Some(length), error)
    })
}

fn distance(table: &Numbers, row: usize, column: usize) -> Parsed<f64> {
    match table.get(row, column)? {
        value if value >= 0.0 => Ok(value),
        value => Err(table.fault(row, Some(column), format!("the distance {value} is negative"))),
    }
}
