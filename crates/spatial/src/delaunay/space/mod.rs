//! Space, by inserting one point at a time (Bowyer, 1981; Watson, 1981).
//!
//! A new point removes the tetrahedra whose spheres hold it, and is joined to the wall of that
//! cavity. A point on a sphere counts as outside. That is a symbolic perturbation (Devillers and
//! Teillaud, 2011) which lifts each point infinitely more than those before it, so cospherical
//! points need no special care and no tetrahedron is flat.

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

/// The predicates are of degree 5, and neither overflow nor underflow between these magnitudes.
pub const LARGEST: f64 = 1e58;
/// A coordinate of less than this magnitude counts as 0.
pub const LEAST: f64 = 1e-39;
/// The most tetrahedra whose faces can be numbered in 32 bits.
const MOST_TETRAHEDRA: usize = (1 << 30) - 1;
/// The mesh with room to grow, and the [`Triangulation`] that is copied from it.
const BYTES_PER_TETRAHEDRON: usize = 100;
/// Two copies of a point, its label, and its places in two orders.
const BYTES_PER_POINT: usize = 72;
/// How many tetrahedra are made between two looks at the monitor.
const STRIDE: usize = 1 << 16;

/// Near vertices, and near cells, mostly have near numbers.
///
/// Points in a plane have triangles alone. Points on a line have none, and are in order along it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Triangulation {
    /// The distinct points, in a new order.
    pub points: Vec<[f64; 3]>,
    /// The first place of each in the input.
    pub labels: Vec<u32>,
    /// The vertices of each triangle, in increasing order. The triangles are in order of their first.
    pub triangles: Vec<[u32; 3]>,
    /// The two tetrahedra that each triangle parts. The outside has the number after the last one's.
    pub sides: Vec<[u32; 2]>,
    /// The vertices of each tetrahedron.
    pub tetrahedra: Vec<[u32; 4]>,
}

impl Triangulation {
    /// There may be as many tetrahedra as pairs of points. The work stops once they outgrow the
    /// memory budget, at `reserved` bytes each if the caller will need more than is needed here.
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
        // Points in a plane are joined to one more, since its spheres cut the plane in their circles.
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
        let bytes = monitor.max_memory().min((fixed + bytes_each * MOST_TETRAHEDRA) as u64);
        let tetrahedra = (bytes as usize).saturating_sub(fixed) / bytes_each;
        Self { monitor: monitor.clone().with_max_memory(bytes), points, bytes_each, tetrahedra }
    }

    /// Fails unless there is room for `tetrahedra`, which are expected to grow by a factor yet.
    fn require(&self, tetrahedra: usize, growth: f64) -> Result<(), Error> {
        let bytes = (self.bytes_each * tetrahedra) as f64 * growth;
        self.monitor.require(
            bytes + (BYTES_PER_POINT * self.points) as f64,
            &format!("the Delaunay triangulation of {} points", self.points),
            "use fewer points",
        )
    }
}
