//! Persistence of images and volumes, by discrete Morse theory.
//!
//! The cells of each lower star are matched among themselves (`star.rs`, `gradient.rs`), which
//! leaves few critical cells. H0 and the top dimension come from the elder rule on the graphs of
//! `basins.rs`. H1 of a volume, the *tunnels*, needs a matrix reduction (`tunnels.rs`). The elder
//! rule and the reduction are those of the crate `homology`.
//!
//! The engine always puts the values on vertices, ordered by level and then by index. Pixels as top
//! cells are the dual complex: the same vertices in the reverse order, after one more for all that
//! lies outside. Its cells of dimension d stand for cells of dimension N − d, and a pair's birth
//! and death are swapped (Bleile, Garin, Heiss, Maggs and Robins, 2022).

mod basins;
mod chains;
mod gradient;
mod lattice;
mod star;
mod tunnels;

use bitvec::bitvec;
use persiwave_core::support::Pieces;
use persiwave_homology::support::{Direction, Event, elder_rule, from_ordinal, ordinal};

use self::basins::{Basins, End, OUTSIDE};
use self::gradient::{Critical, Gradient};
use self::lattice::Lattice;
use self::tunnels::{Allowance, Unpaired};
use crate::levels::Levels;
use crate::record::{Located, Record, keep};
use crate::task::Task;
use crate::ties::shuffled_ranks;
use crate::{Cells, Error};

/// The bytes for each vertex, without and with tunnels: its star, and either its share of the stops
/// or the images of its three edges.
const VERTEX_BYTES: [usize; 2] = [9, 16];
/// The bytes for each critical cell, with its share of the graph of basins and of the copies that
/// sorting makes.
const CRITICAL_BYTES: usize = 40;

/// The unsorted records of each dimension up to the highest that is wanted.
pub(crate) fn records<const N: usize, R: Record>(
    shape: [usize; N],
    task: Task<'_>,
) -> Result<Vec<Pieces<R>>, Error> {
    let by_dim = match attempt(shape, task, 0, Allowance::USUAL)? {
        Some(by_dim) => by_dim,
        None => with_shuffled_ties(shape, task)?,
    };
    Ok(by_dim.into_iter().map(|records| Pieces::of(records, R::birth)).collect())
}

/// The fallback for when the tunnels exceed their allowance: starts again with the ties shuffled.
///
/// Breaking ties in the array's order leaves the fewest critical cells. But it makes a plateau flow
/// one way, and scattered pits in the plateau can then make the chains very long. Shuffled ties
/// cost what noise does, and any order of the ties gives the same bars.
fn with_shuffled_ties<const N: usize, R: Record>(
    shape: [usize; N],
    task: Task<'_>,
) -> Result<Vec<Vec<R>>, Error> {
    let ranks = shuffled_ranks(task)?;
    let ranked = Task { levels: Levels::new(&ranks, false), ..task };
    let by_dim = attempt(shape, ranked, size_of_val(&ranks[..]), Allowance::UNLIMITED)?;
    let restore = |pairs: Vec<Located>| {
        let mut records = Vec::new();
        for pair in pairs {
            let (birth, death) =
                (*pair.birth_cell() as usize, pair.death_cell().map(|&at| at as usize));
            let end = death.map_or(f64::INFINITY, |death| task.levels.at(death));
            keep(&mut records, task.levels.at(birth), end, || [birth, death.unwrap_or(birth)]);
        }
        records
    };
    Ok(by_dim.expect("the work has no limit").into_iter().map(restore).collect())
}

/// Computes the records of each dimension, or `None` if the tunnels take more work than
/// `allowance`. `held` is the memory already in use.
fn attempt<const N: usize, R: Record>(
    shape: [usize; N],
    task: Task<'_>,
    mut held: usize,
    allowance: Allowance,
) -> Result<Option<Vec<Vec<R>>>, Error> {
    let lattice = Lattice::new(shape)?;
    let max_dim = task.max_dim.min(N - 1);
    let has_tunnels = N == 3 && max_dim > 0;
    held += lattice.vertices * VERTEX_BYTES[usize::from(has_tunnels)];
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
    let all = |end: End| (0..critical[end.saddle_dim::<N>()].len() as u32).collect();
    let mut unpaired = all(near);
    let mut by_dim = vec![pairing.merge(near, Direction::Rising, &mut unpaired)?];
    if has_tunnels {
        let mut far_unpaired = all(far);
        let voids = pairing.merge(far, Direction::Falling, &mut far_unpaired)?;
        let edges_and_squares =
            if near == End::Minima { [unpaired, far_unpaired] } else { [far_unpaired, unpaired] };
        let Some(tunnels) = pairing.tunnels(edges_and_squares, held, allowance)? else {
            return Ok(None);
        };
        by_dim.extend([tunnels, voids]);
    } else if max_dim > 0 {
        by_dim.push(pairing.merge(far, Direction::Falling, &mut unpaired)?);
        debug_assert!(unpaired.is_empty(), "every saddle of an image is paired");
    }
    by_dim.truncate(max_dim + 1);
    Ok(Some(by_dim))
}

