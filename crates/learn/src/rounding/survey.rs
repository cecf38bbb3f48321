//! Measures what one diagram reveals about the precision of its values. An *end* is a birth or a
//! death, and the *size* of a bar is the larger absolute value of its ends.

use std::ops::Range;

use persiwave_core::support::lattice_steps;
use persiwave_core::{Bar, Diagram};

use super::{DOUBLE, HUGE, Lattice};

/// Bars whose size is this fraction of that of the large bars are the residue that 64-bit
/// arithmetic leaves of repeated points. They may be the majority, and are ignored. Still smaller
/// bars are kept: they are real ones beside huge outliers.
const RESIDUE: Range<f64> = 1e-20..1e-12;

/// This many of the largest bars may be outliers, and are skipped in finding the size of the large
/// bars.
const OUTLIERS: usize = 2;

/// The range omits one in `TRIMMED` ends on each side, if there are at least `SEVERAL_ENDS`.
const TRIMMED: usize = 20;
const SEVERAL_ENDS: usize = 6;

/// A *smeared tie* is a cluster of ends that were equal before rounding. It has at least `TIE_ENDS`
/// ends, is no wider than `TIE_WIDTH` times its value, and is `TIE_ISOLATION` widths from any other
/// end. Such ties count only if they hold one in `TIED` of all ends.
const TIE_ENDS: usize = 4;
const TIE_WIDTH: f64 = 8e-4;
const TIE_ISOLATION: f64 = 20.0;
const TIED: usize = 4;

/// A lattice is accepted only with this many distinct ends, and this many gaps of a single step.
/// With fewer it could be chance.
const LATTICE_ENDS: usize = 12;
const LATTICE_NEIGHBOURS: usize = 3;

/// A step must exceed `FINEST_STEP` times the range, as that of 16-bit grey levels does. A gap
/// between ends may miss a multiple of the step by `OFF_LATTICE` steps.
const FINEST_STEP: f64 = 1.2e-5;
const OFF_LATTICE: f64 = 1e-3;

pub(super) struct Survey {
    /// The median size of the bars.
    pub(super) size: f64,
    /// The length of the interval that holds nearly all ends. It does not change if a constant is
    /// added to them.
    pub(super) range: f64,
    /// The median width of the smeared ties, or 0. Rounding the coordinates of a cloud far from the
    /// origin spreads its equal distances much more than rounding the distances would.
    pub(super) smear: f64,
    /// The lattice on which all the ends lie, if there is one.
    pub(super) lattice: Option<Lattice>,
}

impl Survey {
    /// Surveys a diagram. Returns `None` if every end is 0, infinite, or a sentinel above
    /// `ceiling`.
    pub(super) fn new(diagram: &Diagram, ceiling: f64) -> Option<Self> {
        let ceiling = ceiling.min(f64::MAX);
        let counts = |end: &f64| end.abs() <= ceiling;
        let magnitude = |end: f64| if counts(&end) { end.abs() } else { 0.0 };
        let size = |bar: &Bar| magnitude(bar.birth).max(magnitude(bar.death)).min(HUGE);
        let mut bars: Vec<Bar> = Vec::with_capacity(diagram.len());
        (0..=diagram.max_dim()?).for_each(|dim| bars.extend(diagram.bars(dim)));
        // Bars mostly come in order, so births and deaths form runs that a stable sort only merges.
        let mut sizes: Vec<f64> = bars.iter().map(size).filter(|&size| size > 0.0).collect();
        sizes.sort_by(f64::total_cmp);
        let large = sizes[sizes.len().checked_sub(1)?.saturating_sub(OUTLIERS)];
        let is_real = |size: f64| !RESIDUE.contains(&(size / large));
        if sizes[0] / large < RESIDUE.end {
            sizes.retain(|&size| is_real(size));
            bars.retain(|bar| is_real(size(bar)));
        }

        let mut ends = Vec::with_capacity(2 * bars.len());
        let values = bars.iter().map(|bar| bar.birth).chain(bars.iter().map(|bar| bar.death));
        ends.extend(values.filter(counts).map(|end| end.clamp(-HUGE, HUGE)));
        ends.sort_by(f64::total_cmp);
        let span = |trim: usize| ends[ends.len() - 1 - trim] - ends[trim];
        let trim = if ends.len() < SEVERAL_ENDS { 0 } else { ends.len().div_ceil(TRIMMED) };
        let range = if span(trim) > 0.0 { span(trim) } else { span(0) };
        Some(Self {
            size: sizes[(sizes.len() - 1) / 2],
            range,
            smear: smear(&ends, range),
            lattice: lattice(&ends, range),
        })
    }

    /// The lattice's step, or 0.
    pub(super) fn step(&self) -> f64 {
        self.lattice.map_or(0.0, |lattice| lattice.step)
    }
}

/// Computes [`Survey::smear`] from the sorted ends.
fn smear(ends: &[f64], range: f64) -> f64 {
    let widest = |value: f64| TIE_WIDTH * value.abs().min(range);
    let (mut widths, mut start) = (Vec::new(), 0_usize);
    for run in ends.chunk_by(|&a, &b| b - a <= widest(a)) {
        let (first, last) = (run[0], run[run.len() - 1]);
        let (width, end) = (last - first, start + run.len());
        let is_far = |other: &f64| (other - first).abs() >= TIE_ISOLATION * width;
        if run.len() >= TIE_ENDS
            && width > DOUBLE * first.abs()
            && width <= widest(first)
            && ends[..start].last().into_iter().chain(ends.get(end)).all(is_far)
        {
            widths.extend(run.iter().map(|_| width));
        }
        start = end;
    }
    widths.sort_unstable_by(f64::total_cmp);
    if TIED * widths.len() >= ends.len() { widths[widths.len() / 2] } else { 0.0 }
}

/// The lattice of the sorted ends, if every gap between them is a multiple of the least one.
fn lattice(ends: &[f64], range: f64) -> Option<Lattice> {
    let (first, last) = (ends[0], ends[ends.len() - 1]);
    let origin = if -first > last { first } else { last };
    let gaps = ends.windows(2).map(|pair| pair[1] - pair[0]);
    let gaps = gaps.filter(|&gap| gap > DOUBLE * origin.abs());
    let least = gaps.clone().try_fold(f64::INFINITY, |least, gap| {
        (gap > FINEST_STEP * range).then_some(least.min(gap))
    })?;
    let distances = gaps.clone().map(|gap| [gap - OFF_LATTICE * least, gap + OFF_LATTICE * least]);
    lattice_steps([[least; 2]].into_iter().chain(distances), 1)?;
    let steps = gaps.map(|gap| (gap / least).round());
    let is_convincing = steps.clone().count() + 1 >= LATTICE_ENDS
        && steps.clone().filter(|&steps| steps == 1.0).count() >= LATTICE_NEIGHBOURS;
    is_convincing.then(|| Lattice { origin, step: (last - first) / steps.sum::<f64>() })
}
