//! The entry point and its options.

use bitvec::bitvec;
use bitvec::vec::BitVec;
use persiwave_core::support::Field;
use persiwave_core::{Bar, Diagram, Monitor, Pair};

use crate::elder::{Direction, Edge, Event, elder_rule};
use crate::matrix::{self, Cells, budget};
use crate::ordinal::ordinal;
use crate::pairing::Reduced;
use crate::{Class, Error, FilteredComplex};

/// Computes the persistence of a [`FilteredComplex`].
#[derive(Clone, Debug)]
#[must_use]
pub struct Persistence {
    field: u32,
    max_dim: Option<usize>,
    monitor: Monitor,
}

impl Default for Persistence {
    fn default() -> Self {
        Self { field: 2, max_dim: None, monitor: Monitor::default() }
    }
}

impl Persistence {
    /// Over Z/2, in every dimension that the complex has.
    pub fn new() -> Self {
        Self::default()
    }

    /// The prime p of the coefficient field Z/p.
    pub fn field(self, field: u32) -> Self {
        Self { field, ..self }
    }

    /// The highest homology dimension.
    pub fn max_dim(self, max_dim: usize) -> Self {
        Self { max_dim: Some(max_dim), ..self }
    }

    /// Cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The diagram alone, which is the fastest to get.
    pub fn diagram(&self, complex: &dyn FilteredComplex) -> Result<Diagram, Error> {
        let mut work = Work::new(self, complex)?;
        let max_dim = work.max_dim();
        match work.components()? {
            Some(tree) => work.cohomology(1, tree, false)?,
            None => work.cohomology(0, bitvec![0; work.by_dim[0].values.len()], false)?,
        }
        let bar = |class: Class| (class.dim, class.pair.bar.birth, class.pair.bar.death);
        Ok(Diagram::from_bars(work.sorted().into_iter().map(bar))?.with_computed(0..=max_dim))
    }

    /// The bars of [`diagram`](Self::diagram), each with a cycle. Its latest cell is the birth
    /// cell, and it first becomes a boundary when the death cell enters.
    pub fn cycles(&self, complex: &dyn FilteredComplex) -> Result<Vec<Class>, Error> {
        let mut work = Work::new(self, complex)?;
        work.homology()?;
        Ok(work.sorted())
    }

    /// The bars of [`diagram`](Self::diagram), each with a cochain. Its earliest cell is the birth
    /// cell, and it is a cocycle until the death cell enters.
    pub fn cocycles(&self, complex: &dyn FilteredComplex) -> Result<Vec<Class>, Error> {
        let mut work = Work::new(self, complex)?;
        work.cohomology(0, bitvec![0; work.by_dim[0].values.len()], true)?;
        Ok(work.sorted())
    }
}

/// One computation. Cells are known by their positions in filtration order until they are recorded.
struct Work<'a> {
    /// Up to one dimension above the highest that is wanted.
    by_dim: Vec<Cells>,
    bytes: usize,
    field: Field,
    monitor: &'a Monitor,
    classes: Vec<Class>,
}

impl<'a> Work<'a> {
    fn new(options: &'a Persistence, complex: &dyn FilteredComplex) -> Result<Self, Error> {
        let field = Field::new(options.field).ok_or(Error::Field { field: options.field })?;
        let (counts, monitor) = (complex.cells(), &options.monitor);
        let max_dim = options.max_dim.unwrap_or(counts.len().saturating_sub(1));
        if max_dim > Diagram::MAX_DIM {
            return Err(persiwave_core::Error::Dimension { dim: max_dim }.into());
        }
        let (by_dim, bytes) = matrix::read(complex, &counts, max_dim + 1, field, monitor)?;
        Ok(Self { by_dim, bytes, field, monitor, classes: Vec::new() })
    }

    fn max_dim(&self) -> usize {
        self.by_dim.len() - 2
    }

