//! Values on the cells of one level, held only in the square patches that are in use.

use crate::cell::Cell;

/// A patch is 2 to this power of cells wide.
pub(super) const PATCH_BITS: u32 = 4;
pub(super) const SIDE: usize = 1 << PATCH_BITS;
pub(super) const CELLS: usize = SIDE * SIDE;

/// Row after row.
pub(super) type Patch = [f32; CELLS];

/// A move by so many columns and rows, neither more than [`SIDE`].
pub(super) type Shift = [isize; 2];

/// The patches in use at one level. A *field* is a slice with a [`Patch`] for each.
pub(super) struct Patches {
    pub level: u32,
    /// Their places along the curve, rising.
    pub places: Vec<u64>,
    /// The numbers of the 3 × 3 patches around each. One that is not in use gets a number too large.
    around: Vec<[[usize; 3]; 3]>,
}

/// The column and row of the first cell of the patch at a place.
pub(super) fn corner(place: u64) -> [u32; 2] {
    let cell = Cell { level: 0, index: place };
    [cell.column() << PATCH_BITS, cell.row() << PATCH_BITS]
}

/// Where the cell with this index lies in its patch.
#[inline]
pub(super) fn within(index: u64) -> usize {
    let cell = Cell { level: PATCH_BITS, index: index % CELLS as u64 };
    cell.row() as usize * SIDE + cell.column() as usize
}

/// The place of the patch that holds a cell.
pub(super) fn place_of(column: u32, row: u32) -> u64 {
    Cell::at(crate::cell::MAX_LEVEL, column >> PATCH_BITS, row >> PATCH_BITS).index
}

impl Patches {
    pub(super) fn new(level: u32, places: Vec<u64>) -> Self {
        debug_assert!(places.is_sorted_by(|a, b| a < b));
        let around = |&place: &u64| {
            let [column, row] = corner(place);
            let find = |across: i32, up: i32| {
                let column = column.checked_add_signed(across * SIDE as i32)?;
                let row = row.checked_add_signed(up * SIDE as i32)?;
                places.binary_search(&place_of(column, row)).ok()
            };
            [-1, 0, 1].map(|up| [-1, 0, 1].map(|across| find(across, up).unwrap_or(usize::MAX)))
        };
        Self { level, around: places.iter().map(around).collect(), places }
    }

    /// What a field holds a shift away from each cell of a patch: 0 where no patch is in use.
    #[inline]
    pub(super) fn shifted(&self, field: &[Patch], patch: usize, [across, up]: Shift) -> Patch {
        let [across, up] = [across, up].map(|by| (by + SIDE as isize) as usize);
        let mut shifted = [0.0; CELLS];
        for (row, to) in (up..).zip(shifted.as_chunks_mut::<SIDE>().0) {
            let mut line = [0.0; 3 * SIDE];
            for (part, &from) in line.chunks_exact_mut(SIDE).zip(&self.around[patch][row / SIDE]) {
                if let Some(from) = field.get(from) {
                    part.copy_from_slice(&from[row % SIDE * SIDE..][..SIDE]);
                }
            }
            to.copy_from_slice(&line[across..across + SIDE]);
        }
        shifted
    }

    /// Filters a field with (1, 2, 1)/4 along each shift in turn.
    pub(super) fn smooth(&self, field: &[Patch], shifts: &[Shift]) -> Vec<Patch> {
        let (mut field, mut next) = (field.to_vec(), vec![[0.0; CELLS]; field.len()]);
        for &[across, up] in shifts {
            for (patch, next) in next.iter_mut().enumerate() {
                let before = self.shifted(&field, patch, [-across, -up]);
                let (here, after) = (&field[patch], self.shifted(&field, patch, [across, up]));
                (0..CELLS).for_each(|i| next[i] = 0.5 * here[i] + 0.25 * (before[i] + after[i]));
            }
            std::mem::swap(&mut field, &mut next);
        }
        field
    }
}

/// A field from two others, cell by cell.
#[inline]
pub(super) fn combine(a: &[Patch], b: &[Patch], value: impl Fn(f32, f32) -> f32) -> Vec<Patch> {
    a.iter().zip(b).map(|(a, b)| std::array::from_fn(|i| value(a[i], b[i]))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn smoothing_crosses_the_edges_of_patches() {
        let patches = Patches::new(5, vec![0, 1, 2, 3]);
        let mut field = vec![[0.0; CELLS]; 4];
        field[0][CELLS - 1] = 16.0;
        // From (15, 15), to (15 + k, 15 − k) with the weights 1, 2, 3, 4, 3, 2, 1.
        let smoothed = patches.smooth(&field, &[[1, -1], [2, -2]]);
        for k in -3..=3_i32 {
            let index = Cell::at(5, (15 + k) as u32, (15 - k) as u32).index;
            assert_eq!(smoothed[index as usize / CELLS][within(index)], (4 - k.abs()) as f32);
        }
        assert_eq!(smoothed.as_flattened().iter().sum::<f32>(), 16.0);
    }
}
