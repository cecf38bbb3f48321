//! Picks the method for an input.

use persiwave_core::{Diagram, Monitor};

use crate::field::Field;
use crate::input::Input;
use crate::reduction::{Inspect, Reduction};
use crate::space::Keys;
use crate::sweep::{self, Edges};
use crate::{Error, local, planar};

pub(crate) const CURE: &str = "set a lower --threshold or --max-dim, or use --subsample";

/// From about here on, a search around each point beats looking at every pair.
const LOCAL_FROM: usize = 6000;

/// Checked options, in keys.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    pub(crate) max_dim: usize,
    /// The largest key in the filtration; always finite.
    pub(crate) limit: f64,
    /// A key at which some class is known to be alive, so that a sweep can tell its cost early.
    pub(crate) reach: f64,
    /// Settles which graph the sweep uses, if set.
    pub(crate) bit_rows: Option<bool>,
    pub(crate) field: Field,
    pub(crate) monitor: &'a Monitor,
}

pub(crate) fn diagram(mut input: Input<'_>, task: Task<'_>) -> Result<Diagram, Error> {
    if let Input::Points(points) = &mut input
        && points.metric.is_squared()
        && points.dim <= 2
        && task.max_dim <= 1
        && let Some((forest, loops)) = planar::persistence(points, task)?
    {
        return input.diagram(&forest, loops.into_iter().map(|(birth, death)| (1, birth, death)));
    }
    let reduction = reduce(&mut input, task, &mut |_, _| Ok(()))?;
    diagram_of(&input, &reduction)
}

pub(crate) fn diagram_of(input: &Input<'_>, reduction: &Reduction) -> Result<Diagram, Error> {
    input.diagram(
        &reduction.forest,
        reduction.classes().map(|(dim, class)| (dim, class.birth, class.death)),
    )
}

/// Uses the methods that know their simplices. The input's points may be renumbered.
pub(crate) fn reduce(
    input: &mut Input<'_>,
    mut task: Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Reduction, Error> {
    let edges = match input {
        Input::Points(points) => {
            if points.metric.is_squared()
                && points.dim <= 3
                && task.max_dim <= 1
                && points.len() >= LOCAL_FROM
            {
                match local::reduce(points, task, inspect)? {
                    local::Outcome::Done(reduction) => return Ok(*reduction),
                    local::Outcome::GaveUp { reach } => task.reach = reach,
                }
            }
            Edges::All(Keys::Points(points))
        }
        Input::Matrix(matrix) => Edges::All(Keys::Matrix(matrix)),
        Input::Sparse(graph) => Edges::Given(graph),
    };
    sweep::reduce(edges, task, inspect)
}
