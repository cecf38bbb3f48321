//! A file of labels as rows of text. Without numbers, its top is told from words and from counts.

use crate::Decimal;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::{Job, SPLIT};
use crate::role::{LABELS, Role, plain};
use crate::text::cell::Cell;
use crate::text::{Dialect, Line, Lines, SAMPLE, require_room_for_lines};

/// The memory of a line, and of a cell, beside its text.
const ITEM_BYTES: f64 = 96.0;

/// The rows under a header, if there is one. All have the same number of cells.
pub(super) struct Sheet {
    /// Empty if there is no header.
    pub(super) names: Vec<String>,
    pub(super) rows: Vec<Row>,
}

pub(super) struct Row {
    pub(super) line: usize,
    pub(super) cells: Vec<String>,
}

/// Where a table begins, among the lines that are not blank.
struct Top {
    dialect: Dialect,
    /// The header, or else the first row.
    first: usize,
    is_headed: bool,
}

impl Sheet {
    /// No line is a comment by its mark alone, since a label may start with any.
    pub(super) fn parse(text: &str, diagrams: usize, job: &mut Job) -> Parsed<Self> {
        require_room_for_lines(text, job)?;
        let marks = text.bytes().filter(|byte| b"\n\r,;\t|".contains(byte)).count();
        job.require(ITEM_BYTES * marks as f64 + 2.0 * text.len() as f64, SPLIT)?;
        let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\x1a');
        let is_blank =
            |line: &Line| line.text.chars().all(is_filler) || line.text.starts_with("```");
        let lines = Lines::new(text).filter(|line| !is_blank(line));
        let lines: Vec<Line> = lines.collect();
        let Some(top) =
            Top::named(&lines, diagrams).or_else(|| Top::counted(&lines, diagrams, job))
        else {
            return Ok(Self { names: Vec::new(), rows: Vec::new() });
        };
        if let [title, more @ ..] = &lines[..top.first] {
            let more =
                if more.is_empty() { String::new() } else { format!(" and {} more", more.len()) };
            let (line, title) = (title.number, excerpt(title.text));
            job.note(format!("passed over line {line}, {title}{more} above the labels"));
        }
        let width = width(top.dialect, lines[top.first]);
        let row = |&line: &Line| Row::new(line, top.dialect, width);
        let mut rows = lines[top.first..].iter().map(row).collect::<Parsed<Vec<Row>>>()?;
        if width == 1 {
            check_blank_lines(&rows, diagrams + usize::from(top.is_headed), top.is_headed)?;
        }
        let names = if top.is_headed { rows.remove(0).cells } else { Vec::new() };
        Ok(Self { names, rows })
    }

    pub(super) fn column(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |row| row.cells[column].as_str())
    }

    /// The column whose name says that it holds the labels.
    pub(super) fn named_labels(&self) -> Option<usize> {
        heading(self.names.iter().map(String::as_str))
    }
}

impl Row {
    fn new(line: Line, dialect: Dialect, width: usize) -> Parsed<Self> {
        let mut cells = Vec::new();
        dialect.cells(line, &mut cells)?;
        if cells.iter().skip(width).any(|cell| !cell.text.is_empty()) {
            let cause = "the row is wider than the first; put the label in quotes";
            return Err(Fault::at(line.number, Some(width), cause));
        }
        let mut cells: Vec<String> = cells.iter().take(width).map(unescaped).collect();
        // Padding a short row is safe only so far: it must not take more memory than its text.
        if cells.len() + SAMPLE < width {
            return Err(Fault::at(line.number, Some(cells.len()), "the row is cut short"));
        }
        cells.resize(width, String::new());
        Ok(Self { line: line.number, cells })
    }
}

