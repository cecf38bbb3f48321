//! Which diagram each row of a table of labels belongs to.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::sheet::Sheet;
use crate::Decimal;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::role::Role;
use crate::text::cell::{number, plain_number};

/// The row of each diagram. `names` are the diagrams' own, if they have any, and the sheet has a
/// row for each. `labels` is the column that is no key.
pub(super) fn rows(
    sheet: &Sheet,
    labels: usize,
    names: &[String],
    job: &mut Job,
) -> Parsed<Vec<usize>> {
    let others = (0..sheet.names.len()).filter(|&column| column != labels);
    let role = |column: usize| Role::of(sheet.names[column].trim_matches(['#', ' ']));
    // A cloud may have given several diagrams.
    let is_cloud =
        |&column: &usize| role(column) == Some(Role::Cloud) && is_distinct(sheet, column);
    let key = others.clone().find(|&column| role(column) == Some(Role::Diagram));
    let key = key.or_else(|| others.clone().find(is_cloud));
    let has_numbers = |column: usize| sheet.column(column).any(|cell| plain_number(cell).is_some());
    for column in key.into_iter().chain(others.clone()) {
        if let Some(rows) = by_name(sheet, column, names)? {
            return Ok(rows);
        }
        if Some(column) == key && has_numbers(column) {
            return by_number(sheet, column, job);
        }
    }
    if let Some(column) = key.or_else(|| others.into_iter().find(|&at| suggests_order(sheet, at))) {
        job.note(format!(
            "the labels go to the diagrams in the order of the rows, not by column {} ({}); \
             a column `diagram` of their numbers would match them",
            column + 1,
            excerpt(&sheet.names[column])
        ));
    }
    Ok((0..sheet.rows.len()).collect())
}

/// Diagrams are read in the order of their numbers, so the rows are sorted by theirs.
fn by_number(sheet: &Sheet, key: usize, job: &mut Job) -> Parsed<Vec<usize>> {
    let mut numbered = Vec::new();
    for (at, row) in sheet.rows.iter().enumerate() {
        let cell = &row.cells[key];
        match plain_number(cell).filter(|&number| f64::from(number as u32) == number) {
            Some(number) => numbered.push((number as usize, at)),
            None => {
                let cause = format!("{} is not the number of a diagram", excerpt(cell));
                return Err(Fault::at(row.line, Some(key), cause));
            }
        }
    }
    numbered.sort_unstable();
    if let Some(pair) = numbered.windows(2).find(|pair| pair[0].0 == pair[1].0) {
        let [first, second] = [0, 1].map(|at| sheet.rows[pair[at].1].line);
        let cause = format!("diagram {} already has a label, on line {first}", pair[0].0);
        return Err(Fault::at(second, Some(key), cause));
    }
    if let [(first, _), .., (last, _)] = numbered[..]
        && last + 1 != numbered.len()
    {
        job.note(format!(
            "the diagrams are numbered from {first} to {last} here, and are matched in that order"
        ));
    }
    Ok(numbered.into_iter().map(|(_, row)| row).collect())
}

/// Matches a column's cells with the diagrams' names, whole or as the stems of files' names. `None`
/// if the column does not hold such names, and an error if it holds most of them but not all.
fn by_name(sheet: &Sheet, column: usize, names: &[String]) -> Parsed<Option<Vec<usize>>> {
    fn stem(name: &str) -> &str {
        Path::new(name).file_stem().and_then(|stem| stem.to_str()).unwrap_or(name)
    }
    if names.len() != sheet.rows.len() || names.iter().any(String::is_empty) {
        return Ok(None);
    }
    type Form = fn(&str) -> &str;
    let forms: [[Form; 2]; 3] = [[|name| name; 2], [stem, |cell| cell], [stem; 2]];
    let mut stranger = None;
    for [of_name, of_cell] in forms {
        let rows: HashMap<&str, usize> = sheet.column(column).map(of_cell).zip(0..).collect();
        let found: Vec<Option<usize>> =
            names.iter().map(|name| rows.get(of_name(name)).copied()).collect();
        let matched = found.iter().flatten().collect::<HashSet<_>>().len();
        if matched == names.len() {
            return Ok(found.into_iter().collect());
        }
        if 2 * matched > names.len()
            && sheet.column(column).any(|cell| plain_number(cell).is_none())
        {
            stranger = found.iter().position(Option::is_none).or(stranger);
        }
    }
    stranger.map_or(Ok(None), |diagram| {
        let (name, column) = (&names[diagram], column + 1);
        Err(Fault::new(format!("column {column} names the diagrams, but has no row for {name}")))
    })
}

fn is_distinct(sheet: &Sheet, column: usize) -> bool {
    sheet.column(column).collect::<HashSet<_>>().len() == sheet.rows.len()
}

/// Whether a column tells the rows apart, by words or by whole numbers that are out of order.
fn suggests_order(sheet: &Sheet, column: usize) -> bool {
    let value = |cell| plain_number(cell).or_else(|| number(cell, Decimal::Comma));
    is_distinct(sheet, column)
        && match sheet.column(column).map(value).collect::<Option<Vec<f64>>>() {
            Some(numbers) => numbers.iter().all(|x| x.fract() == 0.0) && !numbers.is_sorted(),
            None => true,
        }
}
