//! Extends one cocycle φ through the filtration, edge by edge, until a triangle obstructs it.
//!
//! When an edge ab enters, each point w of its lune *offers* it the value φ(aw) + φ(wb), which
//! would make the coboundary vanish on the triangle abw. If the offers agree, ab takes that value.
//! Otherwise the first point that disagrees with the lune's first point gives the *pivot*: the
//! earliest triangle on which the coboundary cannot vanish.
//!
//! An offer is nonzero only if a or b touches the support (see `cochain.rs`), or if the cochain's
//! blocks contribute (see `blocks.rs`). No other edge is ever looked at. The edges that do matter
//! are listed in advance up to a key called the *horizon*, and listed afresh when it is reached.
//! Costs are counted as effort, which `mod.rs` defines.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use persiwave_spatial::support::Tree;

use super::blocks::{Search, Triangle};
use super::cells::Cells;
use super::cochain::Cochain;
use super::stars::Stars;
use crate::edge::Edge;
use crate::lunes::{Near, lens, shell};
use crate::task::Task;
use crate::trace::Path;

/// The horizon is set to at most this many times the key that has been reached.
const HORIZON: f64 = 1.2;
/// The effort of taking one edge from the heap.
const EFFORT_PER_EDGE: usize = 16;
/// The effort of listing and sorting one offer from the blocks.
const EFFORT_PER_OFFER: usize = 32;
/// A costly search may raise `room` at once up to this many offers. Beyond that it only doubles.
const MOST_ROOM_GRANTED: usize = 1 << 20;
/// The rough total effort that one term of a large support causes.
const EFFORT_PER_TERM: usize = 1000;
/// The memory for each term and each listed edge, allowing for all to double before the next check.
const BYTES_PER_TERM: u64 = 200;
/// In coarsening, a pair of cells costs as much as `PAIR_IN_TRIPLES` ordered triples of cells, and
/// `TRIPLES_PER_EFFORT` triples cost one unit of effort.
const PAIR_IN_TRIPLES: usize = 1000;
const TRIPLES_PER_EFFORT: usize = 400;

/// The triangle that obstructs a cocycle, given as its last edge and a point of that edge's lune.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pivot {
    pub(super) edge: Edge,
    pub(super) point: u32,
    /// The lune's first point, whose triangle is paired with the edge itself.
    pub(super) apex: u32,
    /// The coboundary's value on the triangle.
    pub(super) value: u32,
}

/// Why the extension of a cocycle stopped.
pub(super) enum Stop {
    Pivot(Pivot),
    /// The cocycle extends to the whole filtration, so its class never dies.
    Limit,
    /// The support is large enough to move into blocks, but the cells have not been built yet.
    Wide,
    /// The cocycle has used all the effort or memory allowed, or the work was cancelled.
    Effort,
}

/// The edges that touch a support and have yet to enter, up to the key `horizon`. They are saved
/// with a stopped cocycle, so that another which adds it need not search for them again.
#[derive(Default)]
pub(super) struct Frontier {
    pub(super) edges: Vec<Edge>,
    horizon: f64,
}

/// The working state for extending a cocycle. It is reused from one class to the next.
pub(super) struct Cocycle<'a> {
    tree: &'a Tree,
    cells: Option<&'a Cells>,
    /// The number of cells, whether or not they have been built yet.
    cell_count: usize,
    task: Task<'a>,
    cochain: Cochain,
    /// The current edge. The coboundary vanishes on every triangle whose last edge is earlier.
    pub(super) now: Edge,
    stars: Stars,
    /// The later edges at the support's points, up to the key `horizon`.
    coming: BinaryHeap<Reverse<Edge>>,
    /// The blocks' part of the offers to edges up to the horizon, with the earliest edge at the
    /// end.
    offers: Vec<Triangle>,
    horizon: f64,
    /// The blocks' part of the offers to `now`, as points and values.
    present: Vec<(u32, u32)>,
    edges: Vec<Edge>,
    near: Vec<Near>,
    /// The support is next shrunk when it has `tidy_from` terms, and may be moved into blocks
    /// (*coarsened*) once the effort exceeds `coarsen_from`.
    tidy_from: usize,
    coarsen_from: usize,
    /// Rough limits on the offers listed from blocks (`room`) and on the edges listed at one point
    /// (`per_point`). The horizon is lowered to keep within them, and they double as it is reached.
    room: usize,
    per_point: usize,
    /// The effort spent on this cocycle, and the most that is allowed.
    pub(super) effort: usize,
    allowed: usize,
}

