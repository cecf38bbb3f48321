//! H1 in space, by reducing the boundaries of the triangles that close no void.
//!
//! Each of them kills a loop, so no column becomes zero. The edges of the spanning tree start no
//! loop, and are left out of every column (Bauer, Kerber and Reininghaus, 2014).
//!
//! The pairs do not depend on the order of the work, so long as only earlier columns are added to
//! later ones. So columns are taken place by place, and one that has taken an earlier column's pivot
//! gives it up and goes on (as in Morozov and Nigmetov, 2020).

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;

use persiwave_core::{Error, Monitor};
use rayon::prelude::*;

use crate::complex::Complex;
use crate::pair::Pair;
use crate::radii::Radii;
use crate::rank::rank;
use crate::sieve::sieve;

/// How many steps are taken between two looks at the monitor.
const STRIDE: usize = 1 << 16;

/// Columns are reduced in blocks of this many neighbours, whose rows fit in the cache.
const BLOCK: usize = 1 << 12;

/// What is known of an edge.
#[derive(Clone, Copy)]
enum Row {
    Unpaired,
    InTree,
    /// It is the youngest edge of a triangle of the same radius, which has these two as well.
    Apparent([u32; 2]),
    /// It is the youngest edge of the column with this number.
    Pivot(u32),
}

/// A triangle's boundary, plus those of some earlier triangles.
#[derive(Clone, Copy)]
struct Column {
    radius: f64,
    triangle: u32,
    length: u32,
    /// Where its edges begin among the entries, the youngest first, once it is reduced.
    start: usize,
}

impl Column {
    fn rank(&self) -> u128 {
        rank(self.radius, self.triangle)
    }
}

pub(crate) struct Reduction<'a> {
    complex: &'a Complex,
    radii: &'a [f64],
    rows: Vec<Row>,
    columns: Vec<Column>,
    entries: Vec<u32>,
    /// The edges of the column at hand, by rank.
    heap: BinaryHeap<u128>,
    /// The columns that lost their pivots to earlier ones, by rank.
    displaced: BinaryHeap<Reverse<(u128, u32)>>,
    steps: usize,
}

impl<'a> Reduction<'a> {
    /// Pairs at once the triangles that enter with an edge. They go first among those of their radius.
    pub(crate) fn new(complex: &'a Complex, radii: &'a Radii, triangles: Vec<u32>) -> Self {
        let radius = |edge: u32| radii.edges[edge as usize];
        let later = |a: u32, b: u32| {
            select_unpredictable(rank(radius(a), a) > rank(radius(b), b), [a, b], [b, a])
        };
        let enters_with_edge = |&triangle: &u32| {
            let [a, b, c] = complex.triangles[triangle as usize];
            let own = radii.triangles[triangle as usize];
            (radius(a) == own) | (radius(b) == own) | (radius(c) == own)
        };
        let mut is_apparent: Vec<bool> = triangles.iter().map(enters_with_edge).collect();
        let mut rows = vec![Row::Unpaired; radii.edges.len()];
        for i in sieve(triangles.len(), |i| is_apparent[i]) {
            let [a, b, c] = complex.triangles[triangles[i as usize] as usize];
            let [a, b] = later(a, b);
            let [youngest, c] = later(a, c);
            match &mut rows[youngest as usize] {
                row @ Row::Unpaired => *row = Row::Apparent([b, c]),
                _ => is_apparent[i as usize] = false,
            }
        }
        let column = |i: u32| {
            let triangle = triangles[i as usize];
            Column { radius: radii.triangles[triangle as usize], triangle, length: 0, start: 0 }
        };
        let columns = sieve(triangles.len(), |i| !is_apparent[i]).into_iter().map(column).collect();
        let (heap, displaced) = Default::default();
        Self {
            complex,
            radii: &radii.edges,
            rows,
            columns,
            entries: Vec::new(),
            heap,
            displaced,
            steps: 0,
        }
    }

