//! A doubtful estimate says so, and an ordinary one says nothing.

use persiwave_core::{Diagram, Grid};
use persiwave_wavelet::{Counts, Estimator, Preset};

use crate::{assert_close, h1, noted, preset, torus10, triangles};

fn notes(estimator: Estimator, diagrams: &[Diagram]) -> String {
    noted(|monitor| estimator.monitor(monitor).fit(diagrams).unwrap()).1.join("\n")
}

#[test]
fn ordinary_estimates_are_quiet() {
    let lattice = vec![h1(&[(1.0, 1.5); 20]); 5];
    for diagrams in [torus10(), triangles(1, 1), triangles(1, 100), lattice] {
        assert_eq!(notes(Estimator::new(), &diagrams), "");
        assert_eq!(notes(Estimator::histogram(10), &diagrams), "");
    }
    let components = Diagram::from_bars([(0, 0.0, 1.0), (0, 0.0, f64::INFINITY)]).unwrap();
    assert_eq!(notes(Estimator::new().dim(0), &[components]), "");
}

#[test]
fn a_radius_or_level_that_leaves_most_bars_in_one_cell_is_noted() {
    let mut diagrams = triangles(2, 30);
    assert!(notes(Estimator::new().finest_level(2), &diagrams).contains("`.finest_level()`"));
    assert!(notes(Estimator::histogram(0), &diagrams).contains("in one cell"));
    for &name in Preset::ALL {
        assert!(notes(preset(name).radius(1e7), &diagrams).contains("in one cell"), "{name}");
    }
    diagrams[0].push(1, 0.0, 1e6).unwrap();
    for name in [Preset::Theorem, Preset::Published] {
        assert!(notes(preset(name), &diagrams).contains("`.preset(Preset::Auto)` with neither"));
    }
    // Bars on both sides of the origin fall in two cells at any level.
    let around = h1(&[(-0.9, -0.5), (-0.8, -0.1), (0.1, 0.2), (0.3, 0.7), (0.0, 1e6)]);
    assert!(notes(Estimator::histogram(10), &[around]).contains("4 of 5 bars"));
}

#[test]
fn merged_counts_give_the_notes_of_the_whole() {
    let mut diagrams = triangles(3, 20);
    diagrams[0].push(1, 0.0, 1e30).unwrap();
    let estimator = Estimator::new().radius(1e7).drop_outside(true);
    let sent = |part| Counts::from_json(&estimator.counts(part).unwrap().to_json()).unwrap();
    let mut counts = sent(&diagrams[7..]);
    counts.merge(&sent(&diagrams[..7])).unwrap();
    let (_, merged) = noted(|monitor| counts.monitor(monitor).estimate().unwrap());
    assert_eq!(merged[0], "left out: 1 point outside the radius");
    assert!(merged[1].contains("in one cell"));
    assert_eq!(merged.join("\n"), notes(estimator, &diagrams));
}

#[test]
fn points_outside_the_strips_are_noted_and_the_short_summary_omits_them() {
    assert!(notes(preset(Preset::Theorem), &torus10()).contains("outside the preset's strips"));
    let estimate = preset(Preset::Theorem).fit(&torus10()).unwrap();
    assert!(!format!("{estimate:#}").contains("left out"));
}

#[test]
fn a_dimension_without_bars_is_noted() {
    assert!(notes(Estimator::new().dim(2), &torus10()).contains("no diagram has a bar"));
}

/// Thirty diagrams of twenty bars, from points spread evenly over the unit square.
fn spread(bar: impl Fn(f64, f64) -> (f64, f64)) -> Vec<Diagram> {
    let bar = |i: u32| {
        bar((f64::from(i) * 0.754_877_666).fract(), (f64::from(i) * 0.569_840_291).fract())
    };
    (0..30).map(|i| h1(&Vec::from_iter((20 * i..20 * i + 20).map(bar)))).collect()
}

#[test]
fn a_bulk_that_is_small_beside_its_square_is_resolved() {
    let fit = |diagrams: &[Diagram]| {
        let (estimate, notes) = noted(|m| Estimator::new().monitor(m).fit(diagrams).unwrap());
        assert!(notes.is_empty(), "{notes:?}");
        estimate
    };
    for offset in [1e4, 1e5, 1e6] {
        // Twenty bars on an area of 0.2.
        let estimate = fit(&spread(|x, y| (0.4 * x, offset + 0.5 + 0.5 * y)));
        let density = estimate.density(0.2, offset + 0.75);
        assert!((70.0..130.0).contains(&density), "{offset}: {density}");
    }
    let components = fit(&spread(|_, y| (0.0, 1e5 + 0.5 + 0.5 * y)));
    let half = Grid::new(-1.0..1.0, 1e5 + 0.5..1e5 + 0.75, 1, 1).unwrap();
    assert_close(components.masses(&half)[0], 10.0, 1.5);
    let strewn = spread(|x, y| (1e5 * x, 1e5 * x + 0.5 + 0.5 * y));
    let (estimate, bar) = (fit(&strewn), strewn[3].bars(1)[5]);
    assert!(estimate.finest_level() > 18 && estimate.density(bar.birth, bar.death) > 0.0);
    assert_eq!(estimate.density(bar.birth, bar.death + 10.0), 0.0);
}

#[test]
fn a_bulk_that_stays_unresolved_is_noted_with_a_cure() {
    let late = |offset: f64| spread(|x, y| (0.4 * x, offset + 0.5 + 0.5 * y));
    assert!(notes(Estimator::new(), &late(1e9)).contains("subtract an offset"));
    let fixed = Estimator::new().radius(3e5);
    assert!(notes(fixed.clone(), &late(1e5)).contains("`.finest_level(27)`"));
    assert_eq!(notes(fixed.finest_level(27), &late(1e5)), "");
}

#[test]
fn the_note_on_far_bars_has_plain_numbers_and_a_true_cure() {
    for (birth, death, number, cure) in [
        (0.0, 16_748.330_069, "out to 16748.3,", "write inf"),
        (0.0, 1e30, "out to 1e30,", "write inf"),
        (-999_999.0, 1.0, "out to -999999,", "the least real birth"),
    ] {
        let mut diagrams = triangles(2, 30);
        diagrams[0].push(1, birth, death).unwrap();
        let note = notes(Estimator::new(), &diagrams);
        assert!(note.contains(number) && note.contains(cure), "{note}");
    }
}
