//! Finds the basins of the discrete gradient, and the graph in which saddles join them.
//!
//! Along the matching, each vertex flows down to a minimum (a critical vertex), and each top cell
//! flows up to a maximum (a critical top cell) or out of the array. The cells with one destination
//! are a *basin*. A *saddle* is a critical edge, or at the other end a critical facet.
//!
//! The matching tries the direction of the rows first, so most cells *slide* along their row until
//! they reach a *stop*: a cell that does not flow along the row. Only the stops are followed
//! further, and a cell finds its stop by counting bits. A cell is numbered by its first corner, and
//! a basin by its critical cell's number plus 1.

use std::hint::select_unpredictable;

use multiversion::multiversion;
use persiwave_homology::support::{Edge, flatten, ordinal};

use super::gradient::{Critical, Gradient};
use super::star::{Star, Step, WEIGHTS, reach};
use crate::tile::{TILE, ones, word};

/// The basin of all that flows out of the array.
pub(super) const OUTSIDE: u32 = 0;

/// An end of the complex: the vertices or the top cells. The elder rule pairs the critical cells of
/// each end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum End {
    Minima,
    Maxima,
}

impl End {
    /// The dimension of the saddles that join the basins at this end.
    pub(super) fn saddle_dim<const N: usize>(self) -> usize {
        if self == Self::Minima { 1 } else { N - 1 }
    }
}

/// How the cells of one tile (64 consecutive cells) flow along their rows, as a bit for each. A
/// cell that is in neither mask slides forward.
#[derive(Clone, Copy, Debug)]
struct Slides {
    stops: u64,
    backward: u64,
    /// The number of stops in earlier tiles.
    before: u32,
}

/// The basin of every cell at one end.
#[derive(Debug)]
pub(super) struct Basins<'a, const N: usize> {
    gradient: &'a Gradient<N>,
    end: End,
    slides: Vec<Slides>,
    of_stops: Vec<u32>,
}

impl<'a, const N: usize> Basins<'a, N> {
    pub(super) fn new(gradient: &'a Gradient<N>, end: End, extrema: &[Critical]) -> Self {
        let slides = slides(gradient, end);
        let of_stops = follow(gradient, end, &slides, extrema);
        Self { gradient, end, slides, of_stops }
    }

    /// The edges of the graph of basins: those saddles among `numbers` that join two different
    /// basins.
    pub(super) fn joins(self, saddles: &[Critical], numbers: &[u32]) -> Vec<Edge> {
        joins(&self, saddles, numbers)
    }
}

/// The number of the stop to which a cell slides.
#[inline(always)]
fn stop(slides: &[Slides], cell: usize) -> u32 {
    let (Slides { stops, backward, before }, bit) = (slides[cell / TILE], cell % TILE);
    before + (stops & !(u64::MAX << bit)).count_ones() - (backward >> bit & 1) as u32
}

/// For each corner of a top cell: its offset from the first corner, and the cell's place in that
/// corner's star. The corners with odd indices are forward along the row.
#[inline(always)]
fn corners<const N: usize>(gradient: &Gradient<N>) -> [(usize, u32); 8] {
    let mut corners = [(0, 0); 8];
    for (number, (offset, place)) in corners[..1 << N].iter_mut().enumerate() {
        for (axis, stride) in gradient.lattice.strides.iter().enumerate() {
            match number >> axis & 1 {
                1 => *offset += stride,
                _ => *place += 2 * WEIGHTS[axis],
            }
        }
    }
    corners
}

#[multiversion(targets(
    "x86_64+avx512vl+avx512dq+avx512bw+bmi1+bmi2+popcnt",
    "x86_64+avx2+bmi1+bmi2+popcnt"
))]
fn slides<const N: usize>(gradient: &Gradient<N>, end: End) -> Vec<Slides> {
    let (corners, centre) = (corners(gradient), Star::<N>::CENTRE);
    let (mut slides, mut before) = (Vec::with_capacity(gradient.lattice.vertices / TILE + 1), 0);
    for first in (0..gradient.lattice.vertices).step_by(TILE) {
        // The lowest bit of each says that the cell slides backward, or forward.
        let (mut backward, mut forward) = ([0; TILE], [0; TILE]);
        if end == End::Minima {
            for (i, star) in gradient.stars(first).iter().enumerate() {
                (backward[i], forward[i]) = (star >> (centre - 1), star >> (centre + 1));
            }
        } else {
            // A top cell's owner is the corner whose lower star holds it. The cell flows along the
            // row through its face at the owner, unless the cell behind is matched with that face.
            for &[(near, ahead), (far, behind)] in corners[..1 << N].as_chunks().0 {
                let (near, far) = (gradient.stars(first + near), gradient.stars(first + far));
                for i in 0..TILE {
                    backward[i] |= near[i] >> ahead & !(near[i] >> behind);
                    forward[i] |= far[i] >> behind;
                }
            }
        }
        let backward = word(|i| backward[i] & 1 == 1);
        let stops = !(backward | word(|i| forward[i] & 1 == 1));
        slides.push(Slides { stops, backward, before });
        before += stops.count_ones();
    }
    slides
}

