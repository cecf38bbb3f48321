//! Splitting a line into cells, given its separator.

use memchr::memchr;

use super::cell::Cell;
use super::lines::{Line, Lines};
use crate::Decimal;
use crate::error::{Fault, Parsed};
use crate::job::Job;

/// The memory that a column costs while its rows are split, surveyed and chosen from.
const COLUMN_BYTES: f64 = 160.0;

/// How a text spells its cells.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Dialect {
    /// A space stands for any run of white space.
    pub(crate) separator: u8,
    pub(crate) decimal: Decimal,
}

impl Dialect {
    /// Splits a line into `cells`. False if a quote is left open.
    pub(crate) fn split<'a>(self, line: &'a str, cells: &mut Vec<Cell<'a>>) -> bool {
        let separator = char::from(self.separator);
        let spaced = separator == ' ';
        let ends = |c: char| c == separator || (spaced && c == '\t');
        let pads = |c: char| (c.is_whitespace() || c == '\u{feff}') && (spaced || c != separator);
        cells.clear();
        let mut rest = match memchr(b'#', line.as_bytes()).and_then(|_| line.split_once(" # ")) {
            Some((before, _)) if !before.contains('"') => before,
            _ => line,
        };
        loop {
            rest = rest.trim_start_matches(pads);
            if spaced && rest.is_empty() {
                return true;
            }
            let closing = match rest.strip_prefix('"').map(closing_quote) {
                Some(None) => return false,
                Some(Some(at)) => at + 2,
                None => 0,
            };
            let end = rest[closing..].find(ends).map(|at| at + closing);
            let text = rest[..end.unwrap_or(rest.len())].trim_end();
            let quoted = closing > 0 && text.len() == closing;
            cells.push(Cell {
                text: if quoted { text[1..closing - 1].trim() } else { text },
                quoted,
            });
            match end {
                Some(end) => rest = &rest[end + 1..],
                None => return true,
            }
        }
    }

    pub(crate) fn cells<'a>(self, line: Line<'a>, cells: &mut Vec<Cell<'a>>) -> Parsed<()> {
        if self.split(line.text, cells) {
            return Ok(());
        }
        let cause = "the quote is not closed on this line";
        Err(Fault::at(line.number, Some(cells.len()), cause))
    }

    /// Appends the numbers of a line that holds nothing else, in one pass. If it does hold
    /// something else, the result is false and `values` is as it was.
    #[inline]
    pub(crate) fn plain(self, line: &str, values: &mut Vec<f64>) -> bool {
        if self.decimal != Decimal::Point {
            return false;
        }
        let (before, spaced) = (values.len(), self.separator == b' ');
        let pads = |byte: &&u8| **byte == b' ' || (spaced && **byte == b'\t');
        let padding = |bytes: &[u8]| bytes.iter().take_while(pads).count();
        let mut rest = line.as_bytes();
        loop {
            rest = &rest[padding(rest)..];
            let (value, length) = match fast_float2::parse_partial::<f64, _>(rest) {
                Ok(parsed) if !parsed.0.is_nan() => parsed,
                _ => break,
            };
            values.push(value);
            let gap = padding(&rest[length..]);
            rest = match &rest[length + gap..] {
                [] => return true,
                [last] if *last == self.separator => return true,
                [next, after @ ..] if *next == self.separator => after,
                after if spaced && gap > 0 => after,
                _ => break,
            };
        }
        values.truncate(before);
        false
    }
}

/// Refuses a line of so many cells that splitting it would exceed the budget.
pub(crate) fn require_room_for_lines(text: &str, job: &Job) -> Parsed<()> {
    let budget = job.options.monitor.max_memory() as f64;
    let may_exceed = |text: &str| (COLUMN_BYTES + 1.0) * text.len() as f64 > budget;
    if may_exceed(text) {
        for line in Lines::new(text).filter(|line| may_exceed(line.text)) {
            let gaps = line.text.split([',', ';', '\t', '|']).count();
            let cells = gaps.max(line.text.split_whitespace().count());
            job.require(COLUMN_BYTES * cells as f64, "write a number a line, or save it as .npy")?;
        }
    }
    Ok(())
}

/// The offset of the first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut at = 0;
    loop {
        at += text[at..].find('"')?;
        if !text[at + 1..].starts_with('"') {
            return Some(at);
        }
        at += 2;
    }
}
