//! Bars together with their birth and death simplices and, in H1, a representative cycle.

use persiwave_core::Bar;

use crate::cycles::representatives;
use crate::input::Input;
use crate::task::Task;
use crate::{Error, method};

/// A bar and where it comes from. Points are numbered from 0 in input order.
///
/// Where distances tie, other simplices may serve as well as those given.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Feature {
    /// The homology dimension.
    pub dim: usize,
    /// When the class is born and dies.
    pub bar: Bar,
    /// The points, in increasing order, of the simplex whose arrival starts the class.
    pub birth_simplex: Vec<usize>,
    /// The points of the simplex whose arrival kills the class; `None` for an infinite bar.
    pub death_simplex: Option<Vec<usize>>,
    /// In dimension 1, a cycle that appears at the birth and becomes a boundary at the death, as
    /// `(from, to, coefficient)` terms with `from < to`. Empty in other dimensions.
    pub cycle: Vec<(usize, usize, u32)>,
}

impl Feature {
    /// The edges of the cycle without their coefficients, as figures take them.
    pub fn edges(&self) -> Vec<[usize; 2]> {
        self.cycle.iter().map(|&(from, to, _)| [from, to]).collect()
    }
}

/// Computes a feature for each bar, in the order of the diagram's bars.
pub(crate) fn features(mut input: Input<'_>, task: Task<'_>) -> Result<Vec<Feature>, Error> {
    let mut cycles = Vec::new();
    let reduction = method::reduce(&mut input, task, &mut |reduction, gradient| {
        cycles = representatives(reduction, gradient)?;
        Ok(())
    })?;
    let points = |simplex: &[u32]| {
        let mut points: Vec<usize> = simplex.iter().map(|&v| input.label(v)).collect();
        points.sort_unstable();
        points
    };
    let (forest, field) = (&reduction.forest, reduction.field);
    let mut features = Vec::new();
    for (vertex, birth, edge) in input.components(forest, task.limit) {
        let death_simplex = edge.map(|edge| points(&[edge.a, edge.b]));
        let death = edge.map_or(f64::INFINITY, |edge| edge.key);
        features.extend(input.bar(birth, death)?.map(|bar| Feature {
            dim: 0,
            bar,
            birth_simplex: points(&[vertex]),
            death_simplex,
            cycle: Vec::new(),
        }));
    }
    // There is one cycle for each H1 class. Those classes come first, so the two lists stay in
    // step.
    let mut cycles = cycles.into_iter();
    for (dim, class) in reduction.classes() {
        let terms = cycles.next().unwrap_or_default();
        let Some(bar) = input.bar(class.birth, class.death)? else {
            continue;
        };
        let birth = reduction.birth_simplex(dim, class);
        let relabel = |(from, to, coefficient): (u32, u32, u32)| {
            let (from, to) = (input.label(from), input.label(to));
            (from.min(to), from.max(to), field.signed(coefficient, usize::from(from > to)))
        };
        let mut cycle: Vec<_> = terms.into_iter().map(relabel).collect();
        cycle.sort_unstable();
        let death_simplex = reduction.death_simplex(dim, class).map(points);
        features.push(Feature { dim, bar, birth_simplex: points(birth), death_simplex, cycle });
    }
    features.sort_by_key(|feature| {
        (feature.dim, feature.bar.birth.to_bits(), feature.bar.death.to_bits())
    });
    Ok(features)
}
