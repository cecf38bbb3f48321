//! The elder rule on a filtered graph: when an edge joins two components, the younger one dies.
//!
//! It gives H0, and on the dual graph, with time reversed, the top dimension (Alexander duality).
//!
//! A vertex is alone until its first edge. If that edge leads to an older vertex, it dies there,
//! whatever happens elsewhere, and can be contracted into that vertex at once. Rounds of such
//! contractions, like Borůvka's, pair most vertices while reading memory in order. Only the edges
//! that they leave are sorted and go through union-find.

use std::hint::select_unpredictable;

use persiwave_core::support::{Components, Pieces};
use persiwave_core::{Error, Monitor};

use crate::forest::flatten;
use crate::ordinal::from_ordinal;

/// Rounds go on while each leaves at most this share of the vertices.
const WORTHWHILE: f64 = 0.75;

/// Deaths are handed over in batches of up to this many, which stay in the cache.
const BATCH: usize = 512;

/// The order in which cells enter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Direction {
    /// By value, and on a tie by position in their list.
    Rising,
    /// The reverse of that.
    Falling,
}

impl Direction {
    /// The time at which a value enters, or the value that enters at a time.
    #[inline(always)]
    pub fn time(self, value: i64) -> i64 {
        if self == Self::Rising { value } else { -value }
    }

    /// Sorts items into this order, and keeps a part of each. No value may be NaN or −∞.
    pub fn sort<T: Copy, U>(
        self,
        items: Vec<T>,
        value: impl Fn(&T) -> f64 + Copy,
        keep: impl Fn(T) -> U,
    ) -> Vec<U> {
        let mut kept = Vec::with_capacity(items.len());
        for piece in Pieces::of(items, value).sorted(value) {
            kept.extend(piece.into_iter().map(&keep));
        }
        if self == Self::Falling {
            kept.reverse();
        }
        kept
    }
}

/// The arrival of a vertex or an edge.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub struct Event {
    /// Its filtration value, as an [ordinal](crate::support::ordinal).
    pub value: i64,
    /// The caller's name for the cell.
    pub number: u32,
}

/// An edge between two different vertices.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, packed(4))]
pub struct Edge {
    /// Its filtration value, as an [ordinal](crate::support::ordinal).
    pub value: i64,
    /// The caller's name for it.
    pub number: u32,
    /// The positions of its ends in the list of vertices.
    pub ends: [u32; 2],
}

/// Hands `deaths` every vertex that dies, with the edge that kills it, in batches and in no useful
/// order. Returns the vertices that never die, one for each component.
///
/// Of two vertices with one value, the earlier in the list is the elder, in either direction. Only
/// the order among vertices and the order among edges count, so their values need not be
/// comparable.
pub fn elder_rule(
    direction: Direction,
    vertices: Vec<Event>,
    edges: Vec<Edge>,
    monitor: &Monitor,
    deaths: &mut dyn FnMut(&[[Event; 2]]),
) -> Result<Vec<Event>, Error> {
    let mut graph = Graph { direction, vertices, edges };
    while !graph.edges.is_empty() {
        monitor.check()?;
        let before = graph.vertices.len();
        let elders = graph.pair_first_edges(deaths);
        graph.contract(elders);
        if graph.vertices.len() as f64 > WORTHWHILE * before as f64 {
            break;
        }
    }
    let Graph { vertices, edges, .. } = graph;
    let edges = direction.sort(edges, |edge| from_ordinal(edge.value), |edge| edge);
    let (mut components, mut batch) = (Components::new(vertices.len()), Vec::with_capacity(BATCH));
    let birth = |vertex: u32| direction.time(vertices[vertex as usize].value);
    for edges in edges.chunks(BATCH) {
        monitor.check()?;
        for &Edge { value, number, ends: [a, b] } in edges {
            if let Some(younger) = components.merge(a, b, birth) {
                batch.push([vertices[younger as usize], Event { value, number }]);
            }
        }
        deaths(&batch);
        batch.clear();
    }
    let eldest = (0..).zip(&vertices).filter(|&(at, _)| components.eldest(at) == at);
    Ok(eldest.map(|(_, &vertex)| vertex).collect())
}

/// The vertices that still live, and the edges between two of them. Both keep their order.
struct Graph {
    direction: Direction,
    vertices: Vec<Event>,
    edges: Vec<Edge>,
}

impl Graph {
    /// Lets every vertex die whose first edge leads to an older one. Returns that older vertex for
    /// each of them, and for any other the vertex itself.
    fn pair_first_edges(&self, deaths: &mut dyn FnMut(&[[Event; 2]])) -> Vec<u32> {
        let birth = |vertex: u32| self.direction.time(self.vertices[vertex as usize].value);
        let (firsts, mut elders) = (self.first_edges(), vec![0; self.vertices.len()]);
        let mut batch = [[Event::default(); 2]; BATCH];
        for (start, elders) in (0..).step_by(BATCH).zip(elders.chunks_mut(BATCH)) {
            let mut count = 0;
            for (vertex, elder) in (start..).zip(elders) {
                let (time, [number, other]) = firsts[vertex as usize];
                let dies = birth(other) < birth(vertex) + i64::from(other < vertex);
                *elder = select_unpredictable(dies, other, vertex);
                // On noise, writing every vertex and keeping some is faster than a branch.
                let edge = Event { value: self.direction.time(time), number };
                batch[count % BATCH] = [self.vertices[vertex as usize], edge];
                count += usize::from(dies);
            }
            deaths(&batch[..count]);
        }
        elders
    }

    /// For each vertex, the time and the number of its first edge, and that edge's other end. A
    /// vertex with no edge is its own other end.
    fn first_edges(&self) -> Vec<(i64, [u32; 2])> {
        // While time falls, the later in the list of two tied edges comes first.
        let tie = i64::from(self.direction == Direction::Falling);
        let alone = |vertex| (i64::MAX, [0, vertex]);
        let mut firsts: Vec<_> = (0..self.vertices.len() as u32).map(alone).collect();
        for &Edge { value, number, ends: [a, b] } in &self.edges {
            debug_assert_ne!(a, b);
            let time = self.direction.time(value);
            for (vertex, other) in [(a, b), (b, a)] {
                let (first, edge) = &mut firsts[vertex as usize];
                *edge = select_unpredictable(time - tie < *first, [number, other], *edge);
                *first = time.min(*first);
            }
        }
        firsts
    }

    /// Drops the dead vertices, and moves their edges to the living vertices that absorbed them.
    fn contract(&mut self, mut elders: Vec<u32>) {
        flatten(&mut elders);
        let (mut positions, mut alive) = (vec![0; elders.len()], 0);
        for (vertex, &elder) in elders.iter().enumerate() {
            (self.vertices[alive], positions[vertex]) = (self.vertices[vertex], alive as u32);
            alive += usize::from(elder as usize == vertex);
        }
        self.vertices.truncate(alive);
        elders.iter_mut().for_each(|elder| *elder = positions[*elder as usize]);
        let mut kept = 0;
        for at in 0..self.edges.len() {
            let edge = self.edges[at];
            let [a, b] = [elders[edge.ends[0] as usize], elders[edge.ends[1] as usize]];
            self.edges[kept] = Edge { ends: [a, b], ..edge };
            kept += usize::from(a != b);
        }
        self.edges.truncate(kept);
    }
}
