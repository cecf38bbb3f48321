//! Finished patches as tiles.

use super::patch::{CELLS, PATCH_BITS, Patch, within};
use super::sample::Support;
use crate::cell::Cell;

/// The quarters of a cell become one tile if their masses differ by less than this share of it, ...
const FLAT: f32 = 0.005;
/// ... or by less than this share of the noise in their count.
const FAINT: f32 = 0.003;
/// On the line b = 0, tiles are this many levels finer than the first estimate, so that they keep
/// close to the line.
const LINE_LEVELS: u32 = 7;

/// Cells with the expected number of points in each.
pub(super) struct Leaves {
    support: Support,
    line_level: u32,
    cells: Vec<(Cell, f64)>,
}

impl Leaves {
    /// For an estimate that starts on the level `first`.
    pub(super) fn new(support: Support, first: u32, finest: u32) -> Self {
        Self { support, line_level: finest.min(first + LINE_LEVELS), cells: Vec::new() }
    }

    pub(super) fn add(&mut self, level: u32, place: u64, masses: &Patch) {
        let first = place * CELLS as u64;
        if self.support == Support::Line {
            let cells = (first..first + CELLS as u64).map(|index| Cell { level, index });
            return cells.for_each(|cell| self.add_cell(cell, masses[within(cell.index)]));
        }
        let depth = level.min(PATCH_BITS);
        let whole = Cell { level: level - depth, index: place };
        if let Some(mass) = self.join(whole, level, masses) {
            self.push(whole, mass);
        }
    }

    /// The mass of a cell if it is flat. If not, its parts are added.
    fn join(&mut self, cell: Cell, level: u32, masses: &Patch) -> Option<f32> {
        if cell.level == level {
            return Some(masses[within(cell.index)]);
        }
        let parts = [0, 1, 2, 3].map(|q| self.join(cell.child(q), level, masses));
        if let [Some(a), Some(b), Some(c), Some(d)] = parts {
            let (least, most, sum) =
                (a.min(b).min(c).min(d), a.max(b).max(c).max(d), a + b + c + d);
            let is_even = most - least <= (FLAT * sum).max(FAINT * sum.sqrt());
            if most == 0.0 || (least > 0.0 && is_even) {
                return Some(sum);
            }
        }
        (0..4).for_each(|q| self.push(cell.child(q), parts[q].unwrap_or(0.0)));
        None
    }

    pub(super) fn add_cell(&mut self, cell: Cell, mass: f32) {
        if self.support != Support::Line {
            self.push(cell, mass);
        } else if mass > 0.0 {
            // Column 0 is laid back on the line.
            let level = self.line_level.max(cell.level);
            let (parts, half) = (1 << (level - cell.level), 1 << level >> 1);
            for row in cell.row() * parts..(cell.row() + 1) * parts {
                self.push(Cell::at(level, half + row, row), mass / parts as f32);
            }
        }
    }

    fn push(&mut self, cell: Cell, mass: f32) {
        if mass > 0.0 {
            self.cells.push((cell, mass.into()));
        }
    }

    /// Drops the thinnest cells while they hold less than `negligible` together, and scales the rest
    /// to the mass `total`.
    pub(super) fn scaled(mut self, total: f64, negligible: f64) -> Vec<(Cell, f64)> {
        let density = |&(cell, mass): &(Cell, f64)| mass / cell.side().powi(2);
        self.cells.sort_by(|a, b| density(a).total_cmp(&density(b)));
        let (sum, mut dropped) = (self.cells.iter().map(|(_, mass)| mass).sum::<f64>(), 0.0);
        let thin = self.cells.iter().take_while(|(_, mass)| {
            dropped += mass;
            dropped < negligible * sum / total
        });
        self.cells.drain(..thin.count());
        let scale = total / self.cells.iter().map(|(_, mass)| mass).sum::<f64>();
        self.cells.iter_mut().for_each(|(_, mass)| *mass *= scale);
        self.cells
    }
}
