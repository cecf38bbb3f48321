//! What a column of numbers stands for, judged from its name and its values together.

use std::collections::HashSet;

use super::names::{Names, has_word};
use crate::numbers::Numbers;
use crate::role::plain;

/// Fewer rows rise in equal steps by chance.
const FEWEST_STEPS: usize = 3;

/// Times that are printed with few digits differ from equal steps by up to this share of a step.
const STEP_TOLERANCE: f64 = 0.05;

/// What rows belong to, in names such as `SUBJECTID`.
const OWNERS: [&str; 6] = ["subject", "patient", "sample", "image", "user", "customer"];

/// What a column of numbers stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Meaning {
    /// A coordinate, a pixel or a value of a series.
    Measurement,
    /// It numbers the rows, or the things that they belong to.
    Identifier,
    /// A class, a group, or a number to be predicted.
    Label,
    /// A colour or a normal beside named axes.
    Attribute,
    Time,
    /// Its name stands apart from a run of numbered columns, as `age` does from `v1`, `v2`, `v3`.
    Stray,
}

impl Meaning {
    pub(super) fn of(table: &Numbers, names: &Names, column: usize) -> Self {
        if table.names.is_empty() || names.axes.contains(&column) || names.is_in_run(column) {
            Self::Measurement
        } else if is_identifier(table, column, names.is_beside_axes(column)) {
            Self::Identifier
        } else if names.is_attribute(column) {
            Self::Attribute
        } else if names.is_label(column)
            || (names.is_numbered_label(column) && table.is_whole(column))
            || (names.may_be_label(column) && is_grouping(table, column))
        {
            Self::Label
        } else if is_time(table, names, column) {
            Self::Time
        } else if names.is_beside_run(column) {
            Self::Stray
        } else {
            Self::Measurement
        }
    }
}

/// The number of distinct values in a column.
pub(super) fn distinct(table: &Numbers, column: usize) -> usize {
    table.column(column).map(f64::to_bits).collect::<HashSet<u64>>().len()
}

/// Whether a column rises in equal steps, as an index or a clock does.
pub(super) fn rises_evenly(table: &Numbers, column: usize) -> bool {
    let mut steps = steps(table, column);
    table.rows() > FEWEST_STEPS
        && steps.next().is_some_and(|first| {
            first > 0.0 && steps.all(|step| (step - first).abs() <= STEP_TOLERANCE * first)
        })
}

fn steps(table: &Numbers, column: usize) -> impl Iterator<Item = f64> + Clone {
    (1..table.rows()).map(move |row| table.raw(row, column) - table.raw(row - 1, column))
}

fn is_time(table: &Numbers, names: &Names, column: usize) -> bool {
    if !names.is_calendar(column) {
        return names.is_time(column) && mostly_runs_one_way(table, column);
    }
    // `day` and `second` have other meanings, but not after `year` or `minute`.
    let follows_another = column > 0 && names.is_calendar(column - 1);
    let is_long = table.rows() > FEWEST_STEPS && mostly_runs_one_way(table, column);
    is_long || (table.is_whole(column) && (follows_another || names.get(column) == "year"))
}

/// Time starts again for each series of a long table, but a reaction time goes up and down.
fn mostly_runs_one_way(table: &Numbers, column: usize) -> bool {
    let rises = steps(table, column).filter(|&step| step > 0.0).count();
    let falls = steps(table, column).filter(|&step| step < 0.0).count();
    3 * rises.min(falls) <= rises.max(falls)
}

/// Whole numbers that repeat, or that are sorted.
fn is_grouping(table: &Numbers, column: usize) -> bool {
    table.is_whole(column)
        && (table.column(column).is_sorted() || 2 * distinct(table, column) <= table.rows() + 1)
}

/// Whether the name says that the column numbers things, and the values agree. Beside named axes a
/// hint is enough.
fn is_identifier(table: &Numbers, column: usize, is_beside: bool) -> bool {
    let name = &table.names[column];
    let name = plain(&name.replace("ID", "_ID").replace("Id", "_Id"));
    let has = |words: &[&str]| has_word(&name, words);
    // Capitals would make an identifier of GRID.
    let has_id = has(&["id"]) && !table.names[column].chars().all(char::is_uppercase);
    let things = [
        "index", "vertex", "point", "node", "atom", "particle", "no", "nr", "num", "number", "obs",
    ];
    let is_joined = name
        .replace('_', "")
        .strip_suffix("id")
        .is_some_and(|thing| things.contains(&thing) || OWNERS.contains(&thing));
    if has_id || is_joined || has(&["identifier"]) || (is_beside && name.ends_with("id")) {
        table.is_whole(column)
    } else if has(&["idx", "serial"]) || (is_beside && has(&["index"])) {
        table.is_whole(column) && distinct(table, column) == table.rows()
    } else {
        table.rows() > 2 && has(&things) && table.counts_rows(column)
    }
}
