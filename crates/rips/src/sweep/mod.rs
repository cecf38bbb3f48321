//! The sweep: the general method, for any distances, dimension and field.
//!
//! It adds the edges in filtration order. Nearly all the simplices that an edge brings can be
//! matched in pairs that change no homology, and only the unmatched, *critical* ones are reduced.
//!
//! Start with `matching.rs`, which defines that matching. `bands.rs` fetches the edges,
//! `collapse.rs` builds the matching, `filtration.rs` feeds the reduction, and `late.rs` tells when
//! the sweep can stop early. This file chooses how to store the graph, and runs the main loop.

mod bands;
mod collapse;
mod dense;
mod filtration;
mod graph;
mod late;
mod matching;
mod sorter;
mod sparse;

use std::cell::Cell;

use self::bands::Bands;
use self::dense::{DenseGraph, DenseIndex};
use self::filtration::Filtration;
use self::graph::{Graph, Index};
use self::late::Outlook;
use self::matching::Cone;
use self::sorter::Sorter;
use self::sparse::{SparseGraph, SparseIndex};
use crate::Error;
use crate::edge::Edge;
use crate::reduction::{Inspect, Reduction};
use crate::space::{Edges, KeySample, Keys};
use crate::task::Task;
use crate::trace::Path;

/// The number of edges between two checks of the monitor.
const STRIDE: usize = 4096;
/// The most memory that a thread keeps in its [`Buffers`] between sweeps.
const MOST_BYTES_KEPT: usize = 32 << 20;
/// The shares of the memory budget that a table of keys, and bit rows, may take.
const TABLE_SHARE: f64 = 0.25;
const ROWS_SHARE: f64 = 0.5;
/// A table pays only if more than this share of the pairs is within the threshold.
const TABLE_FROM_DENSITY: f64 = 0.125;

/// Allocations that one sweep leaves for the next on its thread. For a small cloud, touching fresh
/// pages would be a large part of the cost.
#[derive(Default)]
struct Buffers {
    sorter: Sorter,
    band: Vec<Edge>,
    cones: Vec<Cone>,
    rows: DenseGraph,
    table: DenseIndex,
}

thread_local!(static BUFFERS: Cell<Buffers> = Cell::default());

/// Runs the sweep. `inspect` sees the finished reduction while the matching still exists.
pub(crate) fn reduce(
    edges: Edges<'_>,
    task: Task<'_>,
    inspect: Inspect<'_>,
) -> Result<Reduction, Error> {
    let mut buffers = BUFFERS.take();
    let outcome = reduce_with(edges, task, inspect, &mut buffers);
    let Buffers { band, cones, rows, table, .. } = &buffers;
    if 2 * band.capacity() * size_of::<Edge>()
        + cones.capacity() * size_of::<Cone>()
        + rows.bytes()
        + table.bytes()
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
    let (sizes, budget) = (&task.sizes.sweep, task.monitor.max_memory() as f64);
    let points = match edges {
        Edges::Given(graph) => graph.len(),
        Edges::All(keys) => keys.len(),
    };
    if points >= Cone::LIMIT {
        return Err(Error::TooManyPoints { points });
    }
    let table;
    let (expected, bands) = match edges {
        Edges::Given(graph) => (graph.edges().len() as f64, Bands::given(graph, task)),
        Edges::All(mut keys) => {
            let sample = KeySample::new(keys);
            let within_limit = sample.edges_within(task.limit);
            let mut expected = within_limit;
            if task.max_dim <= 1 {
                let usual = sizes.expected_degree * points as f64;
                expected = expected.min(sample.edges_within(task.reach).max(usual));
            }
            let graph = SparseGraph::bytes_for(points, expected).min(DenseGraph::bytes_for(points));
            task.require_memory(points, graph + expected * size_of::<Cone>() as f64)?;
            if keys.points().is_some_and(|points| points.dim > sizes.tabulate_above)
                && within_limit > TABLE_FROM_DENSITY * keys.pairs()
                && size_of::<f64>() as f64 * keys.pairs() < TABLE_SHARE * budget
            {
                task.trace.record(Path::Tabulated);
                table = keys.tabulate(task.monitor)?;
                keys = Keys::Matrix(&table);
            }
            (expected, Bands::all(keys, sample, task))
        }
    };
    let rows_pay_from = if DenseGraph::bytes_for(points) >= ROWS_SHARE * budget {
        f64::INFINITY
    } else if points <= sizes.short_rows {
        0.0
    } else {
        sizes.rows_from_density * (points as f64).powi(2)
    };
    let Buffers { sorter, band, cones, rows, table } = buffers;
    let mut sweep = Sweep { points, bands, sorter, band, cones, task, inspect };
    if expected < rows_pay_from {
        task.trace.record(Path::Lists);
        task.require_memory(points, SparseGraph::bytes_for(points, expected))?;
        let (lists, mut index) = (SparseGraph::new(points), SparseIndex::new(points));
        match sweep.run(lists, &mut index, rows_pay_from as usize)? {
            Some((reduction, _)) => return Ok(reduction),
            None => task.trace.record(Path::ListsOutgrown),
        }
        sweep.bands.rewind();
    }
    task.trace.record(Path::Rows);
    rows.reset(points);
    table.reset(points);
    let reduction;
    (reduction, *rows) =
        sweep.run(std::mem::take(rows), table, usize::MAX)?.expect("no limit was set");
    Ok(reduction)
}

