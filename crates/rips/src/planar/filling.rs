//! Finds the key at which each face is filled, that is, at which its boundary bounds in the
//! complex.
//!
//! It is the key of the longest edge in the face's min-max triangulation, the one whose longest
//! edge is shortest. Any abstract triangulation of the boundary fills the face too, so the minimum
//! can be taken over those. That needs no geometric tests, so ties cause no trouble.

use persiwave_core::support::{larger, smaller};
use persiwave_spatial::support::Metric;
use rayon::prelude::*;

use super::faces::{Face, Faces};
use super::mesh::Mesh;
use crate::Error;
use crate::bits::{keep_blocks_whole, vectorized};
use crate::reduction::{Gradient, Reduction};
use crate::space::{Coordinates, Edges, Keys};
use crate::sweep;
use crate::task::Task;
use crate::trace::Path;

/// A face is filled at no less than 3/4 of the key of the longest Delaunay edge inside it. This
/// share is a little lower, to be safe from rounding.
const CHORD_SHARE: f64 = 0.74;
/// A face with more sides than this takes long enough that the monitor is checked first.
const QUICK_SIDES: usize = 32;
const LANES: usize = 8;
/// The number of faces in one parallel task.
const STRIDE: usize = 1024;

/// Each face's key, which is infinite if it is not filled within the limit. `None` if some face
/// would cost more than another method takes for the whole cloud.
pub(super) fn keys(
    faces: &Faces,
    mesh: &Mesh,
    points: &Coordinates,
    task: Task<'_>,
) -> Result<Option<Vec<f64>>, Error> {
    let is_too_wide = |face: &Face| {
        reach(face, task).is_some()
            && faces.walk(face).len().pow(2) / points.len() > task.sizes.planar.widest_face
    };
    if faces.all.iter().any(is_too_wide) {
        return Ok(None);
    }
    let mut keys = vec![f64::INFINITY; faces.all.len()];
    keys.par_chunks_mut(STRIDE).zip(faces.all.par_chunks(STRIDE)).try_for_each(
        |(keys, some)| {
            let mut filler = Filler { mesh, points, task, corners: Vec::new(), table: Vec::new() };
            for (key, face) in keys.iter_mut().zip(some) {
                if let Some(reach) = reach(face, task) {
                    *key = filler.key(faces.walk(face), reach)?;
                }
            }
            Ok::<(), Error>(())
        },
    )?;
    Ok(Some(keys))
}

/// A lower bound on the key at which the face is filled. `None` if the face is unbounded, or is
/// known to stay open up to the limit.
fn reach(face: &Face, task: Task<'_>) -> Option<f64> {
    let reach = face.longest_side.max(CHORD_SHARE * face.longest_chord);
    (face.is_bounded && reach <= task.limit).then_some(reach)
}

struct Filler<'a> {
    mesh: &'a Mesh,
    points: &'a Coordinates,
    task: Task<'a>,
    corners: Vec<[f64; 2]>,
    table: Vec<[f64; LANES]>,
}

impl Filler<'_> {
    fn key(&mut self, walk: &[u32], reach: f64) -> Result<f64, Error> {
        if walk.len() > self.task.sizes.planar.longest_table {
            self.task.trace.record(Path::FaceBySweep);
            return self.by_sweep(walk, reach);
        }
        self.task.trace.record(Path::FaceByTable);
        if walk.len() > QUICK_SIDES {
            self.task.monitor.check()?;
        }
        self.corners.clear();
        self.corners.extend(walk.iter().map(|&v| self.mesh.at(v)));
        let key = min_max(&self.corners, &mut self.table);
        debug_assert!(key >= reach, "a face beyond the limit is never filled");
        Ok(if key <= self.task.limit { key } else { f64::INFINITY })
    }

    /// Fills a face with too many sides for the table, by running the sweep on its boundary points.
    fn by_sweep(&mut self, walk: &[u32], reach: f64) -> Result<f64, Error> {
        let mut members = walk.to_vec();
        members.sort_unstable();
        members.dedup();
        let walk: Vec<u32> =
            walk.iter().map(|v| members.partition_point(|member| member < v) as u32).collect();
        let (points, task) = (
            self.mesh.select(self.points, &members),
            Task { reach, needs_cycles: true, ..self.task },
        );
        let mut key = f64::INFINITY;
        let mut fill = |reduction: &Reduction, gradient: &dyn Gradient| {
            key = reduction.filling_key(&walk, gradient)?;
            Ok(())
        };
        sweep::reduce(Edges::All(Keys::Points(&points)), task, &mut fill)?;
        Ok(key)
    }
}

vectorized!(
    /// The largest key in the min-max triangulation of a polygon, by dynamic programming.
    ///
    /// Entry (i, j) of the table is the answer for corners i to j, closed by the edge ij. Entries
    /// with j ≤ i are infinite as far as they are read, so that whole blocks can be combined.
    fn min_max(corners: &[[f64; 2]], table: &mut Vec<[f64; LANES]>) -> f64 {
        let (count, width) = (corners.len(), corners.len().div_ceil(LANES));
        table.clear();
        table.resize(count * width, [f64::INFINITY; LANES]);
        for i in (0..count - 1).rev() {
            let (row, later) = table[i * width..].split_at_mut(width);
            row.as_flattened_mut()[i + 1] = 0.0;
            for (middle, after) in (i + 1..count).zip(later.chunks_exact(width)) {
                let entry = &mut row.as_flattened_mut()[middle];
                *entry = larger(*entry, Metric::Euclidean.key(&corners[i], &corners[middle]));
                let before = *entry;
                for (best, &after) in row.iter_mut().zip(after).skip(middle / LANES) {
                    let old = *best;
                    *best =
                        std::array::from_fn(|lane| smaller(old[lane], larger(before, after[lane])));
                    keep_blocks_whole();
                }
            }
        }
        table.as_flattened()[count - 1]
    }
);
