//! Ranges that are fitted to rounding error, or that miss the bars.

use persiwave_core::Diagram;
use persiwave_summaries::{Kind, Summarizer};

use crate::{assert_close, loops, noted};

const INF: f64 = f64::INFINITY;

fn notes(summarizer: Summarizer, diagrams: &[Diagram]) -> String {
    let (_, notes) = noted(|monitor| summarizer.monitor(monitor).summarize(diagrams).unwrap());
    Vec::from_iter(notes.iter().map(ToString::to_string)).join("\n")
}

#[test]
fn near_ties_give_what_exact_ties_give() {
    let (image, betti) = (Summarizer::new(Kind::Image), Summarizer::new(Kind::Betti));
    let (double, single) = (1_f64.next_up(), f64::from(1_f32.next_up()));
    for (summarizer, exact, near) in [
        (image.clone(), (1.0, 2.0), (double, 2.0)),
        (image.clone(), (1.0, 2.0), (single, 2.0)),
        (image.clone(), (1.0, 2.0), (1.00001, 2.0)),
        (image.clone(), (0.0, 1.0), (1e-17, 1.0)),
        (image.clone(), (-1e9, -1e9 + 1.0), ((-1e9_f64).next_up(), -1e9 + 1.0)),
        (image.clone().bandwidth(0.1), (1.0, 2.0), (double, 2.0)),
        (image.clone().birth(double..), (1.0, 2.0), (1.0, 2.0)),
        (betti, (1.0, INF), (double, INF)),
    ] {
        let summary = |bar| summarizer.summarize(&[loops([exact]), loops([bar])]).unwrap();
        let (exact, near) = (summary(exact), summary(near));
        assert_close(near.values(), exact.values(), 1e-6 * exact.values()[0]);
    }
    // The peak of a Gaussian whose deviation is 1/20.
    let peak = 400.0 / std::f64::consts::TAU;
    let rows = image.summarize(&[loops([(1.0, 2.0)]), loops([(double, 2.0)])]).unwrap();
    assert_close(rows.values(), &[peak; 2], 1e-9);
    assert_close(image.summarize(&[loops([(1.0, double)])]).unwrap().values(), &[peak], 1e-9);
}

#[test]
fn small_differences_that_are_real_keep_their_range() {
    for bars in [[(1.0, 2.0), (1.0001, 2.0)], [(1e9, 1e9 + 1.0), (1e9 + 0.1, 1e9 + 1.0)]] {
        assert_eq!(Summarizer::new(Kind::Image).fit(&[loops(bars)]).unwrap().width(), 400);
    }
}

#[test]
fn a_range_that_misses_every_finite_bar_is_noted() {
    let superlevel = [loops([(-255.0, INF), (-200.0, -90.0), (-120.0, -3.0)])];
    for kind in [Kind::Betti, Kind::Landscape, Kind::Silhouette, Kind::EntropyCurve] {
        let over = |range| notes(Summarizer::new(kind).range(range), &superlevel);
        assert!(over(0.0..255.0).contains("between -200 and -3, and those of a superlevel"));
        // Beside the bars, and so wide that they fall between two samples.
        assert!(over(-900.0..-300.0).ends_with("between -200 and -3"));
        assert!(over(-1e6..1e6).contains("misses every finite bar"));
        assert!(!over(-100.0..255.0).contains("misses"));
    }
    let image = Summarizer::new(Kind::Image);
    for missing in [image.clone().birth(-110.0..0.0), image.clone().persistence(0.0..1.0)] {
        assert!(notes(missing, &superlevel).contains("misses every finite bar"));
    }
    let others = image.fit(&[loops([(0.0, 1.0), (1.0, 3.0)])]).unwrap();
    assert!(notes(Summarizer::like(&others), &superlevel).contains("misses every finite bar"));
    assert!(!notes(image.birth(-130.0..0.0), &superlevel).contains("misses"));
}
