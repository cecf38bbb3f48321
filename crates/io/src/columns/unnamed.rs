//! Columns whose values look like an index, labels or a graph's nodes, though no name says so.
//!
//! Values alone prove nothing, so these columns are used, and the user is told.

use std::collections::HashSet;

use super::Purpose;
use super::meaning::{distinct, rises_evenly};
use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::numbers::{Numbers, Origin};
use crate::text::SAMPLE;

/// Points with more coordinates than space has are rows of features, which often end in a class.
const SPACE: usize = 3;

/// Labels stand among so many columns at either end of a row, beside an identifier or two.
const MARGIN: usize = 3;

/// A flattened image is known by a square number of pixels, if it has at least these.
const FEWEST_PIXELS: usize = 16;

/// Notes a column that may be an index or a time, and those near either end that may hold labels.
pub(crate) fn note_unnamed(table: &Numbers, columns: &[usize], purpose: Purpose, job: &mut Job) {
    let [first, second, ..] = *columns else { return };
    let mut note = |column: usize, sign: &str| {
        let rest: Vec<usize> = columns.iter().copied().filter(|&other| other != column).collect();
        let (label, without) = (table.label(column), table.picking(&rest));
        job.note(format!("{label} {sign}, but is used as values; {without} leaves it out"));
    };
    if purpose != Purpose::Points && rises_evenly(table, first) && !rises_evenly(table, second) {
        note(first, "rises in equal steps, as an index or a time does");
    } else if purpose == Purpose::Image
        && columns.len() <= SPACE
        && let [time] = Vec::from_iter(columns.iter().filter(|&&at| is_monotone(table, at)))[..]
    {
        note(*time, "runs one way, as a time does");
    }
    if purpose != Purpose::Stack && (purpose != Purpose::Points || columns.len() <= SPACE) {
        return;
    }
    let (last, middle) = (columns.len() - 1, columns[columns.len() / 2]);
    let is_one_over = last >= FEWEST_PIXELS && last.isqrt().pow(2) == last;
    for (at, &column) in columns.iter().enumerate() {
        let from_end = at.min(last - at);
        if from_end >= MARGIN || !table.is_whole(column) {
            continue;
        }
        let classes = distinct(table, column);
        let stands_out = || {
            (is_one_over && from_end == 0)
                || !table.is_whole(middle)
                || distinct(table, middle) >= 2 * classes + 2
        };
        if (2..=table.rows() / 2).contains(&classes) && stands_out() {
            note(column, &format!("holds only {classes} whole numbers, as labels do"));
        }
    }
}

/// Whether a column strictly rises or strictly falls, over more rows than would by chance.
fn is_monotone(table: &Numbers, column: usize) -> bool {
    let values = || table.column(column);
    table.rows() > 4 && (values().is_sorted_by(|a, b| a < b) || values().is_sorted_by(|a, b| a > b))
}

/// Refuses the index that pandas writes without a header: whole numbers that count the rows, beside
/// numbers that are all spelled as floats. It is as likely an index as not.
pub(super) fn refuse_bare_index(table: &Numbers, columns: &[usize]) -> Parsed<()> {
    let (Origin::Text(rows), [first, rest @ ..]) = (&table.origin, columns) else { return Ok(()) };
    let stands_out = |row: usize| {
        let cells = rows.cells(row);
        let is_float = |&column: &usize| cells[column].parse::<i64>().is_err();
        !is_float(first) && rest.iter().all(is_float)
    };
    let counts = table.rows() > 2 && !rest.is_empty() && table.counts_rows(*first);
    if !(counts && table.names.is_empty() && (0..table.rows().min(SAMPLE)).all(stands_out)) {
        return Ok(());
    }
    Err(Fault::new(format!(
        "{} counts the rows, so it may be an index; pass {} to leave it out, or {} to keep it",
        table.label(*first),
        table.picking(rest),
        table.picking(columns)
    )))
}

/// Whether two columns, with or without a third of weights, are the edges of a simple graph whose
/// nodes are numbered with hardly a gap. Points with whole coordinates soon meet the diagonal, or
/// their own mirror image.
pub(super) fn looks_like_edges(table: &Numbers, columns: &[usize]) -> bool {
    let (&[from, to] | &[from, to, _]) = columns else { return false };
    let (mut edges, mut nodes) = (HashSet::new(), HashSet::new());
    for row in 0..table.rows() {
        let ends = [from, to].map(|column| table.raw(row, column));
        let [i, j] = ends.map(|end| end as u32);
        if [i, j].map(f64::from) != ends || i == j || !edges.insert((i.min(j), i.max(j))) {
            return false;
        }
        nodes.extend([i, j]);
    }
    let highest = nodes.iter().max().map_or(0.0, |&node| f64::from(node));
    // A few small numbers leave few gaps by chance.
    let share = if edges.len() < 20 { 1.0 } else { 0.8 };
    edges.len() > 2 && nodes.len() as f64 >= share * highest
}
