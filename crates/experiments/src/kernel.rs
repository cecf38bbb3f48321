//! The baseline: a Gaussian kernel estimate, reflected in the diagonal.

use persiwave_core::Grid;

/// The kernel is cut off at this many standard deviations.
const REACH: f64 = 4.0;

/// As [`smooth`], but the mass that crosses the diagonal is reflected back.
pub(crate) fn reflected(masses: &[f64], grid: &Grid, bandwidth: f64) -> Vec<f64> {
    let (mut masses, side) = (smooth(masses, grid, bandwidth), grid.columns());
    for (row, column) in (0..side).flat_map(|row| (0..row).map(move |column| (row, column))) {
        masses[row * side + column] += std::mem::take(&mut masses[column * side + row]);
    }
    masses
}

/// Spreads the masses on a square grid by a Gaussian whose standard deviation is `bandwidth`.
/// Mass that leaves the grid is lost.
fn smooth(masses: &[f64], grid: &Grid, bandwidth: f64) -> Vec<f64> {
    let (side, cells) = (grid.columns(), bandwidth / grid.step().0);
    let reach = (REACH * cells).ceil() as usize;
    let bell = |i: usize| (-0.5 * (i.abs_diff(reach) as f64 / cells).powi(2)).exp();
    let total: f64 = (0..=2 * reach).map(bell).sum();
    let weights: Vec<f64> = (0..=2 * reach).map(|i| bell(i) / total).collect();

    let (mut smoothed, mut padded) = (vec![0.0; masses.len()], vec![0.0; side + 2 * reach]);
    for (j, row) in masses.chunks(side).enumerate() {
        let occupied = |mass: &f64| *mass != 0.0;
        let Some((first, last)) = row.iter().position(occupied).zip(row.iter().rposition(occupied))
        else {
            continue;
        };
        // Each row is spread along itself, and then over its neighbours.
        padded.fill(0.0);
        for (i, &mass) in row.iter().enumerate().filter(|(_, mass)| occupied(mass)) {
            add_multiple(&mut padded[i..], mass, &weights);
        }
        let near =
            |first: usize, last: usize| first.saturating_sub(reach)..side.min(last + reach + 1);
        let columns = near(first, last);
        let spread = &padded[reach..][columns.clone()];
        for to in near(j, j) {
            add_multiple(
                &mut smoothed[to * side + columns.start..],
                weights[to + reach - j],
                spread,
            );
        }
    }
    smoothed
}

fn add_multiple(sums: &mut [f64], factor: f64, terms: &[f64]) {
    for (sum, term) in sums.iter_mut().zip(terms) {
        *sum += factor * term;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_even_density_stays_even_up_to_the_diagonal() {
        let grid = Grid::square(0.0..1.0, 50).unwrap();
        let even = |cell: usize| ((cell / 50).cmp(&(cell % 50)) as i32 + 1) as f64;
        let smoothed = reflected(&Vec::from_iter((0..2500).map(even)), &grid, 0.05);
        assert!(
            (25 * 50 + 15..25 * 50 + 35).all(|cell| (smoothed[cell] - even(cell)).abs() < 1e-9)
        );
    }

    #[test]
    fn a_point_mass_becomes_the_normal_density() {
        let grid = Grid::square(0.0..1.0, 50).unwrap();
        let (mut masses, source) = (vec![0.0; 2500], 20 * 50 + 30);
        masses[source] = 1.0;
        let (x0, y0) = grid.centre(source);
        for (cell, mass) in smooth(&masses, &grid, 0.1).into_iter().enumerate() {
            let (x, y) = grid.centre(cell);
            let bell = (-((x - x0).powi(2) + (y - y0).powi(2)) / 0.02).exp();
            assert!((mass * 2500.0 - bell / (0.02 * std::f64::consts::PI)).abs() < 0.01);
        }
    }
}
