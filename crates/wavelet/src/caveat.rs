//! What a caller should be told about an estimate, or about its masses on a grid.

use std::fmt;

use persiwave_core::support::count;
use persiwave_core::support::setting::{FINEST_LEVEL, GRID, PRESET_AUTO, RADIUS, Value, WAVELET};
use persiwave_core::{Grid, Note};

use crate::Preset;
use crate::cell::Cell;
use crate::detail::{Detail, KNOT};
use crate::histogram::{self, Bin};
use crate::settings::{AUTO_LEVELS, Settings};

/// If one cell holds most bars but lies this many rows or more above the diagonal, the bars agree
/// to a few percent of their persistence. They may be identical, so the cell is not reported as too
/// coarse; only a [`Detail`], which looks at the bars themselves, can tell.
const UNRESOLVED_ROWS: u32 = 16;

/// A detail that spans at most this many cells does not show in the estimate.
const LOST_CELLS: f64 = 2.0;

/// A [`Note`] on an estimate, or on its masses on a grid.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the fields")]
pub enum Caveat {
    /// Of `among` bars, `bars` lie far from the bulk and are kept as point masses. `farthest` is
    /// their most distant birth or death, and `is_low` says that it lies below the bulk.
    #[non_exhaustive]
    Far { bars: u64, among: u64, farthest: f64, is_low: bool },
    /// Some bars lie outside the square of the given radius, and were dropped.
    #[non_exhaustive]
    Outside { points: u64 },
    /// Some bars lie outside the strips and cells that the preset uses, and were left out.
    #[non_exhaustive]
    Uncovered { points: u64 },
    /// One of the finest cells holds half of the bars or more, so the estimate does not resolve
    /// them.
    #[non_exhaustive]
    CoarseCells { points: u64, among: u64, width: f64, preset: Preset },
    /// Most bars differ from each other by about `length`, which cells of this `width` do not
    /// resolve. Cells of `level` would.
    #[non_exhaustive]
    FineDetail { length: f64, width: f64, level: u32 },
    /// Many bars lie within `length` of one point of the diagonal, which cells of this `width` do
    /// not resolve. Cells of `level` would.
    #[non_exhaustive]
    FineScale { length: f64, width: f64, level: u32 },
    /// Many bars share the least or greatest birth or death, and the chosen wavelet spreads their
    /// mass beyond that `bound`.
    #[non_exhaustive]
    Pile { bars: u64, among: u64, bound: &'static str },
    /// One cell of a grid, on the diagonal, holds most of the mass.
    #[non_exhaustive]
    CoarseGrid { width: f64 },
    /// Infinite bars were left out, because no grid can hold them.
    InfiniteBars,
    /// Most bars coincide with others, but their values are not evenly spaced, so the density may
    /// have a spike at each repeated point.
    Ties,
}

impl Caveat {
    /// Returns [`CoarseGrid`](Self::CoarseGrid) if one diagonal cell of a square grid holds half of
    /// the positive mass or more. `masses` has a value for each cell.
    pub fn of_grid(grid: &Grid, masses: &[f64]) -> Option<Self> {
        let diagonal = masses.iter().step_by(grid.columns() + 1);
        let fullest = diagonal.fold(0.0, |fullest, &mass| mass.max(fullest));
        let total: f64 = masses.iter().map(|mass| mass.max(0.0)).sum();
        (fullest > 0.0 && 2.0 * fullest >= total).then(|| Self::CoarseGrid { width: grid.step().0 })
    }

    /// Returns [`CoarseCells`](Self::CoarseCells) if one cell near the diagonal holds half of the
    /// `among` points of a histogram. A key is the index of a cell of `level`, followed by `spare`
    /// bits.
    pub(crate) fn of_cells(
        bins: &[Bin],
        among: u64,
        level: u32,
        spare: u32,
        settings: &Settings,
    ) -> Option<Self> {
        let inside = |cell: Cell| {
            let from = |index: u64| bins.partition_point(|bin| bin.key >> spare < index);
            histogram::total(&bins[from(cell.index)..from(cell.index + 1)])
        };
        // A cell with half of the points holds one of the two middle ones.
        let middles = histogram::from_rank(bins, among.checked_sub(1)? / 2).iter().take(2);
        let middles = middles.map(|bin| Cell { level, index: bin.key >> spare });
        let low = middles.filter(|cell| cell.row() < UNRESOLVED_ROWS);
        // The centre is a corner at every level, so the two cells beside it count as one.
        let central = level.checked_sub(1).map(|finer| {
            [(1 << finer) - 1, 1 << finer].map(|column| inside(Cell::at(level, column, 0)))
        });
        let points = low.map(inside).chain(central.map(|[left, right]| left + right)).max()?;
        let width = settings.cell_width(level);
        let preset = settings.preset;
        (points > 1 && 2 * points >= among).then_some(Self::CoarseCells {
            points,
            among,
            width,
            preset,
        })
    }

