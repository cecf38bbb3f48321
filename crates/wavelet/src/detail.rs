//! Bars on a scale that is small beside their square, which need finer cells than `auto` has by default.

use persiwave_core::{Bar, Diagram};

use crate::cell::{Cell, MAX_LEVEL};
use crate::histogram::{self, Bin};
use crate::settings::{AUTO_LEVELS, Settings};

/// A detail is resolved if it spans 2 to this power of cells, ...
const RESOLVED_BITS: u32 = 4;
/// ... and is otherwise given 2 to this power.
const WANTED_BITS: f64 = 6.0;
/// Quartiles that close put at least one point in this many in one block of twice their span.
const CROWD: u64 = 8;
/// A detail below this share of the radius is the error of 64-bit arithmetic.
const RESIDUE: f64 = 1e-13;
/// Bars at one place on the diagonal are a detail if they are one in this many, ...
pub(crate) const KNOT: u64 = 20;
/// ... and at least so many.
const LEAST_KNOT: u64 = 8;

/// A length on which many bars vary, and that its cells do not resolve.
pub(crate) struct Detail {
    pub length: f64,
    /// The level that would resolve it.
    pub level: u32,
    /// Whether most bars vary on it, or only a knot of them on the diagonal.
    pub is_of_bulk: bool,
}

impl Detail {
    /// The details of some diagrams, that of the bulk first. `bins` are their counts, with `spare`
    /// bits after each cell.
    pub(crate) fn unresolved(
        diagrams: &[Diagram],
        bins: &[Bin],
        spare: u32,
        settings: &Settings,
    ) -> Vec<Self> {
        let (level, square) = (settings.counting_level(), settings.square());
        let bars = diagrams.iter().flat_map(|diagram| diagram.bars(settings.dim)).copied();
        let inside = bars.filter(|bar| square.locate(bar.birth, bar.death, level).is_some());
        let bulk = is_crowded(bins, level, spare)
            .then(|| Self::of_bulk(inside.clone().collect(), settings));
        let least = histogram::total(bins).div_ceil(KNOT).max(LEAST_KNOT);
        let knot = has_knot(bins, level, spare, least)
            .then(|| Self::of_knot(inside, least as usize, settings));
        [bulk, knot].into_iter().flatten().flatten().collect()
    }

    /// The width of the smallest cell on the diagonal that holds `least` distinct bars.
    fn of_knot(bars: impl Iterator<Item = Bar>, least: usize, settings: &Settings) -> Option<Self> {
        let (counted, square) = (settings.counting_level(), settings.square());
        let longest = settings.cell_width(counted - RESOLVED_BITS);
        // Rounding error is measured against a bar's own values, which may be far below the radius.
        let is_short =
            |bar: &Bar| (RESIDUE * bar.death.abs()..longest).contains(&bar.persistence());
        let bars = distinct(bars.filter(is_short).collect());
        let cells = bars.iter().filter_map(|bar| square.locate(bar.birth, bar.death, MAX_LEVEL));
        let mut cells = Vec::from_iter(cells);
        cells.sort_unstable_by_key(|cell| cell.index);
        // The cells inside any cell follow each other along the curve.
        let level_of = |run: &[Cell]| {
            let apart = u64::BITS - (run[0].index ^ run[least - 1].index).leading_zeros();
            let above = u32::BITS - run[0].row().leading_zeros();
            MAX_LEVEL - apart.div_ceil(2).max(above)
        };
        let own = cells.windows(least).map(level_of).max()?;
        // If the finest cells that there are show anything of it, they are the cure.
        let finest = (own + 2).max(*AUTO_LEVELS.end());
        (own + RESOLVED_BITS > counted).then(|| Self {
            length: settings.cell_width(own),
            level: (own + WANTED_BITS as u32).min(finest),
            is_of_bulk: false,
        })
    }

    /// The median length of the bars, or the span of the quartiles of their ends if that is less.
    fn of_bulk(mut bars: Vec<Bar>, settings: &Settings) -> Option<Self> {
        let (level, total) = (settings.counting_level(), bars.len());
        let mut quartile = |i: usize, value: fn(&Bar) -> f64| {
            let order = |a: &Bar, b: &Bar| value(a).total_cmp(&value(b));
            value(bars.select_nth_unstable_by(total * i / 4, order).1)
        };
        let mut span = |value: fn(&Bar) -> f64| quartile(3, value) - quartile(1, value);
        let span = span(|bar| bar.birth).max(span(|bar| bar.death));
        let lengths = [span, quartile(2, |bar| bar.persistence())].into_iter();
        let length = lengths.filter(|&x| x > RESIDUE * settings.radius).reduce(f64::min)?;
        let bits = (length / settings.cell_width(level)).log2();
        if bits >= RESOLVED_BITS.into() {
            return None;
        }
        let level = level + (WANTED_BITS - bits).ceil() as u32;
        // Bars that mostly repeat are those of a lattice, and differ only by rounding.
        (2 * distinct(bars).len() > total).then_some(Self { length, level, is_of_bulk: true })
    }
}

fn distinct(mut bars: Vec<Bar>) -> Vec<Bar> {
    bars.sort_unstable_by(|a, b| a.birth.total_cmp(&b.birth).then(a.death.total_cmp(&b.death)));
    bars.dedup();
    bars
}

/// A quick test that ordinary data fails: `least` points share a small block on the diagonal.
fn has_knot(bins: &[Bin], level: u32, spare: u32, least: u64) -> bool {
    let block = |bin: &Bin| Cell { level, index: bin.key >> spare }.ancestor(level - RESOLVED_BITS);
    let mut blocks = bins.chunk_by(|a, b| block(a) == block(b));
    blocks.any(|run| histogram::total(run) >= least && block(&run[0]).row() == 0)
}

/// A quick test that ordinary data fails: many points share a block, or half hug the diagonal.
fn is_crowded(bins: &[Bin], level: u32, spare: u32) -> bool {
    let total = histogram::total(bins);
    let block = |bin: &Bin| bin.key >> (spare + 2 * (RESOLVED_BITS + 1));
    let is_low = |bin: &&Bin| Cell { level, index: bin.key >> spare }.row() >> RESOLVED_BITS == 0;
    let mut blocks = bins.chunk_by(|a, b| block(a) == block(b));
    blocks.any(|run| CROWD * histogram::total(run) >= total)
        || 2 * bins.iter().filter(is_low).map(|bin| bin.count).sum::<u64>() > total
}
