//! Triangles of distances, whose rows differ in length.

use persiwave_core::support::count;
use persiwave_core::support::setting::{INPUT_LOWER, INPUT_UPPER};
use persiwave_core::{DistanceMatrix, Error as Invalid};

use super::cell::{Class, classify, complaint, number};
use super::dialect::{Dialect, require_room_for_lines};
use super::lines::Lines;
use crate::Input;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::{Job, NUMBER_BYTES};

/// The budget is checked once in this many values.
const CHECK_VALUES: usize = 1 << 16;

/// What rounding in 32 bits leaves on a diagonal, as a share of the distances or of 1. It is strict
/// because the near neighbours along a curve must not pass for a diagonal.
const DIAGONAL_NOISE: f64 = 1e-6;

/// A line of values.
struct Row {
    line: usize,
    length: usize,
}

/// The values of a text, row after row.
struct Scan {
    values: Vec<f64>,
    rows: Vec<Row>,
}

/// Reads one side of the diagonal, from rows with or without the diagonal, or from a stream that is
/// broken into lines anywhere.
pub(crate) fn read(text: &str, side: Input, job: &mut Job) -> Parsed<DistanceMatrix> {
    let scan = scan(text, job)?;
    let (rows, n) = (&scan.rows, scan.rows.len());
    if rows.is_empty() {
        return Err(Invalid::NoPoints.into());
    }
    if let Some(other) = scan.shape().filter(|&other| other != side) {
        return Err(Fault::new(format!(
            "the rows have the lengths of the other triangle; pass {}",
            if other == Input::Lower { INPUT_LOWER } else { INPUT_UPPER }
        )));
    }
    let is_stream = rows[..n - 1].iter().all(|row| row.length == rows[0].length);
    let misfit = scan.misfits(side).next();
    if let Some((row, due)) = misfit.filter(|_| !is_stream && scan.misfits(side).count() <= n / 2) {
        let (found, values) = (row.length, count(due, "value"));
        let cause = format!("this row of the triangle should have {values} but has {found}");
        return Err(Fault::at(row.line, Some(found.min(due)), cause));
    }
    scan.into_matrix(side, job)
}

/// Reads a triangle if the lengths of its rows show it to be one.
pub(crate) fn by_shape(text: &str, job: &mut Job) -> Parsed<Option<DistanceMatrix>> {
    let scan = match scan(text, job) {
        Err(Fault::Content { .. }) => return Ok(None),
        scan => scan?,
    };
    let Some(side) = scan.shape() else { return Ok(None) };
    let matrix = scan.into_matrix(side, job)?;
    let name = if side == Input::Lower { "lower" } else { "upper" };
    job.note(format!("the rows are read as the {name} triangle of {} points", matrix.len()));
    Ok(Some(matrix))
}

/// The matrix with these entries on one side of its diagonal.
pub(crate) fn matrix(entries: Vec<f64>, side: Input) -> Result<DistanceMatrix, Invalid> {
    match side {
        Input::Upper => DistanceMatrix::from_upper(&entries),
        _ => DistanceMatrix::from_lower(entries),
    }
}

/// A test for what rounding leaves of a zero among these values.
pub(crate) fn is_nearly_zero(values: &[f64]) -> impl Fn(f64) -> bool + use<> {
    let size = match values.iter().any(|&d| d >= 1.0) {
        true => 1.0,
        false => values.iter().copied().fold(0.0, f64::max),
    };
    move |d| d.abs() <= DIAGONAL_NOISE * size
}

impl Scan {
    /// The rows that a triangle would not have, each with the length that it would have.
    fn misfits(&self, side: Input) -> impl Iterator<Item = (&Row, usize)> {
        let due = move |at: usize| if side == Input::Lower { at + 1 } else { self.rows.len() - at };
        let rows = self.rows.iter().enumerate().map(move |(at, row)| (row, due(at)));
        rows.filter(|(row, due)| row.length != *due)
    }

    fn shape(&self) -> Option<Input> {
        let fits = |&side: &Input| self.rows.len() > 1 && self.misfits(side).next().is_none();
        [Input::Lower, Input::Upper].into_iter().find(fits)
    }

