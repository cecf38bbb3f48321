//! Telling a header from titles above it and values below it.

use persiwave_core::support::setting::{HEADER_OFF, HEADER_ON};

use super::cell::{Class, plain_number};
use super::date::is_date;
use super::dialect::Dialect;
use super::row::{Row, usual_width};
use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::role::{LABELS, Role, plain};

/// The first row of values, and the row above it that best names the columns.
pub(super) fn find_header(
    rows: &[Row],
    dialect: Dialect,
    job: &mut Job,
) -> Parsed<(usize, Option<usize>)> {
    let width = usual_width(rows);
    let mut numeric = vec![false; width];
    for row in rows.iter().skip(rows.len() / 2) {
        for (numeric, &class) in numeric.iter_mut().zip(&row.classes) {
            *numeric |= class == Class::Number;
        }
    }
    // A title may hold numbers, but a row of values with one bad cell must not pass for a title.
    let is_above = |(at, row): (usize, &Row)| {
        let in_numeric = |&(column, &class): &(usize, &Class)| {
            class == Class::Word && numeric.get(column).is_none_or(|&numeric| numeric)
        };
        let strays = row.classes.iter().enumerate().filter(in_numeric).count();
        let header_follows = || rows[at..].iter().any(|r| r.is_words() && r.width() >= width);
        let opens_with_word = row.classes.first() == Some(&Class::Word);
        let no_units = at > 0 && row.texts().all(|text| text == "-" || text.is_empty());
        let lacks_value = strays == 0 && row.cells.len() >= width && has_gap(row, &numeric);
        let is_dated = row.cells.len() > 1
            && rows.get(at + 1).is_some_and(|next| {
                row.texts().zip(next.texts()).any(|(cell, below)| is_date(cell) && is_date(below))
            });
        if (lacks_value || is_dated)
            && !rows[at + 1..].iter().any(|row| row.count(Class::Word) >= width.max(2))
        {
            return false;
        }
        row.is_words()
            || no_units
            || strays > row.count(Class::Number)
            || (strays > 0 && opens_with_word && (row.width() != width || header_follows()))
    };
    let start = rows.iter().enumerate().take_while(|&r| is_above(r)).count();
    let merit = |&at: &usize| {
        let row = &rows[at];
        let mut names: Vec<&str> = row.texts().filter(|name| !name.is_empty()).collect();
        names.sort_unstable();
        names.dedup();
        let roles = names.iter().filter(|name| Role::of(name).is_some()).count();
        let units = names.iter().all(|name| name.starts_with(['(', '[']));
        (row.width() == width, roles, names.len(), !units)
    };
    let may_name = |&at: &usize| rows[at].is_words() || rows[at].width() == width;
    let header = (0..start).filter(may_name).max_by_key(merit);
    if header.is_none_or(|at| rows[at].width() < width.saturating_sub(1).max(2))
        && let [first, rest @ ..] = &rows[start..]
        && numbers_name_columns(first, rest, dialect, job)?
    {
        return Ok((start + 1, Some(start)));
    }
    Ok((start, header))
}

/// Whether a mark such as `NaN` stands where the other rows have a number. A dash is no unit.
fn has_gap(row: &Row, numeric: &[bool]) -> bool {
    let mut cells = row.cells.iter().zip(&row.classes).zip(numeric);
    cells.any(|((cell, &class), &is_numeric)| {
        is_numeric && class == Class::Missing && !cell.text.starts_with('-')
    })
}

/// Whether a row with numbers is the header that pandas or R gives to unnamed columns.
fn numbers_name_columns(
    first: &Row,
    rest: &[Row],
    dialect: Dialect,
    job: &mut Job,
) -> Parsed<bool> {
    let Some(second) = rest.first() else {
        return Ok(false);
    };
    let quoted = first.is_quoted() && !second.is_quoted();
    let is_scale = is_scale(first) && !rest.iter().any(is_scale);
    if is_scale && first.count(Class::Number) == first.width() && !quoted {
        let line = first.line.number;
        job.note(format!(
            "line {line} is read as values; if it names the columns, pass {HEADER_ON}"
        ));
    }
    let is_header = match first.classes.first() {
        _ if is_scale && first.count(Class::Number) < first.width() => true,
        Some(Class::Empty) => {
            second.classes.first() != Some(&Class::Empty) && (quoted || labels_columns(first, rest))
        }
        _ if quoted && counts_from(1, first.texts()) => true,
        _ if first.width() == second.width() && names_and_numbers(first, rest) => true,
        _ => first.width() == second.width() && counts_columns(first, rest, dialect, job)?,
    };
    if is_header && !quoted {
        let line = first.line.number;
        job.note(format!(
            "line {line} is taken for the header; if it holds values, pass {HEADER_OFF}"
        ));
    }
    Ok(is_header)
}

