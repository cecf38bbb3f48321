//! The discrete gradient. This computes every vertex's lower star, in parallel, and lists the
//! critical cells that the matchings of `star.rs` leave.

use multiversion::multiversion;
use rayon::prelude::*;

use super::lattice::Lattice;
use super::star::Star;
use crate::levels::Levels;
use crate::task::Task;
use crate::tile::{TILE, ones, word};
use crate::{Cells, Error};

/// The least number of vertices that a thread takes at once. Their levels fit in its cache.
const BLOCK: usize = 1 << 15;

/// A critical cell: one that the matching leaves unmatched.
#[derive(Clone, Copy, Debug)]
pub(super) struct Critical {
    pub(super) level: f64,
    /// The vertex in whose lower star it is.
    pub(super) vertex: u32,
    /// Which cell of that star it is; `star.rs` defines places.
    pub(super) place: u32,
}

/// The matching of all cells, which the lower stars determine.
#[derive(Debug)]
pub(super) struct Gradient<const N: usize> {
    pub(super) lattice: Lattice<N>,
    /// Each vertex's lower star, as the bits of a `Star`. Those of the border are empty, and
    /// `Lattice::span` more empty ones follow the last tile.
    stars: Vec<u32>,
    /// A bit for each vertex that has a critical cell.
    marks: Vec<u64>,
    /// The number of critical cells of each dimension.
    pub(super) counts: [usize; 4],
}

impl<const N: usize> Gradient<N> {
    pub(super) fn new(lattice: Lattice<N>, task: Task<'_>) -> Result<Self, Error> {
        let mut marks = vec![0; lattice.vertices.div_ceil(TILE)];
        let mut stars = vec![0; marks.len() * TILE + lattice.span()];
        let block = Self::block(&lattice);
        let fill = |window: &mut Vec<f64>,
                    (at, (stars, marks)): (usize, (&mut [u32], &mut [u64]))| {
            task.monitor.check()?;
            load(&lattice, task.levels, at * block, stars.len(), window);
            Ok::<_, Error>(compare(&lattice, task.cells, window, stars, marks))
        };
        let add = |a: [usize; 4], b: [usize; 4]| Ok(std::array::from_fn(|dim| a[dim] + b[dim]));
        let blocks = stars[..marks.len() * TILE]
            .par_chunks_mut(block)
            .zip(marks.par_chunks_mut(block / TILE));
        let counts = blocks.enumerate().map_init(Vec::new, fill).try_reduce(|| [0; 4], add)?;
        Ok(Self { lattice, stars, marks, counts })
    }

    /// The number of vertices in one parallel block. A block also loads a span of levels on each
    /// side, so it is made long enough for that overlap to be small.
    fn block(lattice: &Lattice<N>) -> usize {
        BLOCK.max(4 * lattice.span()).next_multiple_of(TILE)
    }

    #[inline(always)]
    pub(super) fn star(&self, vertex: usize) -> Star<N> {
        Star(self.stars[vertex])
    }

    /// The stars of the `TILE` vertices from `first` on.
    #[inline(always)]
    pub(super) fn stars(&self, first: usize) -> &[u32; TILE] {
        self.stars[first..].first_chunk().expect("a span of stars follows the last tile")
    }

    /// The critical cells of each dimension, in the order of their vertices.
    pub(super) fn critical(&self, levels: Levels<'_>) -> [Vec<Critical>; 4] {
        let mut lists = self.counts.map(Vec::with_capacity);
        let dims: [usize; 32] = std::array::from_fn(|place| {
            Star::<N>::OF_DIM.iter().position(|set| set >> place & 1 == 1).unwrap_or(0)
        });
        for (tile, &marks) in self.marks.iter().enumerate() {
            for vertex in ones(tile * TILE, marks) {
                let level = levels.at(self.lattice.pixel(vertex));
                let mut places = self.star(vertex).critical();
                while places != 0 {
                    let place = places.trailing_zeros();
                    lists[dims[place as usize]].push(Critical {
                        level,
                        vertex: vertex as u32,
                        place,
                    });
                    places &= places - 1;
                }
            }
        }
        lists
    }
}

/// Fills a window with the levels of `count` vertices from `first`, and of a span to either side.
/// The border gets NaN, so that comparisons never find it earlier than a pixel.
#[multiversion(targets(
    "x86_64+avx512vl+avx512dq+avx512bw+bmi1+bmi2+popcnt",
    "x86_64+avx2+bmi1+bmi2+popcnt"
))]
fn load<const N: usize>(
    lattice: &Lattice<N>,
    levels: Levels<'_>,
    first: usize,
    count: usize,
    window: &mut Vec<f64>,
) {
    let (span, width) = (lattice.span(), lattice.strides[1]);
    let (start, end) = (first.saturating_sub(span), first + count + span);
    window.clear();
    window.resize(count + 2 * span, f64::NAN);
    for row in start / width..end.div_ceil(width) {
        let inside = row * width + 1;
        let (from, to) = (inside.max(start), (inside + lattice.sides[0]).min(end));
        if let Some(pixel) = lattice.row(row).filter(|_| from < to) {
            let slots = &mut window[from + span - first..to + span - first];
            for (slot, &value) in slots.iter_mut().zip(&levels.values[pixel + from - inside..]) {
                *slot = levels.of(value);
            }
        }
    }
}

/// Finds the stars and marks of a window's vertices, and counts their critical cells.
#[multiversion(targets(
    "x86_64+avx512vl+avx512dq+avx512bw+bmi1+bmi2+popcnt",
    "x86_64+avx2+bmi1+bmi2+popcnt"
))]
fn compare<const N: usize>(
    lattice: &Lattice<N>,
    cells: Cells,
    window: &[f64],
    stars: &mut [u32],
    marks: &mut [u64],
) -> [usize; 4] {
    // Pixels as top cells use the reverse order. There the earlier neighbours are exactly those
    // that are not earlier here, the border included, so the bits are flipped.
    let reversal = if cells == Cells::Pixels { u32::MAX } else { 0 };
    let mut counts = [0; 4];
    for (tile, (stars, marks)) in stars.as_chunks_mut::<TILE>().0.iter_mut().zip(marks).enumerate()
    {
        let levels = |place: u32| -> &[f64; TILE] {
            let offset = lattice.offsets[place as usize];
            let first = (lattice.span() + tile * TILE).wrapping_add_signed(offset);
            window[first..].first_chunk().expect("the window holds every neighbour")
        };
        let (own, mut earlier) = (levels(Star::<N>::CENTRE), [0_u32; TILE]);
        // Of two equal levels, that of the vertex with the lower number is the earlier.
        for back in 0..Star::<N>::CENTRE {
            let forth = Star::<N>::PLACES - 1 - back;
            let (behind, ahead) = (levels(back), levels(forth));
            for i in 0..TILE {
                earlier[i] |= if behind[i] <= own[i] { 1 << back } else { 0 };
                earlier[i] |= if ahead[i] < own[i] { 1 << forth } else { 0 };
            }
        }
        let mut critical = [0; TILE];
        for i in 0..TILE {
            stars[i] = if own[i].is_nan() { 0 } else { Star::<N>::lower(earlier[i] ^ reversal).0 };
            critical[i] = Star::<N>(stars[i]).critical();
        }
        if critical.iter().fold(0, |any, places| any | places) != 0 {
            *marks = word(|i| critical[i] != 0);
            for (count, of_dim) in counts[..=N].iter_mut().zip(Star::<N>::OF_DIM) {
                let cells = critical.iter().map(|places| (places & of_dim).count_ones());
                *count += cells.sum::<u32>() as usize;
            }
        }
    }
    counts
}
