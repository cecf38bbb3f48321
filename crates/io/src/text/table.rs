//! The rows of a table.

use persiwave_core::support::count;
use persiwave_core::support::setting::{INPUT_LOWER, INPUT_UPPER, SKIP, Value};

use super::cell::{Cell, Class, Summary, classify, number};
use super::dialect::Dialect;
use super::layout::Layout;
use super::lines::{Line, Lines};
use super::row::Row;
use super::sniff::SAMPLE;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::{Job, NUMBER_BYTES, SPLIT};

/// The budget is checked once in this many bytes of text.
const CHECK_BYTES: usize = 1 << 20;

/// The way back from a table of numbers to its text.
pub(crate) struct Rows<'a> {
    text: &'a str,
    dialect: Dialect,
    starts: Vec<usize>,
    /// The cells that hold a word such as "Total", by row and column.
    pub(crate) summaries: Vec<(usize, usize)>,
}

/// Reads every row. A cell that is not a number becomes NaN, to be refused only if it is used.
pub(crate) fn read<'a>(layout: &Layout<'a>, job: &mut Job) -> Parsed<(Vec<f64>, Rows<'a>)> {
    let (text, dialect, width) = (layout.text, layout.dialect, layout.width);
    let (mut values, mut starts, mut cells) = (Vec::new(), Vec::new(), Vec::new());
    let (mut checked, mut summaries) = (0, Vec::new());
    let above = Lines::new(text).skip(job.options.skip);
    let above = above.take_while(|line| layout.first.is_none_or(|at| line.start < at.start));
    let mut hidden = above.filter(|&line| hides_row(layout, line));
    let (mut first_hidden, mut more_hidden) = (hidden.next(), hidden.count());
    for line in layout.first.into_iter().flat_map(|at| Lines::from(text, at)) {
        let before = values.len();
        if !(dialect.plain(line.text, &mut values) && values.len() == before + width) {
            values.truncate(before);
            if !line.has_content() {
                if hides_row(layout, line) {
                    more_hidden += usize::from(first_hidden.is_some());
                    first_hidden.get_or_insert(line);
                }
                continue;
            }
            dialect.cells(line, &mut cells)?;
            check_width(layout, line, &cells)?;
            let value = |cell: &Cell| number(cell.text, dialect.decimal).unwrap_or(f64::NAN);
            values.extend(cells[..width].iter().map(value));
            let sums_up =
                |&at: &usize| values[before + at].is_nan() && Summary::of(cells[at].text).is_some();
            summaries.extend((0..width).find(sums_up).map(|column| (starts.len(), column)));
        }
        starts.push(line.start);
        if line.start >= checked {
            checked = line.start + CHECK_BYTES;
            job.require(NUMBER_BYTES * values.len() as f64, SPLIT)?;
        }
    }
    if let Some(line) = first_hidden {
        let cause = format!(
            "passed over {} that would fit the table, from line {}, {}; \
                 to keep such a row, put its first cell in quotes",
            count(1 + more_hidden, "comment"),
            line.number,
            excerpt(line.text)
        );
        if starts.is_empty() {
            return Err(Fault::new(cause));
        }
        job.note(cause);
    }
    Ok((values, Rows { text, dialect, starts, summaries }))
}

/// Whether a comment may be a row whose label starts with the mark, such as `#1,0,0`.
fn hides_row(layout: &Layout, line: Line) -> bool {
    if line.comment().is_none() {
        return false;
    }
    let row = Row::new(line, layout.dialect);
    let [label, ..] = row.cells[..] else { return false };
    let is_prose = match layout.dialect.separator {
        b' ' => !label.text.contains(char::is_alphanumeric),
        _ => label.text.starts_with("# ") && row.count(Class::Number) < 2,
    };
    row.width() == layout.width && row.count(Class::Number) > 0 && !is_prose
}

