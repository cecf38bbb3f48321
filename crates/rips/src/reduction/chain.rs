//! The working column of the reduction: a sum of simplices, kept as a heap with the youngest on
//! top.

use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use persiwave_core::support::Field;

use super::Gradient;

/// A simplex of at most `N` vertices, padded with zeros, and its coefficient.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Term<const N: usize> {
    pub(super) time: u64,
    pub(super) vertices: [u32; N],
    pub(super) coefficient: u32,
}

pub(super) struct Chain<const N: usize> {
    /// A simplex may be here many times; its coefficients are summed when it comes to the top.
    terms: BinaryHeap<Term<N>>,
    field: Field,
    /// The time of the last term taken off.
    latest: u64,
    /// The number of terms popped, modulo 2³². It paces the checks of the monitor.
    pub(super) steps: u32,
    cofacet: Vec<u32>,
}

impl<const N: usize> Default for Chain<N> {
    fn default() -> Self {
        Self {
            terms: BinaryHeap::new(),
            field: Field::TWO,
            latest: u64::MAX,
            steps: 0,
            cofacet: Vec::new(),
        }
    }
}

impl<const N: usize> Chain<N> {
    pub(super) fn reset(&mut self, field: Field) {
        self.terms.clear();
        (self.field, self.latest) = (field, u64::MAX);
    }

    pub(super) fn bytes(&self) -> usize {
        self.terms.len() * size_of::<Term<N>>()
    }

    #[inline]
    pub(super) fn add(
        &mut self,
        simplex: &[u32],
        coefficient: u32,
        gradient: &(impl Gradient + ?Sized),
    ) {
        if let Some(time) = gradient.time(simplex) {
            let vertices = std::array::from_fn(|i| simplex.get(i).copied().unwrap_or(0));
            self.terms.push(Term { time, vertices, coefficient });
        }
    }

    /// Adds a multiple of the boundary of `simplex`, leaving out the facet opposite the vertex at
    /// index `except`.
    #[inline]
    pub(super) fn add_boundary(
        &mut self,
        simplex: &[u32],
        except: Option<usize>,
        coefficient: u32,
        gradient: &(impl Gradient + ?Sized),
    ) {
        for place in (0..simplex.len()).filter(|&place| Some(place) != except) {
            let facet: [u32; N] = std::array::from_fn(|i| {
                simplex.get(i + usize::from(i >= place)).copied().unwrap_or(0)
            });
            self.add(&facet[..simplex.len() - 1], self.field.signed(coefficient, place), gradient);
        }
    }

    /// Adds the chain that replaces a multiple of a matched `simplex`: the other facets of the
    /// cofacet that it forms with `apex`, signed so that the homology class stays the same.
    #[inline]
    pub(super) fn push_across(
        &mut self,
        simplex: &[u32],
        apex: u32,
        coefficient: u32,
        gradient: &(impl Gradient + ?Sized),
    ) {
        let mut cofacet = std::mem::take(&mut self.cofacet);
        let place = simplex.iter().filter(|&&v| v > apex).count();
        cofacet.clear();
        cofacet.extend_from_slice(simplex);
        cofacet.insert(place, apex);
        let coefficient = self.field.signed(coefficient, place + 1);
        self.add_boundary(&cofacet, Some(place), coefficient, gradient);
        self.cofacet = cofacet;
    }

    /// Pops the youngest term that does not cancel, unless its time is below `floor`.
    #[inline]
    pub(super) fn pop(&mut self, floor: u64) -> Option<Term<N>> {
        loop {
            let mut term = PeekMut::pop(self.terms.peek_mut().filter(|top| top.time >= floor)?);
            while let Some(same) = self
                .terms
                .peek_mut()
                .filter(|top| top.time == term.time && top.vertices == term.vertices)
            {
                term.coefficient = self.field.add(term.coefficient, PeekMut::pop(same).coefficient);
            }
            if term.coefficient != 0 {
                debug_assert!(term.time <= self.latest, "a gradient leads only to older simplices");
                (self.latest, self.steps) = (term.time, self.steps.wrapping_add(1));
                return Some(term);
            }
        }
    }

    pub(super) fn drain(&mut self) -> impl Iterator<Item = Term<N>> {
        std::iter::from_fn(|| self.pop(0))
    }
}
