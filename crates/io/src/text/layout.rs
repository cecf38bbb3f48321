//! The top of a table: titles, the header, and where the rows start.

use persiwave_core::support::count;
use persiwave_core::support::setting::{DECIMAL_COMMA, DECIMAL_POINT, SKIP, Value};

use super::cell::{Class, number};
use super::dialect::{Dialect, require_room_for_lines};
use super::header::{find_header, has_row_names};
use super::lines::{Line, Lines};
use super::row::{Row, usual_width};
use super::sniff::sample;
use crate::Decimal;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::role::{Role, is_usual_name};

/// The memory of a cell in the rows that are looked at closely.
const CELL_BYTES: f64 = 50.0;

/// What the first rows of a text show.
pub(crate) struct Layout<'a> {
    pub(super) text: &'a str,
    pub(super) dialect: Dialect,
    /// The first row of values.
    pub(super) first: Option<Line<'a>>,
    pub(crate) width: usize,
    /// One for each column, or none.
    pub(crate) names: Vec<String>,
}

impl<'a> Layout<'a> {
    pub(crate) fn sniff(text: &'a str, job: &mut Job) -> Parsed<Self> {
        let mut lines = Lines::new(text);
        lines.by_ref().take(job.options.skip).for_each(drop);
        require_room_for_lines(text, job)?;
        let dialect = Dialect::sniff(text, &lines, job)?;
        let gaps = |line: Line| {
            memchr::memchr2_iter(dialect.separator, b'\t', line.text.as_bytes()).count()
        };
        job.require(
            CELL_BYTES * sample(&lines).map(gaps).sum::<usize>() as f64,
            "save it as .npy",
        )?;
        let rows: Vec<Row> = sample(&lines).map(|line| Row::new(line, dialect)).collect();
        let is_under_names = |row: &Row<'a>| {
            row.count(Class::Number) == row.width()
                && Self::names_in_comment(lines.clone(), row.line, row.width(), dialect).is_some()
        };
        let (start, header) = match job.options.header {
            Some(true) if rows.first().is_some_and(is_under_names) => (0, None),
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
                let cause = format!("no row of numbers so far; {SKIP} passes over a long preamble");
                return Err(Fault::at(line.number, None, cause));
            }
        }
        let named = match header {
            Some(header) => layout.name_columns(&rows[header], body, job)?,
            None => false,
        };
        if !named {
            let names = |first| Self::names_in_comment(lines, first, layout.width, dialect);
            layout.names = layout.first.and_then(names).unwrap_or_default();
            layout.check_single_column(&rows[..start], body, job)?;
        }
        let mut passed = (0..start).filter(|&row| !named || Some(row) != header);
        if let Some(row) = passed.next() {
            let Line { number, text, .. } = rows[row].line;
            let more = match passed.count() {
                0 => String::new(),
                more => format!(" and {more} more above the table"),
            };
            job.note(format!("passed over line {number}, {}{more}", excerpt(text)));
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
            if is_prose && (names.len() == 1 || !is_known) && job.options.header.is_none() {
                return Ok(false);
            }
            if names.len() < self.width {
                let cause = format!(
                    "the header names {} but the rows have {}; \
                     if the line is a title, pass {}",
                    count(names.len(), "column"),
                    self.width,
                    SKIP.to(Value::Whole(header.line.number as u64)),
                );
                return Err(Fault::at(header.line.number, Some(names.len()), cause));
            }
        }
        self.width = names.len();
        self.names = names;
        Ok(true)
    }

    /// NumPy's `savetxt` writes the header as a comment.
    fn names_in_comment(
        lines: Lines<'a>,
        first: Line<'a>,
        width: usize,
        dialect: Dialect,
    ) -> Option<Vec<String>> {
        let text = lines.take_while(|line| line.number < first.number).last()?.comment()?;
        let row = Row::new(Line { text, ..first }, dialect);
        // Any remark splits at its spaces, but seldom at commas into one word for each column.
        let is_split = dialect.separator != b' ' && width > 1 && !text.trim().contains(' ');
        let fits =
            row.is_words() && row.width() == width && (is_split || row.texts().any(is_usual_name));
        fits.then(|| row.texts().map(str::to_owned).collect())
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
            && body.iter().all(|row| is_one(row) && !row.line.text.contains('.'))
            && (lone_name || body.iter().any(padded));
        match self.first {
            Some(line) if doubtful => {
                let cause = format!(
                    "{} may be one number or two; pass {DECIMAL_COMMA} or {DECIMAL_POINT}",
                    excerpt(line.text)
                );
                Err(Fault::at(line.number, None, cause))
            }
            _ => Ok(()),
        }
    }
}