fn check_width(layout: &Layout, line: Line, cells: &[Cell]) -> Parsed<()> {
    let filled = cells.iter().rposition(|cell| !cell.text.is_empty());
    let (found, width) = (filled.map_or(0, |last| last + 1), layout.width);
    if width > 0 && cells.len() >= width && found <= width {
        return Ok(());
    }
    let rows = layout.first.into_iter().flat_map(|first| {
        let lines = Lines::from(layout.text, first).with_content();
        lines.take(SAMPLE).map(|line| {
            let mut cells = Vec::new();
            layout.dialect.split(line.text, &mut cells);
            cells.iter().filter(|cell| !cell.text.is_empty()).count()
        })
    });
    let widths: Vec<usize> = rows.collect();
    let is_count = layout.first.is_some_and(|first| first.start == line.start)
        && line.text.trim().parse::<usize>().is_ok();
    let skip = format!(
        "; if the line counts the rows, pass {}",
        SKIP.to(Value::Whole(line.number as u64))
    );
    let hint = match &widths[..] {
        [_, _, _, ..] if widths.windows(2).all(|w| w[0] + 1 == w[1]) => {
            format!("; for a triangle of distances, pass {INPUT_LOWER}")
        }
        [_, _, _, ..] if widths.windows(2).all(|w| w[0] == w[1] + 1) => {
            format!("; for a triangle of distances, pass {INPUT_UPPER}")
        }
        _ if is_count => skip,
        _ => String::new(),
    };
    let (values, columns) = (count(found, "value"), count(width, "column"));
    let cause = format!("the row has {values} but the table has {columns}{hint}");
    Err(Fault::at(line.number, Some(found.min(width)), cause))
}

impl<'a> Rows<'a> {
    /// The line number of a row. It counts from the top, so it is for errors only.
    pub(crate) fn line(&self, row: usize) -> usize {
        Lines::new(&self.text[..self.starts[row]]).count() + 1
    }

    pub(crate) fn cell(&self, row: usize, column: usize) -> &'a str {
        self.split(row).get(column).map_or("", |cell| cell.text)
    }

    /// Whether the row's first cell is this, bare or quoted. It does not look at the rest.
    pub(crate) fn opens_with(&self, row: usize, label: &str) -> bool {
        let rest = self.text[self.starts[row]..].trim_start_matches('"').strip_prefix(label);
        rest.is_some_and(|rest| rest.starts_with(['"', self.dialect.separator.into()]))
    }

    pub(crate) fn truncate(&mut self, rows: usize) {
        self.starts.truncate(rows);
    }

    pub(crate) fn cells(&self, row: usize) -> Vec<&'a str> {
        self.split(row).iter().map(|cell| cell.text).collect()
    }

    /// Whether the first cell alone is quoted, as R quotes the names of rows.
    pub(crate) fn quotes_labels(&self) -> bool {
        let cells = self.starts.first().map_or(Vec::new(), |_| self.split(0));
        matches!(&cells[..], [first, second, ..] if first.quoted && !second.quoted)
    }

    fn split(&self, row: usize) -> Vec<Cell<'a>> {
        let mut cells = Vec::new();
        if let Some(line) = Lines::new(&self.text[self.starts[row]..]).next() {
            self.dialect.split(line.text, &mut cells);
        }
        cells
    }

    /// For each column: whether every cell is empty, and whether it holds words and nothing that
    /// looks like a number. `top` is the first row, whose numbers settle their columns.
    pub(crate) fn survey(&self, top: &[f64]) -> Vec<(bool, bool)> {
        let mut seen: Vec<_> = top.iter().map(|x| (!x.is_nan(), false, !x.is_nan())).collect();
        for row in 0..self.starts.len() {
            if seen.iter().all(|&(_, _, digits)| digits) {
                break;
            }
            let cells = seen.iter_mut().zip(self.split(row));
            for ((filled, words, digits), cell) in cells.filter(|((.., digits), _)| !*digits) {
                let class = classify(cell.text, self.dialect.decimal);
                *filled |= class != Class::Empty;
                *words |= class == Class::Word;
                *digits |= matches!(class, Class::Number | Class::Garbled);
            }
        }
        let verdict = |(filled, words, digits): (bool, bool, bool)| (!filled, words && !digits);
        seen.into_iter().map(verdict).collect()
    }

    pub(crate) fn complaint(&self, row: usize, column: usize) -> String {
        super::cell::complaint(self.cell(row, column))
    }
}
