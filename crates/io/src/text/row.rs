//! The rows from which a table's layout is judged.

use super::cell::{Cell, Class, classify};
use super::dialect::Dialect;
use super::lines::Line;

/// One of the first rows, looked at closely.
pub(super) struct Row<'a> {
    pub(super) line: Line<'a>,
    pub(super) cells: Vec<Cell<'a>>,
    pub(super) classes: Vec<Class>,
}

impl<'a> Row<'a> {
    pub(super) fn new(line: Line<'a>, dialect: Dialect) -> Self {
        let mut cells = Vec::new();
        dialect.split(line.text, &mut cells);
        let classes = cells.iter().map(|c| classify(c.text, dialect.decimal));
        Self { line, classes: classes.collect(), cells }
    }

    /// The number of cells up to the last that is not empty.
    pub(super) fn width(&self) -> usize {
        let last = self.classes.iter().rposition(|&c| c != Class::Empty);
        last.map_or(0, |last| last + 1)
    }

    pub(super) fn count(&self, class: Class) -> usize {
        self.classes.iter().filter(|&&c| c == class).count()
    }

    pub(super) fn texts(&self) -> impl Iterator<Item = &'a str> + Clone {
        self.cells[..self.width()].iter().map(|cell| cell.text)
    }

    pub(super) fn is_quoted(&self) -> bool {
        self.cells[..self.width()].iter().all(|cell| cell.quoted)
    }

    pub(super) fn is_words(&self) -> bool {
        self.count(Class::Number) == 0 && self.count(Class::Word) > self.count(Class::Garbled)
    }
}

/// The width of most rows that hold numbers; of the earliest on a tie.
pub(super) fn usual_width(rows: &[Row]) -> usize {
    let rows = || rows.iter().filter(|row| !row.is_words());
    let peers = |cells: usize| rows().filter(move |row| row.cells.len() == cells);
    let usual = rows().rev().max_by_key(|row| {
        let complete = row.count(Class::Word) == 0;
        (peers(row.cells.len()).count(), complete)
    });
    let widths = usual.map(|row| peers(row.cells.len()).map(Row::width));
    widths.and_then(Iterator::max).unwrap_or(0)
}
