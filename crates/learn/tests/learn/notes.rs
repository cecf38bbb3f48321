//! Dimensions that may be missing are noted once, and ordinary calls are quiet.

use std::sync::{Arc, Mutex};

use persiwave_core::support::With;
use persiwave_core::{Diagram, Monitor, Note, Progress};
use persiwave_learn::{Bootstrap, HaarFeatures, PermutationTest, Region, Trainer};
use persiwave_rips::Rips;
use persiwave_samplers::{Sampler, Shape};

use crate::{assert_refused, labelled, planted, triangles};

#[derive(Default)]
struct Notes(Mutex<Vec<String>>);

impl Progress for Notes {
    fn note(&self, note: &dyn Note) {
        self.0.lock().unwrap().push(note.to_string());
    }
}

/// The work must give one note, with these words, or none.
#[track_caller]
fn assert_notes<T>(words: Option<&str>, work: impl FnOnce(Monitor) -> T) {
    let notes = Arc::new(Notes::default());
    work(Monitor::new(notes.clone()));
    let notes = notes.0.lock().unwrap();
    assert_eq!(notes.len(), usize::from(words.is_some()), "{notes:?}");
    assert!(words.is_none_or(|words| notes[0].contains(words)), "{notes:?}");
}

/// Diagrams without H0 bars, which say nothing of H0, that it was not computed, or that it was.
fn without_h0(saying: Option<&[usize]>) -> Vec<Diagram> {
    let say = |diagram: Diagram| match saying {
        Some(dims) => diagram.with_computed(dims.iter().copied()),
        None => diagram,
    };
    triangles(0, 6).into_iter().map(say).collect()
}

#[test]
fn an_interval_that_rests_on_one_diagram_is_noted() {
    let bars = |count| Diagram::from_bars(vec![(1, 0.0, 1.0); count]).unwrap();
    for (last, words) in
        [(1, Some("one has 1 bar in the region, where the median is 50")), (49, None)]
    {
        let diagrams = [vec![bars(50); 39], vec![bars(last)]].concat();
        assert_notes(words, |m| Bootstrap::new().monitor(m).interval(&diagrams, &Region::new(1)));
    }
}

#[test]
fn groups_that_lack_a_dimension_are_noted_by_name() {
    let full = planted(1, 6, &[(0, 0.0, 1.0)]);
    for (saying, compared, trained) in [
        (None, Some("b has no bar in H0, unlike a"), Some(r#"class "1" has no bar in H0"#)),
        (Some(&[1][..]), Some("never computed for b"), Some(r#"never computed for class "1""#)),
        (Some(&[0, 1]), None, None),
    ] {
        let lacking = without_h0(saying);
        let test = |monitor| PermutationTest::new().names("a", "b").monitor(monitor);
        assert_notes(compared, |monitor| test(monitor).compare(&full, &lacking).unwrap());
        assert_notes(None, |monitor| test(monitor).dims([1]).compare(&full, &lacking).unwrap());
        assert_notes(None, |monitor| test(monitor).compare(&lacking, &lacking).unwrap());
        let (diagrams, labels) = labelled(&[full.clone(), lacking]);
        let train = |monitor| Trainer::new().monitor(monitor).train(&diagrams, &labels).unwrap();
        assert_notes(trained, train);
        let named = [("full", &[&full[..], &full].concat()[..]), ("some", &diagrams)];
        assert_notes(trained.map(|_| r#""some": "#), |monitor| {
            Trainer::new().folds(0).monitor(monitor).train_joint(&named, &labels).unwrap()
        });
    }
}

#[test]
fn diagrams_that_lack_a_dimension_in_use_are_noted() {
    let (full, labels) = labelled(&[1, 2].map(|seed| planted(seed, 4, &[(0, 0.0, f64::INFINITY)])));
    let classifier = Trainer::new().folds(0).train(&full, &labels).unwrap();
    let vectorizer = HaarFeatures::new().fit(&full).unwrap();
    for (diagrams, words) in [
        (without_h0(None), Some("no diagram has a bar in dimension 0")),
        (without_h0(Some(&[1])), Some("H0 was never computed")),
        (without_h0(Some(&[0, 1])), None),
        (full, None),
    ] {
        assert_notes(words, |monitor| classifier.predict_all(&diagrams, &monitor).unwrap());
        assert_notes(words, |monitor| vectorizer.transform_all(&diagrams, &monitor).unwrap());
        assert_notes(words, |m| {
            HaarFeatures::new().dims([0, 1]).monitor(m).fit(&diagrams).unwrap()
        });
        let (bootstrap, h0) = (Bootstrap::new().resamples(39), Region::new(0));
        assert_notes(words, |monitor| bootstrap.monitor(monitor).interval(&diagrams, &h0).unwrap());
    }
}

#[test]
fn many_bars_left_out_are_noted_and_a_tolerance_decides() {
    let plain = [(1, 0.5, 1.0), (1, 0.2, 1.0)];
    let group = |more: &[_]| vec![Diagram::from_bars([&plain, more].concat()).unwrap(); 10];
    let (a, b) = (group(&[]), group(&[(1, 1.0, 1.000_000_1)]));
    let (both, labels) = labelled(&[a.clone(), b.clone()]);
    for (tolerance, words, mean) in [
        (None, Some("10 of 50 finite bars in H1"), 2.0),
        (Some(0.0), None, 2.5),
        (Some(0.6), Some("30 of 50 finite bars in H1"), 1.0),
    ] {
        assert_notes(words, |m| {
            let test = PermutationTest::new().with(tolerance, PermutationTest::tolerance);
            let p_value = test.permutations(199).monitor(m).compare(&a, &b).unwrap().p_value();
            assert_eq!(p_value < 0.05, tolerance == Some(0.0));
        });
        assert_notes(words, |m| {
            let bootstrap = Bootstrap::new().with(tolerance, Bootstrap::tolerance).monitor(m);
            assert_eq!(bootstrap.interval(&both, &Region::new(1)).unwrap().mean, mean);
        });
        let trainer = Trainer::new().with(tolerance, Trainer::tolerance);
        assert_notes(words, |m| trainer.monitor(m).train(&both, &labels).unwrap());
        let features = HaarFeatures::new().with(tolerance, HaarFeatures::tolerance);
        assert_notes(words, |m| features.monitor(m).fit(&both).unwrap());
    }
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert_refused(PermutationTest::new().tolerance(bad).compare(&a, &b), "`.tolerance()`");
        let interval = Bootstrap::new().tolerance(bad).interval(&a, &Region::new(1));
        assert_refused(interval, "`.tolerance()`");
    }
}

#[test]
fn the_few_tiny_bars_of_orbits_get_no_note() {
    let clouds = Sampler::new(Shape::Orbit).points(500).clouds(0..10).unwrap();
    let orbits = Rips::new().diagrams(&clouds).unwrap();
    let test = PermutationTest::new().permutations(19);
    assert_notes(None, |m| test.monitor(m).compare(&orbits[..5], &orbits[5..]).unwrap());
    assert_notes(None, |m| Bootstrap::new().monitor(m).interval(&orbits, &Region::new(1)).unwrap());
}
