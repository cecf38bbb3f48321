//! The pairs of a complex, in the order that leaves the least to reduce.

use persiwave_core::{Error, Monitor};

use crate::complex::{Complex, Points};
use crate::loops::Reduction;
use crate::merging::{components, voids};
use crate::pair::Pair;
use crate::radii::Radii;

/// The pairs of H0, H1 and H2. Those above `max_dim` may be missing, and some have length zero.
/// It uses up the complex's `sides`.
pub(crate) fn pairs(
    complex: &mut Complex,
    max_dim: usize,
    monitor: &Monitor,
) -> Result<[Vec<Pair>; 3], Error> {
    let is_plane = matches!(complex.points, Points::Plane(_));
    // The radii are a step, and so is each dimension.
    monitor.begin("Alpha persistence", if is_plane { 3 } else { 4 });
    let radii = Radii::new(complex, monitor)?;
    monitor.advance(1)?;
    let sides = std::mem::take(&mut complex.sides);
    if is_plane {
        let holes = voids(sides, &radii.edges, &radii.triangles, monitor)?;
        monitor.advance(1)?;
        let h0 = components(complex, &radii.edges, holes.destroyers, monitor)?;
        monitor.advance(1)?;
        return Ok([h0, holes.pairs, Vec::new()]);
    }
    let voids = voids(sides, &radii.triangles, &radii.tetrahedra, monitor)?;
    monitor.advance(1)?;
    let reduction = Reduction::new(complex, &radii, voids.destroyers);
    let h0 = components(complex, &radii.edges, reduction.unpaired(), monitor)?;
    monitor.advance(1)?;
    let tree = h0.iter().filter(|pair| pair.death.is_finite()).map(|pair| pair.destroyer);
    let h1 = if max_dim == 0 { Vec::new() } else { reduction.pairs(tree, monitor)? };
    monitor.advance(1)?;
    Ok([h0, h1, voids.pairs])
}
