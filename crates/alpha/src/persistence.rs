//! The persistence pairs of a complex. The top dimension goes first, as its pairs spare the others
//! most of their work.

use persiwave_core::{Error, Monitor, Pair};

use crate::complex::{Complex, Points};
use crate::loops;
use crate::merging::{components, voids};
use crate::radii::Radii;

/// The pairs of H0, H1 and H2, in squared radii. Those above `max_dim` may be missing, and some
/// have length zero. The complex's `sides` are left empty.
pub(crate) fn pairs(
    complex: &mut Complex,
    max_dim: usize,
    monitor: &Monitor,
) -> Result<[Vec<Pair<u32>>; 3], Error> {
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
    let [h0, h1] = loops::pairs(complex, &radii, voids.destroyers, max_dim > 0, monitor)?;
    monitor.advance(1)?;
    Ok([h0, h1, voids.pairs])
}
