//! The elder rule on the graph whose nodes are basins and whose edges are saddles.
//!
//! A basin whose first saddle leads to an elder basin dies there, whatever happens elsewhere. So
//! rounds like Borůvka's pair most basins in the order of the array, which suits the cache, and
//! only what they leave is sorted.

use std::hint::select_unpredictable;

use persiwave_core::Monitor;
use persiwave_core::support::Components;

use super::basins::{Join, OUTSIDE};
use super::forest::flatten;
use super::gradient::Critical;
use crate::Error;
use crate::levels::{level, ordinal};
use crate::sort::Pieces;
use crate::task::STEPS_PER_CHECK;
use crate::tile::{TILE, ones};

/// Rounds go on while each leaves at most this share of the basins.
const WORTHWHILE: f64 = 0.75;

/// The way that time runs: through the levels and then the numbers of the cells, or back.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Time {
    Rising,
    Falling,
}

impl Time {
    /// The time of a level's ordinal, or the reverse.
    #[inline(always)]
    fn of(self, level: i64) -> i64 {
        if self == Self::Rising { level } else { -level }
    }

    /// Sorts things that are in the order of their cells' numbers, and keeps a part of each.
    pub(super) fn sort<T: Copy, U>(
        self,
        things: Vec<T>,
        level: impl Fn(&T) -> f64 + Copy,
        keep: impl Fn(T) -> U,
    ) -> Vec<U> {
        let mut kept = Vec::with_capacity(things.len());
        Pieces::of(things, level)
            .sorted(level)
            .for_each(|piece| kept.extend(piece.into_iter().map(&keep)));
        if self == Self::Falling {
            kept.reverse();
        }
        kept
    }
}

/// A basin by its first name or a saddle by its number, and its level as an ordinal.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub(super) struct Event {
    pub(super) level: i64,
    pub(super) number: u32,
}

/// The basins that live, in their first order, and the saddles between two of them.
#[derive(Debug)]
pub(super) struct Graph {
    time: Time,
    births: Vec<Event>,
    joins: Vec<Join>,
}

impl Graph {
    pub(super) fn new(time: Time, extrema: &[Critical], joins: Vec<Join>) -> Self {
        // The outside is older than any extremum.
        let outside = Event { level: time.of(-i64::MAX), number: OUTSIDE };
        let birth = |(at, cell): (usize, &Critical)| Event {
            level: ordinal(cell.level),
            number: OUTSIDE + 1 + at as u32,
        };
        let births = std::iter::once(outside).chain(extrema.iter().enumerate().map(birth));
        Self { time, births: births.collect(), joins }
    }

    /// Tells `dies` of each basin that dies, and of its saddle. Returns the eldest basin of the
    /// component that the last one is in.
    pub(super) fn pair(
        mut self,
        monitor: &Monitor,
        mut dies: impl FnMut(Event, Event),
    ) -> Result<Event, Error> {
        while !self.joins.is_empty() {
            monitor.check()?;
            let before = self.births.len();
            let heirs = self.heirs(&mut dies);
            self.contract(heirs);
            if self.births.len() as f64 > WORTHWHILE * before as f64 {
                break;
            }
        }
        let joins = self.time.sort(self.joins, |join| level(join.level), |join| join);
        let mut components = Components::new(self.births.len());
        let birth = |basin: u32| self.time.of(self.births[basin as usize].level);
        for joins in joins.chunks(STEPS_PER_CHECK) {
            monitor.check()?;
            for &Join { level, saddle, basins: [a, b] } in joins {
                if let Some(younger) = components.merge(a, b, birth) {
                    dies(self.births[younger as usize], Event { level, number: saddle });
                }
            }
        }
        Ok(self.births[components.eldest(self.births.len() as u32 - 1) as usize])
    }

    /// Lets every basin die that can at its first saddle. Its heir is then the basin beyond, and
    /// any other is its own.
    fn heirs(&self, dies: &mut impl FnMut(Event, Event)) -> Vec<u32> {
        let birth = |basin: u32| self.time.of(self.births[basin as usize].level);
        let (firsts, mut heirs) = (self.first_joins(), vec![0; self.births.len()]);
        for (tile, heirs) in heirs.chunks_mut(TILE).enumerate() {
            let mut deaths = 0;
            for (bit, heir) in heirs.iter_mut().enumerate() {
                let (basin, (_, [_, other])) =
                    ((tile * TILE + bit) as u32, firsts[tile * TILE + bit]);
                let is_younger = birth(other) < birth(basin) + i64::from(other < basin);
                deaths |= u64::from(is_younger) << bit;
                *heir = select_unpredictable(is_younger, other, basin);
            }
            for basin in ones(tile * TILE, deaths) {
                let (time, [number, _]) = firsts[basin];
                dies(self.births[basin], Event { level: self.time.of(time), number });
            }
        }
        heirs
    }

    /// For each basin, the time and the number of its first saddle, and the basin beyond. One with
    /// no saddle leads to itself.
    fn first_joins(&self) -> Vec<(i64, [u32; 2])> {
        // Saddles come by their numbers, so while time falls the later of a tie is the first.
        let tie = i64::from(self.time == Time::Falling);
        let alone = |basin| (i64::MAX, [0, basin]);
        let mut firsts: Vec<_> = (0..self.births.len() as u32).map(alone).collect();
        for &Join { level, saddle, basins: [a, b] } in &self.joins {
            debug_assert_ne!(a, b);
            let time = self.time.of(level);
            for (basin, other) in [(a, b), (b, a)] {
                let (first, ends) = &mut firsts[basin as usize];
                *ends = select_unpredictable(time - tie < *first, [saddle, other], *ends);
                *first = time.min(*first);
            }
        }
        firsts
    }

    /// Drops the dead basins, and gives their saddles to their living heirs.
    fn contract(&mut self, mut heirs: Vec<u32>) {
        flatten(&mut heirs);
        let (mut numbers, mut alive) = (vec![0; heirs.len()], 0);
        for (basin, &heir) in heirs.iter().enumerate() {
            (self.births[alive], numbers[basin]) = (self.births[basin], alive as u32);
            alive += usize::from(heir as usize == basin);
        }
        self.births.truncate(alive);
        heirs.iter_mut().for_each(|heir| *heir = numbers[*heir as usize]);
        let mut kept = 0;
        for at in 0..self.joins.len() {
            let join = self.joins[at];
            let [a, b] = [heirs[join.basins[0] as usize], heirs[join.basins[1] as usize]];
            self.joins[kept] = Join { basins: [a, b], ..join };
            kept += usize::from(a != b);
        }
        self.joins.truncate(kept);
    }
}