impl<'a> Cocycle<'a> {
    pub(super) fn new(tree: &'a Tree, cells: Option<&'a Cells>, task: Task<'a>) -> Self {
        Self {
            tree,
            cells,
            cell_count: Cells::count(tree.points.len(), task),
            task,
            cochain: Cochain::default(),
            now: Edge::default(),
            stars: Stars::new(tree.points.len()),
            coming: BinaryHeap::new(),
            offers: Vec::new(),
            edges: Vec::new(),
            horizon: 0.0,
            present: Vec::new(),
            near: Vec::new(),
            tidy_from: 0,
            coarsen_from: 0,
            room: 0,
            per_point: 0,
            effort: 0,
            allowed: 0,
        }
    }

    /// Starts work on `cochain`, whose coboundary must vanish on the triangles before `now`.
    pub(super) fn start(&mut self, cochain: &Cochain, now: Edge, allowed: usize) {
        self.cochain.support.clone_from(&cochain.support);
        self.cochain.blocks.clone_from(&cochain.blocks);
        (self.now, self.effort, self.allowed) = (now, 0, allowed);
        self.tidy_from = 2 * cochain.support.len() + self.task.sizes.local.tidy_from;
        (self.coarsen_from, self.room) = (self.cost_of_coarsening(), self.task.sizes.local.room);
        self.per_point = self.task.sizes.local.room / 2;
        self.list_offers(now.key);
    }

    /// Adds a multiple of a cochain that has the same pivot.
    pub(super) fn add(&mut self, other: &Cochain, frontier: &Frontier, factor: u32) {
        let field = self.task.field;
        let terms = other.support.iter().map(|&(edge, x)| (edge, field.multiply(x, factor)));
        if let Some((blocks, cells)) = other.blocks.as_ref().zip(self.cells) {
            self.task.trace.record(Path::BlocksAdded);
            self.cochain.support.extend(terms);
            self.cochain.add_blocks(blocks, factor, cells, field);
            self.effort += self.cost_of_coarsening();
            return self.list_offers(self.now.key);
        }
        // A large support is often passed on from class to class. Lowering the horizon to that of
        // its frontier lets the frontier be reused, which saves searches of the tree.
        if other.support.len() > self.cochain.support.len() {
            self.horizon = self.horizon.min(frontier.horizon);
        }
        let is_listed = frontier.horizon >= self.horizon;
        for (edge, value) in terms {
            self.cochain.support.push((edge, value));
            self.heed(edge, value, is_listed);
        }
        if is_listed {
            let edges = frontier.edges.iter().take_while(|edge| edge.key <= self.horizon);
            self.coming.extend(edges.copied().map(Reverse));
            self.effort += frontier.edges.len();
            self.tidy_from += other.support.len();
        }
    }

    /// A copy of the cochain in its present state.
    pub(super) fn cochain(&mut self) -> Cochain {
        self.task.field.sum_up(&mut self.cochain.support);
        self.cochain.clone()
    }

    /// The frontier to save. Call this only after a pivot, when the list of edges is complete.
    pub(super) fn frontier(&mut self) -> Frontier {
        self.effort += EFFORT_PER_EDGE / 4 * self.coming.len();
        let edges = self.coming.iter().map(|edge| edge.0).filter(|edge| edge.key <= self.horizon);
        let mut edges: Vec<Edge> = edges.collect();
        edges.sort_unstable();
        edges.dedup();
        Frontier { edges, horizon: self.horizon }
    }

