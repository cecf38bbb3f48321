use persiwave_summaries::{Kind, Summarizer, Trim, plain_entropy};
use serde_json::{Value, from_value};

use crate::{assert_close, loops};

#[test]
fn values_are_those_of_gudhi() {
    let of = Summarizer::new;
    let weighted_image = of(Kind::Image).bandwidth(0.5).power(2.0).resolution(3);
    let summarizers = [
        ("image", of(Kind::Image).bandwidth(0.3).pixels(4, 3)),
        ("weighted image", weighted_image.birth(0.0..).persistence(..=9.0)),
        ("landscape", of(Kind::Landscape).layers(4).resolution(12)),
        ("landscape from 0", of(Kind::Landscape).layers(2).resolution(9).range(0.0..)),
        ("silhouette", of(Kind::Silhouette).resolution(12).trim(Trim::Neither)),
        ("weighted silhouette", of(Kind::Silhouette).resolution(12).power(1.5)),
        ("betti", of(Kind::Betti).resolution(35)),
        ("betti in tenths", of(Kind::Betti).resolution(51).range(0.0..=5.0)),
        ("betti at", of(Kind::Betti).at([f64::NEG_INFINITY, 0.1, 0.2, 3.0, 7.0, 50.0])),
        ("entropy", of(Kind::Entropy)),
        ("entropy curve", of(Kind::EntropyCurve).normalized(true).resolution(11).range(-0.37..9.1)),
    ];
    let cases: [Value; 2] = serde_json::from_str(include_str!("gudhi.json")).unwrap();
    for case in cases {
        let tables: Vec<Vec<[f64; 2]>> = from_value(case["diagrams"].clone()).unwrap();
        let diagrams = Vec::from_iter(tables.iter().map(|t| loops(t.iter().map(|&b| b.into()))));
        for (name, summarizer) in &summarizers {
            println!("{name}");
            let theirs: Vec<f64> = from_value(case["values"][name].clone()).unwrap();
            assert_close(summarizer.summarize(&diagrams).unwrap().values(), &theirs, 1e-12);
        }
        let plain = Vec::from_iter(tables.iter().map(|table| plain_entropy(table).unwrap()));
        assert_eq!(plain, of(Kind::Entropy).summarize(&diagrams).unwrap().values());
    }
}
