//! The picture of an estimate: where to look, and how.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use persiwave_core::Grid;
use persiwave_wavelet::Estimate;

use crate::chart::{Axis, Canvas, Color, Panel, Shading, Stroke, densities};
use crate::diagram::homology;
use crate::heat::density;
use crate::{Error, Figure};

const CELLS: usize = 256;
/// The mass that each edge of the picture may cut off, as a share of a single bar's.
const CUT: f64 = 0.05;
/// The mass that the faintest cells, which are left blank, may hold together, in the same unit.
const FAINT: f64 = 0.1;

impl Figure {
    /// The density of an estimate, as its exact mean over each cell of a grid that covers it.
    /// The faintest cells, which together hold at most a tenth of one bar, are left blank.
    ///
    /// If nearly all bars are born together, as in H0, it is drawn as a curve over the deaths.
    pub fn estimate(estimate: &Estimate) -> Result<Self, Error> {
        let name = homology(estimate.dim());
        let canvas = match estimate.extent() {
            None => density(&Grid::square(0.0..1.0, 1)?, &[0.0], "")?,
            Some((births, deaths)) => {
                let survey = Grid::new(births.clone(), deaths, CELLS, CELLS)?;
                let masses = estimate.masses(&survey);
                let one_bar = 1.0 / estimate.diagrams() as f64;
                let [early, late] = trimmed(&survey, &masses, CUT * one_bar);
                let (start, end) = (early.start.min(late.start), early.end.max(late.end));
                let [bulk, _] = trimmed(&survey, &masses, 0.05 * estimate.mass().abs());
                if estimate.dim() == 0 && bulk.end - bulk.start < 0.1 * (end - start) {
                    let deaths = bulk.start.midpoint(bulk.end).min(late.start)..late.end;
                    profile(estimate, &column(estimate, births, padded(deaths))?, &name)
                } else {
                    let grid = Grid::square(padded(start..end), CELLS)?;
                    let mut values = densities(estimate, &grid);
                    let (width, height) = grid.step();
                    blank_faintest(&mut values, FAINT * one_bar / width / height);
                    density(&grid, &values, format!("{name} bars per unit area"))?
                }
            }
        };
        let (n, preset, tau) = (estimate.diagrams(), estimate.preset(), estimate.tau());
        let tau = (tau * 100.0).round() / 100.0;
        let settings = format!("$N$ = {n}, preset {preset}, $τ$ = {tau}");
        Ok(canvas.note(settings).figure())
    }
}

/// The births and the deaths that remain when at most `tail` of the mass is cut from each end.
fn trimmed(grid: &Grid, masses: &[f64], tail: f64) -> [Range<f64>; 2] {
    let (mut by_column, mut by_row) = (vec![0.0; grid.columns()], vec![0.0; grid.rows()]);
    for (cell, mass) in masses.iter().enumerate() {
        by_column[cell % grid.columns()] += mass.abs();
        by_row[cell / grid.columns()] += mass.abs();
    }
    [(by_column, grid.births()), (by_row, grid.deaths())].map(|(sums, range)| {
        let light = |sums: &mut dyn Iterator<Item = &f64>| {
            let mut total = 0.0;
            let cut = sums.take_while(|&sum| {
                total += sum;
                total <= tail
            });
            cut.count() as f64 * (range.end - range.start) / CELLS as f64
        };
        let start = range.start + light(&mut sums.iter());
        let end = range.end - light(&mut sums.iter().rev());
        if start < end { start..end } else { range }
    })
}

/// Zeroes the least positive values while their sum is within a budget; equal ones go or stay
/// together. A logarithmic scale would make a feature of them.
fn blank_faintest(values: &mut [f64], budget: f64) {
    let mut positive: Vec<f64> = values.iter().copied().filter(|&value| value > 0.0).collect();
    positive.sort_unstable_by(f64::total_cmp);
    let mut sum = 0.0;
    let least = positive.into_iter().find(|value| {
        sum += value;
        sum > budget
    });
    // Cells of one flat tile differ by rounding.
    let faint = 0.0..least.unwrap_or(0.0) * (1.0 - 1e-6);
    values.iter_mut().filter(|value| faint.contains(value)).for_each(|value| *value = 0.0);
}

/// A grid of one column whose rows hold whole cells of the estimate. Those stand corner to corner
/// on the line b = 0, so rows that cut them would show a ripple.
fn column(estimate: &Estimate, births: Range<f64>, deaths: Range<f64>) -> Result<Grid, Error> {
    let cell = SQRT_2 * estimate.radius() / f64::from(estimate.finest_level()).exp2();
    let step = ((deaths.end - deaths.start) / CELLS as f64 / cell).ceil() * cell;
    let (first, last) = ((deaths.start / step).floor(), (deaths.end / step).ceil());
    Ok(Grid::new(births, first * step..last * step, 1, (last - first) as usize)?)
}

/// Adds margins, but starts at 0 if that is near: smoothing spills a little mass below it.
fn padded(range: Range<f64>) -> Range<f64> {
    let length = range.end - range.start;
    let start = if (-0.02 * length..length).contains(&range.start) {
        0.0
    } else {
        range.start - 0.03 * length
    };
    start..range.end + 0.03 * length
}

/// The density of the deaths alone, from a grid of one column.
fn profile(estimate: &Estimate, grid: &Grid, name: &str) -> Canvas {
    let (masses, step) = (estimate.masses(grid), grid.step().1);
    let scale = Shading::density(masses.iter().map(|mass| mass / step)).scale;
    let y = scale.extended(0.05).label(format!("{name} bars per unit of death"));
    let x = Axis::linear(grid.deaths()).label("Death");
    let mut panel = Panel::new(x, y, [280.0, 170.0]).ruled();
    let floor = panel.floor();
    let stairs = masses.iter().enumerate().flat_map(|(cell, mass)| {
        let (death, height) = (grid.corner(cell).1, (mass / step).max(floor));
        [[death, height], [death + step, height]]
    });
    let ends = [[grid.deaths().end, floor], [grid.deaths().start, floor]];
    panel.polygon(stairs.clone().chain(ends), Color::series(0).opacity(0.25));
    panel.line(stairs, Stroke::new(Color::series(0), 0.8));
    panel.framed()
}

#[cfg(test)]
mod tests {
    use persiwave_core::Diagram;
    use persiwave_wavelet::Estimator;

    use super::*;

    #[test]
    fn only_a_negligible_mass_is_left_blank() {
        let mut values = [5.0, 0.02, -0.01, 0.04, 0.04, 0.04, 0.01];
        blank_faintest(&mut values, 0.1);
        assert_eq!(values, [5.0, 0.0, -0.01, 0.04, 0.04, 0.04, 0.0]);
    }

    #[test]
    fn evenly_spread_deaths_are_drawn_without_a_ripple() {
        let bars = (0..4096).map(|i| (0, 0.0, (f64::from(i) + 0.5) / 1024.0));
        let estimator = Estimator::histogram(11).dim(0).radius(32_f64.sqrt());
        let estimate = estimator.fit(&[Diagram::from_bars(bars).unwrap()]).unwrap();
        let grid = column(&estimate, -1.0..1.0, 0.3..2.0).unwrap();
        let even = 1024.0 * grid.step().1;
        assert!(estimate.masses(&grid).iter().all(|mass| (mass / even - 1.0).abs() < 1e-6));
    }
}
