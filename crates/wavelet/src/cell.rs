//! Dyadic cells of the unit square, numbered along the Z-order curve.

/// The finest level. Its 4³¹ cells can be numbered in a `u64`, with room to spare.
pub(crate) const MAX_LEVEL: u32 = 31;

/// One of the 2ʲ × 2ʲ cells of level j.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub level: u32,
    /// The bits of the column (along u) and the row (along v), interleaved.
    pub index: u64,
}

/// A weight spread evenly over a cell. An estimate is a sum of tiles, which may be nested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tile {
    pub cell: Cell,
    pub weight: i64,
}

/// Whether tiles are as an estimate holds them: with weight, on distinct cells of the square, in
/// [order](Cell::order).
pub(crate) fn are_canonical(tiles: &[Tile]) -> bool {
    let exists = |Cell { level, index }| level <= MAX_LEVEL && index >> (2 * level) == 0;
    tiles.iter().all(|tile| tile.weight != 0 && exists(tile.cell))
        && tiles.is_sorted_by(|a, b| a.cell.order() < b.cell.order())
}

pub(crate) fn weight(tiles: &[Tile]) -> i64 {
    tiles.iter().map(|tile| tile.weight).sum()
}

/// The weight of one point in an estimate whose masses are rounded.
pub(crate) const FINE_UNIT: i64 = 1 << 16;

/// The most that the weights of a model may add up to, so that no height overflows an `i128`.
pub(crate) const MAX_WEIGHT: u128 = 1 << 62;

/// Tiles for these numbers of points on cells. Running sums are rounded, not the terms, and the
/// heaviest tile takes up what is left, so that the weights are exactly those of `points`, if given.
pub(crate) fn rounded(mut masses: Vec<(Cell, f64)>, points: Option<u64>) -> Vec<Tile> {
    masses.sort_by_key(|(cell, _)| cell.order());
    let (mut tiles, mut owed) = (Vec::new(), 0.0);
    for run in masses.chunk_by(|a, b| a.0 == b.0) {
        owed += run.iter().map(|(_, mass)| mass * FINE_UNIT as f64).sum::<f64>();
        let weight = owed.round_ties_even();
        owed -= weight;
        tiles.push(Tile { cell: run[0].0, weight: weight as i64 });
    }
    if let Some(points) = points {
        let rest = points as i64 * FINE_UNIT - weight(&tiles);
        debug_assert!(rest.unsigned_abs() <= 1 + points / 1000, "the weight {rest} has leaked");
        if let Some(heaviest) = tiles.iter_mut().max_by_key(|tile| tile.weight) {
            heaviest.weight += rest;
        }
    }
    tiles.retain(|tile| tile.weight != 0);
    tiles
}

impl Cell {
    pub(crate) const ROOT: Self = Self { level: 0, index: 0 };

    #[inline]
    pub(crate) fn at(level: u32, column: u32, row: u32) -> Self {
        debug_assert!(level <= MAX_LEVEL && (column | row) >> level == 0, "no such cell");
        let index = spread(column) | spread(row) << 1;
        Self { level, index }
    }

    #[inline]
    pub(crate) fn column(self) -> u32 {
        gather(self.index)
    }

    #[inline]
    pub(crate) fn row(self) -> u32 {
        gather(self.index >> 1)
    }

    /// The length of a side, the unit square's being 1.
    #[inline]
    pub(crate) fn side(self) -> f64 {
        f64::from(1_u32 << (MAX_LEVEL - self.level)) / f64::from(1_u32 << MAX_LEVEL)
    }

    /// Quarters 1 and 3 have the larger u; 2 and 3 have the larger v.
    #[inline]
    pub(crate) fn child(self, quarter: usize) -> Self {
        Self { level: self.level + 1, index: self.index << 2 | quarter as u64 }
    }

    /// The cell of a level, no finer than this one's, that holds it.
    #[inline]
    pub(crate) fn ancestor(self, level: u32) -> Self {
        let index = self.index >> (2 * (self.level - level));
        Self { level, index }
    }

    /// Where the curve enters the cell, counted in cells of [`MAX_LEVEL`].
    #[inline]
    pub(crate) fn start(self) -> u64 {
        self.index << (2 * (MAX_LEVEL - self.level))
    }

    /// Where the curve leaves the cell.
    #[inline]
    pub(crate) fn end(self) -> u64 {
        (self.index + 1) << (2 * (MAX_LEVEL - self.level))
    }

    /// Sorts cells along the curve, each before those inside it.
    #[inline]
    pub(crate) fn order(self) -> (u64, u32) {
        (self.start(), self.level)
    }
}

#[inline]
fn spread(bits: u32) -> u64 {
    let mut x = u64::from(bits);
    x = (x | x << 16) & 0x0000_ffff_0000_ffff;
    x = (x | x << 8) & 0x00ff_00ff_00ff_00ff;
    x = (x | x << 4) & 0x0f0f_0f0f_0f0f_0f0f;
    x = (x | x << 2) & 0x3333_3333_3333_3333;
    (x | x << 1) & 0x5555_5555_5555_5555
}

#[inline]
fn gather(bits: u64) -> u32 {
    let mut x = bits & 0x5555_5555_5555_5555;
    x = (x | x >> 1) & 0x3333_3333_3333_3333;
    x = (x | x >> 2) & 0x0f0f_0f0f_0f0f_0f0f;
    x = (x | x >> 4) & 0x00ff_00ff_00ff_00ff;
    x = (x | x >> 8) & 0x0000_ffff_0000_ffff;
    (x | x >> 16) as u32
}
