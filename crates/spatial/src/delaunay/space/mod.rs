//! The Delaunay triangulation in space, by inserting one point at a time (Bowyer, 1981; Watson,
//! 1981).
//!
//! A new point removes the tetrahedra whose circumspheres contain it, and is joined to the boundary
//! of that *cavity*. A point on a sphere counts as outside. That is a symbolic perturbation
//! (Devillers and Teillaud, 2011) which lifts each point infinitely more than those before it, so
//! cospherical points need no special care and no tetrahedron is flat.

mod cells;
mod check;
mod integers;
mod mesh;
mod order;
mod predicates;
#[cfg(test)]
mod tests;

use persiwave_core::{Error, Monitor};

use self::cells::Cells;
use self::mesh::Mesh;
use self::predicates::{Point, are_collinear, orientation};

/// The largest magnitude allowed for a coordinate. The predicates are of degree 5, and neither
/// overflow nor underflow between [`LEAST`] and this.
pub const LARGEST: f64 = 1e58;
/// A coordinate of less than this magnitude counts as 0.
pub const LEAST: f64 = 1e-39;
/// The most tetrahedra whose faces can be numbered in 32 bits.
const MOST_TETRAHEDRA: usize = (1 << 30) - 1;
/// This covers the mesh, with room to grow, and the [`Triangulation`] that is copied from it.
const BYTES_PER_TETRAHEDRON: usize = 100;
/// This covers two copies of a point, its label, and its entries in the orders of `order.rs`.
const BYTES_PER_POINT: usize = 72;
/// The number of tetrahedra made between two checks of the monitor.
const STRIDE: usize = 1 << 16;

/// A Delaunay triangulation in space. Vertices and simplices that are close in space mostly have
/// close indices.
///
/// Coplanar points give triangles but no tetrahedra. Collinear points give neither, and are sorted
/// along their line.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Triangulation {
    /// The distinct points, in a new order.
    pub points: Vec<[f64; 3]>,
    /// For each point, the index of its first occurrence in the input.
    pub labels: Vec<u32>,
    /// The vertices of each triangle, in increasing order. Triangles are sorted by first vertex.
    pub triangles: Vec<[u32; 3]>,
    /// The two tetrahedra on either side of each triangle. The outside has the index
    /// `tetrahedra.len()`.
    pub sides: Vec<[u32; 2]>,
    /// The vertices of each tetrahedron.
    pub tetrahedra: Vec<[u32; 4]>,
}

impl Triangulation {
    /// Triangulates the points, keeping the first of any that are equal.
    ///
    /// There may be as many tetrahedra as pairs of points, so the work stops once they outgrow the
    /// memory budget. `reserved` is the bytes that the caller will need for each tetrahedron. The
    /// budget is charged that or the triangulation's own need, whichever is larger.
    ///
    /// # Panics
    /// On a coordinate beyond [`LARGEST`].
    pub fn new(
        points: impl ExactSizeIterator<Item = [f64; 3]>,
        reserved: usize,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let budget = Budget::new(points.len(), reserved, monitor);
        budget.require(points.len(), 1.0)?;
        let flushed = |at: Point| {
            assert!(at.iter().all(|x| x.abs() <= LARGEST));
            at.map(|x| if x.abs() < LEAST { 0.0 } else { x })
        };
        let input: Vec<Point> = points.map(flushed).collect();
        let mut labels = order::along_curve(&input);
        let mut points: Vec<Point> = labels.iter().map(|&label| input[label as usize]).collect();
        let (count, mut rounds) = (points.len() as u32, order::in_rounds(points.len()));
        let Some([a, b, c]) = first_triangle(&points, &rounds) else {
            let at = |label: &u32| input[*label as usize];
            labels.sort_unstable_by(|p, q| at(p).partial_cmp(&at(q)).expect("they are finite"));
            let points = labels.iter().map(at).collect();
            return Ok(Self { points, labels, ..Self::default() });
        };
        drop(input);
        let base = [a, b, c].map(|v| points[v as usize]);
        let is_off = |at: Point| orientation([&at, &base[0], &base[1], &base[2]]).is_ne();
        let apex = rounds.iter().copied().find(|&v| is_off(points[v as usize]));
        // Coplanar points get one extra point off their plane. The spheres of the tetrahedra then
        // cut the plane in the circles of its Delaunay triangles.
        let apex = apex.unwrap_or_else(|| {
            let reach = base.as_flattened().iter().fold(0.0, |most, x| x.abs().max(most));
            let moved = |axis: usize| {
                let mut at = base[0];
                at[axis] = if at[axis] > 0.0 { -reach } else { reach };
                at
            };
            points.push((0..3).map(moved).find(|&at| is_off(at)).expect("an axis leaves a plane"));
            count
        });
        rounds.retain(|v| ![a, b, c, apex].contains(v));
        let mesh = insert_all(Mesh::new(&points, [apex, a, b, c]), &rounds, &budget)?;
        let Cells { triangles, sides, tetrahedra } = cells::below(mesh, count);
        points.truncate(count as usize);
        Ok(Self { points, labels, triangles, sides, tetrahedra })
    }

    /// Panics unless this is a Delaunay triangulation of its points. For tests.
    pub fn check(&self) {
        check::check(self);
    }
}

/// The first three vertices that are not collinear.
fn first_triangle(points: &[Point], order: &[u32]) -> Option<[u32; 3]> {
    let (&[a, b], rest) = order.split_first_chunk()?;
    let mut triangles = rest.iter().map(|&c| [a, b, c]);
    triangles.find(|corners| !are_collinear(corners.map(|v| points[v as usize])))
}

fn insert_all<'a>(mut mesh: Mesh<'a>, order: &[u32], budget: &Budget) -> Result<Mesh<'a>, Error> {
    budget.monitor.begin("Delaunay triangulation", order.len() as u64);
    let (mut made, mut reported) = (0, 0);
    for (done, &vertex) in (1..).zip(order) {
        let walls = mesh.dig(vertex);
        if mesh.len() + walls > budget.tetrahedra {
            budget.require(mesh.len() + walls, order.len() as f64 / done as f64)?;
        }
        mesh.fill(vertex);
        made += walls;
        if made >= STRIDE || done == order.len() {
            budget.monitor.advance((done - reported) as u64)?;
            (made, reported) = (0, done);
        }
    }
    Ok(mesh)
}

/// The memory budget, as a number of tetrahedra.
struct Budget {
    monitor: Monitor,
    points: usize,
    bytes_each: usize,
    tetrahedra: usize,
}

impl Budget {
    fn new(points: usize, reserved: usize, monitor: &Monitor) -> Self {
        let (fixed, bytes_each) = (BYTES_PER_POINT * points, reserved.max(BYTES_PER_TETRAHEDRON));
        // These bytes are counted in 64 bits, since they overflow a `usize` of 32.
        let bytes =
            monitor.max_memory().min(fixed as u64 + bytes_each as u64 * MOST_TETRAHEDRA as u64);
        let tetrahedra = (bytes.saturating_sub(fixed as u64) / bytes_each as u64) as usize;
        Self { monitor: monitor.clone().with_max_memory(bytes), points, bytes_each, tetrahedra }
    }

    /// Fails unless there is room for `tetrahedra` times `growth`, the factor by which their number
    /// is still expected to grow.
    fn require(&self, tetrahedra: usize, growth: f64) -> Result<(), Error> {
        let bytes = (self.bytes_each * tetrahedra) as f64 * growth;
        self.monitor.require(
            bytes + (BYTES_PER_POINT * self.points) as f64,
            &format!("the Delaunay triangulation of {} points", self.points),
            "use fewer points",
        )
    }
}
