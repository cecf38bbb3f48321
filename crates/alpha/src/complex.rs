//! A Delaunay triangulation with numbered simplices, in one form for a line, the plane and space.

use std::hint::select_unpredictable;

use persiwave_core::Monitor;
use persiwave_spatial::delaunay::{plane, space};

use crate::Error;
use crate::frame::Frame;

/// A bound on the bytes that the whole computation holds for each point of a line or of the plane.
const BYTES_PER_FLAT_POINT: usize = 350;
/// A bound on the bytes that it holds for each tetrahedron in space.
const BYTES_PER_TETRAHEDRON: usize = 200;

/// The distinct points.
pub(crate) enum Points {
    Plane(Vec<[f64; 2]>),
    Space(Vec<[f64; 3]>),
}

/// The simplices of the triangulation. A simplex's *number* is its index in the list of its
/// dimension.
pub(crate) struct Complex {
    pub(crate) points: Points,
    /// The input index of each vertex. Of equal points, the first is named.
    pub(crate) labels: Vec<u32>,
    /// The vertices of each edge.
    pub(crate) edges: Vec<[u32; 2]>,
    /// The edges of each triangle.
    pub(crate) triangles: Vec<[u32; 3]>,
    /// The vertices of each tetrahedron.
    pub(crate) tetrahedra: Vec<[u32; 4]>,
    /// The two top cells on either side of each facet: triangles beside an edge in the plane, and
    /// tetrahedra beside a triangle in space. The outside is numbered after the last top cell.
    pub(crate) sides: Vec<[u32; 2]>,
    /// The most memory that the complex and its persistence take.
    pub(crate) bytes: usize,
}

impl Complex {
    pub(crate) fn new(frame: &Frame<'_>, monitor: &Monitor) -> Result<Self, Error> {
        let points = frame.points::<2>().len();
        if points > plane::MOST_POINTS {
            return Err(Error::TooManyPoints { points, limit: plane::MOST_POINTS });
        }
        let task = format!("the alpha filtration of {points} points");
        monitor.require((BYTES_PER_FLAT_POINT * points) as f64, &task, "use fewer points")?;
        if frame.dim() == 3 {
            let mesh = space::Triangulation::new(frame.points(), BYTES_PER_TETRAHEDRON, monitor)?;
            monitor.check()?;
            return Ok(Self::in_space(mesh));
        }
        if frame.dim() == 2
            && let Some(mesh) = plane::Triangulation::new(frame.points(), monitor)?
        {
            return Ok(Self::in_plane(mesh, |label| label));
        }
        let (points, labels) = distinct(frame);
        if frame.dim() < 2 {
            return Ok(Self::on_line(Points::Plane(points), labels));
        }
        let mesh = plane::Triangulation::new(points, monitor)?.expect("the points are distinct");
        Ok(Self::in_plane(mesh, |label| labels[label as usize]))
    }

    /// The complex of collinear points, which is a path. They must be in order along the line.
    fn on_line(points: Points, labels: Vec<u32>) -> Self {
        let edges: Vec<_> = (1..labels.len() as u32).map(|v| [v - 1, v]).collect();
        let sides = match points {
            Points::Plane(_) => vec![[0; 2]; edges.len()],
            Points::Space(_) => Vec::new(),
        };
        let bytes = BYTES_PER_FLAT_POINT * labels.len();
        Self { points, labels, edges, triangles: Vec::new(), tetrahedra: Vec::new(), sides, bytes }
    }

    fn in_plane(mesh: plane::Triangulation, relabel: impl Fn(u32) -> u32) -> Self {
        let mut is_outer = vec![false; mesh.sides.len()];
        mesh.outer_sides().for_each(|side| is_outer[side as usize] = true);
        let outside = (mesh.sides.len() - mesh.outer_sides().count()) / 3;
        let (mut triangles, mut count) = (vec![[0; 3]; outside + 1], 0);
        for ((side, links), is_outer) in (0..).zip(&mesh.sides).zip(is_outer) {
            // Each triangle is kept once, at its lowest-numbered side. Always writing, and
            // advancing only then, is faster than a branch.
            triangles[count] = [side, links.next, links.previous];
            count += usize::from((side < links.next) & (side < links.previous) & !is_outer);
        }
        triangles.truncate(outside);
        let mut sides = vec![[outside as u32; 2]; mesh.sides.len() / 2];
        for (number, triangle) in (0..).zip(&mut triangles) {
            for side in triangle {
                sides.as_flattened_mut()[*side as usize] = number;
                *side /= 2;
            }
        }
        Self {
            points: Points::Plane(mesh.vertices.iter().map(|vertex| vertex.at).collect()),
            labels: mesh.vertices.iter().map(|vertex| relabel(vertex.label)).collect(),
            edges: mesh.sides.as_chunks().0.iter().map(|[a, b]| [a.from, b.from]).collect(),
            triangles,
            tetrahedra: Vec::new(),
            sides,
            bytes: BYTES_PER_FLAT_POINT * mesh.vertices.len(),
        }
    }

