//! The cells around one vertex, and their matching.
//!
//! The 3^N cells that contain a vertex are its star. Each reaches backward, not at all or forward
//! along each axis. Those are the digits 0, 1 and 2 of its *place*, a number in base 3 with the
//! array's last axis as the lowest digit. So the vertex itself has the middle place, and a place
//! also names a neighbour: the cell's far corner. A set of cells is a word with a bit for each
//! place, and the matching is a few shifts and masks on that word.

/// The weight of each axis's digit in a place.
pub(super) const WEIGHTS: [u32; 3] = [1, 3, 9];

/// For each axis, the places whose cells do not reach along it.
const FLAT: [u32; 3] = [0o222_222_222, 0o070_070_070, 0o000_777_000];

/// How a cell reaches along an axis: −1, 0 or 1.
#[inline(always)]
pub(super) const fn reach(place: u32, axis: usize) -> isize {
    (place / WEIGHTS[axis] % 3) as isize - 1
}

/// A step along an axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) axis: usize,
    pub(super) forward: bool,
}

impl Step {
    /// The step that the matching tries at this *turn*: backward and then forward along each axis
    /// in order. `None` from turn 2N on.
    #[inline(always)]
    pub(super) fn at<const N: usize>(turn: usize) -> Option<Self> {
        (turn < 2 * N).then_some(Self { axis: turn / 2, forward: turn % 2 == 1 })
    }
}

/// A set of cells around a vertex of a lattice with `N` axes, as a bit for each place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Star<const N: usize>(pub(super) u32);

impl<const N: usize> Star<N> {
    pub(super) const PLACES: u32 = 3_u32.pow(N as u32);
    pub(super) const CENTRE: u32 = Self::PLACES / 2;

    /// The places of the cells of each dimension.
    pub(super) const OF_DIM: [u32; 4] = {
        let (mut sets, mut place) = ([0; 4], 0);
        while place < Self::PLACES {
            let (mut dim, mut axis) = (0, 0);
            while axis < N {
                dim += reach(place, axis).unsigned_abs();
                axis += 1;
            }
            sets[dim] |= 1 << place;
            place += 1;
        }
        sets
    };

    /// The lower star: the cells whose other corners are all among these earlier neighbours.
    #[inline(always)]
    pub(super) fn lower(neighbours: u32) -> Self {
        let mut cells = (neighbours | 1 << Self::CENTRE) & ((1 << Self::PLACES) - 1);
        for axis in 0..N {
            let flat = cells & FLAT[axis];
            cells &= flat | flat << WEIGHTS[axis] | flat >> WEIGHTS[axis];
        }
        Self(cells)
    }

    #[inline(always)]
    pub(super) fn contains(self, place: u32) -> bool {
        self.0 >> place & 1 == 1
    }

    /// Takes each of the 2N steps in turn, and matches every free cell with the coface that the
    /// step makes of it, if that is free too. Such a sequence of *element matchings* has no cycle
    /// (Jonsson, Simplicial Complexes of Graphs).
    ///
    /// `visit` gets the faces and the cofaces of each step. The cells left over are returned.
    #[inline(always)]
    fn matching(self, mut visit: impl FnMut(u32, u32)) -> u32 {
        let mut free = self.0;
        for axis in 0..N {
            let faces = free & FLAT[axis] & free << WEIGHTS[axis];
            visit(faces, faces >> WEIGHTS[axis]);
            free ^= faces | faces >> WEIGHTS[axis];
            let faces = free & FLAT[axis] & free >> WEIGHTS[axis];
            visit(faces, faces << WEIGHTS[axis]);
            free ^= faces | faces << WEIGHTS[axis];
        }
        free
    }

    /// The places of the cells that are matched with none.
    #[inline(always)]
    pub(super) fn critical(self) -> u32 {
        self.matching(|_, _| {})
    }

    /// The turn at which a cell is matched with a coface, or else 2N.
    #[inline(always)]
    pub(super) fn turn_to_coface(self, place: u32) -> usize {
        self.turn(1 << place, |faces, _| faces)
    }

    /// The turn at which a cell is matched with a face, or else 2N.
    #[inline(always)]
    pub(super) fn turn_from_face(self, place: u32) -> usize {
        self.turn(1 << place, |_, cofaces| cofaces)
    }

    #[inline(always)]
    fn turn(self, cell: u32, side: impl Fn(u32, u32) -> u32) -> usize {
        let (mut turns, mut turn) = (1_u32 << (2 * N), 0);
        self.matching(|faces, cofaces| {
            turns |= u32::from(side(faces, cofaces) & cell != 0) << turn;
            turn += 1;
        });
        turns.trailing_zeros() as usize
    }
}
