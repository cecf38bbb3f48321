//! Draws a wavelet estimate of an expected diagram. Most of the work is to choose the range to
//! show, the colour scale, and which faint cells to leave blank.

use std::f64::consts::SQRT_2;
use std::ops::Range;

use persiwave_core::{Bar, Grid};
use persiwave_wavelet::{Estimate, Preset, Wavelet};

use crate::chart::{Axis, Canvas, Color, Panel, Shading, Stroke, densities};
use crate::diagram::homology;
use crate::heat::{coarsened, density, shaded};
use crate::scale::far_bars;
use crate::{Error, Figure};

const CELLS: usize = 256;
/// The mass that each edge of the picture may cut off, as a share of a single bar's.
const CUT: f64 = 0.05;
/// The total mass of the faintest cells, which are left blank, as a share of a single bar's.
const FAINT: f64 = 0.1;
/// Under a smooth wavelet, colours are logarithmic if the values drawn span more than this factor.
const PEAKED: f64 = 30.0;
/// That logarithmic scale reaches down at most to this share of the largest value.
const DEEPEST: f64 = 1e-6;
/// The share of the mass at each end of the births that is ignored in the test of `TOGETHER`.
const STRAY_BIRTHS: f64 = 0.05;
/// Bars count as born together if their births span less than this share of the picture.
const TOGETHER: f64 = 0.1;
/// A *speck* is a square on the diagonal, this many cells wide, that holds half of the mass. It is
/// drawn again, enlarged.
const SPECK: usize = 4;
/// The margin at each end of an axis, and how far smoothing may spill below the centre of the
/// estimate's square, as shares of the axis's length.
const MARGIN: f64 = 0.03;
const SPILL: f64 = 0.02;

impl Figure {
    /// The density of an estimate, as its exact mean over each cell of a grid that covers it.
    /// The faintest cells, which together hold at most a tenth of one bar, are left blank. Under
    /// a smooth wavelet they may hold twice as much as its negative part.
    ///
    /// If nearly all bars of H0 are born together, the density is drawn as a curve over the deaths.
    /// If half of the mass lies in a tiny region, a second panel enlarges it. Bars far from the
    /// rest lie outside the picture, and a remark says so.
    pub fn estimate(estimate: &Estimate) -> Result<Self, Error> {
        let mut canvas = match estimate.bulk_extent() {
            None => density(&Grid::square(0.0..1.0, 1)?, &[0.0], "")?,
            Some((births, deaths)) => {
                let whole = view(estimate, births.clone(), deaths.clone())?;
                match speck(estimate, births.start..deaths.end)? {
                    Some(near) => {
                        let detail = view(estimate, near.clone(), near)?.heading("Detail");
                        whole.heading("Whole").beside(detail)
                    }
                    None => whole,
                }
            }
        };
        let far = estimate.far();
        if estimate.far_points() > 0 {
            let bars = far.atoms().iter().map(|atom| Bar { birth: atom.birth, death: atom.death });
            let bars = far_bars(estimate.far_points() as usize, bars, estimate.centre());
            canvas = canvas.note(format!("Outside the picture: {bars}"));
        }
        let (n, preset, tau) = (estimate.diagrams(), estimate.preset(), estimate.tau());
        let tau = (tau * 100.0).round() / 100.0;
        let named =
            estimate.wavelet().filter(|&one| one != Wavelet::HAAR || preset == Preset::Auto);
        let wavelet = named.map_or(String::new(), |wavelet| format!(", wavelet {wavelet}"));
        let settings = format!("$N$ = {n}, preset {preset}{wavelet}, $τ$ = {tau}");
        Ok(canvas.note(settings).figure())
    }
}

/// The mass in a rectangle, as a heat map or a curve.
fn view(estimate: &Estimate, births: Range<f64>, deaths: Range<f64>) -> Result<Canvas, Error> {
    let name = homology(estimate.dim());
    let survey = Grid::new(births.clone(), deaths, CELLS, CELLS)?;
    let masses = estimate.masses(&survey);
    let one_bar = 1.0 / estimate.diagrams() as f64;
    let [early, late] = trimmed(&survey, &masses, CUT * one_bar.max(ringing(estimate, &masses)));
    let (start, end) = (early.start.min(late.start), early.end.max(late.end));
    let [most, _] = trimmed(&survey, &masses, STRAY_BIRTHS * masses.iter().sum::<f64>().abs());
    if estimate.dim() == 0 && most.end - most.start < TOGETHER * (end - start) {
        let deaths = most.start.midpoint(most.end).min(late.start)..late.end;
        let deaths = padded(deaths, estimate.centre());
        return Ok(profile(estimate, &column(estimate, births, deaths)?, &name));
    }
    let grid = Grid::square(padded(start..end, estimate.centre()), CELLS)?;
    let mut values = densities(estimate, &grid);
    let (width, height) = grid.step();
    let (label, ringing) = (format!("{name} bars per unit area"), ringing(estimate, &values));
    if ringing == 0.0 {
        blank_faintest(&mut values, FAINT * one_bar / width / height);
        return density(&grid, &values, label);
    }
    let (grid, mut values) = coarsened(&grid, &values)?;
    let shading = blank_ringing(&mut values, ringing);
    Ok(shaded(&grid, &values, &shading, label))
}

