//! Pairs critical simplices by reducing their boundaries along a discrete gradient.
//!
//! A method hands over its critical (unmatched) simplices in filtration order. The boundary of each
//! is rewritten, youngest term first, in a process that we call a *flow*. A term that the
//! [`Gradient`] matches with a cofacet is replaced by that cofacet's other facets. A term that
//! started a class which has since died is replaced by the rest of the cycle that was filled at
//! that death, and we call this a *detour*. If the youngest term becomes the birth simplex of a
//! live class, that class dies. If the boundary vanishes instead, a new class is born.
//!
//! When detours grow long, `rows.rs` replaces them. Simplices are lists of vertices in decreasing
//! order and are never numbered, so no index can overflow.

mod chain;
mod rows;

use std::ops::Range;

use persiwave_core::Monitor;
use persiwave_core::support::Field;

use self::chain::{Chain, Term};
use self::rows::Rows;
use crate::Error;
use crate::edge::Edge;
use crate::forest::Forest;
use crate::task::{Task, cure};

/// The number of steps of a flow between two checks of the monitor.
const STRIDE: u32 = 1 << 14;

/// An acyclic matching of all simplices but the critical ones.
pub(crate) trait Gradient {
    /// The *time* of a simplex: its position in the filtration, with ties broken by vertices. It
    /// may be `None` for a simplex that kills a class or is matched with a facet, since such a
    /// simplex is never the youngest term of a cycle.
    fn time(&self, simplex: &[u32]) -> Option<u64>;

    /// What the gradient does with a simplex, for which `time` gave this time.
    fn role(&self, time: u64, simplex: &[u32]) -> Role;
}

/// A callback that sees the finished reduction while its gradient still exists.
pub(crate) type Inspect<'a> = &'a mut dyn FnMut(&Reduction, &dyn Gradient) -> Result<(), Error>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    /// Matched with the cofacet that adds this vertex.
    Apex(u32),
    /// Critical: it started the class with this number in its dimension.
    Birth(u32),
    /// Critical: it killed a class.
    Death,
}

pub(crate) struct Class {
    time: u64,
    pub(crate) birth: f64,
    /// Infinite while the class lives.
    pub(crate) death: f64,
    /// Where the birth simplex starts in [`Reduction::words`].
    born_by: usize,
    /// The range of `Reduction::words` that holds the death simplex and then the rest of the cycle
    /// that it filled. Each term is a coefficient followed by vertices. The birth simplex has
    /// coefficient 1 in that cycle.
    filled_by: Range<usize>,
}

#[derive(Default)]
struct Dimension {
    classes: Vec<Class>,
    /// The first class that still lives, or the number of classes.
    eldest: usize,
    /// The number of flows so far, and the total number of terms in their detours.
    flows: usize,
    detours: usize,
    /// The dead classes as sums of live ones. They are built once the detours cost too much.
    rows: Option<Rows>,
}

impl Dimension {
    fn end(&mut self, class: usize, key: f64) {
        debug_assert!(self.classes[class].birth <= key && self.classes[class].death.is_infinite());
        self.classes[class].death = key;
        let dead = self.classes[self.eldest..].iter().take_while(|class| class.death.is_finite());
        self.eldest += dead.count();
    }
}

pub(crate) struct Reduction {
    pub(crate) forest: Forest,
    pub(crate) field: Field,
    /// Indexed by dimension; H0 is the forest's.
    dimensions: Vec<Dimension>,
    /// The simplices and cycles of all classes, end to end.
    words: Vec<u32>,
    monitor: Monitor,
    /// A dimension switches to rows once its flows average more than this many terms of detours.
    most_detours: usize,
    chains: (Chain<2>, Chain<4>, Chain<12>, Chain<256>),
}

/// Runs `$body` with `$chain` bound to the smallest chain that holds `$size` vertices a simplex.
macro_rules! with_chain {
    ($self:ident, $size:expr, $chain:ident => $body:expr) => {
        match $size {
            ..=2 => with_chain!(@ $self, 0, $chain => $body),
            3..=4 => with_chain!(@ $self, 1, $chain => $body),
            5..=12 => with_chain!(@ $self, 2, $chain => $body),
            _ => with_chain!(@ $self, 3, $chain => $body),
        }
    };
    (@ $self:ident, $slot:tt, $chain:ident => $body:expr) => {{
        let mut $chain = std::mem::take(&mut $self.chains.$slot);
        $chain.reset($self.field);
        let result = $body;
        $self.chains.$slot = $chain;
        result
    }};
}

impl Reduction {
    pub(crate) fn new(points: usize, task: Task<'_>) -> Self {
        let Task { max_dim, field, monitor, .. } = task;
        Self {
            forest: Forest::new(points),
            field,
            dimensions: (0..=max_dim).map(|_| Dimension::default()).collect(),
            words: Vec::new(),
            monitor: monitor.clone(),
            // A row is a sum of classes, from which no cycle can be read.
            most_detours: if task.needs_cycles { usize::MAX } else { task.sizes.detours },
            chains: Default::default(),
        }
    }

