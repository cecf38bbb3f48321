//! Which mark separates the cells of a table.
//!
//! A wrong choice can leave perfectly good numbers: split at its comma, `2024-01-31;2000,13` ends
//! in 13. So the shape of the rows is heeded first, and the count of numbers only after it.

use std::cmp::Reverse;

use super::cell::{Cell, Class, classify, number};
use super::date::is_date;
use super::dialect::Dialect;
use super::lines::Line;
use crate::Decimal;
use crate::role::Role;

/// The candidates. A tie goes to the first.
const SEPARATORS: [u8; 5] = *b",;\t |";

/// A long line shows its separator within this many bytes.
const LINE_SAMPLE: usize = 2000;

/// How well a separator explains the first lines. The better fit is the larger.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    /// The first line names births and deaths.
    names_bars: bool,
    /// The rows are regular, under a header of their width. Spaces never count: they split a title.
    is_headed: bool,
    /// The rows are regular under a mark that has no place in a number or a date.
    is_plain: bool,
    /// A date counts once for each of its words, so that cutting it up gains nothing.
    numbers: usize,
    others: Reverse<usize>,
    has_header: bool,
    /// Most rows split into the same number of cells, two or more.
    is_regular: bool,
    splits: bool,
}

/// One line under one separator.
struct Split {
    /// The cells up to the last that is not empty.
    width: usize,
    numbers: usize,
    others: usize,
    /// It has a value, and no cell that is itself a run of values.
    is_row: bool,
    /// It has no cell that starts as a number does.
    is_words: bool,
}

/// The best separator, and whether spaces with a decimal comma would do just as well as commas.
pub(super) fn choose(sample: &[Line], decimal: Option<Decimal>) -> (u8, bool) {
    let fits = SEPARATORS.map(|separator| {
        let dialect = Dialect { separator, decimal: decimal.unwrap_or(Decimal::Point) };
        (separator, Fit::of(dialect, sample, decimal))
    });
    let (separator, best) = fits.into_iter().rev().max_by_key(|&(_, fit)| fit).unwrap_or(fits[0]);
    let is_tied = separator == b',' && best.is_regular && fits.contains(&(b' ', best));
    (separator, is_tied && decimal.is_none())
}

impl Fit {
    fn of(dialect: Dialect, sample: &[Line], decimal: Option<Decimal>) -> Self {
        let mut cells = Vec::new();
        let lines = sample.iter().map(|line| Split::of(dialect, line.text, decimal, &mut cells));
        let lines: Vec<Split> = lines.collect();
        let rows = || lines.iter().filter(|line| line.is_row && line.width > 1);
        let peers = |width: usize| rows().filter(|row| row.width == width).count();
        let width = rows().map(|row| row.width).max_by_key(|&width| peers(width)).unwrap_or(0);
        let top = lines.iter().position(|line| line.is_row && line.width == width);
        let (above, below) = lines.split_at(top.unwrap_or(0));
        // A stray line with a semicolon among a thousand rows of commas must not decide.
        let has_digit = |line: &&Line| line.text.contains(|c: char| c.is_ascii_digit());
        let is_regular = 2 * peers(width) > below.len()
            && 2 * peers(width) >= sample.iter().filter(has_digit).count();
        let has_header =
            is_regular && above.last().is_some_and(|line| line.is_words && line.width == width);
        // Words in a title say nothing about the rows below it.
        let with_numbers = || lines.iter().filter(|line| line.numbers > 0);
        Self {
            names_bars: names_bars(dialect, sample),
            is_headed: has_header && dialect.separator != b' ',
            is_plain: is_regular && !b", ".contains(&dialect.separator),
            numbers: with_numbers().map(|line| line.numbers).sum(),
            others: Reverse(with_numbers().map(|line| line.others).sum()),
            has_header,
            is_regular,
            splits: lines.iter().any(|line| line.width > 1),
        }
    }
}

impl Split {
    fn of<'a>(
        dialect: Dialect,
        line: &'a str,
        decimal: Option<Decimal>,
        cells: &mut Vec<Cell<'a>>,
    ) -> Self {
        dialect.split(&line[..line.floor_char_boundary(LINE_SAMPLE)], cells);
        let marks = decimal.map_or([Decimal::Point, Decimal::Comma], |mark| [mark; 2]);
        let is_number = |text: &str| marks.iter().any(|&mark| number(text, mark).is_some());
        // A comma that is the decimal mark separates only numbers that are quoted.
        let is_barred =
            dialect.separator == b',' && decimal == Some(Decimal::Comma) && !line.contains('"');
        let (mut numbers, mut dates, mut others, mut garbled, mut has_run) = (0, 0, 0, 0, false);
        for cell in cells.iter().filter(|cell| !cell.text.is_empty()) {
            // Between tabs, `1 234` is as likely two numbers that are aligned carelessly.
            let is_spaced = !cell.quoted && dialect.separator != b';' && cell.text.contains(' ');
            if !is_barred && !is_spaced && is_number(cell.text) {
                numbers += 1;
            } else if is_date(cell.text) {
                dates += cell.text.split_whitespace().count();
            } else {
                others += 1;
                garbled += usize::from(classify(cell.text, dialect.decimal) == Class::Garbled);
                has_run |= !cell.quoted && is_run(cell.text, is_number);
            }
        }
        Self {
            width: cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1),
            numbers: if numbers > 0 { numbers + dates } else { 0 },
            others,
            is_row: numbers + garbled > 0 && !has_run && !is_barred,
            is_words: numbers + dates + garbled == 0,
        }
    }
}

/// Whether another separator would split the cell into numbers and dates alone.
fn is_run(text: &str, is_number: impl Fn(&str) -> bool) -> bool {
    SEPARATORS.into_iter().map(char::from).filter(|&mark| text.contains(mark)).any(|mark| {
        let mut parts = text.split(mark).map(str::trim).filter(|part| !part.is_empty());
        parts.all(|part| is_number(part) || is_date(part))
    })
}

fn names_bars(dialect: Dialect, sample: &[Line]) -> bool {
    let (line, mut cells) = (sample.first().map_or("", |line| line.text), Vec::new());
    dialect.split(&line[..line.floor_char_boundary(LINE_SAMPLE)], &mut cells);
    let is_bare = |cell: &&Cell| !cell.text.contains([',', ';', '\t', '|']);
    let names = cells.iter().filter(is_bare).map(|cell| cell.text.to_owned());
    dialect.separator != b' ' && Role::name_bars(&names.collect::<Vec<_>>())
}
