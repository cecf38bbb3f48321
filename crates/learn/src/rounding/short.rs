//! Whether short bars are real, and the note on those that are left out.

use persiwave_core::{Bar, Diagram, Monitor};
use rayon::prelude::*;

use super::{DOUBLE, Rounding, WINDOW};
use crate::Caveat;

/// All but one in this many real short bars are made a whole window long.
const SPARED: usize = 10;

/// It is worth a note if one finite bar in this many is left out.
const MATERIAL: usize = 20;

/// Notes the bars that are left out, if they are many.
pub(crate) fn report(
    diagrams: &[&Diagram],
    dim: usize,
    is_left_out: impl Fn(Bar) -> bool,
    monitor: &Monitor,
) {
    let (mut bars, mut among, mut longest) = (0, 0, 0.0_f64);
    for bar in diagrams.iter().flat_map(|diagram| finite(diagram, dim)) {
        among += 1;
        if is_left_out(bar) {
            (bars, longest) = (bars + 1, longest.max(bar.persistence()));
        }
    }
    if bars > 0 && MATERIAL * bars >= among {
        monitor.note(&Caveat::ShortBars { dim, bars, among, longest });
    }
}

fn finite(diagram: &Diagram, dim: usize) -> impl Iterator<Item = Bar> {
    diagram.bars(dim).iter().copied().filter(|bar| bar.is_finite())
}

/// Whether half of the finite bars of a dimension are within a window of the diagonal.
pub(crate) fn prevail(diagrams: &[&Diagram], dim: usize, rounding: &Rounding) -> bool {
    let vote = |bar| if rounding.height(bar) < WINDOW { 1 } else { -1 };
    diagrams.par_iter().map(|diagram| finite(diagram, dim).map(vote).sum::<i64>()).sum::<i64>() >= 0
}

/// The rounding, made fine enough to keep the short bars of a dimension unless most lie at ties.
/// Rounding makes a bar only by breaking a tie, so short bars strewn anywhere else are real.
pub(crate) fn spare(diagrams: &[&Diagram], dim: usize, rounding: Rounding) -> Rounding {
    let judge = |diagram: &&Diagram| {
        let short = finite(diagram, dim).filter(|&bar| rounding.height(bar) < WINDOW);
        let short: Vec<Bar> = short.collect();
        let mut ends = Vec::new();
        if !short.is_empty() {
            ends.extend(diagram.iter().flat_map(|(_, bar)| [bar.birth, bar.death]));
            ends.sort_unstable_by(f64::total_cmp);
        }
        let real = move |bar| (!is_at_tie(bar, &ends, &rounding)).then(|| rounding.height(bar));
        short.into_iter().map(real)
    };
    let short: Vec<Option<f64>> = diagrams.par_iter().flat_map_iter(judge).collect();
    let mut heights: Vec<f64> = short.iter().flatten().copied().collect();
    if 2 * heights.len() <= short.len() {
        return rounding;
    }
    let rank = heights.len() / SPARED;
    let factor = *heights.select_nth_unstable_by(rank, f64::total_cmp).1 / WINDOW;
    Rounding {
        absolute: factor * rounding.absolute,
        relative: (factor * rounding.relative).max(DOUBLE),
        ..rounding
    }
}

/// Whether other ends of its diagram gather at a bar, or its own are equal to 64 bits.
fn is_at_tie(bar: Bar, ends: &[f64], rounding: &Rounding) -> bool {
    let within = |tolerances: f64| {
        let reach = tolerances * rounding.shortest(bar);
        let below = ends.partition_point(|&end| end < bar.birth - reach);
        ends.partition_point(|&end| end <= bar.death + reach) - below - 2
    };
    bar.persistence() <= DOUBLE * bar.death.abs() || 2 * within(1.0) > within(WINDOW)
}
