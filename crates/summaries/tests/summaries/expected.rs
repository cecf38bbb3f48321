use std::f64::consts::TAU;

use persiwave_core::{Diagram, Grid, Measure};
use persiwave_summaries::{Bootstrap, Caveat, Error, Expected, Kind, Summaries, Summarizer};

use crate::{assert_close, loops, noted};

/// One bar lies far from the rest.
fn diagrams() -> [Diagram; 2] {
    [loops([(0.0, 4.0), (1.0, 3.0), (2.5, 3.2)]), loops([(2.0, 3.0), (1.0, 9.0)])]
}

/// The summary of the empirical mean, seen through its masses alone.
fn expected(summarizer: &Summarizer) -> Result<Summaries, Error> {
    let mean = Measure::mean(&diagrams(), 1);
    let masses = |grid: &Grid| {
        let mut masses = vec![0.0; grid.cells()];
        for atom in mean.atoms() {
            if let Some(cell) = grid.locate(atom.birth, atom.death) {
                masses[cell] += atom.mass;
            }
        }
        masses
    };
    summarizer.expected(&Expected {
        dim: 1,
        masses: &masses,
        bulk_extent: Some((0.0..3.0, 2.0..5.0)),
        far: Measure::new([(1.0, 9.0, 0.5)]).unwrap(),
        infinite_bars: 0,
    })
}

#[test]
fn the_betti_curve_is_exact_even_where_bars_end_on_samples() {
    let summarizer = Summarizer::new(Kind::Betti).range(-1.0..=10.0).resolution(23);
    let mean = summarizer.summarize(&diagrams()).unwrap().mean();
    assert_eq!(expected(&summarizer).unwrap().values(), mean);
}

#[test]
fn the_image_of_point_masses_is_within_the_stated_error() {
    let own = Summarizer::new(Kind::Image).bandwidth(0.2).resolution(60).summarize(&diagrams());
    let (own, peak) = (own.unwrap(), 0.5 / (TAU * 0.2 * 0.2));
    let integrated = expected(&Summarizer::like(own.layout())).unwrap();
    assert_close(integrated.values(), &own.mean(), 0.022 * peak);
}

#[test]
fn a_range_that_misses_the_mass_is_noted() {
    let (betti, image) = (Summarizer::new(Kind::Betti), Summarizer::new(Kind::Image));
    for (summarizer, misses) in [
        (betti.clone().range(-9.0..-1.0), true),
        (betti.range(8.0..20.0), false),
        (image.clone().birth(3.5..9.0), true),
        (image.birth(1.9999..2.0001).persistence(0.9999..1.0001), false),
    ] {
        let (_, notes) = noted(|monitor| expected(&summarizer.monitor(monitor)).unwrap());
        assert_eq!(notes.iter().any(|note| matches!(note, Caveat::Missed { .. })), misses);
    }
}

#[test]
fn what_a_model_does_not_determine_is_refused() {
    for kind in [Kind::Landscape, Kind::Silhouette, Kind::Entropy, Kind::EntropyCurve] {
        assert_eq!(expected(&Summarizer::new(kind)), Err(Error::NotLinear { kind: kind.name() }));
    }
    let betti = Summarizer::new(Kind::Betti);
    assert_eq!(Bootstrap::new().band(&expected(&betti).unwrap()), Err(Error::NoDiagrams));
    assert_eq!(expected(&betti.dim(0)), Err(Error::Dimension { model: 1, asked: 0 }));
}
