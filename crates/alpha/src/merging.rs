//! The two dimensions that the elder rule settles: the lowest, and by Alexander duality the highest.

use std::cmp::Reverse;
use std::hint::select_unpredictable;

use persiwave_core::support::Components;
use persiwave_core::{Error, Monitor};

use crate::complex::Complex;
use crate::pair::Pair;
use crate::sieve::sieve;
use crate::sort::{rank, sort_by_key};

/// A simplex that joins two vertices, or parts two cells.
#[derive(Clone, Copy)]
struct Link {
    radius: f64,
    number: u32,
    ends: [u32; 2],
}

fn sort(links: &mut [Link], monitor: &Monitor) -> Result<(), Error> {
    monitor.check()?;
    sort_by_key(links, |link| rank(link.radius, link.number));
    monitor.check()
}

/// H0, in order of death. The `candidates` are edges that include a minimum spanning tree.
pub(crate) fn components(
    complex: &Complex,
    radii: &[f64],
    candidates: Vec<u32>,
    monitor: &Monitor,
) -> Result<Vec<Pair>, Error> {
    let link = |number: u32| Link {
        radius: radii[number as usize],
        number,
        ends: complex.edges[number as usize],
    };
    let mut links: Vec<Link> = candidates.into_iter().map(link).collect();
    sort(&mut links, monitor)?;
    let mut components = Components::new(complex.labels.len());
    let mut pairs = Vec::with_capacity(complex.labels.len());
    for Link { radius, number, ends: [a, b] } in links {
        if let Some(creator) = components.merge(a, b, |vertex| complex.labels[vertex as usize]) {
            pairs.push(Pair { birth: 0.0, death: radius, creator, destroyer: number });
        }
    }
    assert_eq!(pairs.len() + 1, complex.labels.len(), "the edges span the vertices");
    let creator = components.eldest(0);
    pairs.push(Pair { birth: 0.0, death: f64::INFINITY, creator, destroyer: 0 });
    Ok(pairs)
}

/// The highest dimension: the holes of the plane, or the voids of space.
pub(crate) struct Voids {
    /// In order of birth. Most of those of length zero are left out.
    pub(crate) pairs: Vec<Pair>,
    /// The facets that close no void, and so kill classes of the dimension below.
    pub(crate) destroyers: Vec<u32>,
}

/// Backwards in time, each cell starts a component of the complement, and each facet joins two.
pub(crate) fn voids(
    sides: &[[u32; 2]],
    facets: &[f64],
    cells: &[f64],
    monitor: &Monitor,
) -> Result<Voids, Error> {
    let Basins { peaks, basin_of, mut is_creator } = Basins::new(sides, facets, cells);
    let ends = |facet: usize| sides[facet].map(|cell| basin_of[cell as usize]);
    let link =
        |number: u32| Link { radius: facets[number as usize], number, ends: ends(number as usize) };
    let ridges = sieve(sides.len(), |facet| ends(facet)[0] != ends(facet)[1]);
    let mut links: Vec<Link> = ridges.into_iter().map(link).collect();
    drop(basin_of);
    sort(&mut links, monitor)?;
    let deaths: Vec<f64> = peaks.iter().map(|&peak| radius_of(cells, peak)).collect();
    let mut components = Components::new(peaks.len());
    let mut pairs = Vec::with_capacity(peaks.len());
    for &Link { radius, number, ends: [a, b] } in links.iter().rev() {
        if let Some(younger) =
            components.merge(a, b, |basin| Reverse(deaths[basin as usize].to_bits()))
        {
            let (death, destroyer) = (deaths[younger as usize], peaks[younger as usize]);
            pairs.push(Pair { birth: radius, death, creator: number, destroyer });
        }
    }
    pairs.iter().for_each(|pair| is_creator[pair.creator as usize] = true);
    pairs.reverse();
    Ok(Voids { pairs, destroyers: sieve(facets.len(), |facet| !is_creator[facet]) })
}

/// The outside never enters.
#[inline(always)]
fn radius_of(cells: &[f64], cell: u32) -> f64 {
    cells.get(cell as usize).copied().unwrap_or(f64::INFINITY)
}

/// Most cells enter with a facet, through which they join a later cell at once. Nothing else can
/// have met them by then, so these merges need no sorting.
struct Basins {
    /// The last cell of each.
    peaks: Vec<u32>,
    basin_of: Vec<u32>,
    /// For each facet, whether a cell was joined through it.
    is_creator: Vec<bool>,
}

impl Basins {
    fn new(sides: &[[u32; 2]], facets: &[f64], cells: &[f64]) -> Self {
        let (outside, none) = (cells.len(), facets.len() as u32);
        let mut exits = vec![none; cells.len() + 1];
        for ((facet, &[a, b]), radius) in (0..).zip(sides).zip(facets) {
            let earlier = rank(radius_of(cells, a), a).min(rank(radius_of(cells, b), b));
            let cell = earlier as u32;
            let is_exit = earlier == rank(*radius, cell);
            exits[select_unpredictable(is_exit, cell as usize, outside)] = facet;
        }
        exits[outside] = none;
        let mut is_creator = vec![false; facets.len() + 1];
        let mut later = exits;
        for (cell, exit) in (0..).zip(&mut later) {
            is_creator[*exit as usize] = true;
            let [a, b] = sides.get(*exit as usize).unwrap_or(&[0; 2]);
            *exit = cell ^ a ^ b;
        }
        let peaks = sieve(later.len(), |cell| later[cell] as usize == cell);
        // Each pass at least halves the way to the peak.
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for cell in 0..later.len() {
                let further = later[later[cell] as usize];
                has_moved |= std::mem::replace(&mut later[cell], further) != further;
            }
        }
        let mut numbers = vec![0; later.len()];
        (0..).zip(&peaks).for_each(|(basin, &peak)| numbers[peak as usize] = basin);
        let basin_of = later.into_iter().map(|peak| numbers[peak as usize]).collect();
        Self { peaks, basin_of, is_creator }
    }
}
