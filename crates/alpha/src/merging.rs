//! H0, and by Alexander duality the top dimension. Each is a problem of merging components in a
//! graph, which the elder rule of the crate `homology` solves without a matrix.

use bitvec::bitvec;
use persiwave_core::{Bar, Error, Monitor, Pair};
use persiwave_homology::support::{Direction, Edge, Event, elder_rule, from_ordinal, ordinal};

use crate::complex::Complex;
use crate::sieve::sieve;

/// The pairs of H0, in squared radii. `radii` has a value for every edge, and the edges in
/// `candidates` must include a minimum spanning tree.
pub(crate) fn components(
    complex: &Complex,
    radii: &[f64],
    candidates: Vec<u32>,
    monitor: &Monitor,
) -> Result<Vec<Pair<u32>>, Error> {
    // All points are born at 0, so the one that came first in the input counts as the elder.
    let vertex = |(number, &label)| Event { value: i64::from(label), number };
    let edge = |number: u32| {
        let (value, ends) = (ordinal(radii[number as usize]), complex.edges[number as usize]);
        Edge { value, number, ends }
    };
    let vertices = (0..).zip(&complex.labels).map(vertex).collect();
    let edges = candidates.into_iter().map(edge).collect();
    let mut pairs = Vec::with_capacity(complex.labels.len());
    let pair = |death, vertex, edge| Pair::new(Bar { birth: 0.0, death }, vertex, edge);
    let eldest = elder_rule(Direction::Rising, vertices, edges, monitor, &mut |deaths| {
        pairs.extend(deaths.iter().map(|[v, e]| pair(from_ordinal(e.value), v.number, e.number)));
    })?;
    assert_eq!(eldest.len(), 1, "a triangulation is connected");
    pairs.push(pair(f64::INFINITY, eldest[0].number, 0));
    Ok(pairs)
}

/// The highest dimension: the holes of the plane, or the voids of space.
pub(crate) struct Voids {
    /// The pairs of positive length, in squared radii.
    pub(crate) pairs: Vec<Pair<u32>>,
    /// The facets that close no void, and so kill classes of the dimension below.
    pub(crate) destroyers: Vec<u32>,
}

/// Pairs the top cells with facets. With time reversed, each top cell starts a component of the
/// complement, and each facet joins the two cells on its `sides`. `facets` and `cells` hold the
/// squared radii.
pub(crate) fn voids(
    sides: Vec<[u32; 2]>,
    facets: &[f64],
    cells: &[f64],
    monitor: &Monitor,
) -> Result<Voids, Error> {
    // The outside comes after the last cell, and is the eldest.
    let radii = cells.iter().chain(&[f64::INFINITY]);
    let vertex = |(number, &radius): (u32, &f64)| Event { value: -ordinal(radius), number };
    let vertices = (0..).zip(radii).map(vertex).collect();
    let edge = |(number, (ends, &radius))| Edge { value: -ordinal(radius), number, ends };
    // Points on a line have no top cells, and the outside lies on both sides of every edge.
    let joining = if cells.is_empty() { &[] } else { facets };
    let edges = (0..).zip(sides.into_iter().zip(joining)).map(edge).collect();
    let (mut pairs, mut is_paired) = (Vec::new(), bitvec![0; facets.len()]);
    let eldest = elder_rule(Direction::Rising, vertices, edges, monitor, &mut |deaths| {
        for &[cell, facet] in deaths {
            is_paired.set(facet.number as usize, true);
            if cell.value < facet.value {
                let [birth, death] = [facet.value, cell.value].map(|time| from_ordinal(-time));
                pairs.push(Pair::new(Bar { birth, death }, facet.number, cell.number));
            }
        }
    })?;
    assert_eq!(eldest.len(), 1, "every void is filled in the end");
    Ok(Voids { pairs, destroyers: sieve(facets.len(), |facet| !is_paired[facet]) })
}