    #[inline(always)]
    pub(crate) fn has_live(&self, dim: usize) -> bool {
        self.dimensions[dim].eldest < self.dimensions[dim].classes.len()
    }

    pub(crate) fn bytes(&self) -> usize {
        let classes: usize = self.dimensions.iter().map(|dim| dim.classes.len()).sum();
        let rows = self.dimensions.iter().flat_map(|dim| &dim.rows).map(|rows| rows.bytes);
        rows.sum::<usize>() + classes * size_of::<Class>() + self.words.len() * size_of::<u32>()
    }

    pub(crate) fn has_rows(&self) -> bool {
        self.dimensions.iter().any(|dim| dim.rows.is_some())
    }

    /// Stops if asked to, or if `bytes` are over the budget.
    pub(crate) fn heed_monitor(&self, bytes: usize) -> Result<(), Error> {
        self.monitor.check()?;
        Ok(self.monitor.require(bytes as f64, "the reduction", cure())?)
    }

    /// Adds a critical edge, which is one with an empty lune, and returns its role.
    pub(crate) fn add_edge(&mut self, edge: Edge, time: u64) -> Role {
        if self.forest.merge(edge) {
            Role::Death
        } else {
            self.start_class(&[edge.a, edge.b], edge.key, time)
        }
    }

    /// Adds a critical simplex of dimension 2 or more, and returns its role.
    pub(crate) fn add(
        &mut self,
        simplex: &[u32],
        key: f64,
        time: u64,
        gradient: &impl Gradient,
    ) -> Result<Role, Error> {
        debug_assert!(simplex.is_sorted_by(|u, v| u > v));
        let size = simplex.len() - 1;
        let kills = self.has_live(size - 1)
            && with_chain!(self, size, chain => self.kill(&mut chain, simplex, key, gradient))?;
        Ok(if kills { Role::Death } else { self.start_class(simplex, key, time) })
    }

    fn start_class(&mut self, simplex: &[u32], birth: f64, time: u64) -> Role {
        let Some(Dimension { classes, .. }) = self.dimensions.get_mut(simplex.len() - 1) else {
            // Above the highest dimension wanted, nothing asks for the role again.
            return Role::Death;
        };
        // Classes must be born in order of time: the elder rule depends on it, and so does stopping
        // a flow at the eldest live class.
        debug_assert!(classes.last().is_none_or(|last| last.time <= time && last.birth <= birth));
        classes.push(Class {
            time,
            birth,
            death: f64::INFINITY,
            born_by: self.words.len(),
            filled_by: 0..0,
        });
        self.words.extend_from_slice(simplex);
        Role::Birth(classes.len() as u32 - 1)
    }

    /// Reduces the boundary of `simplex`, and returns whether it kills a class.
    fn kill<const N: usize>(
        &mut self,
        chain: &mut Chain<N>,
        simplex: &[u32],
        key: f64,
        gradient: &impl Gradient,
    ) -> Result<bool, Error> {
        let size = simplex.len() - 1;
        let dimension = &mut self.dimensions[size - 1];
        let floor = dimension.classes[dimension.eldest].time;
        dimension.flows += 1;
        if dimension.rows.is_none()
            && dimension.detours > self.most_detours.saturating_mul(dimension.flows)
        {
            self.dimensions[size - 1].rows = Some(self.rows(chain, size, floor, gradient)?);
        }
        chain.add_boundary(simplex, None, 1, gradient);
        if self.dimensions[size - 1].rows.is_some() {
            let terms = self.in_classes(chain, size, floor, gradient)?;
            let dimension = &mut self.dimensions[size - 1];
            let dying = dimension.rows.as_mut().and_then(|rows| rows.relate(&terms));
            dying.inspect(|&class| dimension.end(class, key));
            return self.heed_monitor(self.bytes()).map(|()| dying.is_some());
        }
        let mut detours = 0;
        let pivot = self.flow(chain, size, floor, gradient, |class| {
            detours += class.filled_by.len() / (size + 1);
        })?;
        self.dimensions[size - 1].detours += detours;
        let Some((class, pivot)) = pivot else {
            return Ok(false);
        };
        let (start, inverse) = (self.words.len(), self.field.inverse(pivot));
        self.words.extend_from_slice(simplex);
        for term in chain.drain() {
            self.words.push(self.field.multiply(term.coefficient, inverse));
            self.words.extend_from_slice(&term.vertices[..size]);
        }
        self.dimensions[size - 1].classes[class].filled_by = start..self.words.len();
        self.dimensions[size - 1].end(class, key);
        Ok(true)
    }

    /// The rows of the classes that have died so far.
    fn rows<const N: usize>(
        &self,
        chain: &mut Chain<N>,
        size: usize,
        floor: u64,
        gradient: &impl Gradient,
    ) -> Result<Rows, Error> {
        let mut rows = Rows::new(self.field);
        let classes = self.dimensions[size - 1].classes.iter().enumerate();
        for (number, class) in classes.filter(|(_, class)| class.death.is_finite()) {
            for (coefficient, face) in self.rest_of_cycle(size - 1, class) {
                chain.add(face, self.field.signed(coefficient, 1), gradient);
            }
            rows.set(number, self.in_classes(chain, size, floor, gradient)?);
        }
        Ok(rows)
    }

