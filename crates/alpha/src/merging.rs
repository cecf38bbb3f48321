//! The two dimensions that the elder rule settles: the lowest, and by Alexander duality the highest.

use persiwave_core::{Error, Monitor};

use crate::complex::Complex;
use crate::graph::{Graph, NEVER};
use crate::pair::Pair;
use crate::sieve::sieve;

/// H0. The `candidates` are edges that include a minimum spanning tree.
pub(crate) fn components(
    complex: &Complex,
    radii: &[f64],
    candidates: Vec<u32>,
    monitor: &Monitor,
) -> Result<Vec<Pair>, Error> {
    let ends = candidates.iter().map(|&edge| complex.edges[edge as usize]).collect();
    let deaths = Graph::new(complex.labels.len(), candidates, ends).deaths(
        |vertex| u64::from(complex.labels[vertex as usize]),
        |edge| radii[edge as usize].to_bits(),
        monitor,
    )?;
    let pair = |(creator, destroyer): (u32, u32)| {
        let death = if destroyer == NEVER { f64::INFINITY } else { radii[destroyer as usize] };
        Pair { birth: 0.0, death, creator, destroyer }
    };
    Ok((0..).zip(deaths).map(pair).collect())
}

/// The highest dimension: the holes of the plane, or the voids of space.
pub(crate) struct Voids {
    /// Those of positive length.
    pub(crate) pairs: Vec<Pair>,
    /// The facets that close no void, and so kill classes of the dimension below.
    pub(crate) destroyers: Vec<u32>,
}

/// Backwards in time, each cell starts a component of the complement, and each facet joins two.
pub(crate) fn voids(
    sides: Vec<[u32; 2]>,
    facets: &[f64],
    cells: &[f64],
    monitor: &Monitor,
) -> Result<Voids, Error> {
    let backwards = |radius: f64| f64::INFINITY.to_bits() - radius.to_bits();
    // The outside is the last node, and the eldest.
    let creators = Graph::new(cells.len() + 1, (0..facets.len() as u32).collect(), sides).deaths(
        |cell| backwards(cells.get(cell as usize).copied().unwrap_or(f64::INFINITY)),
        |facet| backwards(facets[facet as usize]),
        monitor,
    )?;
    let mut is_creator = vec![false; facets.len()];
    creators[..cells.len()].iter().for_each(|&facet| is_creator[facet as usize] = true);
    let pair = |destroyer: u32| {
        let creator = creators[destroyer as usize];
        Pair {
            birth: facets[creator as usize],
            death: cells[destroyer as usize],
            creator,
            destroyer,
        }
    };
    let lasting = sieve(cells.len(), |cell| facets[creators[cell] as usize] < cells[cell]);
    let pairs = lasting.into_iter().map(pair).collect();
    Ok(Voids { pairs, destroyers: sieve(facets.len(), |facet| !is_creator[facet]) })
}