/// The basin of each stop.
#[multiversion(targets(
    "x86_64+avx512vl+avx512dq+avx512bw+bmi1+bmi2+popcnt",
    "x86_64+avx2+bmi1+bmi2+popcnt"
))]
fn follow<const N: usize>(
    gradient: &Gradient<N>,
    end: End,
    slides: &[Slides],
    extrema: &[Critical],
) -> Vec<u32> {
    let (lattice, corners) = (&gradient.lattice, corners(gradient));
    // The offset by which a cell moves, for each turn of the matching. A vertex moves along the
    // step that matched it. A top cell moves against that step, through its matched face.
    let moves: [isize; 8] = std::array::from_fn(|turn| {
        let sign = if end == End::Minima { 1 } else { -1 };
        Step::at::<N>(turn).map_or(0, |step| sign * lattice.offset(step))
    });
    let count = slides.last().map_or(0, |last| last.before + last.stops.count_ones());
    let mut next = vec![0; count as usize];
    for (tile, &Slides { stops, before, .. }) in slides.iter().enumerate() {
        for (next, cell) in next[before as usize..].iter_mut().zip(ones(tile * TILE, stops)) {
            let turn = if end == End::Minima {
                gradient.star(cell).turn_to_coface(Star::<N>::CENTRE)
            } else {
                // At most one corner has the cell in its lower star. If none has, it is outside.
                let mut owner = (Star::<N>(0), 0);
                for &(offset, place) in &corners[..1 << N] {
                    let star = gradient.star(cell + offset);
                    owner = select_unpredictable(star.contains(place), (star, place), owner);
                }
                owner.0.turn_from_face(owner.1)
            };
            *next = stop(slides, cell.wrapping_add_signed(moves[turn]));
        }
    }
    flatten(&mut next);
    let mut basins = vec![OUTSIDE; next.len()];
    for (basin, extremum) in (OUTSIDE + 1..).zip(extrema) {
        let cell = extremum.vertex as usize - lattice.corners[extremum.place as usize];
        basins[stop(slides, cell) as usize] = basin;
    }
    next.iter_mut().for_each(|last| *last = basins[*last as usize]);
    next
}

#[multiversion(targets(
    "x86_64+avx512vl+avx512dq+avx512bw+bmi1+bmi2+popcnt",
    "x86_64+avx2+bmi1+bmi2+popcnt"
))]
fn joins<const N: usize>(
    basins: &Basins<'_, N>,
    saddles: &[Critical],
    numbers: &[u32],
) -> Vec<Edge> {
    let lattice = &basins.gradient.lattice;
    // By place: the offsets from a saddle's vertex to the two ends of an edge, or to the top cells
    // on the two sides of a facet.
    let offsets: [[isize; 2]; 27] = std::array::from_fn(|place| {
        let flat = (0..N).find(|&axis| reach(place as u32, axis) == 0).unwrap_or_default();
        let corner = -(lattice.corners[place] as isize);
        match basins.end {
            End::Minima => [0, lattice.offsets[place]],
            End::Maxima => [corner, corner - lattice.strides[flat] as isize],
        }
    });
    let (mut joins, mut count) = (vec![Edge::default(); numbers.len()], 0);
    for &saddle in numbers {
        let Critical { level, vertex, place } = saddles[saddle as usize];
        let [a, b] = offsets[place as usize];
        let a = basins.of_stops
            [stop(&basins.slides, (vertex as usize).wrapping_add_signed(a)) as usize];
        let b = basins.of_stops
            [stop(&basins.slides, (vertex as usize).wrapping_add_signed(b)) as usize];
        joins[count] = Edge { value: ordinal(level), number: saddle, ends: [a, b] };
        count += usize::from(a != b);
    }
    joins.truncate(count);
    joins
}
