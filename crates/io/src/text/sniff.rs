//! Telling a text's dialect: its separator from its first lines, and its decimal mark from all.

use memchr::memchr;
use persiwave_core::support::setting::{DECIMAL_COMMA, DECIMAL_POINT};

use super::cell::{Cell, number};
use super::dialect::{Dialect, require_room_for_lines};
use super::lines::{Line, Lines};
use super::separator;
use crate::Decimal;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;

/// How many rows the separator and the layout are judged from.
pub(crate) const SAMPLE: usize = 64;

impl Dialect {
    pub(crate) fn sniff(text: &str, lines: &Lines, job: &mut Job) -> Parsed<Self> {
        let (sample, decimal) = (Vec::from_iter(sample(lines)), job.options.decimal);
        let (separator, is_tied) = separator::choose(&sample, decimal);
        if is_tied {
            job.note(format!(
                "the commas are taken to separate columns; \
                 if they mark decimals, pass {DECIMAL_COMMA}"
            ));
        }
        let mut dialect = Self { separator, decimal: decimal.unwrap_or(Decimal::Point) };
        let hides_commas = if dialect.separator == b',' { b'"' } else { b',' };
        if decimal.is_none() && memchr(hides_commas, text.as_bytes()).is_some() {
            require_room_for_lines(text, job)?;
            dialect.decimal = dialect.decimal_mark(lines)?;
        }
        Ok(dialect)
    }

    /// Looks through the whole text for numbers that only one of the marks can explain.
    fn decimal_mark(self, lines: &Lines) -> Parsed<Decimal> {
        let (mut point, mut comma, mut either) = (None, None, None);
        let mut cells = Vec::new();
        for line in lines.clone().with_content() {
            self.split(line.text, &mut cells);
            for (column, &Cell { text, .. }) in cells.iter().enumerate() {
                let has_comma = text.contains(',');
                if !has_comma && (point.is_some() || !text.contains('.')) {
                    continue;
                }
                let seen = match [Decimal::Point, Decimal::Comma].map(|m| number(text, m)) {
                    [Some(_), None] => &mut point,
                    [None, Some(_)] => &mut comma,
                    [Some(_), Some(_)] if has_comma => &mut either,
                    _ => continue,
                };
                seen.get_or_insert((line.number, column, text));
            }
        }
        let (line, column, cause) = match (point, comma, either) {
            (Some((other, _, pointed)), Some((line, column, text)), _) => {
                let (text, pointed) = (excerpt(text), excerpt(pointed));
                let cause =
                    format!("{text} has a decimal comma but {pointed} on line {other} has a point");
                (line, column, cause)
            }
            (None, None, Some((line, column, text))) => {
                let cause =
                    format!("the comma in {} may mark decimals or thousands", excerpt(text));
                (line, column, cause)
            }
            (None, Some(_), _) => return Ok(Decimal::Comma),
            _ => return Ok(Decimal::Point),
        };
        let cause = format!("{cause}; pass {DECIMAL_COMMA} or {DECIMAL_POINT}");
        Err(Fault::at(line, Some(column), cause))
    }
}

/// The first lines with content, but for the one that tells Excel the separator.
pub(crate) fn sample<'a>(lines: &Lines<'a>) -> impl Iterator<Item = Line<'a>> {
    let is_hint = |line: &Line| line.text.trim_start_matches('"').starts_with("sep=");
    let lines = lines.clone().with_content();
    lines.skip_while(is_hint).take(SAMPLE)
}
