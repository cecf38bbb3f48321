use std::sync::Arc;

use persiwave_core::{Diagram, Monitor, Progress};
use persiwave_summaries::{Caveat, Error, Kind, Summarizer, plain_entropy};

use crate::{assert_close, loops, noted};

const INF: f64 = f64::INFINITY;
const BARS: [(f64, f64); 3] = [(0.0, 4.0), (1.0, 3.0), (2.5, 3.2)];

#[test]
fn only_betti_curves_count_infinite_bars() {
    let with = [loops(BARS.into_iter().chain([(1.5, INF)]))];
    for &kind in Kind::ALL {
        let (all, notes) = noted(|m| Summarizer::new(kind).monitor(m).summarize(&with).unwrap());
        let finite = Summarizer::new(kind).summarize(&[loops(BARS)]).unwrap();
        if kind == Kind::Betti {
            let scales = all.layout().scales().unwrap().samples().iter();
            assert_eq!(all.values(), Vec::from_iter(scales.map(|&t| with[0].betti(1, t) as f64)));
            assert_eq!(notes, []);
        } else {
            assert_eq!((all, notes), (finite, vec![Caveat::Infinite { bars: 1 }]));
        }
    }
}

#[test]
fn an_empty_diagram_gives_zeros_and_a_note_where_they_are_a_convention() {
    for &kind in Kind::ALL {
        let run = |diagrams: &[Diagram]| {
            noted(|monitor| Summarizer::new(kind).monitor(monitor).summarize(diagrams).unwrap())
        };
        let (summaries, notes) = run(&[loops([]), loops(BARS)]);
        assert!(summaries.rows().next().unwrap().iter().all(|&value| value == 0.0));
        let is_ratio = matches!(kind, Kind::Silhouette | Kind::Entropy | Kind::EntropyCurve);
        let undefined = Caveat::Undefined { diagrams: 1, among: 2 };
        assert_eq!(notes, Vec::from_iter(is_ratio.then_some(undefined)));
        assert_eq!(run(&[loops([])]).1.contains(&Caveat::NothingToFit), kind != Kind::Entropy);
    }
}

#[test]
fn defaults_follow_the_unit_of_length() {
    for (kind, degree) in [(Kind::Image, -2), (Kind::Landscape, 1), (Kind::Entropy, 0)] {
        let values = |unit: f64| {
            let diagrams = [loops(BARS.map(|(b, d)| (b * unit, d * unit)))];
            let summaries = Summarizer::new(kind).summarize(&diagrams).unwrap();
            Vec::from_iter(summaries.values().iter().map(|value| value / unit.powi(degree)))
        };
        assert_close(&values(1e-9), &values(1.0), 1e-12);
        assert_close(&values(1e40), &values(1.0), 1e-12);
    }
}

#[test]
fn columns_have_distinct_names_on_any_range() {
    let far = [loops(BARS.map(|(b, d)| (b + 1e9, d + 1e9)))];
    let born_together = [loops([(0.0, 1.0), (0.0, 2.0)])];
    for (diagrams, width) in [(far, 400), (born_together, 20)] {
        let mut names = Summarizer::new(Kind::Image).fit(&diagrams).unwrap().columns();
        names.sort();
        names.dedup();
        assert_eq!(names.len(), width);
    }
}

#[test]
fn weights_go_to_the_finite_bars_in_order() {
    let diagrams = [loops([(0.0, 4.0), (0.5, INF), (1.0, 3.0)]), loops([(2.0, 5.0), (0.0, 1.0)])];
    for kind in [Kind::Image, Kind::Silhouette] {
        let weighted = |weights: &[f64]| Summarizer::new(kind).weighted(&diagrams, weights);
        let powered = Summarizer::new(kind).power(1.0).summarize(&diagrams).unwrap();
        assert_close(weighted(&[4.0, 2.0, 3.0, 1.0]).unwrap().values(), powered.values(), 1e-12);
        assert_eq!(weighted(&[1.0]), Err(Error::Weights { weights: 1, bars: 4 }));
        assert!(matches!(weighted(&[1.0, 1.0, INF, 1.0]), Err(Error::Weight { diagram: 1, .. })));
    }
}

#[test]
fn bad_options_are_named() {
    let of = Summarizer::new;
    let layout = of(Kind::Betti).fit(&[]).unwrap();
    for (summarizer, words) in [
        (of(Kind::Image).bandwidth(f64::NAN), "`.bandwidth()` must be"),
        (of(Kind::Image).bandwidth(1e-200), "beyond the range of a float"),
        (of(Kind::Image).resolution(usize::MAX), "memory budget"),
        (of(Kind::Betti).bandwidth(1.0), "does not apply to the kind betti"),
        (of(Kind::Betti).resolution(0), "`.resolution()` must be"),
        (of(Kind::Betti).range(9.0..), "from 9 to 4"),
        (of(Kind::Betti).range(0.0..INF), "finite ends"),
        (of(Kind::Betti).at([2.0, 1.0]), "increasing"),
        (of(Kind::Landscape).layers(0), "`.layers()` must be"),
        (of(Kind::Silhouette).power(-1.0), "`.power()` must be"),
        (Summarizer::like(&layout).resolution(5), "the layout fixes it"),
    ] {
        let message = summarizer.summarize(&[loops(BARS)]).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
    let huge = [loops([(0.0, 1e308), (0.0, 1.5e308)])];
    assert_eq!(of(Kind::Entropy).summarize(&huge), Err(Error::Overflow { row: 0 }));
}

#[test]
fn work_can_be_cancelled() {
    struct Stop;
    impl Progress for Stop {
        fn is_cancelled(&self) -> bool {
            true
        }
    }
    let summarizer = Summarizer::new(Kind::Image).monitor(Monitor::new(Arc::new(Stop)));
    for diagrams in [vec![loops(BARS); 2], vec![loops(BARS.repeat(1000))]] {
        assert_eq!(summarizer.summarize(&diagrams), Err(persiwave_core::Error::Cancelled.into()));
    }
}

#[test]
fn only_plain_bars_skip_the_checks() {
    assert_eq!(plain_entropy(&[[1.0, 50.0]]).map(f64::to_bits), Some(0));
    assert_eq!(plain_entropy(&[]), None);
    for odd in [[1.0, 1.0], [2.0, 1.0], [0.0, INF], [f64::NAN, 1.0], [0.0, f32::MAX.into()]] {
        assert_eq!(plain_entropy(&[[0.0, 1.0], odd]), None);
    }
}
