//! Picks the method for an input by what each would cost. All give the same diagram.
//!
//! A cloud is offered in turn to `line`, to `planar`, and then to `boruvka` or `prim` for H0 alone
//! or to `local` (the method of cocycles) up to H1. The `sweep` takes everything else.
//! `docs/rips.md` describes each method.

use persiwave_core::Diagram;
use persiwave_spatial::support::Tree;

use crate::forest::Forest;
use crate::input::Input;
use crate::reduction::{Inspect, Reduction};
use crate::space::Coordinates;
use crate::task::{Task, require_for_points};
use crate::trace::Path;
use crate::{Error, boruvka, line, local, planar, prim, probe, sweep};

enum Persistence {
    /// The forest that gives H0, and the birth and death keys of the H1 classes.
    Keys(Forest, Vec<(f64, f64)>),
    Reduction(Box<Reduction>),
}

pub(crate) fn diagram(mut input: Input<'_>, task: Task<'_>) -> Result<Diagram, Error> {
    match persistence(&mut input, task, &mut |_, _| Ok(()))? {
        Persistence::Keys(forest, loops) => input.diagram(
            &forest,
            task.limit,
            loops.into_iter().map(|(birth, death)| (1, birth, death)),
        ),
        Persistence::Reduction(reduction) => {
            let classes = reduction.classes().map(|(dim, class)| (dim, class.birth, class.death));
            input.diagram(&reduction.forest, task.limit, classes)
        }
    }
}

/// Computes persistence with a method that keeps the birth and death simplices. It may renumber the
/// input's points.
pub(crate) fn reduce(
    input: &mut Input<'_>,
    task: Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Reduction, Error> {
    match persistence(input, Task { needs_cycles: true, ..task }, inspect)? {
        Persistence::Reduction(reduction) => Ok(*reduction),
        Persistence::Keys(..) => unreachable!("a task that needs cycles is given a reduction"),
    }
}

fn persistence(
    input: &mut Input<'_>,
    mut task: Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Persistence, Error> {
    if let Input::Points(points) = input
        && let Some(found) = by_geometry(points, &mut task, inspect)?
    {
        return Ok(found);
    }
    Ok(Persistence::Reduction(Box::new(sweep::reduce(input.edges(), task, inspect)?)))
}

/// Tries the methods that need coordinates. `None` leaves the cloud to the sweep. If the method of
/// cocycles gave up, `task.reach` records how far it got.
fn by_geometry(
    points: &mut Coordinates,
    task: &mut Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Option<Persistence>, Error> {
    let (n, sizes, keys_suffice) = (points.len(), task.sizes, !task.needs_cycles);
    if keys_suffice
        && n >= sizes.line_from
        && let Some(forest) = line::forest(points, task.limit)
    {
        task.trace.record(Path::Line);
        return Ok(Some(Persistence::Keys(forest, Vec::new())));
    }
    let is_euclidean = points.metric.is_squared();
    if task.max_dim > 1 || !(is_euclidean || (task.max_dim == 0 && keys_suffice)) {
        return Ok(None);
    }
    require_for_points(n, points.dim, task.monitor)?;
    if keys_suffice
        && is_euclidean
        && points.dim == 2
        && n >= sizes.planar.from
        && let Some((forest, loops)) = planar::persistence(points, *task)?
    {
        return Ok(Some(Persistence::Keys(forest, loops)));
    }
    if n < sizes.local.from {
        return Ok(None);
    }
    let tree = points.metric.has_boxes().then(|| Tree::new(points, sizes.width));
    let tree = tree.filter(|tree| probe::prunes(tree, *task));
    if task.max_dim == 0 && keys_suffice {
        task.trace.record(if tree.is_some() { Path::Boruvka } else { Path::Prim });
        let forest = match &tree {
            Some(tree) => boruvka::forest(tree, *task)?,
            None => prim::forest(points, *task)?,
        };
        return Ok(Some(Persistence::Keys(forest, Vec::new())));
    }
    let Some(tree) = tree else {
        return Ok(None);
    };
    Ok(match local::persistence(&tree, *task, inspect)? {
        local::Outcome::Paired(forest, loops) => Some(Persistence::Keys(forest, loops)),
        local::Outcome::Reduced(reduction) => {
            *points = tree.points;
            Some(Persistence::Reduction(reduction))
        }
        local::Outcome::GaveUp { reach } => {
            task.reach = reach;
            None
        }
    })
}