/// Whether a row's numbers look like years or wavelengths: large, whole, and in equal rising steps.
fn is_scale(row: &Row) -> bool {
    let cells = row.texts().zip(&row.classes).filter(|(_, class)| **class == Class::Number);
    let Ok(numbers) = cells.map(|(text, _)| text.parse()).collect::<Result<Vec<u32>, _>>() else {
        return false;
    };
    let step = |pair: &[u32]| pair[1].checked_sub(pair[0]).filter(|&step| step > 0);
    let is_long = numbers.len() > 3 || (numbers.len() == 3 && (1900..2100).contains(&numbers[0]));
    is_long
        && numbers[0] >= 100
        && numbers.windows(2).all(|pair| step(pair).is_some() && step(pair) == step(&numbers))
}

/// Whether a row names some columns and numbers the others, as `label,0,1,2` does. The numbers may
/// also be wavelengths or times, but then it takes more of them to rule out a damaged row.
fn names_and_numbers(first: &Row, rest: &[Row]) -> bool {
    const RISING_BY_CHANCE: usize = 5;
    let of_class =
        |class: Class| (0..first.width()).filter(move |&column| first.classes[column] == class);
    let is_name = |column: usize| {
        let is_number = |row: &Row| row.classes.get(column) == Some(&Class::Number);
        let is_label = LABELS.contains(&plain(first.cells[column].text).as_str());
        let recurs = |row: &Row| row.texts().nth(column) == Some(first.cells[column].text);
        rest.iter().all(is_number) || (is_label && !rest.iter().any(recurs))
    };
    let numbers = of_class(Class::Number).map(|column| first.cells[column].text);
    let count = numbers.clone().count();
    let counts = count > 2 && [0, 1].iter().any(|&from| counts_from(from, numbers.clone()));
    let rises = || numbers.clone().map(plain_number).is_sorted_by(|a, b| a < b);
    of_class(Class::Word).any(is_name) && (counts || (count > RISING_BY_CHANCE && rises()))
}

/// Whether a row that starts with an empty cell stands above an index, and is not just damaged.
fn labels_columns(first: &Row, rest: &[Row]) -> bool {
    let labels = rest.iter().map(|row| row.texts().next().unwrap_or_default());
    let names = first.texts().skip(1);
    let whole = names.clone().all(|name| name.parse::<u64>().is_ok());
    counts_from(0, names.clone())
        || (rest.len() > 2 && counts_from(0, labels.clone()))
        || (whole && are_among(labels, names))
}

/// Whether each label has a name of its own, as the rows and columns of a matrix do.
fn are_among<'a>(
    mut labels: impl Iterator<Item = &'a str>,
    names: impl Iterator<Item = &'a str>,
) -> bool {
    let mut names: Vec<&str> = names.collect();
    labels.all(|label| {
        names.iter().position(|&name| name == label).map(|at| names.swap_remove(at)).is_some()
    })
}

/// Whether a row's numbers are 0, 1, 2, ... above floats, which pandas always spells with a mark.
fn counts_columns(first: &Row, rest: &[Row], dialect: Dialect, job: &mut Job) -> Parsed<bool> {
    let numbered = (0..first.width()).filter(|&column| first.classes[column] != Class::Word);
    let count = numbered.clone().count();
    if count == 0 || !counts_from(0, numbered.clone().map(|column| first.cells[column].text)) {
        return Ok(false);
    }
    let mut below =
        numbered.flat_map(|column| rest.iter().filter_map(move |row| row.cells.get(column)));
    let floats = below.clone().all(|cell| cell.text.parse::<i64>().is_err());
    let spells_whole = below.any(|cell| cell.text.ends_with(".0") || cell.text.ends_with(",0"));
    let signs = [count > 2, rest.len() > 2, spells_whole].into_iter().filter(|&sign| sign).count();
    let line = first.line.number;
    match (floats && count > 1, dialect.separator != b' ') {
        (true, true) if signs > 1 => return Ok(true),
        (true, separated) if rest.len() > 2 && (separated || count > 2) => {
            let cause = format!(
                "this may be a row of values or the column numbers that pandas writes; \
                         pass {HEADER_OFF} or {HEADER_ON}"
            );
            return Err(Fault::at(line, None, cause));
        }
        _ if floats || (count > 2 && rest.len() >= count) => job.note(format!(
            "line {line} is read as values; if it numbers the columns, pass {HEADER_ON}"
        )),
        _ => {}
    }
    Ok(false)
}

/// R's `write.table` leaves the column of row names out of the header.
pub(super) fn has_row_names(header: &Row, body: &[Row]) -> bool {
    let labels = body.iter().filter_map(|row| row.texts().next());
    let is_name = |row: &Row| {
        let quoted = row.cells.first().is_some_and(|cell| cell.quoted);
        row.classes.first() == Some(&Class::Word) || (quoted && !row.is_quoted())
    };
    let counted = counts_from(0, labels.clone()) || counts_from(1, labels);
    body.iter().all(is_name) || (header.width() > 1 && counted)
}

fn counts_from<'a>(first: usize, texts: impl Iterator<Item = &'a str>) -> bool {
    (first..).zip(texts).all(|(n, text)| text.parse() == Ok(n))
}
