//! Persistent cohomology: pairs each edge that starts a class with the triangle that kills it.
//!
//! Each cocycle is extended until it stops at a triangle, its pivot (see `cocycle.rs`). If a
//! younger class has the same pivot, a multiple of that class's cocycle is added, and the extension
//! goes on. Any order of such additions gives the same pairs, so the threads work on a batch of
//! classes at once. If two classes claim one pivot, the younger keeps it and the elder joins the
//! next batch.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use persiwave_spatial::support::Tree;
use rayon::prelude::*;

use super::cells::Cells;
use super::cochain::Cochain;
use super::cocycle::{Cocycle, Frontier, Pivot, Stop};
use crate::Error;
use crate::edge::Edge;
use crate::task::Task;
use crate::trace::Path;

/// A batch takes about one in this many of the remaining classes. A class must be resumed if it
/// meets a younger one of its own batch, and small batches make that rare.
const BATCHES: usize = 32;
/// Classes differ much in cost, so a thread takes no more than this many at a time.
const LONGEST_RUN: usize = 16;

/// The saved state of one class's cocycle, which has been extended as far as the edge `now`.
struct Column {
    /// The index of the class in `births`. A higher index is a younger class.
    class: usize,
    cochain: Cochain,
    frontier: Frontier,
    now: Edge,
}

impl Column {
    fn bytes(&self) -> usize {
        self.cochain.bytes() + size_of_val(&self.frontier.edges[..])
    }
}

pub(super) struct Pairing<'a> {
    tree: &'a Tree,
    births: &'a [Edge],
    task: Task<'a>,
    /// The cells, which are built when a cocycle first needs them.
    cells: Option<Cells>,
    claims: HashMap<[u32; 3], (Pivot, Column)>,
    /// The classes with indices below this have not been started.
    unstarted: usize,
    batch: Vec<Column>,
    /// The total effort that may be spent before the method gives up.
    allowed: usize,
    spent: AtomicUsize,
    bytes: usize,
}

impl<'a> Pairing<'a> {
    pub(super) fn new(tree: &'a Tree, births: &'a [Edge], allowed: usize, task: Task<'a>) -> Self {
        let (claims, unstarted) = (HashMap::with_capacity(births.len()), births.len());
        let (batch, spent) = (Vec::new(), AtomicUsize::new(0));
        Self { tree, births, task, cells: None, claims, unstarted, batch, allowed, spent, bytes: 0 }
    }

    /// For each class, the triangle at which its cocycle has stopped.
    pub(super) fn pivots(&self) -> Vec<Option<Pivot>> {
        let mut pivots = vec![None; self.births.len()];
        self.claims.values().for_each(|(pivot, column)| pivots[column.class] = Some(*pivot));
        pivots
    }

    /// Pairs the classes, from the youngest to the eldest, and returns `None` when all are done. If
    /// it gives up, it returns the largest key that an unfinished cocycle has reached.
    pub(super) fn run(&mut self) -> Result<Option<f64>, Error> {
        self.task.monitor.begin("Filling loops", self.unstarted as u64);
        loop {
            let cells = self.cells.take();
            let stop = self.run_with(cells.as_ref());
            self.cells = cells;
            match stop? {
                None => return Ok(None),
                Some(Stop::Wide) => self.cells = Some(Cells::new(self.tree, self.task)?),
                Some(_) => {
                    return Ok(self.batch.iter().map(|column| column.now.key).reduce(f64::max));
                }
            }
        }
    }

    fn run_with(&mut self, cells: Option<&Cells>) -> Result<Option<Stop>, Error> {
        let (tree, task) = (self.tree, self.task);
        // A `Cocycle` has arrays as long as the cloud, so idle ones are pooled and reused.
        let idle = Mutex::new(Vec::new());
        let idle = || idle.lock().unwrap_or_else(PoisonError::into_inner);
        // The size of a batch changes the effort, and so whether this method gives up. Cycles
        // depend on the method, so one thread is used when they are wanted.
        let threads = if task.needs_cycles { 1 } else { task.threads(tree.points.len()) };
        while self.unstarted > 0 || !self.batch.is_empty() {
            let suited = if threads == 1 { 1 } else { self.unstarted / BATCHES + threads };
            let size = task.sizes.local.batch.unwrap_or(suited);
            let fresh = size.saturating_sub(self.batch.len()).min(self.unstarted);
            let mut batch = std::mem::take(&mut self.batch);
            batch.extend((self.unstarted - fresh..self.unstarted).rev().map(|class| {
                let now = self.births[class];
                Column {
                    class,
                    cochain: Cochain { support: vec![(now, 1)], blocks: None },
                    frontier: Frontier::default(),
                    now,
                }
            }));
            self.unstarted -= fresh;
            let follow = |column: &mut Column| {
                let spare = idle().pop();
                let mut cocycle =
                    spare.unwrap_or_else(|| Box::new(Cocycle::new(tree, cells, task)));
                let stop = self.follow(&mut cocycle, column);
                idle().push(cocycle);
                stop
            };
            let stops: Vec<Stop> = match &mut batch[..] {
                [column] => vec![follow(column)],
                _ => batch.par_iter_mut().with_max_len(LONGEST_RUN).map(follow).collect(),
            };
            let mut halt = None;
            for (stop, column) in stops.into_iter().zip(batch) {
                match stop {
                    Stop::Pivot(pivot) => self.claim(pivot, column),
                    Stop::Limit => {}
                    Stop::Wide | Stop::Effort => {
                        self.batch.push(column);
                        halt = Some(stop);
                    }
                }
            }
            task.require_memory(tree.points.len(), self.bytes as f64)?;
            task.monitor.advance(fresh as u64)?;
            if halt.is_some() {
                return Ok(halt);
            }
        }
        Ok(None)
    }

    /// Extends a column until it stops at something other than a younger one's pivot.
    fn follow(&self, cocycle: &mut Cocycle<'_>, column: &mut Column) -> Stop {
        let field = self.task.field;
        cocycle.start(
            &column.cochain,
            column.now,
            self.allowed.saturating_sub(self.spent.load(Relaxed)),
        );
        let stop = loop {
            let stop = cocycle.extend();
            let Stop::Pivot(pivot) = stop else {
                break stop;
            };
            match self.claims.get(&triangle(pivot)) {
                Some((theirs, younger)) if younger.class > column.class => {
                    self.task.trace.record(Path::CocyclesAdded);
                    let ratio = field.multiply(pivot.value, field.inverse(theirs.value));
                    cocycle.add(&younger.cochain, &younger.frontier, field.signed(ratio, 1));
                }
                _ => break stop,
            }
        };
        (column.cochain, column.now) = (cocycle.cochain(), cocycle.now);
        if matches!(stop, Stop::Pivot(_)) {
            column.frontier = cocycle.frontier();
        }
        self.spent.fetch_add(cocycle.effort, Relaxed);
        stop
    }

    fn claim(&mut self, pivot: Pivot, column: Column) {
        self.bytes += 2 * size_of::<(Pivot, Column)>() + column.bytes();
        let mut claim = (pivot, column);
        match self.claims.entry(triangle(pivot)) {
            Entry::Vacant(place) => _ = place.insert(claim),
            Entry::Occupied(mut place) => {
                self.task.trace.record(Path::PivotContested);
                if place.get().1.class < claim.1.class {
                    std::mem::swap(place.get_mut(), &mut claim);
                }
                self.bytes -= claim.1.bytes();
                self.batch.push(claim.1);
            }
        }
    }
}

fn triangle(pivot: Pivot) -> [u32; 3] {
    [pivot.edge.a, pivot.edge.b, pivot.point]
}
