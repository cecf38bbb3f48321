//! The thresholded Haar expansion of a sparse histogram.
//!
//! No coefficient is stored. Keeping all the wavelets of a cell moves its points' weight from the
//! cell to its quarters, so a run of kept levels cancels to one tile at each end. An estimate thus
//! has a few tiles for each point, however many levels there are.

use crate::cell::{Cell, MAX_LEVEL, Tile};
use crate::histogram::{Bin, is_canonical, total};
use crate::settings::{Layout, Scheme};

/// The weight of one point. A wavelet moves multiples of a quarter of a point.
pub(crate) const UNIT: i64 = 4;

/// The signs of the three wavelets on the quarters of a cell.
pub(crate) const SIGNS: [[i64; 4]; 3] = [[1, -1, 1, -1], [1, 1, -1, -1], [1, -1, -1, 1]];

const LEVELS: usize = MAX_LEVEL as usize + 1;

/// By level, the largest signed count of points whose coefficient is dropped.
pub(crate) struct Thresholds {
    scaling: [i64; LEVELS],
    wavelet: [i64; LEVELS],
}

impl Thresholds {
    pub(crate) const ZERO: Self = Self { scaling: [0; LEVELS], wavelet: [0; LEVELS] };

    pub(crate) fn new(scheme: &Scheme, tau: f64, radius: f64, diagrams: u64) -> Self {
        let wavelet = std::array::from_fn(|level| {
            scheme.threshold(tau, radius, diagrams, level as u32) as i64
        });
        let scaling = if scheme.threshold_scaling { wavelet } else { [0; LEVELS] };
        Self { scaling, wavelet }
    }
}

/// Passes the tiles of the expansion to `emit`, in order, and returns the number of coefficients
/// kept. The bins are cells of the finest level.
pub(crate) fn expand(
    bins: &[Bin],
    layout: Layout,
    thresholds: &Thresholds,
    emit: impl FnMut(Tile),
) -> u64 {
    debug_assert!(is_canonical(bins, 2 * layout.finest_level));
    let mut least = [i64::MAX; LEVELS];
    for level in (0..layout.finest_level as usize).rev() {
        least[level] = thresholds.wavelet[level].min(least[level + 1]);
    }
    let mut expansion = Expansion { layout, thresholds: thresholds.wavelet, least, kept: 0, emit };
    let mut rest = bins;
    while let Some(first) = rest.first() {
        let Some(root) = layout.root(first.key) else {
            rest = &rest[1..];
            continue;
        };
        let within = |bin: &&Bin| layout.finest(bin.key).ancestor(root.level) == root;
        let inside;
        (inside, rest) = rest.split_at(rest.iter().take_while(within).count());
        let count = total(inside) as i64;
        let keep = count > thresholds.scaling[root.level as usize];
        expansion.kept += u64::from(keep);
        expansion.visit(root, inside, count, if keep { UNIT * count } else { 0 });
    }
    expansion.kept
}

struct Expansion<F> {
    layout: Layout,
    thresholds: [i64; LEVELS],
    /// The least threshold from each level on: a cell with no more points keeps no wavelet.
    least: [i64; LEVELS],
    kept: u64,
    emit: F,
}

impl<F: FnMut(Tile)> Expansion<F> {
    /// `weight` is what the coarser functions have put on exactly this cell.
    #[inline]
    fn visit(&mut self, cell: Cell, bins: &[Bin], count: i64, weight: i64) {
        if count <= self.least[cell.level as usize] || !self.layout.admits(cell) {
            self.put(cell, weight);
        } else if let [bin] = bins {
            self.follow(cell, self.layout.finest(bin.key), count, weight);
        } else {
            self.split(cell, bins, count, weight);
        }
    }

    fn split(&mut self, cell: Cell, bins: &[Bin], count: i64, weight: i64) {
        let shift = 2 * (self.layout.finest_level - cell.level - 1);
        let (mut counts, mut sizes) = ([0; 4], [0; 4]);
        for bin in bins {
            let quarter = (bin.key >> shift & 3) as usize;
            counts[quarter] += bin.count as i64;
            sizes[quarter] += 1;
        }
        let (mut weights, mut whole) = ([0; 4], true);
        for signs in SIGNS {
            let detail: i64 = (0..4).map(|q| signs[q] * counts[q]).sum();
            let keep = detail.abs() > self.thresholds[cell.level as usize];
            self.kept += u64::from(keep);
            whole &= keep || detail == 0;
            for q in 0..4 {
                weights[q] += signs[q] * detail * i64::from(keep);
            }
        }
        debug_assert_eq!(counts.iter().sum::<i64>(), count);
        debug_assert_eq!(weights.iter().sum::<i64>(), 0, "a wavelet has no mass");
        // What the quarters have in common is put on the cell, so that more of their tiles vanish.
        let common =
            if whole && weights != [0; 4] { -count } else { weights.into_iter().fold(0, i64::min) };
        self.put(cell, weight + 4 * common);
        let mut rest = bins;
        for q in 0..4 {
            let inside;
            (inside, rest) = rest.split_at(sizes[q]);
            self.visit(cell.child(q), inside, counts[q], weights[q] - common);
        }
    }

    /// Goes down to a lone occupied cell. On the way, every wavelet has the signed count ±`count`.
    fn follow(&mut self, from: Cell, lone: Cell, count: i64, mut weight: i64) {
        for level in from.level..lone.level {
            let cell = lone.ancestor(level);
            let keep = count > self.thresholds[level as usize] && self.layout.admits(cell);
            let moved = if keep { UNIT * count } else { 0 };
            self.kept += 3 * u64::from(keep);
            self.put(cell, weight - moved);
            weight = moved;
        }
        self.put(lone, weight);
    }

    #[inline]
    fn put(&mut self, cell: Cell, weight: i64) {
        if weight != 0 {
            (self.emit)(Tile { cell, weight });
        }
    }
}