/// Pairs the critical cells of a gradient, and turns the pairs into records.
struct Pairing<'a, const N: usize> {
    gradient: &'a Gradient<N>,
    critical: &'a [Vec<Critical>; 4],
    task: Task<'a>,
}

impl<const N: usize> Pairing<'_, N> {
    /// Applies the elder rule at one end, and takes the saddles that it pairs out of `unpaired`.
    fn merge<R: Record>(
        &self,
        end: End,
        direction: Direction,
        unpaired: &mut Vec<u32>,
    ) -> Result<Vec<R>, Error> {
        let extrema = &self.critical[if end == End::Minima { 0 } else { N }][..];
        let saddles = &self.critical[end.saddle_dim::<N>()][..];
        let joins = Basins::new(self.gradient, end, extrema).joins(saddles, unpaired);
        let mut records = Vec::with_capacity(extrema.len());
        // The outside is older than any extremum.
        let outside = Event { value: direction.time(-i64::MAX), number: OUTSIDE };
        let basin = |(at, cell): (usize, &Critical)| Event {
            value: ordinal(cell.level),
            number: OUTSIDE + 1 + at as u32,
        };
        let basins = std::iter::once(outside).chain(extrema.iter().enumerate().map(basin));
        let place = |basin: Event| self.pixel(&extrema[(basin.number - OUTSIDE - 1) as usize]);
        let mut is_paired = bitvec![0; saddles.len()];
        let eldest =
            elder_rule(direction, basins.collect(), joins, self.task.monitor, &mut |deaths| {
                for &[basin, saddle] in deaths {
                    is_paired.set(saddle.number as usize, true);
                    let (from, to) = (from_ordinal(basin.value), from_ordinal(saddle.value));
                    let other = || self.pixel(&saddles[saddle.number as usize]);
                    match direction {
                        Direction::Rising => {
                            keep(&mut records, from, to, || [place(basin), other()])
                        }
                        Direction::Falling => {
                            keep(&mut records, to, from, || [other(), place(basin)])
                        }
                    }
                }
            })?;
        if direction == Direction::Rising {
            let [_, first] = eldest[..] else {
                panic!("the array is connected, and apart from the outside")
            };
            keep(&mut records, from_ordinal(first.value), f64::INFINITY, || [place(first); 2]);
        }
        let mut kept = 0;
        for at in 0..unpaired.len() {
            unpaired[kept] = unpaired[at];
            kept += usize::from(!is_paired[unpaired[at] as usize]);
        }
        unpaired.truncate(kept);
        self.task.monitor.advance(1)?;
        Ok(records)
    }

    /// The records of H1 of a volume. `orders` holds the numbers of the critical edges and squares
    /// that the elder rule left unpaired.
    fn tunnels<R: Record>(
        &self,
        mut orders: [Vec<u32>; 2],
        held: usize,
        allowance: Allowance,
    ) -> Result<Option<Vec<R>>, Error> {
        let direction =
            if self.task.cells == Cells::Vertices { Direction::Rising } else { Direction::Falling };
        for (order, cells) in orders.iter_mut().zip(&self.critical[1..]) {
            let ranked = order.iter().map(|&number| (cells[number as usize].level, number));
            *order = direction.sort(ranked.collect(), |&(level, _)| level, |(_, number)| number);
        }
        let unpaired =
            [1, 2].map(|dim| Unpaired { cells: &self.critical[dim], order: &orders[dim - 1] });
        let mut records = Vec::with_capacity(orders[0].len());
        let done =
            tunnels::pair(self.gradient, unpaired, self.task, held, allowance, |edge, square| {
                let (birth, death) =
                    if direction == Direction::Rising { (edge, square) } else { (square, edge) };
                keep(&mut records, birth.level, death.level, || {
                    [self.pixel(birth), self.pixel(death)]
                });
            })?;
        Ok(done.map(|()| records))
    }

    fn pixel(&self, cell: &Critical) -> usize {
        self.gradient.lattice.pixel(cell.vertex as usize)
    }
}
