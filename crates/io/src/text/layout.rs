//! The top of a table: titles, the header, and where the rows start.

use super::cell::{Cell, Class, classify, number};
use super::dialect::{Dialect, sample};
use super::lines::{Line, Lines};
use crate::Decimal;
use crate::error::{Fault, Parsed, excerpt};
use crate::numbers::Role;
use crate::reader::Job;

/// What the first rows of a text show.
pub(crate) struct Layout<'a> {
    pub(super) text: &'a str,
    pub(super) dialect: Dialect,
    /// The first row of values.
    pub(super) first: Option<Line<'a>>,
    pub(super) width: usize,
    /// One for each column, or none.
    pub(crate) names: Vec<String>,
}

struct Row<'a> {
    line: Line<'a>,
    cells: Vec<Cell<'a>>,
    classes: Vec<Class>,
}

impl<'a> Row<'a> {
    fn new(line: Line<'a>, dialect: Dialect) -> Self {
        let mut cells = Vec::new();
        dialect.split(line.text, &mut cells);
        let classes = cells.iter().map(|c| classify(c.text, dialect.decimal));
        Self {
            line,
            classes: classes.collect(),
            cells,
        }
    }

    /// The number of cells up to the last that is not empty.
    fn width(&self) -> usize {
        let last = self.classes.iter().rposition(|&c| c != Class::Empty);
        last.map_or(0, |last| last + 1)
    }

    fn count(&self, class: Class) -> usize {
        self.classes.iter().filter(|&&c| c == class).count()
    }

    fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells[..self.width()].iter().map(|cell| cell.text)
    }

    fn is_quoted(&self) -> bool {
        self.cells[..self.width()].iter().all(|cell| cell.quoted)
    }

    fn is_words(&self) -> bool {
        self.count(Class::Number) == 0 && self.count(Class::Word) > self.count(Class::Garbled)
    }
}

impl<'a> Layout<'a> {
    pub(crate) fn sniff(text: &'a str, job: &mut Job) -> Parsed<Self> {
        let mut lines = Lines::new(text);
        lines.by_ref().take(job.options.skip).for_each(drop);
        let dialect = Dialect::sniff(text, &lines, job.options.decimal)?;
        let rows: Vec<Row> = sample(&lines).map(|line| Row::new(line, dialect)).collect();
        let (start, header) = match job.options.header {
            Some(true) if !rows.is_empty() => (1, Some(0)),
            Some(_) => (0, None),
            None => find_header(&rows, dialect, job)?,
        };
        let body = &rows[start..];
        let mut layout = Self {
            text,
            dialect,
            first: body.first().map(|row| row.line),
            width: usual_width(body),
            names: Vec::new(),
        };
        if body.is_empty() {
            let mut rest = lines.clone().with_content();
            let last = rows.last().map_or(0, |row| row.line.number);
            if let Some(line) = rest.find(|line| !rows.is_empty() && line.number > last) {
                let cause = "no row of numbers so far; --skip passes over a long preamble";
                return Err(Fault::at(line.number, None, cause));
            }
        }
        let named = match header {
            Some(header) => layout.name_columns(&rows[header], body, job)?,
            None => false,
        };
        if !named {
            layout.name_from_comment(lines);
            layout.check_single_column(&rows[..start], body, job)?;
        }
        let mut passed = (0..start).filter(|&row| !named || Some(row) != header);
        if let Some(row) = passed.next() {
            let Line { number, text, .. } = rows[row].line;
            let more = match passed.count() {
                0 => String::new(),
                more => format!(" and {more} more above the table"),
            };
            job.note(format!(
                "passed over line {number}, {}{more}",
                excerpt(text)
            ));
        }
        Ok(layout)
    }

    /// Whether there is nothing but comments and blank lines.
    pub(crate) fn is_blank(&self) -> bool {
        Lines::new(self.text).with_content().next().is_none()
    }

    /// False if the row turns out to be a title.
    fn name_columns(&mut self, header: &Row, body: &[Row], job: &Job) -> Parsed<bool> {
        let mut names: Vec<String> = header.texts().map(str::to_owned).collect();
        let ends_in_empty_cells = body.iter().all(|row| row.cells.len() >= names.len());
        if names.len() + 1 == self.width && has_row_names(header, body) {
            names.insert(0, String::new());
        } else if names.len() < self.width && header.cells.len() >= self.width {
            names.resize(self.width, String::new());
        } else if names.len() < self.width || !ends_in_empty_cells {
            let is_prose = self.dialect.separator == b' ' || names.len() == 1;
            let is_known =
                names.iter().any(|name| name.eq_ignore_ascii_case("x")) || Role::name_bars(&names);
            if is_prose && !is_known && job.options.header.is_none() {
                return Ok(false);
            }
            if names.len() < self.width {
                let cause = format!(
                    "the header names {} columns but the rows have {}; \
                     if the line is a title, pass --skip {}",
                    names.len(),
                    self.width,
                    header.line.number,
                );
                return Err(Fault::at(header.line.number, Some(names.len()), cause));
            }
        }
        self.width = names.len();
        self.names = names;
        Ok(true)
    }

