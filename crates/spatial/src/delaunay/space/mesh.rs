//! The mesh into which points are inserted: linked tetrahedra, or *cells*, in one array (after
//! Marot, Pellerin and Remacle, 2019).
//!
//! A cell *conflicts* with a new point if its circumsphere strictly contains the point. `dig`
//! removes those cells and leaves a cavity, whose boundary triangles are its *walls*. `fill` then
//! joins each wall to the point.
//!
//! Each face of the hull is joined to a vertex at infinity, so every cell has four neighbours. Face
//! 4c + i is the face of cell c opposite its corner i. Its corners are i ^ 1, i ^ 2 and i ^ 3,
//! since after i they make an even permutation.

use std::array::from_fn;
use std::cmp::Ordering;

use super::predicates::{Point, encloses, orientation};

/// If the walls have at most this many corners, at three each, the new cells are linked through a
/// table. Otherwise they are linked by sorting.
const TABLE_SIDE: usize = 768;
/// An even cloud has 6.8 tetrahedra for each point.
const USUAL_CELLS_PER_POINT: usize = 7;

/// A positively oriented tetrahedron.
#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    pub(super) corners: [u32; 4],
    /// For each face, the index 4c + i that the same triangle has in the neighbouring cell.
    pub(super) across: [u32; 4],
}

pub(super) struct Mesh<'a> {
    /// The vertex at infinity has the number after the last point's.
    points: &'a [Point],
    cells: Vec<Cell>,
    is_removed: Vec<bool>,
    /// The removed cells, whose slots can be reused.
    spare: Vec<u32>,
    /// The faces round the cavity, as faces of the cells that stay.
    walls: Vec<u32>,
    /// The queue of faces across which the cavity may extend.
    frontier: Vec<u32>,
    /// The cells that were made last, one for each wall.
    made: Vec<u32>,
    /// For each vertex of the cavity, the index of its last occurrence among the walls' corners.
    /// That small number stands for the vertex in `table`.
    places: Vec<u16>,
    /// For each directed edge of the walls, indexed by the `places` of its ends, the face of a new
    /// cell that contains it.
    table: Vec<u16>,
}

impl<'a> Mesh<'a> {
    /// One tetrahedron, which must not be flat.
    pub(super) fn new(points: &'a [Point], mut corners: [u32; 4]) -> Self {
        if orientation(corners.map(|v| &points[v as usize])).is_lt() {
            corners.swap(0, 1);
        }
        let mut cells = Vec::with_capacity(USUAL_CELLS_PER_POINT * points.len());
        cells.push(Cell { corners, across: [0; 4] });
        let mut mesh = Self {
            points,
            cells,
            is_removed: vec![false],
            spare: Vec::new(),
            walls: vec![0, 1, 2, 3],
            frontier: Vec::new(),
            made: Vec::new(),
            places: vec![0; points.len() + 1],
            table: Vec::new(),
        };
        mesh.fill(mesh.infinity());
        mesh
    }

    /// How many cells are stored, the spare ones included.
    pub(super) fn len(&self) -> usize {
        self.cells.len()
    }

    /// Each cell with its number.
    pub(super) fn cells(&self) -> impl Iterator<Item = (u32, &Cell)> {
        (0..).zip(&self.cells).filter(|&(index, _)| !self.is_removed[index as usize])
    }

    fn infinity(&self) -> u32 {
        self.points.len() as u32
    }

    /// The sign of a cell's volume if `point` replaces corner `i`.
    #[inline(always)]
    fn height(&self, cell: &Cell, i: usize, point: &Point) -> Ordering {
        let at = |k: usize| &self.points[cell.corners[(i ^ k) & 3] as usize];
        orientation([at(3), at(2), at(1), point])
    }

    fn infinite_corner(&self, cell: &Cell) -> Option<usize> {
        cell.corners.iter().position(|&v| v == self.infinity())
    }

    /// Finds a cell in conflict with a new point, by a walk from one of the cells made last. Such a
    /// walk cannot go round in a circle in a Delaunay triangulation (Edelsbrunner, 1990).
    fn locate(&self, point: &Point) -> u32 {
        let start = &self.cells[self.made[0] as usize];
        let mut entry = self.infinite_corner(start).map_or(4 * self.made[0], |i| start.across[i]);
        // All four faces of the first cell are tested. Later cells skip the face by which the walk
        // came in.
        let mut first = 0;
        loop {
            let cell = &self.cells[entry as usize / 4];
            if cell.corners.contains(&self.infinity()) {
                return entry / 4;
            }
            let mut faces = (first..4).map(|k| (entry as usize ^ k) & 3);
            match faces.find(|&i| self.height(cell, i, point).is_lt()) {
                Some(exit) => (entry, first) = (cell.across[exit], 1),
                None => return entry / 4,
            }
        }
    }