    /// The edges that are not yet known to start a loop.
    pub(crate) fn unpaired(&self) -> Vec<u32> {
        sieve(self.rows.len(), |edge| matches!(self.rows[edge], Row::Unpaired))
    }

    /// The pairs that are not apparent, given the edges of the spanning tree.
    pub(crate) fn pairs(
        mut self,
        tree: impl Iterator<Item = u32>,
        monitor: &Monitor,
    ) -> Result<Vec<Pair>, Error> {
        tree.for_each(|edge| self.rows[edge as usize] = Row::InTree);
        self.columns
            .par_chunks_mut(BLOCK)
            .for_each(|block| block.sort_unstable_by_key(Column::rank));
        for first in (0..self.columns.len()).step_by(BLOCK) {
            // Fetched together, their cache misses overlap.
            let boundary = |column: &Column| self.complex.triangles[column.triangle as usize];
            let boundaries: Vec<_> =
                self.columns[first..].iter().take(BLOCK).map(boundary).collect();
            for (number, boundary) in (first as u32..).zip(&boundaries) {
                push(&mut self.heap, boundary, &self.rows, self.radii);
                self.reduce(number, monitor)?;
            }
            monitor.check()?;
        }
        while let Some(Reverse((_, number))) = self.displaced.pop() {
            let Column { start, length, .. } = self.columns[number as usize];
            push(&mut self.heap, &self.entries[start..][..length as usize], &self.rows, self.radii);
            self.reduce(number, monitor)?;
        }
        let pair = |column: Column| {
            let creator = self.entries[column.start];
            let birth = self.radii[creator as usize];
            Pair { birth, death: column.radius, creator, destroyer: column.triangle }
        };
        Ok(self.columns.into_iter().map(pair).collect())
    }

    /// Adds earlier columns to the one in the heap, until none has the same pivot.
    fn reduce(&mut self, number: u32, monitor: &Monitor) -> Result<(), Error> {
        let own = self.columns[number as usize].rank();
        let pivot = loop {
            let pivot = pop(&mut self.heap).expect("the triangle kills a loop");
            let added = match &self.rows[pivot as usize] {
                Row::Apparent(others) => others,
                &Row::Pivot(other) => {
                    let column = &self.columns[other as usize];
                    if column.rank() > own {
                        self.displaced.push(Reverse((column.rank(), other)));
                        break pivot;
                    }
                    &self.entries[column.start..][1..column.length as usize]
                }
                _ => break pivot,
            };
            push(&mut self.heap, added, &self.rows, self.radii);
            self.steps += added.len() + 1;
            if self.steps >= STRIDE {
                self.steps = 0;
                monitor.check()?;
                let bytes = self.complex.bytes + 4 * self.entries.len() + 16 * self.heap.len();
                monitor.require(bytes as f64, "H1 of the alpha filtration", "use fewer points")?;
            }
        };
        self.rows[pivot as usize] = Row::Pivot(number);
        let column = &mut self.columns[number as usize];
        column.start = self.entries.len();
        self.entries.push(pivot);
        self.entries.extend(std::iter::from_fn(|| pop(&mut self.heap)));
        column.length = (self.entries.len() - column.start) as u32;
        Ok(())
    }
}

#[inline(always)]
fn push(heap: &mut BinaryHeap<u128>, edges: &[u32], rows: &[Row], radii: &[f64]) {
    for &edge in edges.iter().filter(|&&edge| !matches!(rows[edge as usize], Row::InTree)) {
        heap.push(rank(radii[edge as usize], edge));
    }
}

/// Takes the youngest edge that occurs an odd number of times.
#[inline(always)]
fn pop(heap: &mut BinaryHeap<u128>) -> Option<u32> {
    loop {
        let youngest = heap.pop()?;
        if heap.peek() != Some(&youngest) {
            return Some(youngest as u32);
        }
        heap.pop();
    }
}
