//! The orientation and in-sphere tests, with exact signs.
//!
//! Each determinant is first computed in floating point, and its sign is accepted if it exceeds an
//! error bound. Otherwise it is computed in integers (`integers.rs`) or, failing that, in
//! Shewchuk's expansions (1997).

use std::array::from_fn;
use std::cmp::Ordering;

use robust::{Coord, Coord3D};

use super::integers;

pub(super) type Point = [f64; 3];

const ROUNDING: f64 = f64::EPSILON / 2.0;
/// Shewchuk bounds the error of the orientation by just over 7 × `ROUNDING` times the permanent,
/// the sum of the magnitudes of the determinant's terms.
const ORIENTATION_ERROR: f64 = 8.0 * ROUNDING;
/// For the in-sphere test his factor is just over 16. That permanent has 24 terms, each at most the
/// fifth power of the longest distance from the point to a corner.
const SPHERE_ERROR: f64 = 17.0 * 24.0 * ROUNDING;

pub(super) fn coord([x, y, z]: Point) -> Coord3D<f64> {
    Coord3D { x, y, z }
}

fn sign(x: f64) -> Ordering {
    x.partial_cmp(&0.0).expect("no determinant overflows")
}

pub(super) fn are_collinear(points: [Point; 3]) -> bool {
    (0..3).all(|axis| {
        let [a, b, c] = points.map(|at| Coord { x: at[axis], y: at[(axis + 1) % 3] });
        robust::orient2d(a, b, c) == 0.0
    })
}

/// The sign of a tetrahedron's volume.
#[inline(always)]
pub(super) fn orientation(corners: [&Point; 4]) -> Ordering {
    let [a, b, c]: [Point; 3] = from_fn(|i| from_fn(|axis| corners[i][axis] - corners[3][axis]));
    let term = |p: Point, q: Point, r: Point| {
        let (left, right) = (q[0] * r[1], r[0] * q[1]);
        (p[2] * (left - right), p[2].abs() * (left.abs() + right.abs()))
    };
    let (a, b, c) = (term(a, b, c), term(b, c, a), term(c, a, b));
    let (determinant, permanent) = (a.0 + b.0 + c.0, a.1 + b.1 + c.1);
    if determinant.abs() > ORIENTATION_ERROR * permanent {
        return if determinant > 0.0 { Ordering::Greater } else { Ordering::Less };
    }
    exact_orientation(corners)
}

#[cold]
#[inline(never)]
fn exact_orientation([a, b, c, d]: [&Point; 4]) -> Ordering {
    integers::orientation(&[*a, *b, *c, *d])
        .unwrap_or_else(|| sign(robust::orient3d(coord(*a), coord(*b), coord(*c), coord(*d))))
}

/// Whether a point is strictly inside the sphere of a tetrahedron of positive volume.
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
    exact_power(corners, point).is_gt()
}

#[cold]
#[inline(never)]
fn exact_power([a, b, c, d]: [&Point; 4], e: &Point) -> Ordering {
    integers::power(&[*a, *b, *c, *d, *e]).unwrap_or_else(|| {
        sign(robust::insphere(coord(*a), coord(*b), coord(*c), coord(*d), coord(*e)))
    })
}
