//! The least or greatest birth or death, where bars pile up on it, as those of saturated images do.
//!
//! Smoothing would carry half of such a pile to values that cannot occur. A large pile is
//! therefore smoothed along its bound alone, and whatever else lies past a bound is mirrored back.
//!
//! Births and deaths are counted here in half diagonals of a cell, so a cell reaches one unit to
//! each side of its middle.

use super::sample::{Sample, cell, fold, moved};
use crate::Caveat;
use crate::cell::Cell;
use crate::histogram::{self, Bin};

/// Bars with one birth, or one death, fall in two adjacent lines of cells. They are a pile if they
/// outnumber those in so many further lines, ...
const BEHIND: i64 = 8;
/// ... and come from several folds, or are so many. Fewer may be a tie within one diagram.
const LEAST_ALONE: u64 = 4;
/// If the bars span fewer lines of cells than this, a pile cannot be told from a slope.
const LEAST_SPAN: i64 = 256;
/// A cell that a bound cuts is divided so many times, so that the estimate reaches close to the
/// bound.
const DIVISIONS: u32 = 2;
/// A pile is one repeated bar if its lengths agree to one part in so many.
const ALIKE: u64 = 64;
/// A pile is large if it has so many bars, ...
const LARGE: u64 = 16;
/// ... and this many times those on the next value of a lattice.
const CONTRAST: u64 = 3;
/// A pile that cannot be kept inside gets a note if it holds one bar in this many.
const NOTABLE: u64 = 64;

const BIRTH: usize = 0;
const DEATH: usize = 1;

/// A coordinate, and the sign that makes it grow towards the other bars.
#[derive(Clone, Copy)]
struct Side {
    axis: usize,
    inward: i64,
    name: &'static str,
}

/// If all bars share a value, no cell fits between its two bounds. The later one then prevails, so
/// that no bar seems alive at a scale at which none is.
const SIDES: [Side; 4] = [
    Side { axis: BIRTH, inward: -1, name: "greatest birth" },
    Side { axis: DEATH, inward: 1, name: "least death" },
    Side { axis: BIRTH, inward: 1, name: "least birth" },
    Side { axis: DEATH, inward: -1, name: "greatest death" },
];

pub(super) struct Pile {
    side: Side,
    /// The side's coordinate in the outermost counted cells.
    least: i64,
    bars: u64,
    /// Whether it is one repeated bar.
    is_atom: bool,
}

/// The sides of a sample on which bars pile up.
pub(super) struct Bounds {
    level: u32,
    piles: Vec<Pile>,
    /// The cell of a bar that spans all the values, if it is repeated enough to be a pile.
    corner: Option<Cell>,
}

/// The birth and the death at the middle of a cell.
fn middle(cell: Cell) -> [i64; 2] {
    let (column, row) = (i64::from(cell.column()), i64::from(cell.row()));
    [column - row, column + row + 1]
}

impl Side {
    fn of(self, place: [i64; 2]) -> i64 {
        self.inward * place[self.axis]
    }
}

impl Pile {
    /// No cell may reach below this coordinate, on the level `bits` above the counted one. The
    /// bound lies somewhere in the outermost cells, so those stay empty, unless they are an atom's.
    fn edge(&self, bits: u32) -> i64 {
        let edge = self.least + if self.is_atom { -1 } else { 1 };
        -(-edge >> bits)
    }

    /// The cell of the same level and length that lies just inside the bound.
    pub(super) fn lay(&self, cell: Cell, counted: u32) -> Cell {
        let value = self.side.inward * (self.edge(counted - cell.level) + 1);
        let row = i64::from(cell.row());
        let column = if self.side.axis == BIRTH { value + row } else { value - row - 1 };
        Cell::at(cell.level, column.clamp(0, (1 << cell.level) - 1) as u32, cell.row())
    }
}

impl Bounds {
    pub(super) fn of(sample: &Sample) -> Self {
        let mut least = [i64::MAX; 4];
        for place in sample.cells().map(middle) {
            least = std::array::from_fn(|i| least[i].min(SIDES[i].of(place)));
        }
        let [.., first_birth, last_death] = least;
        let level = sample.level;
        if sample.bins.is_empty() || -last_death - first_birth < LEAST_SPAN {
            return Self { level, piles: Vec::new(), corner: None };
        }
        let (mut outermost, mut behind) = ([const { Vec::new() }; 4], [0; 4]);
        for (bin, place) in sample.bins.iter().zip(sample.cells().map(middle)) {
            for i in 0..SIDES.len() {
                match SIDES[i].of(place) - least[i] {
                    0 | 1 => outermost[i].push(*bin),
                    depth if depth < 2 + BEHIND => behind[i] += bin.count,
                    _ => {}
                }
            }
        }
        let [.., earliest, latest] = &outermost;
        let spans_all = |at: &Cell| latest.iter().any(|bin| cell(bin, level) == *at);
        let corner = earliest.iter().map(|bin| cell(bin, level)).max_by_key(|at| at.row());
        let corner = corner
            .filter(|at| spans_all(at) && histogram::total(sample.inside(*at)) >= LEAST_ALONE);
        let pile = |i: usize| {
            let bins: &[Bin] = &outermost[i];
            let bars = histogram::total(bins);
            // Copies of a diagram share their bins, and are no evidence of a bound. But
            // binary images have equal diagrams, of nothing but the bar in the corner.
            let is_shared = bins.iter().any(|bin| fold(bin) != fold(&bins[0]))
                || (bins.len() > 1 && bars >= LEAST_ALONE)
                || bins.iter().any(|bin| Some(cell(bin, level)) == corner);
            (is_shared && bars > behind[i]).then(|| {
                let rows = bins.iter().map(|bin| u64::from(cell(bin, level).row()));
                let (low, high) = rows.fold((u64::MAX, 0), |(l, h), row| (row.min(l), row.max(h)));
                let is_atom = ALIKE * (high - low) <= high;
                Pile { side: SIDES[i], least: least[i], bars, is_atom }
            })
        };
        Self { level, piles: (0..SIDES.len()).filter_map(pile).collect(), corner }
    }

