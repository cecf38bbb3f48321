//! The pairs of a complex, in the order that leaves the least to reduce.

use persiwave_core::{Error, Monitor};

use crate::complex::{Complex, Points};
use crate::loops::Reduction;
use crate::merging::{Voids, components, voids};
use crate::pair::Pair;
use crate::radii::Radii;

/// The pairs of H0, H1 and H2. Those above `max_dim` may be missing, and some have length zero.
pub(crate) fn pairs(
    complex: &Complex,
    max_dim: usize,
    monitor: &Monitor,
) -> Result<[Vec<Pair>; 3], Error> {
    let radii = Radii::new(complex, monitor)?;
    if let Points::Plane(_) = complex.points {
        let holes = voids(&complex.sides, &radii.edges, &radii.triangles, monitor)?;
        let h0 = components(complex, &radii.edges, destroyers(&holes), monitor)?;
        return Ok([h0, holes.pairs, Vec::new()]);
    }
    let voids = voids(&complex.sides, &radii.triangles, &radii.tetrahedra, monitor)?;
    let reduction = Reduction::new(complex, &radii, destroyers(&voids));
    let h0 = components(complex, &radii.edges, reduction.unpaired(), monitor)?;
    let tree = h0.iter().filter(|pair| pair.death.is_finite()).map(|pair| pair.destroyer);
    let h1 = if max_dim == 0 { Vec::new() } else { reduction.pairs(tree, monitor)? };
    Ok([h0, h1, voids.pairs])
}

/// The facets that close no void.
fn destroyers(voids: &Voids) -> impl Iterator<Item = u32> {
    (0..).zip(&voids.is_creator).filter(|&(_, is_creator)| !is_creator).map(|(facet, _)| facet)
}