    /// Extends the cocycle over later edges until something stops it.
    pub(super) fn extend(&mut self) -> Stop {
        while self.effort <= self.allowed {
            if let Some(pivot) = self.settle() {
                return Stop::Pivot(pivot);
            }
            let heads = [self.coming.peek().map(|e| e.0), self.offers.last().map(|t| t.edge)];
            let next = heads.into_iter().flatten().min().filter(|next| next.key <= self.horizon);
            let stop = match next {
                None if self.horizon >= self.task.limit => Some(Stop::Limit),
                None => self.tidy(true),
                _ if self.cochain.support.len() >= self.tidy_from => self.tidy(false),
                Some(next) => {
                    self.move_to(next);
                    None
                }
            };
            if let Some(stop) = stop {
                return stop;
            }
        }
        Stop::Effort
    }

    fn move_to(&mut self, edge: Edge) {
        self.now = edge;
        while let Some(top) = self.coming.peek_mut().filter(|top| top.0 == edge) {
            PeekMut::pop(top);
        }
        self.present.clear();
        while let Some(offer) = self.offers.pop_if(|offer| offer.edge == edge) {
            self.present.push((offer.point, offer.value));
        }
    }

    /// Gives the current edge its value, or returns the pivot if the offers disagree. A second call
    /// changes nothing.
    fn settle(&mut self) -> Option<Pivot> {
        let (edge, field, points) = (self.now, self.task.field, &self.tree.points);
        self.effort += EFFORT_PER_EDGE + self.stars.at(edge.a).len() + self.stars.at(edge.b).len();
        let reaches_lune = |end: u32, other: u32| {
            let mut partners = self.stars.at(end).iter();
            partners.any(|&(w, _)| w != other && points.key(w, other) <= edge.key)
        };
        if self.present.is_empty() && !reaches_lune(edge.a, edge.b) && !reaches_lune(edge.b, edge.a)
        {
            return None;
        }
        self.effort += lens(self.tree, [edge.a, edge.b], edge.key, &mut self.near);
        let lune = self.near.iter().filter(|w| edge.has_in_lune(w.point, w.keys[0], w.keys[1]));
        let (apex, offer, dissent, own) =
            self.stars.with_paths(edge, &self.present, field, |paths| {
                let mut offers = lune.map(|w| (w.point, paths[w.point as usize]));
                let (apex, offer) = offers.next()?;
                Some((apex, offer, offers.find(|other| other.1 != offer), paths[edge.b as usize]))
            })?;
        if let Some((point, other)) = dissent {
            let value = field.add(other, field.signed(offer, 1));
            return Some(Pivot { edge, point, apex, value });
        }
        if offer != own {
            let value = field.add(offer, field.signed(own, 1));
            self.cochain.support.push((edge, value));
            self.heed(edge, value, false);
        }
        None
    }

    /// Shrinks the support if it can. Lists the coming edges afresh if the cochain changed or if
    /// `is_at_horizon`. The current edge must have been settled.
    fn tidy(&mut self, is_at_horizon: bool) -> Option<Stop> {
        let terms = self.cochain.support.len() + self.coming.len() + self.room;
        let is_too_large = terms as u64 > self.task.monitor.max_memory() / BYTES_PER_TERM;
        if is_too_large || self.task.monitor.check().is_err() {
            return Some(Stop::Effort);
        }
        let (n, sizes) = (self.tree.points.len(), &self.task.sizes.local);
        let count = self.cell_count;
        let is_due = self.effort > self.coarsen_from && self.cochain.support.len() >= count;
        let has_changed = match self.cells {
            // Building the cells costs one key for each pair of a point and a cell.
            None if is_due && self.effort > sizes.coarsening.unwrap_or(n * count / 2) => {
                return Some(Stop::Wide);
            }
            Some(cells) if is_due && self.now.key >= sizes.cells_joined * cells.covering_key => {
                self.effort += self.cochain.coarsen(self.now, self.tree, cells, self.task);
                self.effort += self.cost_of_coarsening();
                self.coarsen_from = self.effort + self.cost_of_coarsening();
                true
            }
            _ => self.cochain.lighten(self.now, self.tree, &mut self.effort, self.task),
        };
        let before = self.effort;
        self.per_point = self.per_point.saturating_mul(1 + usize::from(is_at_horizon)).clamp(1, n);
        if is_at_horizon || has_changed {
            self.list_offers(if is_at_horizon { self.horizon } else { self.now.key });
        }
        // Put off the next tidying until the support has cost as much effort as this one did.
        let worth = (self.effort - before) / EFFORT_PER_TERM;
        self.tidy_from = 2 * self.cochain.support.len() + sizes.tidy_from + worth;
        None
    }