struct Sweep<'a, 'b> {
    points: usize,
    bands: Bands<'a>,
    sorter: &'b mut Sorter,
    band: &'b mut Vec<Edge>,
    cones: &'b mut Vec<Cone>,
    task: Task<'a>,
    inspect: Inspect<'b>,
}

impl Sweep<'_, '_> {
    /// Sweeps with one kind of graph. Returns `None` if the sweep is unfinished after a band that
    /// brings it to `most` edges, so that the caller can start again with bit rows.
    fn run<const W: usize, G: Graph<W>>(
        &mut self,
        mut graph: G,
        index: &mut impl Index,
        mut most: usize,
    ) -> Result<Option<(Reduction, G)>, Error> {
        let Self { points, ref mut bands, ref mut band, task, .. } = *self;
        let mut has_band = bands.next(band, graph.bytes() + index.bytes())?;
        graph.prepare(band);
        let mut filtration = Filtration::new(graph, index, self.cones, points, task);
        let mut outlook = Outlook::Unknown;
        'bands: while has_band {
            self.sorter.sort(band, task);
            debug_assert!(band.is_sorted_by(|x, y| x < y));
            task.monitor.begin("Rips persistence", band.len() as u64);
            let (mut done, mut reported) = (0, 0);
            while done < band.len() {
                done += filtration.add_some(&band[done..])?;
                if filtration.is_cone {
                    task.trace.record(Path::StoppedAtCone);
                    break 'bands;
                }
                if let Some(&next) = band.get(done)
                    && outlook.is_over(&filtration.reduction, next, task)?
                {
                    break 'bands;
                }
                if done - reported >= STRIDE || done == band.len() {
                    filtration.heed_budget(size_of_val(&band[..]))?;
                    task.monitor.advance((done - std::mem::replace(&mut reported, done)) as u64)?;
                }
            }
            if let Some((keys, floor)) = bands.rest() {
                outlook.prepare(keys, band, task);
                let next = Edge { key: floor.next_up(), a: 0, b: 0 };
                if outlook.is_over(&filtration.reduction, next, task)? {
                    break;
                }
                most = most.saturating_sub(band.len());
                if most == 0 {
                    return Ok(None);
                }
            }
            has_band = bands.next(band, filtration.bytes())?;
        }
        // If the sweep stopped early, later edges with empty lunes may still merge components.
        // Edges that it has already added change nothing here.
        outlook.edges().iter().for_each(|&edge| _ = filtration.reduction.forest.merge(edge));
        if filtration.reduction.has_rows() {
            task.trace.record(Path::ClassesAsRows);
        }
        (self.inspect)(&filtration.reduction, &filtration.gradient())?;
        Ok(Some(filtration.into_parts()))
    }
}
