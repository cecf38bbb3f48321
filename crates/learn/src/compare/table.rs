//! Root counts by diagram and cell, and the t statistics of any relabelling.

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, ArrayView1, Axis, s};
use persiwave_core::support::setting::DIMS;
use persiwave_core::{Diagram, Monitor};
use rayon::prelude::*;

use super::BATCH;
use super::cells::{Bins, Cell};
use crate::Error;
use crate::plane::Plane;

/// Root counts are held as whole multiples of 1/UNIT. Their sums are then exact in any order, so
/// relabellings that tie in theory tie in fact.
const UNIT: f64 = 32.0;

/// The variance of the root of a Poisson count. One diagram's worth of it is added to the smaller
/// group, or a lone bar in that group would outweigh any real difference.
pub(super) const POISSON_VARIANCE: f64 = 0.25;

/// Diagrams are taken this many at a time, to stay in the cache. A block's sums are exact in 32 bits.
const BLOCK: usize = 128;
const _: () = assert!(BLOCK * u16::MAX as usize <= 1 << f32::MANTISSA_DIGITS);

pub(super) struct Table {
    /// The cells that hold a bar.
    pub(super) cells: Vec<Cell>,
    roots: Array2<u16>,
    /// Each cell's sum of roots, and their sum of squares about the mean.
    moments: Vec<[f64; 2]>,
    sizes: [f64; 2],
}

impl Table {
    /// The first group is the first `split` diagrams.
    pub(super) fn new(
        diagrams: &[&Diagram],
        split: usize,
        planes: &[Plane],
        bins: &[Bins],
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let n = diagrams.len();
        let all = bins.iter().enumerate();
        let all: Vec<Cell> = all.flat_map(|(plane, bins)| bins.cells(plane)).collect();
        let per_thread = 4 * (all.len() * (3 * BATCH + BLOCK) + 2 * n * BATCH);
        let bytes = 2.0 * n as f64 * all.len() as f64
            + per_thread as f64 * rayon::current_num_threads() as f64;
        monitor.require(bytes, "the comparison", format_args!("use fewer diagrams or {DIMS}"))?;

        monitor.begin("Counting", n as u64);
        let width = all.len().max(1);
        let mut roots = vec![0; n * all.len()];
        let fill = |(row, diagram): (&mut [u16], &&Diagram)| {
            let planes = planes.iter().zip(bins);
            let counters: Vec<_> = planes.map(|(p, bins)| bins.counter(p, diagram)).collect();
            for (root, cell) in row.iter_mut().zip(&all) {
                *root = (UNIT * (counters[cell.plane](cell) as f64).sqrt() + 0.5) as u16;
            }
            monitor.advance(1)
        };
        roots.par_chunks_mut(width).zip(diagrams).try_for_each(fill)?;

        let mut occupied = vec![false; all.len()];
        for row in roots.chunks(width) {
            occupied.iter_mut().zip(row).for_each(|(occupied, &root)| *occupied |= root > 0);
        }
        let mut columns = occupied.iter().cycle();
        roots.retain(|_| columns.next() == Some(&true));
        let cells = all.into_iter().zip(occupied);
        let cells = Vec::from_iter(cells.filter_map(|(cell, occupied)| occupied.then_some(cell)));
        let roots = Array2::from_shape_vec((n, cells.len()), roots).expect("one row a diagram");

        let mut moments = vec![[0.0; 2]; cells.len()];
        for row in roots.outer_iter() {
            for ([sum, squares], &root) in moments.iter_mut().zip(row) {
                *sum += f64::from(root);
                *squares += f64::from(root).powi(2);
            }
        }
        for [sum, squares] in &mut moments {
            *squares -= *sum * *sum / n as f64;
        }
        Ok(Self { cells, roots, moments, sizes: [split as f64, (n - split) as f64] })
    }

    /// For each choice of the first group, the sum of its roots in each cell.
    pub(super) fn sums(
        &self,
        groups: impl ExactSizeIterator<Item = impl Iterator<Item = usize>>,
        monitor: &Monitor,
    ) -> Result<Array2<f64>, Error> {
        let mut members = Array2::zeros((groups.len(), self.roots.nrows()));
        for (mut row, group) in members.outer_iter_mut().zip(groups) {
            group.for_each(|diagram| row[diagram] = 1.0);
        }
        let mut sums = Array2::zeros((members.nrows(), self.cells.len()));
        let mut part = Array2::zeros(sums.dim());
        for (index, block) in self.roots.axis_chunks_iter(Axis(0), BLOCK).enumerate() {
            monitor.check()?;
            let members = members.slice(s![.., index * BLOCK..index * BLOCK + block.nrows()]);
            general_mat_mul(1.0, &members, &block.mapv(f32::from), 0.0, &mut part);
            sums.zip_mut_with(&part, |sum, &part| *sum += f64::from(part));
        }
        Ok(sums)
    }

    /// Each cell's two-sample t, from one row of [`sums`](Self::sums).
    pub(super) fn statistics(&self, sums: ArrayView1<f64>) -> impl Iterator<Item = f64> {
        let [a, b] = self.sizes;
        let (spread, freedom) = (1.0 / a + 1.0 / b, (a + b - 2.0).max(1.0));
        let floor = POISSON_VARIANCE * UNIT * UNIT / a.min(b);
        let (per_pair, per_spread, per_freedom) = (1.0 / (a * b), 1.0 / spread, 1.0 / freedom);
        let cells = sums.into_iter().zip(&self.moments);
        cells.map(move |(sum, [total, squares])| {
            let difference = (sum * (a + b) - total * a) * per_pair;
            let within = (squares - difference * difference * per_spread).max(0.0);
            difference / ((within * per_freedom + floor) * spread).sqrt()
        })
    }
}