    /// The effort of coarsening: one pass over the pairs of cells, and a vectorized one over
    /// triples.
    fn cost_of_coarsening(&self) -> usize {
        let count = self.cell_count;
        let cost = count * count * (count + PAIR_IN_TRIPLES) / TRIPLES_PER_EFFORT;
        self.task.sizes.local.coarsening.unwrap_or(cost)
    }

    /// Records a term of the support in `stars`. If an end is new to the support, its coming edges
    /// are listed, unless `is_listed` says that the caller supplies them.
    fn heed(&mut self, edge: Edge, value: u32, is_listed: bool) {
        let back = self.task.field.signed(value, 1);
        for (from, to, value) in [(edge.a, edge.b, value), (edge.b, edge.a, back)] {
            if self.stars.add(from, to, value) && !is_listed {
                self.effort += shell(self.tree, from, self.now.key, self.horizon, &mut self.edges);
                self.edges.retain(|&edge| edge > self.now);
                if self.edges.len() > 2 * self.per_point {
                    // A point far from a dense sheet meets much of it at nearly one key, so the
                    // horizon is lowered to keep the list short.
                    self.task.trace.record(Path::ShellCut);
                    self.horizon = self.edges.select_nth_unstable(self.per_point).1.key;
                    self.edges.retain(|edge| edge.key <= self.horizon);
                }
                for edge in self.edges.drain(..) {
                    self.coming.push(Reverse(edge));
                }
            }
        }
        self.effort += EFFORT_PER_EDGE / 4;
    }

    /// Lists all edges and offers afresh, with a horizon beyond the key `reached` if there is room.
    /// The list is incomplete if that takes more effort than is allowed.
    fn list_offers(&mut self, reached: f64) {
        self.horizon = (HORIZON * reached).max(f64::MIN_POSITIVE).min(self.task.limit);
        self.stars.clear();
        self.coming.clear();
        self.offers.clear();
        self.present.clear();
        if let Some((blocks, cells)) = self.cochain.blocks.as_ref().zip(self.cells) {
            let mut search = Search {
                points: &self.tree.points,
                field: self.task.field,
                from: self.now,
                horizon: self.horizon,
                room: self.room,
                found: Vec::new(),
                effort: self.effort,
                allowed: self.allowed,
            };
            blocks.triangles(cells, &mut search);
            if search.horizon < self.horizon {
                self.task.trace.record(Path::HorizonLowered);
                // The next list should be worth the search that it takes.
                let worth = (search.effort - self.effort) / EFFORT_PER_OFFER;
                self.room = (2 * search.room).max(worth.min(MOST_ROOM_GRANTED));
            }
            (self.horizon, self.effort) = (search.horizon, search.effort);
            self.offers = search.found;
            self.offers.sort_unstable_by_key(|offer| Reverse(offer.edge));
            self.move_to(self.now);
        }
        for place in 0..self.cochain.support.len() {
            if self.effort > self.allowed {
                return;
            }
            let (edge, value) = self.cochain.support[place];
            self.heed(edge, value, false);
        }
    }
}