impl Top {
    /// The first line that names a column of labels, and is no label itself.
    fn named(lines: &[Line], diagrams: usize) -> Option<Self> {
        let is_header = |first: usize, dialect: Dialect| {
            let cells = split(dialect, lines[first]);
            let Some(column) = heading(cells.iter().map(|cell| cell.text)) else { return false };
            let below = &lines[first + 1..];
            let is_counted = below.len() == diagrams;
            let has = |line: &Line| {
                split(dialect, *line)
                    .get(column)
                    .is_some_and(|cell| cell.text == cells[column].text)
            };
            let is_lone = cells.len() == 1;
            // A title such as "Samples, class" splits like a header, but rows do not follow it.
            let fits_rows = below.first().is_none_or(|&next| width(dialect, next) > column);
            let is_key = |cell: &Cell| Role::of(cell.text) == Some(Role::Diagram);
            match () {
                _ if b" |".contains(&dialect.separator) => is_counted && cells.iter().any(is_key),
                _ if is_counted => fits_rows,
                // `y` and `target` may be classes.
                _ if is_lone => first == 0 && cells[0].text.len() > 1 && !below.iter().any(has),
                _ => fits_rows && first == 0,
            }
        };
        let tops = (0..lines.len().min(SAMPLE)).flat_map(|first| {
            [dialect_of(lines[first]), dialect(b' '), dialect(b'|')].map(|dialect| (first, dialect))
        });
        let mut headers = tops.filter(|&(first, dialect)| is_header(first, dialect));
        let is_counted = |&(first, _): &(usize, Dialect)| first + 1 + diagrams == lines.len();
        // Were a label taken for the header under a title, the labels above it would be lost.
        let is_safe = |&(first, dialect): &(usize, Dialect)| {
            first == 0 || width(dialect, lines[first]) > 1 || !recurs(lines, first)
        };
        let found =
            headers.clone().filter(is_safe).find(is_counted).or_else(|| headers.find(is_safe));
        found.map(|(first, dialect)| Self { dialect, first, is_headed: true })
    }

    /// Where no name shows the header, the lines beyond one for each diagram are taken to be above
    /// the labels: a title that is set apart, and one line more for a header.
    fn counted(lines: &[Line], diagrams: usize, job: &mut Job) -> Option<Self> {
        let extra = lines.len().saturating_sub(diagrams);
        let is_apart = |&first: &usize| {
            let (title, next) = (lines[first - 1], lines[first]);
            title.number + 1 < next.number
                || lines[..first].iter().all(|line| line.comment().is_some())
                    && next.comment().is_none()
                || width(dialect_of(title), title) < width(dialect_of(next), next)
        };
        let starts =
            extra.saturating_sub(1).max(1)..=extra.min(SAMPLE).min(lines.len().checked_sub(1)?);
        let first = starts.into_iter().find(is_apart).unwrap_or(0);
        // pandas heads a series that has no name with 0.
        let is_headed = first + 1 == extra && (lines[first].text == "0" || !recurs(lines, first));
        if is_headed {
            job.note(format!(
                "the first line, {}, is taken for a header",
                excerpt(lines[first].text)
            ));
        }
        Some(Self { dialect: dialect_of(lines[first]), first, is_headed })
    }
}

/// A spreadsheet writes the empty cell of a lone column as a blank line. Blank lines mean nothing
/// only if the count is right without them, and no header could be standing in for a lost label.
fn check_blank_lines(rows: &[Row], due: usize, is_headed: bool) -> Parsed<()> {
    let is_sure = is_headed || rows[1..].iter().any(|row| row.cells == rows[0].cells);
    match rows.windows(2).find(|pair| pair[0].line + 1 < pair[1].line) {
        Some(pair) if rows.len() != due || !is_sure => {
            Err(Fault::at(pair[0].line + 1, Some(0), "the label is empty"))
        }
        _ => Ok(()),
    }
}

fn recurs(lines: &[Line], first: usize) -> bool {
    lines[first + 1..].iter().any(|line| line.text.trim() == lines[first].text.trim())
}

fn heading<'a>(names: impl Iterator<Item = &'a str>) -> Option<usize> {
    let names: Vec<String> = names.map(|name| plain(name.trim_start_matches(['#', ' ']))).collect();
    LABELS.iter().chain(&["y"]).find_map(|word| names.iter().position(|name| name == word))
}

fn dialect(separator: u8) -> Dialect {
    Dialect { separator, decimal: Decimal::Point }
}

/// The first of tab, semicolon and comma that stands outside quotes. A label may hold spaces.
fn dialect_of(line: Line) -> Dialect {
    let splits = |dialect: &Dialect| {
        let mut cells = Vec::new();
        dialect.split(line.text, &mut cells) && cells.len() > 1
    };
    b"\t;,".map(dialect).into_iter().find(splits).unwrap_or(dialect(b','))
}

/// The cells up to the last that is not empty.
fn split<'a>(dialect: Dialect, line: Line<'a>) -> Vec<Cell<'a>> {
    let mut cells = Vec::new();
    dialect.split(line.text, &mut cells);
    while cells.pop_if(|cell| cell.text.is_empty()).is_some() {}
    cells
}

fn width(dialect: Dialect, line: Line) -> usize {
    split(dialect, line).len().max(1)
}

/// Undoes doubled quotes, and the apostrophe with which `predict` guards a label such as `+ve`.
fn unescaped(cell: &Cell) -> String {
    let guarded =
        cell.text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']));
    let text = guarded.unwrap_or(cell.text);
    if cell.quoted { text.replace("\"\"", "\"") } else { text.to_owned() }
}
