//! Masses on grids and the Hellinger distance.

use std::f64::consts::SQRT_2;

use persiwave_core::{Grid, Measure};
use persiwave_wavelet::{Estimate, Estimator, Preset, common_grid, snap_to_grid};

use crate::oracle::{area_inside, centres};
use crate::{assert_close, assert_says, h1, preset, torus10, triangles};

/// A thresholded estimate on cells of level 6. At the smaller radii it is negative in places.
fn signed(seed: u64, radius: f64) -> Estimate {
    let estimator = preset(Preset::Theorem).finest_level(6).p(3.0).tau(0.15);
    estimator.radius(radius).fit(&triangles(seed, 30)).unwrap()
}

#[test]
fn grid_masses_are_the_areas_of_clipped_cells_times_the_density() {
    let auto = Estimator::new().radius(6.0).finest_level(6);
    for estimate in [signed(0, 6.0), auto.fit(&triangles(0, 30)).unwrap()] {
        let h = 6.0 / 64.0 / SQRT_2;
        let cells: Vec<_> = centres(6.0, 6)
            .map(|(b, d)| {
                (estimate.density(b, d), [[b - h, d], [b, d - h], [b + h, d], [b, d + h]])
            })
            .filter(|&(density, _)| density != 0.0)
            .collect();
        for grid in [
            Grid::new(-1.0..2.0, -1.0..3.0, 3, 5).unwrap(),
            Grid::new(0.6..0.9, 0.75..1.3, 17, 11).unwrap(),
            Grid::square(0.0..12.0 * h, 12).unwrap(),
            Grid::square(50.0..60.0, 2).unwrap(),
        ] {
            for (cell, mass) in estimate.masses(&grid).into_iter().enumerate() {
                let ((b, d), (width, height)) = (grid.corner(cell), grid.step());
                let area = |polygon| area_inside(polygon, [b, d], [b + width, d + height]);
                let parts = cells.iter().map(|(density, polygon)| density * area(polygon));
                assert_close(mass, parts.sum(), 1e-12);
            }
        }
    }
}

#[test]
fn the_common_grid_holds_all_the_mass() {
    let diagrams = torus10();
    let mean = Measure::mean(&triangles(0, 50), 1);
    for estimator in
        [Estimator::new(), Estimator::histogram(31), preset(Preset::Published).tau(5.0)]
    {
        let estimate = estimator.fit(&diagrams).unwrap();
        let grid = common_grid(&[&estimate], &[&mean], 80).unwrap();
        assert_close(estimate.masses(&grid).iter().sum(), estimate.mass(), 1e-9);
        assert!(mean.atoms().iter().all(|atom| grid.locate(atom.birth, atom.death).is_some()));
    }
}

#[test]
fn a_fine_histogram_on_a_grid_is_the_mean_diagram_on_that_grid() {
    let (diagrams, grid) = (torus10(), Grid::square(0.0..2.0, 40).unwrap());
    let ours = Estimator::histogram(31).fit(&diagrams).unwrap().measure(&grid);
    let mean = snap_to_grid(&Measure::mean(&diagrams, 1), &grid);
    assert_eq!(ours.atoms().len(), mean.atoms().len());
    for (a, b) in ours.atoms().iter().zip(mean.atoms()) {
        assert_eq!((a.birth, a.death), (b.birth, b.death));
        assert_close(a.mass, b.mass, 1e-12);
    }
}

#[test]
fn a_measure_takes_the_positive_part_after_integrating() {
    let (estimate, grid) = (signed(0, 6.0), Grid::new(0.0..1.0, 1.0..2.0, 20, 20).unwrap());
    let masses = estimate.masses(&grid);
    assert!(masses.iter().any(|&mass| mass < 0.0));
    let positive = masses.iter().map(|mass| mass.max(0.0)).sum();
    assert_close(estimate.measure(&grid).mass(), positive, 1e-12);
}

#[test]
fn hellinger_is_the_sum_over_cells_that_refine_both_estimates() {
    let a = signed(1, 5.0);
    assert!(centres(5.0, 6).any(|(b, d)| a.density(b, d) < 0.0));
    for radius in [5.0, 7.5, 10.0] {
        let b = signed(2, radius);
        // Level 8 at radius 10 has cells a half, a third and a quarter as wide as theirs.
        let values = |estimate: &Estimate| {
            let at = centres(10.0, 8).map(|(b, d)| estimate.density(b, d).max(0.0));
            let values: Vec<f64> = at.collect();
            let total: f64 = values.iter().sum();
            values.into_iter().map(move |value| (value / total).sqrt())
        };
        let squares = values(&a).zip(values(&b)).map(|(f, g)| (f - g).powi(2));
        let expected = (squares.sum::<f64>() / 2.0).sqrt();
        assert_close(a.hellinger(&b).unwrap(), expected, 1e-10);
        assert_close(b.hellinger(&a).unwrap(), expected, 1e-10);
    }
}

#[test]
fn hellinger_has_its_closed_forms() {
    let fit = |level, radius, bars: &[(f64, f64)]| {
        Estimator::histogram(level).radius(radius).fit(&[h1(bars)]).unwrap()
    };
    let (x, y) = ((0.1, 0.5), (0.3, 0.4));
    let one = fit(31, 3.0, &[x]);
    assert_eq!(one.hellinger(&fit(31, 3.0, &[x, x])).unwrap(), 0.0);
    assert_close(one.hellinger(&fit(31, 3.0, &[y])).unwrap(), 1.0, 1e-15);
    let half = one.hellinger(&fit(31, 3.0, &[x, y])).unwrap();
    assert_close(half, (1.0 - 0.5_f64.sqrt()).sqrt(), 1e-15);
    // Uniform laws on nested squares have the affinity r/R.
    let nested = fit(0, 3.0, &[x]).hellinger(&fit(0, 7.1, &[x])).unwrap();
    assert_close(nested, (1.0_f64 - 3.0 / 7.1).sqrt(), 1e-14);
    assert_says(one.hellinger(&fit(3, 3.0, &[])), "no positive mass");
}
