//! The class of each diagram.

mod order;
mod sheet;

use std::collections::HashSet;

use persiwave_core::support::count;
use sheet::Sheet;

use crate::binary::Array;
use crate::content::Content;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::role::Role;
use crate::text::cell::{is_spreadsheet_error, number, plain_number};
use crate::{Decimal, Number};

/// The array of an archive that holds them.
pub(crate) const ARRAY: &str = "labels";

/// Fewer numbers need not repeat to be classes.
const FEWEST_DIAGRAMS: usize = 4;

/// With fewer diagrams, a class of its own for most of them may be meant.
const MANY_DIAGRAMS: usize = 20;

/// `names` are those of the diagrams, or empty.
pub(crate) fn read(job: &mut Job, diagrams: usize, names: &[String]) -> Parsed<Vec<String>> {
    let labels = match Content::of(job)? {
        Content::Arrays(arrays) => from_array(&arrays[0], diagrams)?,
        Content::Text(text) => {
            from_sheet(Sheet::parse(&text, diagrams, job)?, diagrams, names, job)?
        }
        _ => return Err(Fault::new("the file holds no labels; give one on each line")),
    };
    check_classes(&labels, job)?;
    Ok(labels)
}

fn from_array(array: &Array, diagrams: usize) -> Parsed<Vec<String>> {
    if !array.shape.contains(&array.values.len()) {
        let shape = &array.shape;
        let cause = format!("the labels have shape {shape:?}, but must be one row or column");
        return Err(Fault::new(cause));
    }
    check_count(array.values.len(), diagrams)?;
    if let Some(place) = array.values.iter().position(|label| label.is_nan()) {
        return Err(Fault::new(format!("label {place} is NaN")));
    }
    Ok(array.values.iter().map(|&label| Number(label).to_string()).collect())
}

fn from_sheet(
    sheet: Sheet,
    diagrams: usize,
    names: &[String],
    job: &mut Job,
) -> Parsed<Vec<String>> {
    if let [row] = &sheet.rows[..]
        && sheet.names.is_empty()
        && row.cells.len() == diagrams
    {
        return (0..diagrams).map(|column| label(row, column)).collect();
    }
    let column = label_column(&sheet, job)?;
    let labels = sheet.rows.iter().map(|row| label(row, column)).collect::<Parsed<Vec<_>>>()?;
    check_count(labels.len(), diagrams)?;
    let rows = order::rows(&sheet, column, names, job)?;
    Ok(rows.into_iter().map(|row| labels[row].clone()).collect())
}

/// The column that is named for labels, or else the only one that does not number or name the rows.
fn label_column(sheet: &Sheet, job: &mut Job) -> Parsed<usize> {
    if let Some(column) = sheet.named_labels() {
        return Ok(column);
    }
    let numbers_diagrams =
        |name: &String| matches!(Role::of(name), Some(Role::Diagram | Role::Cloud));
    let is_lone =
        |row: &&sheet::Row| row.cells.len() == 1 && !sheet.names.iter().any(numbers_diagrams);
    let Some(first) = sheet.rows.first().filter(|row| !is_lone(row)) else { return Ok(0) };
    let is_key = |column: usize| {
        numbers_diagrams(&sheet.names[column])
            || sheet.column(column).collect::<HashSet<_>>().len() == sheet.rows.len()
    };
    // A first row of data, over one line too many, must not pass for a header.
    let is_header = sheet.names.first().is_some_and(|name| plain_number(name).is_none());
    match Vec::from_iter((0..sheet.names.len()).filter(|&column| !is_key(column)))[..] {
        [column] if is_header => {
            let name = excerpt(&sheet.names[column]);
            job.note(format!("the labels are taken from column {} ({name})", column + 1));
            Ok(column)
        }
        _ => {
            let line = first.line - usize::from(!sheet.names.is_empty());
            Err(Fault::at(line, None, "one of the columns must be headed label or class"))
        }
    }
}

fn label(row: &sheet::Row, column: usize) -> Parsed<String> {
    let cause = match row.cells[column].as_str() {
        "" => "the label is empty".to_owned(),
        text if matches!(text, "nan" | "NaN" | "<NA>") || is_spreadsheet_error(text) => {
            format!("{} stands for a missing label", excerpt(text))
        }
        text => return Ok(text.to_owned()),
    };
    Err(Fault::at(row.line, Some(column), cause))
}

fn check_count(labels: usize, diagrams: usize) -> Parsed<()> {
    if labels == diagrams {
        return Ok(());
    }
    let (labels, diagrams) = (count(labels, "label"), count(diagrams, "diagram"));
    Err(Fault::new(format!("the file has {labels} for {diagrams}")))
}

/// Refuses measurements, of which each value would be a class. Numbers that repeat, such as the
/// parameters 4.1 and 4.3 of two laws, are classes.
fn check_classes(labels: &[String], job: &mut Job) -> Parsed<()> {
    let classes: HashSet<&str> = labels.iter().map(String::as_str).collect();
    if let Some(mark) =
        ["NA", "N/A", "null", "NULL", "?"].iter().find(|mark| classes.contains(*mark))
    {
        job.note(format!(
            "{mark:?} is a class here; if it marks a missing label, leave those diagrams out"
        ));
    }
    if labels.len() < FEWEST_DIAGRAMS || 2 * classes.len() <= labels.len() + 1 {
        return Ok(());
    }
    let value = |label: &&str| plain_number(label).or_else(|| number(label, Decimal::Comma));
    let values: Option<Vec<f64>> = classes.iter().map(value).collect();
    let (classes, diagrams) = (classes.len(), labels.len());
    if values.is_some_and(|values| values.iter().any(|value| value.fract() != 0.0)) {
        return Err(Fault::new(format!(
            "the labels are continuous, with {classes} values for {diagrams} diagrams, \
             but a classifier needs classes; sort the values into a few"
        )));
    }
    if diagrams >= MANY_DIAGRAMS || (classes == diagrams && diagrams > FEWEST_DIAGRAMS) {
        job.note(format!(
            "{diagrams} diagrams have {classes} different labels; check that these are classes, \
             and not names or measurements"
        ));
    }
    Ok(())
}
