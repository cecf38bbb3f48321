use persiwave_core::{Diagram, PointCloud};
use persiwave_io::{CloudFormat, DiagramFormat, Reader, Source, Text};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

/// Small whole numbers, which can pass for an index or a header, and floats of every size.
fn number() -> impl Strategy<Value = f64> {
    use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL};
    prop_oneof![3 => (0..3).prop_map(f64::from), 1 => POSITIVE | NEGATIVE | NORMAL | SUBNORMAL]
}

fn diagram() -> impl Strategy<Value = Diagram> {
    let bars = vec((0..3_usize, number(), prop_oneof![number(), Just(f64::INFINITY)]), 0..5);
    bars.prop_map(|bars| {
        Diagram::from_bars(bars.iter().map(|&(dim, a, b)| (dim, a.min(b), a.max(b)))).unwrap()
    })
}

fn clouds() -> impl Strategy<Value = Vec<PointCloud>> {
    (1..5_usize, 1..5_usize).prop_flat_map(|(points, dim)| {
        let cloud = vec(number(), points * dim).prop_map(move |x| PointCloud::new(x, dim).unwrap());
        vec(cloud, 1..3)
    })
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(0), failure_persistence: None, cases: 1000, ..Config::default() })]

    #[test]
    fn diagrams_come_back_exactly_and_empty_ones_too(all in vec(diagram(), 1..4)) {
        for extension in ["csv", "tsv", "txt", "json", "npy", "ripser", "pers", "tda", "pairs"] {
            let name = format!("a.{extension}");
            let format = DiagramFormat::from_path(&name).unwrap();
            let diagrams = match format {
                DiagramFormat::Pairs => vec![all[0].only(1)],
                DiagramFormat::Gudhi | DiagramFormat::Tda => all[..1].to_vec(),
                _ => all.clone(),
            };
            let mut bytes = Vec::new();
            format.write(&mut bytes, &diagrams).unwrap();
            let read = Reader::new().diagrams(&Source::new("pipe", bytes));
            prop_assert_eq!(read.unwrap().value, diagrams, "{}", name);
        }
    }

    #[test]
    fn clouds_come_back_exactly(all in clouds()) {
        for name in ["a.csv", "a.tsv", "a.txt", "a.NPY", "a.off"] {
            let format = CloudFormat::from_path(name).unwrap();
            let clouds = if format == CloudFormat::Off { &all[..1] } else { &all[..] };
            let mut bytes = Vec::new();
            format.write(&mut bytes, clouds).unwrap();
            let read = Reader::new().clouds(&Source::new("pipe", bytes));
            prop_assert_eq!(read.unwrap().value, clouds, "{}", name);
        }
    }
}

#[test]
fn a_format_refuses_what_it_cannot_hold() {
    let mixed = [Diagram::from_bars([(0, 0.0, 1.0), (1, 0.0, 1.0)]).unwrap()];
    assert!(DiagramFormat::Pairs.write(&mut Vec::new(), &mixed).is_err());
    assert!(
        DiagramFormat::Gudhi
            .write(&mut Vec::new(), &[Diagram::default(), Diagram::default()])
            .is_err()
    );
    let ragged = [1, 2].map(|points| PointCloud::new(vec![0.0; points], 1).unwrap());
    assert!(CloudFormat::Npy.write(&mut Vec::new(), &ragged).is_err());
}

#[test]
fn labels_stay_text_in_csv() {
    for (label, cell) in
        [("tumour", "tumour"), ("-1", "-1"), ("a,\"b\"", "\"a,\"\"b\"\"\""), ("=1+1", "'=1+1")]
    {
        assert_eq!(Text(label).to_string(), cell);
    }
}