    #[inline(always)]
    fn conflicts(&self, cell: &Cell, point: &Point) -> bool {
        let at = |i: usize| self.points.get(cell.corners[i] as usize);
        match (at(0), at(1), at(2), at(3)) {
            (Some(a), Some(b), Some(c), Some(d)) => encloses([a, b, c, d], point),
            _ => self.conflicts_outside(cell, point),
        }
    }

    /// The conflict test for a cell at infinity. Its ball is the open half-space beyond its hull
    /// face, together with the open circumdisc of that face.
    #[inline(never)]
    fn conflicts_outside(&self, cell: &Cell, point: &Point) -> bool {
        let i = self.infinite_corner(cell).expect("the cell is at infinity");
        let height = self.height(cell, i, point);
        if height.is_ne() {
            return height.is_gt();
        }
        let inner = &self.cells[cell.across[i] as usize / 4];
        encloses(inner.corners.map(|v| &self.points[v as usize]), point)
    }

    /// Removes the cells in conflict with a new vertex, and returns how many will replace them.
    pub(super) fn dig(&mut self, vertex: u32) -> usize {
        let point = &self.points[vertex as usize];
        let first = self.locate(point);
        debug_assert!(self.conflicts(&self.cells[first as usize], point));
        self.is_removed[first as usize] = true;
        self.spare.push(first);
        self.walls.clear();
        self.frontier.clear();
        self.frontier.extend(self.cells[first as usize].across);
        let mut next = 0;
        while let Some(&face) = self.frontier.get(next) {
            next += 1;
            let (index, i) = (face as usize / 4, face as usize % 4);
            if self.is_removed[index] {
                continue;
            }
            let cell = &self.cells[index];
            if self.conflicts(cell, point) {
                self.is_removed[index] = true;
                self.spare.push(face / 4);
                self.frontier.extend([cell.across[i ^ 1], cell.across[i ^ 2], cell.across[i ^ 3]]);
            } else {
                self.walls.push(face);
            }
        }
        self.walls.len()
    }

    /// Fills the cavity with one new cell for each wall, joined to `vertex`.
    pub(super) fn fill(&mut self, vertex: u32) {
        let reused = self.spare.len().min(self.walls.len());
        let (old, new) = (self.cells.len(), self.cells.len() + self.walls.len() - reused);
        self.made.clear();
        self.made.extend(self.spare.drain(self.spare.len() - reused..));
        self.made.extend(old as u32..new as u32);
        self.cells.resize(new, Cell::default());
        self.is_removed.resize(new, false);
        for (number, (&wall, &index)) in self.walls.iter().zip(&self.made).enumerate() {
            let (outer, i) = (&mut self.cells[wall as usize / 4], wall as usize % 4);
            outer.across[i] = 4 * index;
            let [a, b, c] = [outer.corners[i ^ 1], outer.corners[i ^ 3], outer.corners[i ^ 2]];
            self.cells[index as usize] =
                Cell { corners: [vertex, a, b, c], across: [wall, 0, 0, 0] };
            self.is_removed[index as usize] = false;
            for (k, corner) in [a, b, c].into_iter().enumerate() {
                self.places[corner as usize] = (3 * number + k) as u16;
            }
        }
        match 3 * self.walls.len() <= TABLE_SIDE {
            true => self.link_by_table(),
            false => self.link_by_sorting(),
        }
    }

    /// Links the new cells to each other. Two are neighbours if their walls share an edge, and they
    /// run along it in opposite directions.
    fn link_by_table(&mut self) {
        let side = 3 * self.made.len();
        if self.table.len() < side * side {
            self.table.resize(side * side, 0);
        }
        for (number, &index) in self.made.iter().enumerate() {
            let cell = &mut self.cells[index as usize];
            let [a, b, c] = from_fn(|i| usize::from(self.places[cell.corners[i + 1] as usize]));
            for (i, from, to) in [(1, b, c), (2, c, a), (3, a, b)] {
                self.table[side * from + to] = (4 * number + i) as u16;
                cell.across[i] = (side * to + from) as u32;
            }
        }
        for &index in &self.made {
            for place in &mut self.cells[index as usize].across[1..] {
                let face = self.table[*place as usize];
                *place = 4 * self.made[usize::from(face / 4)] + u32::from(face % 4);
            }
        }
    }

    fn link_by_sorting(&mut self) {
        let mut faces = Vec::with_capacity(3 * self.made.len());
        for &index in &self.made {
            let [_, a, b, c] = self.cells[index as usize].corners.map(u64::from);
            for (i, from, to) in [(1, b, c), (2, c, a), (3, a, b)] {
                faces.push((from.min(to) << 32 | from.max(to), 4 * index + i));
            }
        }
        faces.sort_unstable_by_key(|&(edge, _)| edge);
        for &[(_, one), (_, other)] in faces.as_chunks().0 {
            self.cells[one as usize / 4].across[one as usize % 4] = other;
            self.cells[other as usize / 4].across[other as usize % 4] = one;
        }
    }
}
