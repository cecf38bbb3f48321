//! Extends one cocycle, edge by edge, until a triangle stands in its way.
//!
//! Each point w of the lune of a new edge ab offers it the value φ(aw) + φ(wb). If the offers
//! agree, ab takes that value. Otherwise the first point that differs from the lune's first makes
//! the *pivot*: the earliest triangle on which the coboundary cannot vanish. An offer is nonzero
//! only if a or b lies on the support, so no other edge is ever looked at.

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

/// Edges are listed for keys up to this many times the present one.
const HORIZON: f64 = 1.2;
/// What taking an edge from the heap costs, in points looked at.
const EFFORT_PER_EDGE: usize = 16;
/// The same for listing and sorting what blocks offer to one.
const EFFORT_PER_OFFER: usize = 32;
/// Beyond this many offers, the room for them grows only by doubling.
const MOST_ROOM_GRANTED: usize = 1 << 20;
/// About what a term of a wide support costs in all.
const EFFORT_PER_TERM: usize = 1000;
/// The memory for each term and edge to come, with room for all to double before the next look.
const BYTES_PER_TERM: u64 = 200;
/// A pair of cells costs as much as this many ordered triples, of which so many cost a point.
const PAIR_IN_TRIPLES: usize = 1000;
const TRIPLES_PER_EFFORT: usize = 400;

/// The triangle of an edge and a point of its lune.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pivot {
    pub(super) edge: Edge,
    pub(super) point: u32,
    /// The lune's first point, whose triangle is paired with the edge itself.
    pub(super) apex: u32,
    /// The coboundary's value on the triangle.
    pub(super) value: u32,
}

pub(super) enum Stop {
    Pivot(Pivot),
    /// It extends to the whole filtration.
    Limit,
    /// It has grown wide, and there are no cells yet.
    Wide,
    /// It has taken all the effort or memory allowed, or the work was cancelled.
    Effort,
}

/// The edges to come at the points of a support, up to a key.
#[derive(Default)]
pub(super) struct Frontier {
    pub(super) edges: Vec<Edge>,
    horizon: f64,
}

pub(super) struct Cocycle<'a> {
    tree: &'a Tree,
    cells: Option<&'a Cells>,
    /// How many there are, or will be.
    cell_count: usize,
    task: Task<'a>,
    cochain: Cochain,
    /// The coboundary vanishes on all triangles of earlier edges.
    pub(super) now: Edge,
    stars: Stars,
    /// The later edges at the support's points, up to the key `horizon`.
    coming: BinaryHeap<Reverse<Edge>>,
    /// What blocks offer to edges up to there, the last first.
    offers: Vec<Triangle>,
    horizon: f64,
    /// What they offer to `now`, as points and values.
    present: Vec<(u32, u32)>,
    edges: Vec<Edge>,
    near: Vec<Near>,
    /// The size from which the support is next shrunk, and the effort from which it is coarsened.
    tidy_from: usize,
    coarsen_from: usize,
    /// About the most offers that are listed from blocks, and the most edges for one point. The
    /// horizon falls to keep to them, and they double each time that it is reached.
    room: usize,
    per_point: usize,
    /// Points looked at, and the most that may be.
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

    /// Becomes this cochain, whose coboundary vanishes before `now`.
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
        // A large support passes from one class to the next, and its frontier spares queries.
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

    /// As far as it has got.
    pub(super) fn cochain(&mut self) -> Cochain {
        self.task.field.sum_up(&mut self.cochain.support);
        self.cochain.clone()
    }

    /// After a pivot, at which the lists are complete.
    pub(super) fn frontier(&mut self) -> Frontier {
        self.effort += EFFORT_PER_EDGE / 4 * self.coming.len();
        let edges = self.coming.iter().map(|edge| edge.0).filter(|edge| edge.key <= self.horizon);
        let mut edges: Vec<Edge> = edges.collect();
        edges.sort_unstable();
        edges.dedup();
        Frontier { edges, horizon: self.horizon }
    }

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

    /// Gives the present edge its value, unless the offers disagree. A second call changes nothing.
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

    /// With the present edge settled: shrinks the support if it can, and lists what is to come if
    /// that has changed or `is_at_horizon`.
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
            // Making them costs a key for each point and cell.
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
        // The next time should not come before the support has cost as much again.
        let worth = (self.effort - before) / EFFORT_PER_TERM;
        self.tidy_from = 2 * self.cochain.support.len() + sizes.tidy_from + worth;
        None
    }

    /// A pass over the pairs of cells, and one of vector code over their triples.
    fn cost_of_coarsening(&self) -> usize {
        let count = self.cell_count;
        let cost = count * count * (count + PAIR_IN_TRIPLES) / TRIPLES_PER_EFFORT;
        self.task.sizes.local.coarsening.unwrap_or(cost)
    }

    /// Enters a term of the support in the stars, and lists the edges at any point that is new.
    fn heed(&mut self, edge: Edge, value: u32, is_listed: bool) {
        let back = self.task.field.signed(value, 1);
        for (from, to, value) in [(edge.a, edge.b, value), (edge.b, edge.a, back)] {
            if self.stars.add(from, to, value) && !is_listed {
                self.effort += shell(self.tree, from, self.now.key, self.horizon, &mut self.edges);
                self.edges.retain(|&edge| edge > self.now);
                if self.edges.len() > 2 * self.per_point {
                    // A point far from a dense sheet meets much of it at nearly one key.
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
