//! The squared radius of a simplex's smallest enclosing ball, to about 30 digits.
//!
//! A sliver's circumradius is ill-conditioned, but this radius never is: it moves no faster than the
//! points. Its square is the greatest variance that weights on the vertices can have, and that is
//! Σ wᵢwⱼdᵢⱼ² over the edges. So a method that is exact for slightly wrong squared lengths is as
//! accurate as they are, whatever the shape.

use crate::double::Double;

/// 2⁻¹⁰⁰. If one edge's squared length is at most this share of the longest's, the triangle has the
/// ball of its longest edge.
const NEGLIGIBLE: f64 = 1.0 / (1_u128 << 100) as f64;

/// The squared radius of the edge from `p` to `q`: a quarter of its squared length.
#[inline(always)]
pub(crate) fn of_edge<const DIM: usize>(p: [f64; DIM], q: [f64; DIM]) -> Double {
    let step = Double::sum(p[0], -q[0]);
    let mut square = step * step;
    for axis in 1..DIM {
        let step = Double::sum(p[axis], -q[axis]);
        square = square + step * step;
    }
    square.scaled(0.25)
}

/// The squared radius of a triangle, from the squared radii of its three edges.
#[inline(always)]
pub(crate) fn of_triangle(a: Double, b: Double, c: Double) -> Double {
    let (a, b) = in_order(a, b);
    let (b, c) = in_order(b, c);
    // The longest edge faces an angle of 60° or more. If that angle is acute, the squared radius is
    // the edge's divided by the angle's squared sine. Otherwise it is the edge's.
    let dot = (a + b - c).scaled(0.5);
    let is_acute =
        (dot.high > 0.0) & (a.high > NEGLIGIBLE * c.high) & (b.high > NEGLIGIBLE * c.high);
    let product = a * b;
    (c * (product / (product - dot * dot))).or_unless(is_acute, c)
}

#[inline(always)]
fn in_order(a: Double, b: Double) -> (Double, Double) {
    let is_sorted = a.is_below(b);
    (a.or_unless(is_sorted, b), b.or_unless(is_sorted, a))
}

/// The squared radius of a tetrahedron that contains its circumcentre. Any other tetrahedron has
/// the ball of one of its faces and gets 0 here; the caller takes the maximum with the faces.
///
/// The centre's weights solve a system in the Gram matrix of the edges at `o`. Cholesky's method
/// is backward stable, and where it meets a pivot that is not positive, a face has the best weights.
#[inline(always)]
pub(crate) fn of_tetrahedron([o, p, q, r]: [[f64; 3]; 4]) -> Double {
    let (pp, qq, rr) = (of_edge(o, p), of_edge(o, q), of_edge(o, r));
    let pq = (pp + qq - of_edge(p, q)).scaled(0.5);
    let pr = (pp + rr - of_edge(p, r)).scaled(0.5);
    let qr = (qq + rr - of_edge(q, r)).scaled(0.5);
    // Elimination, with the diagonal as the right-hand side: that gives twice the weights.
    let (q_on_p, r_on_p) = (pq / pp, pr / pp);
    let (q_pivot, q_side, qr) = (qq - q_on_p * pq, qq - pq, qr - q_on_p * pr);
    let r_on_q = qr / q_pivot;
    let (r_pivot, r_side) = (rr - r_on_p * pr - r_on_q * qr, rr - pr - r_on_q * q_side);
    let (q_step, r_weight) = (q_side / q_pivot, r_side / r_pivot);
    let q_weight = q_step - r_on_q * r_weight;
    let p_weight = Double::from(1.0) - q_on_p * q_weight - r_on_p * r_weight;
    let o_weight = Double::from(2.0) - p_weight - q_weight - r_weight;
    let is_definite = (q_pivot.high > 0.0) & (r_pivot.high > 0.0);
    let is_inside = (o_weight.high > 0.0)
        & (p_weight.high > 0.0)
        & (q_weight.high > 0.0)
        & (r_weight.high > 0.0);
    (pp + q_step * q_side + r_weight * r_side).or_unless(is_definite & is_inside, Double::default())
}