    /// Those on the deaths alone.
    pub(super) fn of_deaths(mut self) -> Self {
        self.piles.retain(|pile| pile.side.axis == DEATH);
        self
    }

    /// Takes the bars in the corner out of a sample. They have no room to be spread in.
    pub(super) fn remove_corner(&self, sample: &mut Sample) -> Option<(Cell, f64)> {
        let corner = self.corner?;
        let own = sample.bins.extract_if(.., |bin| cell(bin, self.level) == corner);
        Some((corner, own.map(|bin| bin.count as f64).sum()))
    }

    /// Takes the large piles out of a sample whose lattice has this step, in rows. Each is stood
    /// upright as column 0, like bars that are born at 0.
    pub(super) fn remove(&self, sample: &mut Sample, step: Option<f64>) -> Vec<(&Pile, Sample)> {
        let (level, mut large) = (self.level, Vec::new());
        // The next value is two units away for each row of the step, and the one after it four.
        let next = 2..2 + (3.0 * step.unwrap_or(0.0)) as i64;
        for pile in self.piles.iter().filter(|pile| pile.bars >= LARGE && !pile.is_atom) {
            let depth = |bin: &Bin| pile.side.of(middle(cell(bin, level))) - pile.least;
            let behind = sample.bins.iter().filter(|bin| next.contains(&depth(bin)));
            if pile.bars < CONTRAST * behind.map(|bin| bin.count).sum::<u64>() {
                continue;
            }
            // Column 0 ends halfway up the square.
            let row = |bin: &Bin| cell(bin, level).row();
            let own = sample.bins.extract_if(.., |bin| depth(bin) < 2 && 2 * row(bin) < 1 << level);
            let upright = |bin| Bin { key: moved(&bin, Cell::at(level, 0, row(&bin))), ..bin };
            let mut bins = Vec::from_iter(own.map(upright));
            bins.sort_unstable_by_key(|bin| bin.key);
            large.push((
                pile,
                Sample { level, bins: histogram::coarsen(&bins, 0), unit: sample.unit },
            ));
        }
        large
    }

    /// What to say if the estimate of so many bars cannot be confined.
    pub(super) fn caveat(&self, among: u64) -> Option<Caveat> {
        let pile = self.piles.iter().max_by_key(|pile| pile.bars)?;
        (NOTABLE * pile.bars >= among).then_some(Caveat::Pile {
            bars: pile.bars,
            among,
            bound: pile.side.name,
        })
    }

    /// The same masses, with none past a bound.
    pub(super) fn confine(&self, masses: Vec<(Cell, f64)>) -> Vec<(Cell, f64)> {
        if self.piles.is_empty() {
            return masses;
        }
        let mut inside = Vec::with_capacity(masses.len());
        for (cell, mass) in masses {
            self.add(cell, mass, self.level.min(cell.level + DIVISIONS), &mut inside);
        }
        inside
    }

    fn add(&self, cell: Cell, mass: f64, deepest: u32, inside: &mut Vec<(Cell, f64)>) {
        let (place, unit) = (middle(cell), 1 << (self.level - cell.level));
        let cuts = |pile: &Pile| (pile.side.of(place) * unit - pile.edge(0)).abs() < unit;
        if cell.level < deepest && self.piles.iter().any(cuts) {
            (0..4).for_each(|q| self.add(cell.child(q), mass / 4.0, deepest, inside));
        } else {
            inside.push((self.mirrored(cell), mass));
        }
    }

    /// A cell of the same level that lies inside.
    fn mirrored(&self, cell: Cell) -> Cell {
        let (start, bits) = (middle(cell), self.level - cell.level);
        let mut place = start;
        // A mirror image may pass the opposite bound, so a second round stops it there.
        for is_mirror in [true, false] {
            for pile @ Pile { side, .. } in &self.piles {
                let past = pile.edge(bits) - side.of(place);
                if past >= 0 {
                    // Cells with one death lie two units apart in birth, and the other way round.
                    let steps = if is_mirror { past.max(1) } else { past / 2 + 1 };
                    place[side.axis] += 2 * steps * side.inward;
                }
            }
        }
        if place[DEATH] < place[BIRTH] {
            // It has crossed the diagonal, so it is put back on it, and slid along to the inside.
            let birth = if place[DEATH] < start[DEATH] { place[DEATH] - 1 } else { place[BIRTH] };
            place = [birth, birth + 1];
            for pile @ Pile { side, .. } in &self.piles {
                let steps = (pile.edge(bits) + 1 - side.of(place)).max(0);
                place = place.map(|value| value + steps * side.inward);
            }
        }
        let [birth, death] = place;
        let index = |twice: i64| (twice / 2).clamp(0, (1 << cell.level) - 1) as u32;
        Cell::at(cell.level, index(birth + death - 1), index(death - birth - 1))
    }
}
