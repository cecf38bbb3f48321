//! The two dimensions that the elder rule settles: the lowest, and by Alexander duality the highest.

use persiwave_core::support::Components;
use persiwave_core::{Error, Monitor};

use crate::complex::Complex;
use crate::pair::Pair;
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
    candidates: impl Iterator<Item = u32>,
    monitor: &Monitor,
) -> Result<Vec<Pair>, Error> {
    let link = |number: u32| Link {
        radius: radii[number as usize],
        number,
        ends: complex.edges[number as usize],
    };
    let mut links: Vec<Link> = candidates.map(link).collect();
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
    /// Those of positive length, in order of birth.
    pub(crate) pairs: Vec<Pair>,
    /// For each facet, whether it closes a void. The others kill classes of the dimension below.
    pub(crate) is_creator: Vec<bool>,
}

/// Backwards in time, each cell starts a component of the complement, and each facet joins two.
pub(crate) fn voids(
    sides: &[[u32; 2]],
    facets: &[f64],
    cells: &[f64],
    monitor: &Monitor,
) -> Result<Voids, Error> {
    let radius_of = |cell: u32| cells.get(cell as usize).copied().unwrap_or(f64::INFINITY);
    let mut is_creator = vec![false; facets.len()];
    // Most components end as they start. Nothing can have met them yet, so they need no sorting.
    let mut basins = Components::new(cells.len() + 1);
    for ((&[a, b], &radius), is_creator) in sides.iter().zip(facets).zip(&mut is_creator) {
        if (radius_of(a) == radius) | (radius_of(b) == radius) {
            let (a, b) = (basins.eldest(a), basins.eldest(b));
            if (radius_of(a) == radius) | (radius_of(b) == radius) {
                *is_creator = basins.merge(a, b, |cell| -radius_of(cell)).is_some();
            }
        }
    }
    // The rest are numbered afresh, so that the jumps of the sorted pass stay in the cache.
    let (mut peaks, mut basin_of) = (Vec::new(), vec![0; cells.len() + 1]);
    for cell in 0..=cells.len() as u32 {
        if basins.eldest(cell) == cell {
            basin_of[cell as usize] = peaks.len() as u32;
            peaks.push((radius_of(cell), cell));
        }
    }
    for cell in 0..=cells.len() {
        basin_of[cell] = basin_of[basins.eldest(cell as u32) as usize];
    }
    drop(basins);
    let mut links = Vec::new();
    for ((number, &[a, b]), &radius) in (0..).zip(sides).zip(facets) {
        let ends = [basin_of[a as usize], basin_of[b as usize]];
        if ends[0] != ends[1] {
            links.push(Link { radius, number, ends });
        }
    }
    drop(basin_of);
    sort(&mut links, monitor)?;
    let mut components = Components::new(peaks.len());
    let mut pairs = Vec::with_capacity(peaks.len());
    for &Link { radius, number, ends: [a, b] } in links.iter().rev() {
        if let Some(younger) = components.merge(a, b, |basin| -peaks[basin as usize].0) {
            let (death, destroyer) = peaks[younger as usize];
            pairs.push(Pair { birth: radius, death, creator: number, destroyer });
            is_creator[number as usize] = true;
        }
    }
    pairs.reverse();
    Ok(Voids { pairs, is_creator })
}