    /// Consumes the cycle in `chain`, and returns it as a sum of classes, dead or alive. Terms with
    /// times below `floor` are dropped.
    fn in_classes<const N: usize>(
        &self,
        chain: &mut Chain<N>,
        size: usize,
        floor: u64,
        gradient: &impl Gradient,
    ) -> Result<Vec<(u32, u32)>, Error> {
        let mut terms = Vec::new();
        while let Some(term) = self.next_class(chain, size, floor, gradient)? {
            terms.push(term);
        }
        chain.reset(self.field);
        Ok(terms)
    }

    /// Rewrites a cycle until its youngest term is a live class, and returns that class with its
    /// coefficient, popped from the chain. Returns `None` if no term is left at time `floor` or
    /// later. `passed` is called with the dead class of each detour.
    fn flow<const N: usize>(
        &self,
        chain: &mut Chain<N>,
        size: usize,
        floor: u64,
        gradient: &(impl Gradient + ?Sized),
        mut passed: impl FnMut(&Class),
    ) -> Result<Option<(usize, u32)>, Error> {
        while let Some((number, coefficient)) = self.next_class(chain, size, floor, gradient)? {
            let class = &self.dimensions[size - 1].classes[number as usize];
            if class.death.is_infinite() {
                return Ok(Some((number as usize, coefficient)));
            }
            passed(class);
            let factor = self.field.signed(coefficient, 1);
            for (other, face) in self.rest_of_cycle(size - 1, class) {
                chain.add(face, self.field.multiply(factor, other), gradient);
            }
        }
        Ok(None)
    }

    /// Follows the gradient until the youngest term is the birth simplex of a class, dead or alive.
    /// Pops that term and returns the class with its coefficient. Returns `None` if no term is left
    /// at time `floor` or later.
    fn next_class<const N: usize>(
        &self,
        chain: &mut Chain<N>,
        size: usize,
        floor: u64,
        gradient: &(impl Gradient + ?Sized),
    ) -> Result<Option<(u32, u32)>, Error> {
        while let Some(Term { time, vertices, coefficient }) = chain.pop(floor) {
            if chain.steps.is_multiple_of(STRIDE) {
                self.heed_monitor(chain.bytes() + self.bytes())?;
            }
            let simplex = &vertices[..size];
            match gradient.role(time, simplex) {
                Role::Apex(apex) => chain.push_across(simplex, apex, coefficient, gradient),
                Role::Birth(number) => return Ok(Some((number, coefficient))),
                Role::Death => {}
            }
        }
        Ok(None)
    }

    /// The key at which a closed walk becomes a boundary; infinite if it never does.
    pub(crate) fn filling_key(&self, walk: &[u32], gradient: &dyn Gradient) -> Result<f64, Error> {
        let mut chain = Chain::<2>::default();
        chain.reset(self.field);
        let steps = walk.iter().zip(walk.iter().cycle().skip(1));
        let directed: std::collections::HashSet<(u32, u32)> =
            steps.clone().map(|(&u, &v)| (u, v)).collect();
        // An edge walked both ways cancels. It must be skipped, since the sweep may have ended
        // before giving it a time.
        for (&u, &v) in steps.filter(|&(&u, &v)| !directed.contains(&(v, u))) {
            chain.add(&[u.max(v), u.min(v)], self.field.signed(1, usize::from(u < v)), gradient);
        }
        let mut key: f64 = 0.0;
        let live = self.flow(&mut chain, 2, 0, gradient, |class| key = key.max(class.death))?;
        Ok(if live.is_some() { f64::INFINITY } else { key })
    }

    /// The classes above dimension 0, each with its dimension.
    pub(crate) fn classes(&self) -> impl Iterator<Item = (usize, &Class)> {
        let dimensions = self.dimensions.iter().enumerate();
        dimensions
            .flat_map(|(dim, dimension)| dimension.classes.iter().map(move |class| (dim, class)))
    }

    pub(crate) fn birth_simplex(&self, dim: usize, class: &Class) -> &[u32] {
        &self.words[class.born_by..][..=dim]
    }

    pub(crate) fn death_simplex(&self, dim: usize, class: &Class) -> Option<&[u32]> {
        self.words[class.filled_by.clone()].get(..dim + 2)
    }

    /// The cycle that was filled when `class` died, as coefficients and simplices. It lacks the
    /// birth simplex, and the terms to which the gradient gives no time.
    pub(crate) fn rest_of_cycle(
        &self,
        dim: usize,
        class: &Class,
    ) -> impl Iterator<Item = (u32, &[u32])> {
        self.words[class.filled_by.clone()]
            .chunks_exact(dim + 2)
            .skip(1)
            .map(|term| (term[0], &term[1..]))
    }
}