    /// Each row's line and values.
    fn lines(&self) -> impl Iterator<Item = (usize, &[f64])> {
        let mut rest = &self.values[..];
        self.rows
            .iter()
            .map(move |row| (row.line, rest.split_off(..row.length).unwrap_or_default()))
    }

    fn into_matrix(self, side: Input, job: &mut Job) -> Parsed<DistanceMatrix> {
        let lowest = self.lowest();
        let is_zero = is_nearly_zero(&self.values);
        // The entry on the diagonal, if the rows include it, and the others.
        let apart = |(_, row)| match side {
            Input::Lower => <[f64]>::split_last(row),
            _ => <[f64]>::split_first(row),
        };
        let has_diagonal =
            self.shape() == Some(side) && self.lines().filter_map(apart).all(|(&d, _)| is_zero(d));
        let entries = if has_diagonal {
            let n = self.rows.len();
            job.note(format!(
                "the zero in each row is taken for the diagonal, which makes {n} points"
            ));
            self.lines().filter_map(apart).flat_map(|(_, others)| others).copied().collect()
        } else {
            self.values
        };
        matrix(entries, side).map_err(|error| match (error, lowest) {
            (Invalid::Distance { .. }, Some(lowest)) => lowest,
            (error, _) => error.into(),
        })
    }

    /// The error for the lowest distance, if it is negative.
    fn lowest(&self) -> Option<Fault> {
        let lowest = self.values.iter().copied().filter(|&d| d < 0.0).reduce(f64::min)?;
        self.lines().find_map(|(line, row)| {
            let column = row.iter().position(|&d| d == lowest)?;
            Some(Fault::at(line, Some(column), format!("the distance {lowest} is negative")))
        })
    }
}

fn scan(text: &str, job: &mut Job) -> Parsed<Scan> {
    let mut lines = Lines::new(text);
    lines.by_ref().take(job.options.skip).for_each(drop);
    let dialect = Dialect::sniff(text, &lines, job)?;
    let (mut values, mut rows, mut cells) = (Vec::new(), Vec::new(), Vec::new());
    let (mut labelled, mut checked) = (None, 0);
    let header = usize::from(job.options.header == Some(true));
    for line in lines.with_content().skip(header) {
        let before = values.len();
        let mut has_label = false;
        // One line may hold the whole triangle.
        if line.text.len() > CHECK_VALUES {
            let gaps = memchr::memchr2_iter(dialect.separator, b'\t', line.text.as_bytes()).count();
            job.require(NUMBER_BYTES * (before + gaps) as f64, "give sparse distances")?;
        }
        if !dialect.plain(line.text, &mut values) {
            require_room_for_lines(line.text, job)?;
            dialect.cells(line, &mut cells)?;
            let class = |at: usize| classify(cells[at].text, dialect.decimal);
            let words = (0..cells.len()).filter(|&at| class(at) == Class::Word);
            has_label = words.clone().next() == Some(0);
            let numbers = (0..cells.len()).filter(|&at| class(at) == Class::Number);
            if rows.is_empty() && words.count() > numbers.count() {
                job.note(format!("passed over line {}, {}", line.number, excerpt(line.text)));
                continue;
            }
            // A spreadsheet leaves the other half of the matrix blank.
            let filled = |&at: &usize| class(at) != Class::Empty;
            let mut filled = (usize::from(has_label)..cells.len()).filter(filled);
            let first = filled.next().unwrap_or(cells.len());
            let end = filled.next_back().unwrap_or(first) + 1;
            for (column, cell) in cells.iter().enumerate().take(end).skip(first) {
                let fault = || Fault::at(line.number, Some(column), complaint(cell.text));
                values.push(number(cell.text, dialect.decimal).ok_or_else(fault)?);
            }
        }
        if *labelled.get_or_insert(has_label) != has_label {
            let cause = "some rows start with a word and others with a number";
            return Err(Fault::at(line.number, Some(0), cause));
        }
        if values.len() > before {
            rows.push(Row { line: line.number, length: values.len() - before });
        }
        if values.len() >= checked {
            checked = values.len() + CHECK_VALUES;
            let held = NUMBER_BYTES * values.len() as f64 + 2.0 * size_of_val(&rows[..]) as f64;
            job.require(held, "give sparse distances")?;
        }
    }
    if labelled == Some(true) {
        job.note("column 1 holds text and is left out");
    }
    Ok(Scan { values, rows })
}
