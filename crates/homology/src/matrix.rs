//! A complex as checked, sorted boundary matrices over Z/p.

use persiwave_core::Monitor;
use persiwave_core::support::Field;

use crate::reduction::Budget;
use crate::{Error, FilteredComplex};

/// A reduction may have a row for each cell of two dimensions, and numbers them in 32 bits.
const MOST_CELLS: usize = i32::MAX as usize;

/// A cell's value, number, position and start, and its share of a sort.
const CELL_BYTES: usize = 48;

/// An entry, in the matrix and in its transpose.
const ENTRY_BYTES: usize = 16;

/// The budget is checked once in this many cells.
const STRIDE: usize = 1 << 14;

pub(crate) fn budget(monitor: &Monitor, held: usize) -> Budget<'_> {
    Budget { monitor, held, task: "the persistence of the complex", cure: "use fewer cells" }
}

/// Sparse columns of `[row, coefficient]` entries.
#[derive(Clone, Debug)]
pub(crate) struct Matrix {
    pub(crate) rows: usize,
    starts: Vec<usize>,
    entries: Vec<[u32; 2]>,
}

impl Matrix {
    pub(crate) fn columns(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn column(&self, column: usize) -> &[[u32; 2]] {
        &self.entries[self.starts[column]..self.starts[column + 1]]
    }

    /// The transpose with rows and columns both reversed. Of a boundary matrix, that is the
    /// coboundary matrix in the order in which cohomology reduces it.
    pub(crate) fn anti_transpose(&self) -> Self {
        let mut starts = vec![0; self.rows + 1];
        self.entries.iter().for_each(|&[row, _]| starts[self.rows - 1 - row as usize] += 1);
        for column in 0..self.rows {
            starts[column + 1] += starts[column];
        }
        let mut entries = vec![[0; 2]; self.entries.len()];
        for column in 0..self.columns() {
            for &[row, coefficient] in self.column(column) {
                let start = &mut starts[self.rows - 1 - row as usize];
                *start -= 1;
                entries[*start] = [(self.columns() - 1 - column) as u32, coefficient];
            }
        }
        Self { rows: self.columns(), starts, entries }
    }
}

/// The cells of one dimension that ever enter, in filtration order.
#[derive(Debug)]
pub(crate) struct Cells {
    pub(crate) values: Vec<f64>,
    /// What the complex calls each.
    pub(crate) numbers: Vec<u32>,
    /// A column for each, and a row for each cell of the dimension below.
    pub(crate) boundary: Matrix,
}

/// The cells of each dimension from 0 to `top`, and the bytes that they take. A dimension that the
/// complex lacks has none.
pub(crate) fn read(
    complex: &dyn FilteredComplex,
    counts: &[usize],
    top: usize,
    field: Field,
    monitor: &Monitor,
) -> Result<(Vec<Cells>, usize), Error> {
    let mut reader = Reader { complex, field, monitor, bytes: 0, faces: Vec::new() };
    let mut by_dim: Vec<Cells> = Vec::new();
    for dim in 0..=top {
        let count = counts.get(dim).copied().unwrap_or(0);
        by_dim.push(reader.cells(dim, count, by_dim.last())?);
    }
    Ok((by_dim, reader.bytes))
}

struct Reader<'a> {
    complex: &'a dyn FilteredComplex,
    field: Field,
    monitor: &'a Monitor,
    bytes: usize,
    /// The value of each cell of the dimension below, and its position in filtration order.
    faces: Vec<(f64, u32)>,
}

impl Reader<'_> {
    fn cells(&mut self, dim: usize, count: usize, below: Option<&Cells>) -> Result<Cells, Error> {
        if count > MOST_CELLS {
            return Err(Error::TooManyCells { dim, cells: count, limit: MOST_CELLS });
        }
        self.bytes = self.bytes.saturating_add(count.saturating_mul(CELL_BYTES));
        self.check()?;
        // Adding zero turns −0 into 0, so that the two tie.
        let values = (0..count).map(|cell| (self.complex.value(dim, cell) + 0.0, 0));
        let mut own: Vec<(f64, u32)> = values.collect();
        if let Some(cell) = own.iter().position(|(value, _)| value.is_nan() || *value < f64::MIN) {
            return Err(Error::Value { dim, cell, value: own[cell].0 });
        }
        let value = |&cell: &u32| own[cell as usize].0;
        let mut numbers: Vec<u32> =
            (0..count as u32).filter(|cell| value(cell).is_finite()).collect();
        numbers.sort_by(|a, b| value(a).total_cmp(&value(b)));
        let values: Vec<f64> = numbers.iter().map(value).collect();

        let rows = below.map_or(0, |below| below.values.len());
        let mut boundary = Matrix { rows, starts: vec![0], entries: Vec::new() };
        let (mut column, mut sum) = (Vec::new(), Vec::new());
        for (position, &number) in numbers.iter().enumerate() {
            let cell = number as usize;
            own[cell].1 = position as u32;
            if let Some(below) = below {
                self.boundary(dim, cell, values[position], &mut column)?;
                if !self.is_cycle(dim, &column, &below.boundary, &mut sum) {
                    return Err(Error::NotACycle { dim, cell });
                }
            }
            boundary.entries.extend(column.iter().map(|&(row, coefficient)| [row, coefficient]));
            boundary.starts.push(boundary.entries.len());
            self.bytes += ENTRY_BYTES * column.len();
            if position.is_multiple_of(STRIDE) {
                self.check()?;
            }
        }
        self.faces = own;
        Ok(Cells { values, numbers, boundary })
    }

    /// Puts a cell's boundary in `column`, with no row twice and no coefficient of zero.
    fn boundary(
        &self,
        dim: usize,
        cell: usize,
        value: f64,
        column: &mut Vec<(u32, u32)>,
    ) -> Result<(), Error> {
        let (mut flaw, faces) = (None, self.faces.len());
        column.clear();
        self.complex.boundary(dim, cell, &mut |face, coefficient| match self.faces.get(face) {
            None => flaw = Some(Error::MissingFace { dim, cell, face, faces }),
            Some(&(face_value, _)) if face_value > value => {
                flaw = Some(Error::LateFace { dim, cell, value, face, face_value });
            }
            Some(&(_, row)) => column.push((row, self.field.residue(coefficient))),
        });
        self.field.sum_up(column);
        flaw.map_or(Ok(()), Err)
    }

    /// Whether the boundary of a boundary is zero. That of an edge must have coefficients that add
    /// up to zero. A wrong sign would give wrong bars, and only over some fields.
    fn is_cycle(
        &self,
        dim: usize,
        column: &[(u32, u32)],
        below: &Matrix,
        sum: &mut Vec<(u32, u32)>,
    ) -> bool {
        sum.clear();
        for &(face, factor) in column {
            let entries = if dim == 1 { &[[0, 1]] } else { below.column(face as usize) };
            sum.extend(entries.iter().map(|&[row, c]| (row, self.field.multiply(c, factor))));
        }
        self.field.sum_up(sum);
        sum.is_empty()
    }

    fn check(&self) -> Result<(), Error> {
        Ok(budget(self.monitor, self.bytes).check(0)?)
    }
}
