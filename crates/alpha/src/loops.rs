//! H1 in space, by reducing the boundaries of the triangles that close no void.
//!
//! Each of them kills a loop, so no column becomes zero. The edges of the spanning tree start no
//! loop, and are left out of every column (Bauer, Kerber and Reininghaus, 2014).

use std::collections::BinaryHeap;

use persiwave_core::{Error, Monitor};

use crate::complex::Complex;
use crate::pair::Pair;
use crate::radii::Radii;
use crate::sort::{rank, sort_by_key};

/// How many steps are taken between two looks at the monitor.
const STRIDE: usize = 1 << 16;

/// What is known of an edge.
#[derive(Clone, Copy, PartialEq)]
enum Row {
    Unpaired,
    InTree,
    /// It is the youngest edge of a triangle of the same radius, which has these two as well.
    Apparent([u32; 2]),
    /// It is the youngest edge of the column with this number.
    Pivot(u32),
}

#[derive(Clone, Copy)]
struct Column {
    radius: f64,
    triangle: u32,
    boundary: [u32; 3],
}

pub(crate) struct Reduction<'a> {
    complex: &'a Complex,
    radii: &'a [f64],
    rows: Vec<Row>,
    columns: Vec<Column>,
}

impl<'a> Reduction<'a> {
    /// Pairs at once the triangles that enter with an edge.
    pub(crate) fn new(
        complex: &'a Complex,
        radii: &'a Radii,
        triangles: impl Iterator<Item = u32>,
    ) -> Self {
        let (mut rows, mut columns) = (vec![Row::Unpaired; radii.edges.len()], Vec::new());
        for triangle in triangles {
            let (boundary, radius) =
                (complex.triangles[triangle as usize], radii.triangles[triangle as usize]);
            let [a, b, c] = boundary.map(|edge| rank(radii.edges[edge as usize], edge));
            let (youngest, eldest) = (a.max(b).max(c) as u32, a.min(b).min(c) as u32);
            let row = &mut rows[youngest as usize];
            if radii.edges[youngest as usize] == radius && *row == Row::Unpaired {
                *row = Row::Apparent([(a ^ b ^ c) as u32 ^ youngest ^ eldest, eldest]);
            } else {
                columns.push(Column { radius, triangle, boundary });
            }
        }
        Self { complex, radii: &radii.edges, rows, columns }
    }

    /// The edges that are not yet known to start a loop.
    pub(crate) fn unpaired(&self) -> impl Iterator<Item = u32> {
        (0..).zip(&self.rows).filter(|&(_, row)| *row == Row::Unpaired).map(|(edge, _)| edge)
    }

    /// The pairs that are not apparent, given the edges of the spanning tree.
    pub(crate) fn pairs(
        mut self,
        tree: impl Iterator<Item = u32>,
        monitor: &Monitor,
    ) -> Result<Vec<Pair>, Error> {
        tree.for_each(|edge| self.rows[edge as usize] = Row::InTree);
        sort_by_key(&mut self.columns, |column| rank(column.radius, column.triangle));
        let (mut entries, mut starts) = (Vec::<u32>::new(), vec![0]);
        let mut pairs = Vec::with_capacity(self.columns.len());
        let (mut heap, mut steps) = (BinaryHeap::new(), 0);
        for (number, column) in (0..).zip(&self.columns) {
            let mut added = &column.boundary[..];
            let pivot = loop {
                let kept = added.iter().filter(|&&edge| self.rows[edge as usize] != Row::InTree);
                kept.for_each(|&edge| heap.push(rank(self.radii[edge as usize], edge)));
                steps += added.len() + 1;
                if steps >= STRIDE {
                    steps = 0;
                    monitor.check()?;
                    let bytes = self.complex.bytes + 4 * entries.len() + 16 * heap.len();
                    monitor.require(
                        bytes as f64,
                        "H1 of the alpha filtration",
                        "use fewer points",
                    )?;
                }
                let pivot = pop(&mut heap).expect("the triangle kills a loop");
                added = match &self.rows[pivot as usize] {
                    Row::Apparent(others) => others,
                    &Row::Pivot(other) => {
                        &entries[starts[other as usize]..starts[other as usize + 1]]
                    }
                    _ => break pivot,
                };
            };
            self.rows[pivot as usize] = Row::Pivot(number);
            entries.extend(std::iter::from_fn(|| pop(&mut heap)));
            starts.push(entries.len());
            let (birth, death) = (self.radii[pivot as usize], column.radius);
            pairs.push(Pair { birth, death, creator: pivot, destroyer: column.triangle });
        }
        Ok(pairs)
    }
}

/// Takes the youngest edge that occurs an odd number of times.
fn pop(heap: &mut BinaryHeap<u128>) -> Option<u32> {
    loop {
        let youngest = heap.pop()?;
        if heap.peek() != Some(&youngest) {
            return Some(youngest as u32);
        }
        heap.pop();
    }
}
