//! The estimate from coarse cells to fine ones, which are made only where the counts show more.

use persiwave_core::Monitor;

use super::correct::Corrector;
use super::folds::FOLDS;
use super::observed::Observed;
use super::patch::{CELLS, Patch, Patches, SIDE, Shift, place_of};
use super::sample::{Sample, Support};
use crate::Error;

/// On the first level, the points and the diagonal span this many cells, or up to twice as many.
const SPAN: u32 = 6;
/// The first estimate reaches this many cells from a point.
const REACH: u32 = 2;
/// The first levels have too few cells to show that there is no more, so this many are all refined.
const EARLY: u32 = 2;
/// After its last correction, a patch is interpolated over so many levels.
const FINISH: u32 = 2;
const FADE: &[Shift] = &[[1, 0], [2, 0], [4, 0], [0, 1], [0, 2], [0, 4]];
/// Interpolation takes a density to be at least this share of its neighbours'.
const STEEPEST: f32 = 1e-3;
/// The density of an empty cell: positive, and far above the subnormal floats, which are slow.
const EMPTY: f32 = 1e-20;
/// The fields that a correction holds at once, for each patch.
const BYTES_PER_PATCH: f64 = 20.0 * size_of::<Patch>() as f64;

/// An estimate on the patches of one level that are not finished.
pub(super) struct Pyramid<'a> {
    sample: &'a Sample,
    support: Support,
    patches: Patches,
    /// The expected number of points in each cell.
    masses: Vec<Patch>,
    /// For each patch, the levels since the counts last promised more there.
    idle: Vec<u32>,
    dispersion: f64,
    first_level: u32,
    fold_shares: [f32; FOLDS],
    /// The number of details kept.
    pub kept: f64,
}

impl<'a> Pyramid<'a> {
    /// The first estimate, on cells that are small beside the sample.
    pub(super) fn new(sample: &'a Sample, support: Support) -> Self {
        let (mut low, mut high) = ([u32::MAX; 2], [0; 2]);
        for at in sample.cells().map(|cell| [cell.column(), cell.row()]) {
            (low, high) = ([0, 1].map(|i| low[i].min(at[i])), [0, 1].map(|i| high[i].max(at[i])));
        }
        let span = (high[0] - low[0]).max(high[1]);
        let bits = (span / SPAN).max(1).ilog2().min(sample.level - 1);
        let near = |i: usize| (low[i] >> bits).saturating_sub(REACH)..=(high[i] >> bits) + REACH;
        let places = near(1).flat_map(|row| near(0).map(move |column| place_of(column, row)));
        let mut places: Vec<u64> = places.collect();
        places.sort_unstable();
        places.dedup();
        let patches = Patches::new(sample.level - bits, places);
        let observed = Observed::new(sample, &patches, support, 1.0);
        let (masses, kept) = Corrector::new(&patches, &observed, support).start();
        let (idle, dispersion) = (vec![0; masses.len()], observed.dispersion);
        Self {
            sample,
            support,
            first_level: patches.level,
            fold_shares: sample.fold_shares(),
            patches,
            masses,
            idle,
            dispersion,
            kept,
        }
    }

    pub(super) fn level(&self) -> u32 {
        self.patches.level
    }

    /// Goes down to `finest` at most, correcting by the threshold `tau`. Each
    /// finished patch is passed on with its level and place.
    pub(super) fn descend(
        &mut self,
        tau: f64,
        finest: u32,
        monitor: &Monitor,
        mut finish: impl FnMut(u32, u64, &Patch),
    ) -> Result<(), Error> {
        while !self.masses.is_empty() {
            monitor.check()?;
            let active = self.idle.iter().filter(|&&idle| idle == 0).count();
            let bytes =
                active as f64 * BYTES_PER_PATCH + 5.0 * size_of_val(&self.masses[..]) as f64;
            super::require(monitor, bytes)?;
            self.idle.iter_mut().for_each(|idle| *idle += 1);
            if self.level() <= self.sample.level {
                self.correct(tau);
            }
            self.refine(finest, &mut finish);
        }
        Ok(())
    }

