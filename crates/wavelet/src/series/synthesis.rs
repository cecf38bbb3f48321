//! The sum of a series, as its exact mass on cells that are fine beside the functions that meet them.

use std::collections::BTreeSet;

use persiwave_core::Monitor;
use persiwave_core::support::setting::TAU;

use super::plane::{self, Block, Filter, Place, Plane, SIDE};
use super::{Band, KINDS, Series};
use crate::cell::{self, Cell, FINE_UNIT, MAX_WEIGHT, Tile};
use crate::{Error, Wavelet};

/// Cells are this many levels finer than a wavelet that meets them, and one more for a scaling
/// function, unless the finest level comes first.
const FINER: u32 = 3;
/// For a block's cells as masses and as tiles, and for its values.
const BYTES_PER_BLOCK: f64 = 56.0 * (SIDE * SIDE) as f64;
/// No more blocks than this are made, since a model file is read without a memory budget.
const MOST_BLOCKS: usize = 1 << 18;

impl Series {
    pub(crate) fn tiles(
        &self,
        wavelet: Wavelet,
        finest: u32,
        monitor: &Monitor,
    ) -> Result<Vec<Tile>, Error> {
        debug_assert!(self.is_sound(finest));
        let coarsest = finest - self.wavelets.len() as u32;
        let filters = [wavelet.low(), &wavelet.high()].map(Filter::up);
        let (mut masses, mut blocks) = (Vec::new(), 0);
        let mut sum = plane_of(&self.scaling);
        let mut open = self.needing(wavelet, coarsest, coarsest)?;
        for level in coarsest..=finest {
            monitor.check()?;
            let divided = if level < finest {
                self.needing(wavelet, coarsest, level)?
            } else {
                BTreeSet::new()
            };
            blocks += open.len() + 3 * divided.len();
            monitor.require(
                blocks as f64 * BYTES_PER_BLOCK,
                "the estimate",
                format_args!("raise {TAU}"),
            )?;
            if blocks > MOST_BLOCKS {
                return Err(Error::TooDetailed);
            }
            let on_cells = Filter::Level(cell_masses(wavelet, finest - level));
            for &place in open.difference(&divided) {
                let mut block = Block::default();
                sum.filter([&on_cells; 2], place, |x| x, &mut block);
                let cells = plane::cells(place, &block).filter(|&(_, mass)| mass != 0.0);
                // The points were counted twice, with their mirror image.
                masses.extend(cells.map(|(at, mass)| (folded(level, at), mass / 2.0)));
            }
            debug_assert!(divided.is_subset(&open));
            let halves = |block: i64| 2 * block * SIDE..=(2 * block + 1) * SIDE;
            open =
                divided.iter().flat_map(|place| plane::blocks_meeting(place.map(halves))).collect();
            let Some(bands) = self.wavelets.get((level - coarsest) as usize) else { break };
            let details = bands.each_ref().map(plane_of);
            // The filters reach into the blocks around.
            let around = |block: i64| (block - 1) * SIDE..=(block + 1) * SIDE;
            let needed = open.iter().flat_map(|place| plane::blocks_meeting(place.map(around)));
            let mut finer = Plane::default();
            for place in BTreeSet::from_iter(needed) {
                let mut block = Block::default();
                for (plane, kind) in details.iter().zip(KINDS).chain([(&sum, [0, 0])]) {
                    plane.filter(kind.map(|i| &filters[i]), place, |x| x, &mut block);
                }
                finer.insert(place, block);
            }
            sum = finer;
        }
        let weight = masses.iter().map(|(_, mass)| mass.abs()).sum::<f64>() * FINE_UNIT as f64;
        if weight <= MAX_WEIGHT as f64 {
            Ok(cell::rounded(masses, None))
        } else {
            Err(Error::TooMany)
        }
    }

    /// The blocks of a level that meet a function for which its cells are too coarse. On the first
    /// level, those are all that meet any.
    fn needing(
        &self,
        wavelet: Wavelet,
        coarsest: u32,
        level: u32,
    ) -> Result<BTreeSet<Place>, Error> {
        let reach = wavelet.low().len() as i64 / 2;
        let wavelets = self.wavelets.iter().zip(coarsest..);
        let wavelets =
            wavelets.flat_map(|(bands, own)| bands.iter().map(move |band| (band, own, FINER)));
        let mut blocks = BTreeSet::new();
        for (band, own, finer) in wavelets.chain([(&self.scaling, coarsest, FINER + 1)]) {
            let scaled =
                |edge: i64| if level < own { edge >> (own - level) } else { edge << (level - own) };
            for (at, _) in band.entries().take_while(|_| level < own + finer) {
                let last = |at: i64| {
                    if level < own { scaled(at + reach) } else { scaled(at + reach + 1) - 1 }
                };
                blocks
                    .extend(plane::blocks_meeting(at.map(|at| scaled(at + 1 - reach)..=last(at))));
                if blocks.len() > MOST_BLOCKS {
                    return Err(Error::TooDetailed);
                }
            }
        }
        Ok(blocks)
    }
}

fn plane_of(band: &Band) -> Plane {
    let mut plane = Plane::default();
    band.entries().for_each(|(at, value)| plane.add(at, value));
    plane
}

/// The masses of a scaling function on the cells of its own level, from the last to the first, when
/// the finest level is `depth` further down.
fn cell_masses(wavelet: Wavelet, depth: u32) -> Vec<f64> {
    let taps = wavelet.low();
    let mut masses = vec![0.0; taps.len()];
    masses[taps.len() / 2 - 1] = 1.0;
    for _ in 0..depth {
        // The function is a sum of finer ones, and a cell is two finer cells.
        let mut coarser = vec![0.0; taps.len()];
        for (shift, tap) in taps.iter().enumerate() {
            for (cell, mass) in masses.iter().enumerate() {
                coarser[(shift + cell) / 2] += tap / 2.0 * mass;
            }
        }
        masses = coarser;
    }
    masses.reverse();
    masses
}

/// The cell of the square that reflection in its sides takes a cell of the plane to.
fn folded(level: u32, at: Place) -> Cell {
    let period = 2_i64 << level;
    let [column, row] = at.map(|at| at.rem_euclid(period)).map(|at| at.min(period - 1 - at) as u32);
    Cell::at(level, column, row)
}