    fn in_space(mesh: space::Triangulation) -> Self {
        let space::Triangulation { points, labels, mut triangles, sides, tetrahedra } = mesh;
        if triangles.is_empty() {
            return Self::on_line(Points::Space(points), labels);
        }
        // Euler's formula for a ball.
        let count = points.len() + triangles.len() - tetrahedra.len() - 1;
        let edges = number_edges(&mut triangles, points.len(), count);
        let bytes =
            (BYTES_PER_TETRAHEDRON * tetrahedra.len()).max(BYTES_PER_FLAT_POINT * points.len());
        Self { points: Points::Space(points), labels, edges, triangles, tetrahedra, sides, bytes }
    }

    /// The input indices of a simplex's vertices, in increasing order.
    pub(crate) fn simplex(&self, dim: usize, number: u32) -> Vec<usize> {
        let label = |vertex: &u32| self.labels[*vertex as usize] as usize;
        let ends = |edge: &u32| &self.edges[*edge as usize];
        let mut labels: Vec<usize> = match dim {
            0 => vec![label(&number)],
            1 => ends(&number).iter().map(label).collect(),
            2 => self.triangles[number as usize][..2].iter().flat_map(ends).map(label).collect(),
            _ => self.tetrahedra[number as usize].iter().map(label).collect(),
        };
        labels.sort_unstable();
        labels.dedup();
        labels
    }
}

/// The distinct points in lexicographic order, and the first input index of each.
fn distinct(frame: &Frame<'_>) -> (Vec<[f64; 2]>, Vec<u32>) {
    let mut points: Vec<([f64; 2], u32)> = frame.points().zip(0..).collect();
    points.sort_unstable_by(|p, q| p.partial_cmp(q).expect("coordinates are finite"));
    points.dedup_by_key(|&mut (at, _)| at);
    points.into_iter().unzip()
}

/// Lists the `count` edges in the order of their lower vertices, and overwrites each triangle's
/// three vertices with the numbers of its three edges.
fn number_edges(triangles: &mut [[u32; 3]], vertices: usize, count: usize) -> Vec<[u32; 2]> {
    let (middle, mut triangle) = (Stars::new(triangles, vertices), 0);
    let mut edges = vec![[0; 2]; count + 1];
    // `latest[v]` is 1 plus the number of the last edge whose upper vertex is v, or 0 if none is.
    let (mut latest, mut next) = (vec![0_u32; vertices], 0_u32);
    for from in 0..vertices {
        let first = next;
        let mut edge_to = |to: u32| {
            let after = &mut latest[to as usize];
            let is_new = *after <= first;
            edges[next as usize] = [from as u32, to];
            next += u32::from(is_new);
            *after = select_unpredictable(is_new, next, *after);
            *after - 1
        };
        while let Some([a, b, c]) = triangles.get_mut(triangle)
            && *a as usize == from
        {
            (*a, *b) = (edge_to(*b), edge_to(*c));
            triangle += 1;
        }
        for &triangle in middle.of(from) {
            let c = &mut triangles[triangle as usize][2];
            *c = edge_to(*c);
        }
    }
    assert_eq!(next as usize, count, "the triangulation is a ball");
    edges.truncate(count);
    edges
}

/// The triangles, grouped by the second of their three vertices.
struct Stars {
    starts: Vec<u32>,
    triangles: Vec<u32>,
}

impl Stars {
    fn new(all: &[[u32; 3]], vertices: usize) -> Self {
        let mut starts = vec![0_u32; vertices + 1];
        all.iter().for_each(|triangle| starts[triangle[1] as usize] += 1);
        for vertex in 0..vertices {
            starts[vertex + 1] += starts[vertex];
        }
        let mut triangles = vec![0; all.len()];
        for (number, triangle) in all.iter().enumerate() {
            let start = &mut starts[triangle[1] as usize];
            *start -= 1;
            triangles[*start as usize] = number as u32;
        }
        Self { starts, triangles }
    }

    fn of(&self, vertex: usize) -> &[u32] {
        &self.triangles[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }
}
