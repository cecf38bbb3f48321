//! Reads the rows of a table as bars, once `choice.rs` has decided what each column holds.

mod choice;

use persiwave_core::{Bar, Diagram};

pub(crate) use choice::{GUESSED, is_cubical, not_bars};

use crate::DimColumn;
use crate::ends::{Ends, Survey};
use crate::error::Parsed;
use crate::job::{Job, LIST_BYTES, SPLIT};
use crate::numbers::Numbers;

/// The budget is checked once in this many rows.
const CHECK_ROWS: usize = 1 << 12;

/// Which column holds what.
#[derive(Clone, Copy)]
pub(crate) struct Columns {
    pub(crate) diagram: Option<usize>,
    pub(crate) dim: Option<usize>,
    birth: usize,
    end: End,
}

/// The column that says when a bar ends.
#[derive(Clone, Copy)]
enum End {
    Death(usize),
    Lifetime(usize),
}

impl End {
    fn column(self) -> usize {
        let (Self::Death(column) | Self::Lifetime(column)) = self;
        column
    }
}

impl Columns {
    pub(crate) fn in_order(columns: &[usize], at: DimColumn) -> Option<Self> {
        let (diagram, dim, birth, death) = match (columns, at) {
            (&[birth, death], _) => (None, None, birth, death),
            (&[dim, birth, death], DimColumn::First) => (None, Some(dim), birth, death),
            (&[birth, death, dim], DimColumn::Last) => (None, Some(dim), birth, death),
            // GUDHI's fourth column, the field, is constant and so makes one diagram.
            (&[diagram, dim, birth, death], _) => (Some(diagram), Some(dim), birth, death),
            _ => return None,
        };
        Some(Self { diagram, dim, birth, end: End::Death(death) })
    }

    /// Whether every row is a bar when read this way.
    pub(crate) fn fits(self, table: &Numbers, ends: &Ends) -> bool {
        (0..table.rows()).all(|row| self.is_bar(table, row, ends))
    }

    /// The number of rows that are not bars when read this way.
    fn misfits(self, table: &Numbers, ends: &Ends) -> usize {
        (0..table.rows()).filter(|&row| !self.is_bar(table, row, ends)).count()
    }

    #[inline]
    fn is_bar(self, table: &Numbers, row: usize, ends: &Ends) -> bool {
        ends.fits(self.pair(table, row)) && self.is_numbered(table, row)
    }

    /// Whether every row is a bar under some option.
    fn can_fit(self, table: &Numbers) -> bool {
        (0..table.rows()).all(|row| self.is_numbered(table, row))
            && self.survey(table).can_be_bars()
    }

    pub(crate) fn survey(self, table: &Numbers) -> Survey {
        let survey = Survey::of((0..table.rows()).map(|row| self.pair(table, row)));
        match self.end {
            End::Lifetime(_) => Survey::default(),
            End::Death(_) if table.names.is_empty() => survey,
            End::Death(_) => survey.not_perseus(),
        }
    }

    #[inline]
    fn pair(self, table: &Numbers, row: usize) -> [f64; 2] {
        [self.birth, self.end.column()].map(|column| table.raw(row, column))
    }

    /// Whether the row's dimension and diagram number are whole.
    #[inline]
    fn is_numbered(self, table: &Numbers, row: usize) -> bool {
        self.dim.map(|at| table.raw(row, at)).is_none_or(|dim| f64::from(dim as u8) == dim)
            && self.diagram.is_none_or(|at| table.raw(row, at).fract() == 0.0)
    }

    /// Adds each row's bar to its diagram. `owner` maps a row to the index of that diagram.
    pub(crate) fn fill(
        self,
        table: &Numbers,
        diagrams: &mut [Diagram],
        owner: impl Fn(usize) -> usize,
        job: &mut Job,
    ) -> Parsed<()> {
        let (mut lists, mut ends, last) = (0, Ends::new(job)?, self.end.column());
        let rows = table.rows();
        for row in 0..rows {
            if row % CHECK_ROWS == 0 || row + 1 == rows {
                let bytes =
                    size_of_val(&*table.values) + size_of::<Bar>() * row + LIST_BYTES * lists;
                job.require(bytes as f64, SPLIT)?;
            }
            if table.raw(row, self.birth).is_nan() && self.is_placeholder(table, row) {
                continue;
            }
            let dim = match self.dim {
                Some(column) => dimension(table, row, column)?,
                None => job.options.bare_dim(),
            };
            let (birth, mut death) = (table.get(row, self.birth)?, table.get(row, last)?);
            if let End::Lifetime(_) = self.end {
                death = ends.after(birth, death);
            }
            let diagram = &mut diagrams[owner(row)];
            lists += dim.saturating_sub(diagram.max_dim().unwrap_or(0));
            let pushed = ends.push(diagram, dim, [birth, death], || self.survey(table));
            pushed.map_err(|cause| table.fault(row, Some(last), cause))?;
        }
        ends.finish(job);
        Ok(())
    }

    /// A row such as `7,,,` declares a diagram without giving it a bar.
    fn is_placeholder(self, table: &Numbers, row: usize) -> bool {
        let blank = |column: usize| table.text(row, column).is_empty();
        let mut parts = self.dim.into_iter().chain([self.birth, self.end.column()]);
        !table.names.is_empty() && self.diagram.is_some() && parts.all(blank)
    }
}

#[inline]
fn dimension(table: &Numbers, row: usize, column: usize) -> Parsed<usize> {
    match table.raw(row, column) {
        dim if f64::from(dim as u8) == dim => Ok(usize::from(dim as u8)),
        _ => unusual_dimension(table, row, column),
    }
}

/// Reads a dimension that is not a small whole number, such as the text `H1`, or reports the cell.
#[inline(never)]
fn unusual_dimension(table: &Numbers, row: usize, column: usize) -> Parsed<usize> {
    if table.raw(row, column).is_nan()
        && let Some(Ok(dim)) = table.text(row, column).strip_prefix(['H', 'h']).map(str::parse)
    {
        return Ok(dim);
    }
    table.whole(row, column, "a dimension")
}
