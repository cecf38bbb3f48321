//! A cochain's support, indexed by vertex, so that the offers to an edge (see `cocycle.rs`) can be
//! summed quickly. The *star* of a point is the list of the support's edges at that point.

use persiwave_core::support::Field;

use crate::edge::Edge;

const NONE: u32 = u32::MAX;

/// The stars of all points. Clearing them takes time in proportion to the support, not the cloud.
pub(super) struct Stars {
    /// For each point, its index in `stars`, or `NONE`.
    places: Vec<u32>,
    /// A point and the edges at it, each as its other end and the value on the way there. The
    /// first `used` are in use.
    stars: Vec<(u32, Vec<(u32, u32)>)>,
    used: usize,
    /// Scratch space for `with_paths`, with an entry for each point. It is all zero between calls.
    paths: Vec<u32>,
}

impl Stars {
    pub(super) fn new(points: usize) -> Self {
        Self { places: vec![NONE; points], stars: Vec::new(), used: 0, paths: vec![0; points] }
    }

    pub(super) fn clear(&mut self) {
        for (point, edges) in &mut self.stars[..std::mem::take(&mut self.used)] {
            self.places[*point as usize] = NONE;
            edges.clear();
        }
    }

    /// Records `value` on the directed edge from `from` to `to`, in the star of `from` alone.
    /// Returns whether `from` is new to the support.
    #[inline]
    pub(super) fn add(&mut self, from: u32, to: u32, value: u32) -> bool {
        let place = &mut self.places[from as usize];
        let is_new = *place == NONE;
        if is_new {
            if self.used == self.stars.len() {
                self.stars.push((from, Vec::new()));
            }
            (*place, self.stars[self.used].0) = (self.used as u32, from);
            self.used += 1;
        }
        self.stars[*place as usize].1.push((to, value));
        is_new
    }

    #[inline]
    pub(super) fn at(&self, point: u32) -> &[(u32, u32)] {
        self.stars.get(self.places[point as usize] as usize).map_or(&[], |star| &star.1)
    }

    /// Calls `look` with a slice whose entry w is the value of the path from `edge.a` through w to
    /// `edge.b`, plus any `extra` value for w. Entry `edge.b` is the value of the edge itself.
    #[inline]
    pub(super) fn with_paths<T>(
        &mut self,
        edge: Edge,
        extra: &[(u32, u32)],
        field: Field,
        look: impl FnOnce(&[u32]) -> T,
    ) -> T {
        let mut paths = std::mem::take(&mut self.paths);
        let parts = [(self.at(edge.a), 0), (extra, 0), (self.at(edge.b), 1)];
        for (terms, way) in parts {
            for &(w, value) in terms {
                paths[w as usize] = field.add(paths[w as usize], field.signed(value, way));
            }
        }
        let seen = look(&paths);
        parts.iter().flat_map(|part| part.0).for_each(|&(w, _)| paths[w as usize] = 0);
        self.paths = paths;
        seen
    }
}
