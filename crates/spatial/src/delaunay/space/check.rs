//! Checks, for the tests, that a triangulation is valid and Delaunay.
//!
//! It uses only Shewchuk's predicates, so it does not depend on the faster ones that built the
//! mesh.

use std::collections::{BTreeMap, BTreeSet};

use robust::{Coord3D, insphere, orient3d};

use super::Triangulation;
use super::predicates::{are_collinear, coord};

/// For each edge, the third corners of some triangles.
type Wings = BTreeMap<[u32; 2], Vec<u32>>;

pub(super) fn check(mesh: &Triangulation) {
    assert_eq!(mesh.points.len(), mesh.labels.len());
    assert_eq!(mesh.triangles.len(), mesh.sides.len());
    assert!(mesh.triangles.is_sorted_by_key(|corners| corners[0]));
    if mesh.triangles.is_empty() {
        assert!(mesh.tetrahedra.is_empty());
        assert!(mesh.points.is_sorted_by(|p, q| p < q), "the points are out of order");
        return assert!(mesh.points.array_windows().all(|&three| are_collinear(three)));
    }
    let corners: BTreeSet<_> = mesh.triangles.iter().copied().collect();
    assert_eq!(corners.len(), mesh.triangles.len(), "a triangle is repeated");
    assert!(corners.iter().all(|&[a, b, c]| a < b && b < c));
    let vertices: BTreeSet<u32> = corners.iter().flatten().copied().collect();
    assert!(vertices.into_iter().eq(0..mesh.points.len() as u32), "a point is left out");
    let edges = wings(mesh.triangles.iter());
    let euler = mesh.points.len() + mesh.triangles.len() - edges.len() - mesh.tetrahedra.len();
    assert_eq!(euler, 1, "the cells make no ball");
    match mesh.tetrahedra.is_empty() {
        true => check_flat(mesh, &edges),
        false => check_solid(mesh),
    }
}

fn wings<'a>(triangles: impl Iterator<Item = &'a [u32; 3]>) -> Wings {
    let mut wings = Wings::new();
    for &[a, b, c] in triangles {
        for (edge, wing) in [([a, b], c), ([a, c], b), ([b, c], a)] {
            wings.entry(edge).or_default().push(wing);
        }
    }
    wings
}

fn sign(x: f64) -> i32 {
    i32::from(x > 0.0) - i32::from(x < 0.0)
}

/// Asserts that the tetrahedra abcp and abcq lie on opposite sides of abc, and that neither's
/// sphere strictly contains the other's last corner.
fn check_pair([a, b, c]: [Coord3D<f64>; 3], p: Coord3D<f64>, q: Coord3D<f64>) {
    let side = sign(orient3d(a, b, c, p));
    assert_eq!(side * sign(orient3d(a, b, c, q)), -1, "two cells overlap");
    assert!(side * sign(insphere(a, b, c, p, q)) <= 0, "a sphere is not empty");
}

fn check_solid(mesh: &Triangulation) {
    let at = |v: u32| coord(mesh.points[v as usize]);
    let outside = mesh.tetrahedra.len() as u32;
    let mut faces = vec![0; mesh.tetrahedra.len()];
    let mut hull = BTreeMap::new();
    for (corners, sides) in mesh.triangles.iter().zip(&mesh.sides) {
        let tips = sides.iter().filter(|&&side| side != outside).map(|&side| {
            faces[side as usize] += 1;
            let mut tips = mesh.tetrahedra[side as usize].to_vec();
            tips.retain(|v| !corners.contains(v));
            assert_eq!(tips.len(), 1, "a triangle is no face of its side");
            at(tips[0])
        });
        match tips.collect::<Vec<_>>()[..] {
            [p, q] => check_pair(corners.map(at), p, q),
            [tip] => _ = hull.insert(*corners, tip),
            _ => panic!("a triangle has no tetrahedron"),
        }
    }
    assert!(faces.iter().all(|&count| count == 4), "a face is missing");
    let rim = wings(hull.keys());
    for (&[a, b, c], &tip) in &hull {
        let side = |point| sign(orient3d(at(a), at(b), at(c), point));
        assert_ne!(side(tip), 0, "a tetrahedron is flat");
        for wings in [[a, b], [a, c], [b, c]].map(|edge| &rim[&edge]) {
            assert_eq!(wings.len(), 2, "the hull is no surface");
            assert!(wings.iter().all(|&v| side(at(v)) != -side(tip)), "the hull is not convex");
        }
    }
}

/// Checks a triangulation of coplanar points. Adding a point off the plane turns lines into planes
/// and circles into spheres, so the predicates for space apply.
fn check_flat(mesh: &Triangulation, edges: &Wings) {
    let at = |v: u32| coord(mesh.points[v as usize]);
    let [a, b, c] = mesh.triangles[0].map(at);
    assert!(mesh.points.iter().all(|&p| orient3d(a, b, c, coord(p)) == 0.0), "a cell is missing");
    let mut others = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(coord);
    others.sort_by_key(|&point| orient3d(a, b, c, point) == 0.0);
    let rim = edges.iter().filter(|(_, wings)| wings.len() == 1);
    let rim: BTreeSet<u32> = rim.flat_map(|(edge, _)| *edge).collect();
    for (&[a, b], wings) in edges {
        let side = |v: u32| sign(orient3d(at(a), at(b), others[0], at(v)));
        match wings[..] {
            [p, q] => check_pair([at(a), at(b), others[0]], at(p), at(q)),
            [tip] => assert!(rim.iter().all(|&v| side(v) != -side(tip)), "the rim is not convex"),
            _ => panic!("an edge has more than two triangles"),
        }
    }
}
