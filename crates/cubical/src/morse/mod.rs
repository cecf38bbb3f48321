//! Images and volumes, by discrete Morse theory.
//!
//! The engine always takes the values for vertices, ordered by level and then by place. Pixels as
//! top cells are the dual complex: the same vertices in the reverse order, after one more for all
//! that lies outside. Its cells of dimension d stand for cells of dimension N − d, and a pair's
//! birth and death change places (Bleile, Garin, Heiss, Maggs and Robins, 2022).

mod basins;
mod chains;
mod column;
mod gradient;
mod lattice;
mod star;
mod tunnels;

use persiwave_core::support::Components;

use self::basins::{Basins, OUTSIDE};
use self::gradient::{Critical, Gradient};
use self::lattice::Lattice;
use self::tunnels::Unpaired;
use crate::record::{Record, keep};
use crate::sort::sort_by;
use crate::task::Task;
use crate::{Cells, Error};

/// A vertex's star, and a basin or else the images of three edges.
const VERTEX_BYTES: [usize; 2] = [8, 16];
/// A critical cell, its place in the order, and its share of the copies that sorting makes.
const CRITICAL_BYTES: usize = 40;

/// The unsorted records of each dimension up to the highest that is wanted.
pub(crate) fn records<const N: usize, R: Record>(
    shape: [usize; N],
    task: Task<'_>,
) -> Result<Vec<Vec<R>>, Error> {
    let lattice = Lattice::new(shape)?;
    let max_dim = task.max_dim.min(N - 1);
    let has_tunnels = N == 3 && max_dim > 0;
    let mut held = lattice.vertices * VERTEX_BYTES[usize::from(has_tunnels)];
    task.require(held)?;
    task.monitor.begin("Cubical persistence", 2 + max_dim as u64);
    let gradient = Gradient::new(lattice, task)?;
    held += gradient.counts.iter().sum::<usize>() * (CRITICAL_BYTES + size_of::<R>() / 2);
    task.require(held)?;
    let critical = gradient.critical(task.levels);
    task.monitor.advance(1)?;

    let pairing = Pairing { gradient: &gradient, critical: &critical, task };
    // H0 comes from one end of the complex, and the top dimension from the other.
    let (near, far) = match task.cells {
        Cells::Vertices => (End::Minima, End::Maxima),
        Cells::Pixels => (End::Maxima, End::Minima),
    };
    let mut order = pairing.order(near.saddle_dim::<N>());
    let mut by_dim = vec![pairing.merge(near, &mut order)?];
    if has_tunnels {
        let mut far_order = pairing.order(far.saddle_dim::<N>());
        let voids = pairing.merge(far, &mut far_order)?;
        let [edges, squares] =
            if near == End::Minima { [&order, &far_order] } else { [&far_order, &order] };
        by_dim.push(pairing.tunnels([edges, squares], held)?);
        by_dim.push(voids);
    } else if max_dim > 0 {
        by_dim.push(pairing.merge(far, &mut order)?);
        debug_assert!(order.is_empty(), "every saddle of an image is paired");
    }
    by_dim.truncate(max_dim + 1);
    Ok(by_dim)
}

/// The critical cells of the lowest dimension or of the highest, which the elder rule pairs.
#[derive(Clone, Copy, Debug, PartialEq)]
enum End {
    Minima,
    Maxima,
}

impl End {
    /// The dimension of the cells that join two of them.
    fn saddle_dim<const N: usize>(self) -> usize {
        if self == Self::Minima { 1 } else { N - 1 }
    }
}

struct Pairing<'a, const N: usize> {
    gradient: &'a Gradient<N>,
    critical: &'a [Vec<Critical>; 4],
    task: Task<'a>,
}

impl<const N: usize> Pairing<'_, N> {
    /// The numbers of the critical cells of one dimension, in the engine's order.
    fn order(&self, dim: usize) -> Vec<u32> {
        let cells = self.critical[dim].iter();
        let mut ranked: Vec<(f64, u32)> = cells.map(|cell| cell.level).zip(0..).collect();
        sort_by(&mut ranked, |&(level, _)| level);
        let numbers = ranked.iter().map(|&(_, number)| number);
        if self.task.cells == Cells::Pixels { numbers.rev().collect() } else { numbers.collect() }
    }

    /// Applies the elder rule at one end, and takes the saddles that it pairs out of `order`.
    fn merge<R: Record>(&self, end: End, order: &mut Vec<u32>) -> Result<Vec<R>, Error> {
        let extrema = &self.critical[if end == End::Minima { 0 } else { N }][..];
        let saddles = &self.critical[end.saddle_dim::<N>()][..];
        let mut paired = vec![true; saddles.len()];
        order.iter().for_each(|&number| paired[number as usize] = false);
        let basins = match end {
            End::Minima => Basins::of_ends(self.gradient, [extrema, saddles], &paired, self.task),
            End::Maxima => Basins::of_sides(self.gradient, [extrema, saddles], &paired, self.task),
        }?;
        // At the end that gives H0 the level rises. At the other it falls, and the outside is eldest.
        let rises = (end == End::Minima) == (self.task.cells == Cells::Vertices);
        let sign = if rises { 1.0 } else { -1.0 };
        let births = extrema.iter().map(|extremum| sign * extremum.level);
        let births: Vec<f64> = std::iter::once(f64::NEG_INFINITY).chain(births).collect();
        let extremum = |basin: u32| &extrema[(basin - OUTSIDE - 1) as usize];

        let mut components = Components::new(births.len());
        let mut records = Vec::with_capacity(extrema.len());
        if end == End::Maxima {
            order.reverse();
        }
        let mut left = 0;
        for step in 0..order.len() {
            self.task.check(step)?;
            let number = order[step];
            let ([a, b], saddle) = (basins[number as usize], &saddles[number as usize]);
            match components.merge(a, b, |basin| births[basin as usize]) {
                Some(younger) if rises => self.keep(&mut records, extremum(younger), saddle),
                Some(younger) => self.keep(&mut records, saddle, extremum(younger)),
                None => (order[left], left) = (number, left + 1),
            }
        }
        order.truncate(left);
        if end == End::Maxima {
            order.reverse();
        }
        if rises {
            let first = extremum(components.eldest(OUTSIDE + 1));
            keep(&mut records, first.level, f64::INFINITY, || [self.pixel(first); 2]);
        }
        self.task.monitor.advance(1)?;
        Ok(records)
    }

    fn tunnels<R: Record>(&self, orders: [&[u32]; 2], held: usize) -> Result<Vec<R>, Error> {
        let unpaired =
            [1, 2].map(|dim| Unpaired { cells: &self.critical[dim], order: orders[dim - 1] });
        let mut records = Vec::with_capacity(orders[0].len());
        tunnels::pair(self.gradient, unpaired, self.task, held, |edge, square| {
            match self.task.cells {
                Cells::Vertices => self.keep(&mut records, edge, square),
                Cells::Pixels => self.keep(&mut records, square, edge),
            }
        })?;
        Ok(records)
    }

    #[inline(always)]
    fn keep<R: Record>(&self, records: &mut Vec<R>, birth: &Critical, death: &Critical) {
        debug_assert!(birth.level <= death.level);
        keep(records, birth.level, death.level, || [self.pixel(birth), self.pixel(death)]);
    }

    fn pixel(&self, cell: &Critical) -> usize {
        self.gradient.lattice.pixel(cell.vertex as usize)
    }
}