    /// NumPy's `savetxt` writes the header as a comment.
    fn name_from_comment(&mut self, lines: Lines<'a>) {
        let Some(first) = self.first else { return };
        let above = lines.take_while(|line| line.number < first.number).last();
        if let Some(text) = above.and_then(Line::comment) {
            let row = Row::new(Line { text, ..first }, self.dialect);
            let known = |name: &str| Role::of(name).is_some() || name.eq_ignore_ascii_case("x");
            if row.is_words() && row.width() == self.width && row.texts().any(known) {
                self.names = row.texts().map(str::to_owned).collect();
            }
        }
    }

    /// `1,5` is two numbers, unless a lone name above or a zero as in `1,05` casts doubt on it.
    fn check_single_column(&self, above: &[Row], body: &[Row], job: &Job) -> Parsed<()> {
        let is_one = |row: &Row| number(row.line.text, Decimal::Comma).is_some();
        let padded = |row: &Row| {
            let fraction = row.texts().nth(1).unwrap_or_default();
            fraction.len() > 1 && fraction.starts_with('0')
        };
        let lone_name = above.last().is_some_and(|row| {
            row.cells.len() == 1 && !row.line.text.trim().contains(char::is_whitespace)
        });
        let doubtful = self.width == 2
            && job.options.decimal.is_none()
            && body
                .iter()
                .all(|row| is_one(row) && !row.line.text.contains('.'))
            && (lone_name || body.iter().any(padded));
        match self.first {
            Some(line) if doubtful => {
                let cause = format!(
                    "{} may be one number or two; pass --decimal comma or --decimal point",
                    excerpt(line.text)
                );
                Err(Fault::at(line.number, None, cause))
            }
            _ => Ok(()),
        }
    }
}

/// The first row of values, and the row above it that best names the columns.
fn find_header(rows: &[Row], dialect: Dialect, job: &mut Job) -> Parsed<(usize, Option<usize>)> {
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
        let header_follows = || {
            rows[at..]
                .iter()
                .any(|r| r.is_words() && r.width() >= width)
        };
        let opens_with_word = row.classes.first() == Some(&Class::Word);
        row.is_words()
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

/// Whether a row of numbers is the header that pandas or R gives to unnamed columns.
fn numbers_name_columns(
    first: &Row,
    rest: &[Row],
    dialect: Dialect,
    job: &mut Job,
) -> Parsed<bool> {
    let Some(second) = rest.first() else {
        return Ok(false);
    };
    let labels = rest
        .iter()
        .map(|row| row.texts().next().unwrap_or_default());
    if first.classes.first() == Some(&Class::Empty) {
        let names = first.texts().skip(1);
        return Ok(second.classes.first() != Some(&Class::Empty)
            && (first.is_quoted() && !second.is_quoted()
                || counts_from(0, names.clone())
                || rest.len() > 1 && counts_from(0, labels.clone())
                || names.take(rest.len()).eq(labels)));
    }
    if first.is_quoted() && !second.is_quoted() && counts_from(1, first.texts()) {
        return Ok(true);
    }
    if !counts_from(0, first.texts()) || first.width() != second.width() {
        return Ok(false);
    }
    // pandas spells every float with a mark, so whole numbers among floats stand out.
    let mut below = rest.iter().flat_map(Row::texts);
    let floats = below.clone().all(|text| text.parse::<i64>().is_err());
    let spells_whole = below.any(|text| text.ends_with(".0") || text.ends_with(",0"));
    let (line, wide) = (first.line.number, first.width() > 2);
    let doubtful = floats && first.width() > 1 && rest.len() > 2;
    if ((doubtful && spells_whole) || (floats && wide)) && dialect.separator != b' ' {
        job.note(format!(
            "line {line} is taken for column numbers, as pandas writes them; \
             if it holds values, pass --header no"
        ));
        return Ok(true);
    }
    let cause = "this may be a row of values or the column numbers that pandas writes";
    if doubtful && (dialect.separator != b' ' || wide) {
        let cause = format!("{cause}; pass --header no or --header yes");
        return Err(Fault::at(line, None, cause));
    }
    if floats || (wide && rest.len() >= first.width()) {
        job.note(format!(
            "line {line} is read as values; if it numbers the columns, pass --header yes"
        ));
    }
    Ok(false)
}

/// R's `write.table` leaves the column of row names out of the header.
fn has_row_names(header: &Row, body: &[Row]) -> bool {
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

/// The width of most rows that hold numbers; of the earliest on a tie.
fn usual_width(rows: &[Row]) -> usize {
    let rows = || rows.iter().filter(|row| !row.is_words());
    let peers = |cells: usize| rows().filter(move |row| row.cells.len() == cells);
    let usual = rows().rev().max_by_key(|row| {
        let complete = row.count(Class::Word) == 0;
        (peers(row.cells.len()).count(), complete)
    });
    let widths = usual.map(|row| peers(row.cells.len()).map(Row::width));
    widths.and_then(Iterator::max).unwrap_or(0)
}