    fn correct(&mut self, tau: f64) {
        let active = Vec::from_iter((0..self.idle.len()).filter(|&patch| self.idle[patch] == 1));
        if active.is_empty() {
            return;
        }
        let places = active.iter().map(|&patch| self.patches.places[patch]).collect();
        let patches = Patches::new(self.level(), places);
        let observed = Observed::new(self.sample, &patches, self.support, self.dispersion);
        let mut masses: Vec<Patch> = active.iter().map(|&patch| self.masses[patch]).collect();
        // Diagrams that differ on the whole would leave broad tails if the first levels heeded that.
        let fold_shares = (self.level() > self.first_level + EARLY).then_some(self.fold_shares);
        let found = Corrector::new(&patches, &observed, self.support).correct(
            &mut masses,
            tau,
            fold_shares,
        );
        // Corrections fade out towards the patches that get none, or there would be a seam.
        let is_idle = Vec::from_iter(self.idle.iter().map(|&idle| [f32::from(idle > 1); CELLS]));
        let near_idle = self.patches.smooth(&is_idle, FADE);
        let is_early = self.level() < self.first_level + EARLY;
        for ((patch, masses), is_promising) in
            active.into_iter().zip(masses).zip(found.is_promising)
        {
            for ((old, new), near) in
                self.masses[patch].iter_mut().zip(masses).zip(near_idle[patch])
            {
                let held = (2.0 * near).min(1.0);
                *old = held * *old + (1.0 - held) * new;
            }
            self.idle[patch] = u32::from(!is_promising && !is_early);
        }
        self.dispersion = observed.dispersion;
        self.kept += found.kept;
    }

    /// Moves to the next level.
    fn refine(&mut self, finest: u32, finish: &mut impl FnMut(u32, u64, &Patch)) {
        let level = self.level();
        let shares = self.patches.places.iter().map(|&place| self.support.shares(level, place));
        // Negative outside the support and 0 outside the patches, so that neither passes for empty.
        let density = |mass: f32, share: f32| {
            if share > 0.0 { mass / share + EMPTY } else { -1.0 }
        };
        let densities = shares
            .zip(&self.masses)
            .map(|(shares, masses)| std::array::from_fn(|i| density(masses[i], shares[i])));
        let densities: Vec<Patch> = densities.collect();
        let (mut places, mut masses, mut idle) = (Vec::new(), Vec::new(), Vec::new());
        for (patch, &place) in self.patches.places.iter().enumerate() {
            if level == finest || self.idle[patch] > FINISH {
                finish(level, place, &self.masses[patch]);
                continue;
            }
            for (place, quarter) in (4 * place..).zip(self.quarters(patch, &densities)) {
                if quarter.iter().any(|&mass| mass > 0.0) {
                    places.push(place);
                    masses.push(quarter);
                    idle.push(self.idle[patch]);
                }
            }
        }
        (self.patches, self.masses, self.idle) = (Patches::new(level + 1, places), masses, idle);
    }

    /// Divides each cell's mass among its quarters, by the slope of the density's logarithm.
    fn quarters(&self, patch: usize, densities: &[Patch]) -> [Patch; 4] {
        let tilts = [[1, 0], [0, 1]].map(|[across, up]| {
            let before = self.patches.shifted(densities, patch, [-across, -up]);
            let after = self.patches.shifted(densities, patch, [across, up]);
            std::array::from_fn::<_, CELLS, _>(|i| tilt(before[i], densities[patch][i], after[i]))
        });
        let place = self.patches.places[patch];
        let mut quarters =
            [0, 1, 2, 3].map(|q| self.support.shares(self.level() + 1, 4 * place + q));
        for (i, &mass) in self.masses[patch].iter().enumerate() {
            let (column, row) = (2 * (i % SIDE), 2 * (i / SIDE));
            let quarter = &mut quarters[column / SIDE + 2 * (row / SIDE)];
            let cells = [0, 1, SIDE, SIDE + 1].map(|to| row % SIDE * SIDE + column % SIDE + to);
            let (across, up) = (tilts[0][i], tilts[1][i]);
            let mut weights = [1.0, across, up, across * up];
            (0..4).for_each(|q| weights[q] *= quarter[cells[q]]);
            let scale = if mass > 0.0 { mass / weights.iter().sum::<f32>() } else { 0.0 };
            (0..4).for_each(|q| quarter[cells[q]] = weights[q] * scale);
        }
        quarters
    }
}

/// The ratio of the densities in the two halves of a cell, from those around it that are positive.
#[inline]
fn tilt(before: f32, here: f32, after: f32) -> f32 {
    let is_inside = before > 0.0 && after > 0.0;
    let [before, after] = [before, after].map(|density| if density > 0.0 { density } else { here });
    let floor = STEEPEST * (before + here + after);
    let root = ((after + floor) / (before + floor)).sqrt();
    if here <= 0.0 {
        1.0
    } else if is_inside {
        root.sqrt()
    } else {
        root
    }
}
