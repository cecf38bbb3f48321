//! A rectangle of numbers, from a text table or an array, and the choice of its columns.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::fmt::Display;

use persiwave_core::support::setting::{COLUMNS, HEADER_ON, SKIP, Value};

use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::text::{Layout, Rows, Summary, table};

/// The most names of columns that a message lists.
const LISTED: usize = 12;

/// The budget is checked once in this many groups of rows.
const CHECK_GROUPS: usize = 1 << 10;

/// Numbers by rows, with NaN for a cell that holds something else.
pub(crate) struct Numbers<'a> {
    pub(crate) values: Cow<'a, [f64]>,
    pub(crate) width: usize,
    /// A name for each column, or empty if the table has no names.
    pub(crate) names: Vec<String>,
    pub(crate) origin: Origin<'a>,
}

/// Where the table came from, which decides how a message points to a cell.
pub(crate) enum Origin<'a> {
    Text(Rows<'a>),
    /// An array's name and, if it has three axes, the number of rows in each *layer* (each index of
    /// its first axis).
    Array(&'a str, Option<usize>),
    Frame(&'a [Column<'a>]),
    /// The line number of each row, for a text that is not laid out as a table.
    Lines(Vec<usize>),
}

/// A column of a data frame.
#[derive(Clone, Copy, Debug)]
pub enum Column<'a> {
    /// Numbers, with NaN for those that are missing.
    Numbers(&'a [f64]),
    /// Anything else, as it prints.
    Text(&'a [String]),
}

/// A cell as the name of a group.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key<'a> {
    Number(u64),
    Name(&'a str),
}

impl<'a> Numbers<'a> {
    pub(crate) fn parse(text: &'a str, job: &mut Job) -> Parsed<Self> {
        Self::read(Layout::sniff(text, job)?, job)
    }

    pub(crate) fn read(layout: Layout<'a>, job: &mut Job) -> Parsed<Self> {
        let (values, rows) = table::read(&layout, job)?;
        let Layout { width, names, .. } = layout;
        Ok(Self { values: values.into(), width, names, origin: Origin::Text(rows) })
    }

    pub(crate) fn rows(&self) -> usize {
        self.values.len().checked_div(self.width).unwrap_or(0)
    }

    /// The cell as it is, NaN included.
    #[inline]
    pub(crate) fn raw(&self, row: usize, column: usize) -> f64 {
        self.values[row * self.width + column]
    }

    pub(crate) fn column(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        (0..self.rows()).map(move |row| self.raw(row, column))
    }

    #[inline]
    pub(crate) fn get(&self, row: usize, column: usize) -> Parsed<f64> {
        match self.raw(row, column) {
            value if value.is_nan() => Err(self.not_a_number(row, column)),
            value => Ok(value),
        }
    }

    #[cold]
    fn not_a_number(&self, row: usize, column: usize) -> Fault {
        let cause = match &self.origin {
            Origin::Text(rows) => rows.complaint(row, column),
            _ => "NaN is not a number".to_owned(),
        };
        let mostly = self.column(column).filter(|x| x.is_nan()).count() > self.rows().div_ceil(2);
        let hint = match self.text(row, column) {
            _ if mostly => format!("; {COLUMNS} picks the columns to use"),
            text if row == 0 && self.names.is_empty() && !text.is_empty() => {
                format!("; if this line is not data, pass {HEADER_ON} or {SKIP}")
            }
            _ => String::new(),
        };
        self.fault(row, Some(column), cause + &hint)
    }

    /// Reads a cell as a whole number from 0. `what` names it in the error, as in `"a dimension"`.
    #[inline]
    pub(crate) fn whole(&self, row: usize, column: usize, what: &str) -> Parsed<usize> {
        let value = self.get(row, column)?;
        if value as u32 as f64 == value {
            return Ok(value as usize);
        }
        let cause = format!("{value} is not {what}: it must be a whole number from 0");
        Err(self.fault(row, Some(column), cause))
    }

    /// The text of a cell; empty in an array.
    pub(crate) fn text(&self, row: usize, column: usize) -> &str {
        match &self.origin {
            Origin::Text(rows) => rows.cell(row, column),
            Origin::Frame(columns) => match columns[column] {
                Column::Text(cells) => &cells[row],
                Column::Numbers(_) => "",
            },
            Origin::Array(..) | Origin::Lines(_) => "",
        }
    }

    #[cold]
    pub(crate) fn fault(&self, row: usize, column: Option<usize>, cause: impl Display) -> Fault {
        match self.origin {
            Origin::Text(ref rows) => Fault::at(rows.line(row), column, cause),
            Origin::Array(name, layer) => {
                let mut index = layer.map_or(vec![row], |rows| vec![row / rows, row % rows]);
                index.extend(column);
                Fault::new(cause).within(format_args!("{name}{index:?}"))
            }
            Origin::Lines(ref lines) => Fault::at(lines[row], None, cause),
            Origin::Frame(_) => Fault::new(cause).within(match column {
                Some(column) => format!("row {row} of {}", self.label(column)),
                None => format!("row {row}"),
            }),
        }
    }

    pub(crate) fn label(&self, column: usize) -> String {
        match self.names.get(column).filter(|name| !name.is_empty()) {
            Some(name) => format!("column {} ({})", column + 1, excerpt(name)),
            None => format!("column {}", column + 1),
        }
    }

    /// The columns that the user picked, if any.
    pub(crate) fn picked(&self, job: &Job) -> Parsed<Option<Vec<usize>>> {
        let mut picked = Vec::new();
        for wish in job.options.columns.iter().map(|wish| wish.trim()) {
            let (from, to) = wish.split_once('-').unwrap_or((wish, wish));
            let named = |same: &dyn Fn(&String) -> bool| self.names.iter().position(same);
            if let (Ok(from @ 1..), Ok(to)) = (from.parse::<usize>(), to.parse::<usize>())
                && (from..=self.width).contains(&to)
            {
                picked.extend(from - 1..to);
            } else if let Some(column) = named(&|name| name == wish)
                .or_else(|| named(&|name| name.to_lowercase() == wish.to_lowercase()))
                .filter(|_| from.parse::<usize>().is_err() || to.parse::<usize>().is_err())
            {
                picked.push(column);
            } else {
                let names = self.names.iter().take(LISTED).map(|name| excerpt(name));
                let names = names.fold(String::new(), |list, name| list + ", " + &name);
                return Err(Fault::new(format!(
                    "{COLUMNS} asks for {}, but the columns are 1 to {}{names}",
                    excerpt(wish),
                    self.width,
                )));
            }
        }
        Ok((!picked.is_empty()).then_some(picked))
    }

    /// The option that picks these columns, spelled for a message. With no columns, its value is
    /// left open.
    pub(crate) fn picking(&self, columns: &[usize]) -> String {
        let run = |run: &[usize]| match run {
            [first, .., last] => format!("{}-{}", first + 1, last + 1),
            _ => (run[0] + 1).to_string(),
        };
        let runs: Vec<String> = columns.chunk_by(|a, b| a + 1 == *b).map(run).collect();
        COLUMNS.to(if runs.is_empty() { Value::Open } else { Value::List(&runs) }).to_string()
    }

    /// Whether a column is a data frame's index. The user does not see that as a column, so leaving
    /// it out needs no note.
    pub(crate) fn is_frames_index(&self, column: usize) -> bool {
        matches!(self.origin, Origin::Frame(_)) && column == 0 && self.names[0].is_empty()
    }

    /// What a message calls the table's source.
    pub(crate) fn noun(&self) -> &'static str {
        if matches!(self.origin, Origin::Frame(_)) { "the frame" } else { "the file" }
    }

    /// Whether a column holds 0, 1, 2, ... or 1, 2, 3, ...
    pub(crate) fn counts_rows(&self, column: usize) -> bool {
        let counts = |first: usize| (first..).zip(self.column(column)).all(|(n, x)| x == n as f64);
        counts(0) || counts(1)
    }

    pub(crate) fn is_whole(&self, column: usize) -> bool {
        self.column(column).all(|x| x.fract() == 0.0)
    }

    /// The cells that hold a word such as "Total", by row and column, in order of rows.
    pub(crate) fn summaries(&self) -> Vec<(usize, usize)> {
        match &self.origin {
            Origin::Text(rows) => rows.summaries.clone(),
            Origin::Frame(columns) => {
                let texts = (0..self.width).filter(|&at| matches!(columns[at], Column::Text(_)));
                let texts: Vec<usize> = texts.collect();
                let cells = (0..self.rows()).flat_map(|row| texts.iter().map(move |&at| (row, at)));
                cells.filter(|&(row, at)| Summary::of(self.text(row, at)).is_some()).collect()
            }
            Origin::Array(..) | Origin::Lines(_) => Vec::new(),
        }
    }

    /// Keeps the first rows.
    pub(crate) fn truncate(&mut self, rows: usize) {
        self.values.to_mut().truncate(rows * self.width);
        if let Origin::Text(text) = &mut self.origin {
            text.truncate(rows);
        }
    }

    /// Groups the rows by the values of a column. Returns each row's group, numbered in order of
    /// first appearance, and each group's first row.
    pub(crate) fn groups(&self, column: usize, job: &Job) -> Parsed<(Vec<usize>, Vec<usize>)> {
        let (mut numbers, mut firsts, mut last) = (HashMap::new(), Vec::new(), None);
        let mut groups = Vec::with_capacity(self.rows());
        for (row, value) in self.column(column).enumerate() {
            let key = self.key(row, column);
            let group = match last {
                Some((before, group)) if before == key => group,
                _ => {
                    // Among numbers, a word is a damaged cell and not one more group.
                    if let Key::Name(name) = key
                        && (name.is_empty() || !self.raw(0, column).is_nan())
                    {
                        self.get(row, column)?;
                    } else if !value.is_nan() {
                        self.get(0, column)?;
                    }
                    if firsts.len().is_multiple_of(CHECK_GROUPS) {
                        job.require_items(firsts.len(), self.values.len())?;
                    }
                    *numbers.entry(key).or_insert_with(|| {
                        firsts.push(row);
                        firsts.len() - 1
                    })
                }
            };
            last = Some((key, group));
            groups.push(group);
        }
        Ok((groups, firsts))
    }

    /// Whether a column looks like a further grouping: it holds labels that repeat, and that split
    /// rows which agree in the columns `within`.
    pub(crate) fn divides(&self, column: usize, within: [Option<usize>; 2]) -> bool {
        let is_label = |x: f64| x.is_nan() || x.fract() == 0.0;
        if self.counts_rows(column) || !self.column(column).all(is_label) {
            return false;
        }
        let (mut groups, mut parts) = (HashSet::new(), HashSet::new());
        for row in 0..self.rows() {
            let group = within.map(|column| column.map(|column| self.key(row, column)));
            groups.insert(group);
            parts.insert((group, self.key(row, column)));
        }
        groups.len() < parts.len() && parts.len() < self.rows()
    }

    fn key(&self, row: usize, column: usize) -> Key<'_> {
        match self.raw(row, column) {
            value if value.is_nan() => Key::Name(self.text(row, column)),
            value => Key::Number(value.to_bits()),
        }
    }
}