    /// H0 by the elder rule. Returns the edges that kill a component, in reverse order, or `None`
    /// if some 1-cell has more than two ends.
    fn components(&mut self) -> Result<Option<BitVec>, Error> {
        let (vertices, ones) = (&self.by_dim[0], &self.by_dim[1]);
        let mut edges = Vec::new();
        for (number, &value) in (0..).zip(&ones.values) {
            match *ones.boundary.column(number as usize) {
                [] => {}
                [[a, _], [b, _]] => {
                    edges.push(Edge { value: ordinal(value), number, ends: [a, b] })
                }
                _ => return Ok(None),
            }
        }
        let vertex = |(number, &value)| Event { value: ordinal(value), number };
        let vertices = (0..).zip(&vertices.values).map(vertex).collect();
        let (mut tree, mut deaths) = (bitvec![0; ones.values.len()], Vec::new());
        let mut keep = |batch: &[[Event; 2]]| deaths.extend_from_slice(batch);
        for vertex in elder_rule(Direction::Rising, vertices, edges, self.monitor, &mut keep)? {
            self.record(0, vertex.number as usize, None, Vec::new)?;
        }
        for [vertex, edge] in deaths {
            tree.set(edge.number as usize, true);
            self.record(0, vertex.number as usize, Some(edge.number as usize), Vec::new)?;
        }
        tree.reverse();
        Ok(Some(tree))
    }

    /// Reduces coboundaries from dimension `from` up. A cell that killed a class of the dimension
    /// below starts none, so it is `cleared`. Positions run backwards here.
    fn cohomology(&mut self, from: usize, mut cleared: BitVec, keeps: bool) -> Result<(), Error> {
        for dim in from..=self.max_dim() {
            let matrix = self.by_dim[dim + 1].boundary.anti_transpose();
            let budget = budget(self.monitor, self.bytes);
            let reduced = Reduced::new(&matrix, &cleared, keeps, self.field, budget)?;
            let cell = |column: usize| matrix.columns() - 1 - column;
            cleared = bitvec![0; matrix.rows];
            for &(column, pivot) in &reduced.pivots {
                pivot.into_iter().for_each(|row| cleared.set(row, true));
                let cocycle = || {
                    let v = if keeps { reduced.v(column, pivot) } else { Vec::new() };
                    v.into_iter().map(|(column, c)| (cell(column), c)).collect()
                };
                self.record(dim, cell(column), pivot.map(|row| matrix.rows - 1 - row), cocycle)?;
            }
        }
        Ok(())
    }

    /// Reduces boundaries from the top down. A cell whose class is killed from the dimension above
    /// has a zero column, so it is cleared, and the column that kills it is its cycle.
    fn homology(&mut self) -> Result<(), Error> {
        let top = self.max_dim() + 1;
        let mut cleared = bitvec![0; self.by_dim[top].values.len()];
        for dim in (0..=top).rev() {
            let (matrix, budget) = (&self.by_dim[dim].boundary, budget(self.monitor, self.bytes));
            let mut reduced = Reduced::new(matrix, &cleared, false, self.field, budget)?;
            // Only a class that never dies needs V, which costs far more than R.
            if dim < top && reduced.pivots.iter().any(|(_, pivot)| pivot.is_none()) {
                drop(reduced);
                reduced = Reduced::new(matrix, &cleared, true, self.field, budget)?;
            }
            cleared = bitvec![0; matrix.rows];
            for &(column, pivot) in &reduced.pivots {
                if let Some(row) = pivot {
                    cleared.set(row, true);
                    self.record(dim - 1, row, Some(column), || reduced.r(row))?;
                } else if dim < top {
                    self.record(dim, column, None, || reduced.v(column, None))?;
                }
            }
        }
        Ok(())
    }

    /// Keeps the pair of two positions, with its chain, unless its bar has length zero.
    fn record(
        &mut self,
        dim: usize,
        birth: usize,
        death: Option<usize>,
        chain: impl FnOnce() -> Vec<(usize, u32)>,
    ) -> Result<(), Error> {
        let (cells, above) = (&self.by_dim[dim], &self.by_dim[dim + 1]);
        let end = death.map_or(f64::INFINITY, |death| above.values[death]);
        let bar = Bar { birth: cells.values[birth], death: end };
        if bar.birth == bar.death {
            return Ok(());
        }
        let mut chain = chain();
        chain.iter_mut().for_each(|(cell, _)| *cell = cells.numbers[*cell] as usize);
        chain.sort_unstable();
        let death_cell = death.map_or(0, |death| above.numbers[death] as usize);
        let pair = Pair::new(bar, cells.numbers[birth] as usize, death_cell);
        self.bytes += size_of::<Class>() + size_of_val(&chain[..]);
        self.classes.push(Class { dim, pair, chain });
        Ok(budget(self.monitor, self.bytes).check(0)?)
    }

    fn sorted(mut self) -> Vec<Class> {
        let key = |Class { dim, pair, .. }: &Class| {
            (*dim, ordinal(pair.bar.birth), ordinal(pair.bar.death), *pair.birth_cell())
        };
        self.classes.sort_unstable_by_key(key);
        self.classes
    }
}
