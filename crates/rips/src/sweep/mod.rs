//! The general method: any distances, dimension and field.
//!
//! Edges are added in order, and each one's lune is collapsed as far as it will go.

mod bands;
mod collapse;
mod dense;
mod late;
mod matching;
mod sparse;

use std::cell::Cell;

use persiwave_core::{DistanceMatrix, SparseDistances};

use self::bands::Bands;
use self::collapse::Collapse;
use self::dense::DenseGraph;
use self::matching::{Cone, Graph};
use self::sparse::SparseGraph;
use crate::Error;
use crate::edge::{Edge, Sorter};
use crate::method::{CURE, Task};
use crate::reduction::{Inspect, Reduction};
use crate::space::{KeySample, Keys};

/// What a filtration is expected to need for each point when it may stop early, as H1 does.
const EDGES_PER_POINT: f64 = 50.0;
/// With more coordinates than this, looking a key up is cheaper than computing it again.
const TABULATE_ABOVE: usize = 24;
/// Edges between looks at the monitor.
const STRIDE: usize = 4096;
const MOST_BYTES_KEPT: usize = 32 << 20;

#[derive(Clone, Copy)]
pub(crate) enum Edges<'a> {
    All(Keys<'a>),
    Given(&'a SparseDistances),
}

/// Memory that one sweep leaves for the next on its thread: fresh pages cost a small cloud dearly.
#[derive(Default)]
struct Buffers {
    sorter: Sorter,
    band: Vec<Edge>,
    cones: Vec<Cone>,
    dense: DenseGraph,
}

thread_local!(static BUFFERS: Cell<Buffers> = Cell::default());

pub(crate) fn reduce(
    edges: Edges<'_>,
    task: Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Reduction, Error> {
    let mut buffers = BUFFERS.take();
    let outcome = reduce_with(edges, task, inspect, &mut buffers);
    let Buffers { band, cones, dense, .. } = &buffers;
    if 2 * band.capacity() * size_of::<Edge>()
        + cones.capacity() * size_of::<Cone>()
        + dense.bytes()
        <= MOST_BYTES_KEPT
    {
        BUFFERS.set(buffers);
    }
    outcome
}

fn reduce_with(
    edges: Edges<'_>,
    task: Task<'_>,
    inspect: Inspect<'_>,
    buffers: &mut Buffers,
) -> Result<Reduction, Error> {
    let table;
    let (points, expected, bands) = match edges {
        Edges::Given(graph) => (graph.len(), graph.edges().len() as f64, Bands::given(graph, task)),
        Edges::All(mut keys) => {
            let sample = KeySample::new(keys);
            let mut expected = sample.edges_within(task.limit);
            let is_mostly_needed = 8.0 * expected > keys.pairs();
            if task.max_dim <= 1 {
                expected = expected
                    .min(sample.edges_within(task.reach).max(EDGES_PER_POINT * keys.len() as f64));
            }
            require_memory(
                task,
                keys.len(),
                SparseGraph::bytes_for(keys.len(), expected).min(DenseGraph::bytes_for(keys.len()))
                    + expected * size_of::<Cone>() as f64,
            )?;
            if let Keys::Points(points) = keys
                && points.dim > TABULATE_ABOVE
                && is_mostly_needed
                && 8.0 * keys.pairs() < task.monitor.max_memory() as f64 / 4.0
            {
                table = tabulate(keys, task)?;
                keys = Keys::Matrix(&table);
            }
            (keys.len(), expected, Bands::all(keys, sample, task))
        }
    };
    // A bit row is the faster once it has fewer words than a point has neighbours, or is short.
    let rows_pay_from = if points <= 2048 { 0.0 } else { (points as f64).powi(2) / 128.0 };
    let rows_fit = DenseGraph::bytes_for(points) < task.monitor.max_memory() as f64 / 2.0;
    if rows_fit && task.bit_rows.unwrap_or(expected >= rows_pay_from) {
        let mut graph = std::mem::take(&mut buffers.dense);
        graph.reset(points);
        let outcome = sweep(&mut graph, points, bands, usize::MAX, task, inspect, buffers);
        buffers.dense = graph;
        return Ok(outcome?.expect("there was no limit"));
    }
    require_memory(task, points, SparseGraph::bytes_for(points, expected))?;
    let most =
        if rows_fit && task.bit_rows.is_none() { rows_pay_from as usize } else { usize::MAX };
    let outcome =
        sweep(&mut SparseGraph::new(points), points, bands, most, task, inspect, buffers)?;
    match outcome {
        Some(reduction) => Ok(reduction),
        None => reduce_with(edges, Task { bit_rows: Some(true), ..task }, inspect, buffers),
    }
}

fn require_memory(task: Task<'_>, points: usize, bytes: f64) -> Result<(), Error> {
    if points >= Cone::LIMIT {
        return Err(Error::TooManyPoints { points });
    }
    if bytes <= task.monitor.max_memory() as f64 {
        return Ok(());
    }
    let name = format!("persistence up to dimension {} of {points} points", task.max_dim);
    Ok(task.monitor.require(bytes, &name, CURE)?)
}

fn tabulate(keys: Keys<'_>, task: Task<'_>) -> Result<DistanceMatrix, Error> {
    let mut lower = Vec::with_capacity(keys.pairs() as usize);
    for a in 0..keys.len() {
        keys.append_row(a as u32, a, &mut lower);
        task.monitor.check()?;
    }
    Ok(DistanceMatrix::from_lower(lower)?)
}

/// Returns `None` if a class outlives `most` edges and more bands remain.
fn sweep<const W: usize, G: Graph<W>>(
    graph: &mut G,
    points: usize,
    mut bands: Bands<'_>,
    mut most: usize,
    task: Task<'_>,
    inspect: Inspect<'_>,
    buffers: &mut Buffers,
) -> Result<Option<Reduction>, Error> {
    let Buffers { sorter, band, cones, .. } = buffers;
    let mut collapse =
        Collapse::new(graph, cones, Reduction::new(points, task.max_dim, task.field, task.monitor));
    // Up to H1, only edges with empty lunes start anything, and they are found ahead of the sweep.
    let mut late: Option<Vec<Edge>> = None;
    'bands: while bands.next(band, collapse.bytes())? {
        sorter.sort(band);
        task.monitor.begin("Rips persistence", band.len() as u64);
        for edges in band.chunks(STRIDE) {
            if collapse::add_edges(&mut collapse, edges)?.is_break() {
                break 'bands;
            }
            require_memory(task, points, (collapse.bytes() + size_of_val(&band[..])) as f64)?;
            task.monitor.advance(edges.len() as u64)?;
        }
        if task.max_dim <= 1
            && late.is_none()
            && let Some((keys, floor)) = bands.rest()
        {
            let edges = late.insert(late::empty_lunes(keys, band, floor, task)?);
            let last_birth =
                collapse.reduction.forest.last_cycle(edges).filter(|_| task.max_dim == 1);
            if last_birth.is_none() && (task.max_dim == 0 || !collapse.reduction.has_live(1)) {
                break;
            }
            collapse.last_birth = Some(last_birth.unwrap_or_default());
        }
        most = most.saturating_sub(band.len());
        if most == 0 && bands.rest().is_some() {
            return Ok(None);
        }
    }
    // Those that the sweep has passed merge nothing a second time.
    for edge in late.into_iter().flatten() {
        collapse.reduction.forest.merge(edge);
    }
    inspect(&collapse.reduction, &collapse.gradient())?;
    Ok(Some(collapse.reduction))
}