/// Zeroes the faintest values of either sign, and returns the colours for the rest. With its tails
/// gone a density fails the usual test for a peak, so the range of the remaining values decides
/// whether the scale is logarithmic.
fn blank_ringing(values: &mut [f64], ringing: f64) -> Shading {
    let mut sizes = Vec::from_iter(values.iter().map(|value| value.abs()));
    // The ripples have as much mass above zero as below.
    blank_faintest(&mut sizes, 2.0 * ringing);
    values.iter_mut().zip(sizes).for_each(|(value, size)| *value = size.copysign(*value));
    let positive = || values.iter().copied().filter(|&value| value > 0.0);
    let (least, most) = (positive().fold(f64::MAX, f64::min), positive().fold(0.0, f64::max));
    let mut shading = Shading::density(positive());
    if most / PEAKED > least {
        shading.scale = Axis::log(least.max(most * DEEPEST)..most);
    }
    shading
}

/// The *ringing* of a smooth wavelet's estimate: the total magnitude of its negative values, or 0
/// for any other estimate. The ripples reach far around the bulk, so that much mass is an artefact.
fn ringing(estimate: &Estimate, values: &[f64]) -> f64 {
    let is_smooth = estimate.wavelet().is_some_and(|wavelet| wavelet != Wavelet::HAAR);
    values.iter().filter(|&&value| is_smooth && value < 0.0).map(|value| value.abs()).sum()
}

/// The surroundings of a speck on the diagonal that holds half of the mass in a square, if there
/// is one, and the estimate has cells fine enough to show more of it.
fn speck(estimate: &Estimate, square: Range<f64>) -> Result<Option<Range<f64>>, Error> {
    let grid = Grid::square(square, CELLS)?;
    let masses = estimate.masses(&grid);
    let inside = |first: usize| {
        let rows = masses.chunks(CELLS).skip(first).take(SPECK);
        rows.flat_map(|row| &row[first..first + SPECK]).sum::<f64>()
    };
    let specks = (0..=CELLS - SPECK).map(|first| (inside(first), first));
    let fullest = specks.max_by(|a, b| a.0.total_cmp(&b.0));
    let half = masses.iter().sum::<f64>() / 2.0;
    let side = SPECK as f64 * grid.step().0;
    let found = fullest
        .filter(|&(mass, _)| mass >= half && half > 0.0 && finest_cell(estimate) < grid.step().0);
    Ok(found.map(|(_, first)| {
        let start = grid.corner(first).0;
        start - side..start + 2.0 * side
    }))
}

/// The width of the smallest cells, from corner to corner.
fn finest_cell(estimate: &Estimate) -> f64 {
    SQRT_2 * estimate.radius() / f64::from(estimate.finest_level()).exp2()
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

/// Zeroes the smallest positive values while their sum is within `budget`, since a logarithmic
/// scale would make them look like a feature. Equal values go or stay together.
fn blank_faintest(values: &mut [f64], budget: f64) {
    let mut positive: Vec<f64> = values.iter().copied().filter(|&value| value > 0.0).collect();
    positive.sort_unstable_by(f64::total_cmp);
    let mut sum = 0.0;
    let least = positive.into_iter().find(|value| {
        sum += value;
        sum > budget
    });
    // Cells inside one constant piece of the estimate differ by rounding, and count as equal.
    let faint = 0.0..least.unwrap_or(0.0) * (1.0 - 1e-6);
    values.iter_mut().filter(|value| faint.contains(value)).for_each(|value| *value = 0.0);
}

/// A grid of one column whose rows hold whole cells of the estimate. Those cells are rotated
/// squares that stand corner to corner on the line b = 0, so rows that cut them would show a
/// ripple.
fn column(estimate: &Estimate, births: Range<f64>, deaths: Range<f64>) -> Result<Grid, Error> {
    let (cell, centre) = (finest_cell(estimate), estimate.centre());
    let step = ((deaths.end - deaths.start) / CELLS as f64 / cell).ceil() * cell;
    let (first, last) =
        (((deaths.start - centre) / step).floor(), ((deaths.end - centre) / step).ceil());
    Ok(Grid::new(births, centre + first * step..centre + last * step, 1, (last - first) as usize)?)
}

/// Adds margins to a range. If the centre of the estimate's square is near its start, the range
/// starts there instead, as smoothing spills a little mass below the centre.
fn padded(range: Range<f64>, centre: f64) -> Range<f64> {
    let length = range.end - range.start;
    let is_near = (-SPILL * length..length).contains(&(range.start - centre));
    let start = if is_near { centre } else { range.start - MARGIN * length };
    start..range.end + MARGIN * length
}

/// The density of the deaths alone, from a grid of one column.
fn profile(estimate: &Estimate, grid: &Grid, name: &str) -> Canvas {
    let (masses, step) = (estimate.masses(grid), grid.step().1);
    let scale = Shading::density(masses.iter().map(|mass| mass / step)).scale;
    let y = scale.extended(0.05).label(format!("{name} bars per unit of death"));
    let x = Axis::linear(grid.deaths()).relative().label("Death");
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
    fn a_ridge_above_the_ringing_gets_logarithmic_colours() {
        let mut values = [80.0, 1.0, 1.0, 1.0, 2.0, 0.01, -0.02];
        let shading = blank_ringing(&mut values, 0.02);
        assert_eq!(values[4..], [2.0, 0.0, 0.0]);
        assert!((shading.scale.share(80_f64.sqrt()) - 0.5).abs() < 0.05);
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