    /// Returns the note on a detail that the cells do not resolve, unless
    /// [`of_cells`](Self::of_cells) already reports those cells.
    pub(crate) fn of_detail(
        detail: &Detail,
        bins: &[Bin],
        spare: u32,
        settings: &Settings,
    ) -> Option<Self> {
        let (counted, among) = (settings.counting_level(), histogram::total(bins));
        let (&Detail { length, level, is_of_bulk }, width) = (detail, settings.cell_width(counted));
        let is_said = Self::of_cells(bins, among, counted, spare, settings).is_some();
        (length <= LOST_CELLS * width && !is_said).then_some(match is_of_bulk {
            true => Self::FineDetail { length, width, level },
            false => Self::FineScale { length, width, level },
        })
    }
}

/// Formats a value to `digits` significant digits, with an exponent only if it is very large or
/// small.
fn plain(value: f64, digits: usize) -> String {
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match value == 0.0 || (1e-4..1e7).contains(&value.abs()) {
        true => format!("{value}"),
        false => format!("{value:e}"),
    }
}

impl Note for Caveat {}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Far { bars, among, farthest, is_low } => write!(
                f,
                "{} among {among} far from the rest, out to {}, kept as point mass \
                 outside the density; if such a value stands for {}",
                count(bars as usize, "bar"),
                plain(farthest, 6),
                match is_low {
                    true => "a missing or infinite birth, put the least real birth in its place",
                    false => "infinity, write inf",
                },
            ),
            Self::FineDetail { length, width, level } => {
                let [length, width] = [length, width].map(|x| plain(x, 3));
                write!(
                    f,
                    "most bars differ on a scale of {length}, but the cells are {width} wide, so the estimate is flat there; "
                )?;
                match AUTO_LEVELS.contains(&level) {
                    true => write!(f, "set {}", FINEST_LEVEL.to(Value::Whole(level.into()))),
                    false => write!(
                        f,
                        "bring the values closer together: subtract an offset that only the deaths \
                         have, or estimate short ranges of births apart, with no {RADIUS}"
                    ),
                }
            }
            Self::FineScale { length, width, level } => {
                let [length, width] = [length, width].map(|x| plain(x, 3));
                write!(
                    f,
                    "one bar in {KNOT}, or more, lies within {length} of one place on the \
                     diagonal, but the cells are {width} wide, so the estimate is flat there; "
                )?;
                match AUTO_LEVELS.contains(&level) {
                    true => write!(f, "set {}", FINEST_LEVEL.to(Value::Whole(level.into()))),
                    false => write!(
                        f,
                        "estimate those bars apart, with no {RADIUS}, or take logarithms of \
                         values that span many orders of magnitude"
                    ),
                }
            }
            Self::Pile { bars, among, bound } => write!(
                f,
                "{bars} of {among} bars share the {bound}, and a named wavelet spreads mass past \
                 it; leave out {WAVELET} to keep the mass inside"
            ),
            Self::Outside { points } => {
                write!(f, "left out: {} outside the radius", count(points as usize, "point"))
            }
            Self::Uncovered { points } => write!(
                f,
                "left out: {} outside the preset's strips and cells \
                 ({PRESET_AUTO} keeps every point)",
                count(points as usize, "point"),
            ),
            Self::CoarseCells { points, among, width, preset } => write!(
                f,
                "{points} of {among} bars lie in one cell, {} wide, so the estimate is flat \
                 there; raise {FINEST_LEVEL}, or {} neither that nor {RADIUS}",
                plain(width, 3),
                if preset == Preset::Auto {
                    "set".to_owned()
                } else {
                    format!("use {PRESET_AUTO} with")
                },
            ),
            Self::Ties => write!(
                f,
                "most bars tie with others, but their values are not evenly spaced, so the density \
                 may have a spike at each tie; undo any curve that was applied to the values, or \
                 lower {FINEST_LEVEL} until a cell holds several ties"
            ),
            Self::InfiniteBars => {
                f.write_str("infinite bars are left out, since no grid holds them")
            }
            Self::CoarseGrid { width } => write!(
                f,
                "most of the mass lies in one cell of the grid, on the diagonal and {} \
                 wide, so its shape is lost; raise {GRID}, or look for values far from the rest",
                plain(width, 3),
            ),
        }
    }
}
