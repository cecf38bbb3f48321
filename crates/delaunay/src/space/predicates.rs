//! Determinants whose signs are exact: in floats where an error bound allows, or else Shewchuk's.

use std::array::from_fn;

use robust::{Coord, Coord3D};

pub(super) type Point = [f64; 3];

/// Shewchuk bounds the error by just over 16 roundings of the permanent. That has 24 terms, each at
/// most the fifth power of the longest difference.
const SPHERE_ERROR: f64 = 17.0 * 24.0 * f64::EPSILON / 2.0;

fn coord([x, y, z]: Point) -> Coord3D<f64> {
    Coord3D { x, y, z }
}

pub(super) fn are_collinear(points: [Point; 3]) -> bool {
    (0..3).all(|axis| {
        let [a, b, c] = points.map(|at| Coord { x: at[axis], y: at[(axis + 1) % 3] });
        robust::orient2d(a, b, c) == 0.0
    })
}

/// Zero if the points are coplanar. A tetrahedron is *positive* if this is.
#[inline(always)]
pub(super) fn orientation([a, b, c, d]: [Point; 4]) -> f64 {
    robust::orient3d(coord(a), coord(b), coord(c), coord(d))
}

/// Whether a point is strictly inside the sphere of a positive tetrahedron.
#[inline(always)]
pub(super) fn encloses(corners: [&Point; 4], point: &Point) -> bool {
    let [a, b, c, d]: [Point; 4] = from_fn(|i| from_fn(|axis| corners[i][axis] - point[axis]));
    let minor = |p: Point, q: Point| p[0] * q[1] - q[0] * p[1];
    let (ab, bc, cd, da) = (minor(a, b), minor(b, c), minor(c, d), minor(d, a));
    let (ac, bd) = (minor(a, c), minor(b, d));
    let abc = a[2] * bc - b[2] * ac + c[2] * ab;
    let bcd = b[2] * cd - c[2] * bd + d[2] * bc;
    let cda = c[2] * da + d[2] * ac + a[2] * cd;
    let dab = d[2] * ab + a[2] * bd + b[2] * da;
    let lift = |p: Point| p[0] * p[0] + p[1] * p[1] + p[2] * p[2];
    let (a, b, c, d) = (lift(a), lift(b), lift(c), lift(d));
    let determinant = (d * abc - c * dab) + (b * cda - a * bcd);
    let larger = |x: f64, y: f64| if x > y { x } else { y };
    let longest = larger(larger(a, b), larger(c, d));
    if determinant.abs() > SPHERE_ERROR * longest * longest * longest.sqrt() {
        return determinant > 0.0;
    }
    encloses_exactly(corners, point)
}

#[cold]
#[inline(never)]
fn encloses_exactly([a, b, c, d]: [&Point; 4], point: &Point) -> bool {
    robust::insphere(coord(*a), coord(*b), coord(*c), coord(*d), coord(*point)) > 0.0
}
