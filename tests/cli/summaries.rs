//! `summarize`, and the pictures of summaries.

use crate::Desk;

const BARS: &str = "diagram,dim,birth,death\n0,1,0,4\n0,1,1,3\n1,1,2,6\n";

fn desk() -> Desk {
    Desk::new().with("d.csv", BARS)
}

#[test]
fn a_row_for_each_diagram_has_columns_that_name_their_scales() {
    let outcome = desk().pipe(BARS, "summarize - --kind betti --resolution 5");
    let rows = outcome.says("--range 0:6 --trim both").table("diagram,t1,t2,t3,t4,t5");
    assert_eq!(rows, [[0.0, 2.0, 2.0, 1.0, 0.0, 0.0], [1.0, 0.0, 1.0, 1.0, 1.0, 1.0]]);
}

#[test]
fn the_flags_in_the_note_sample_other_diagrams_alike() {
    let desk = desk().with("first.csv", "birth,death\n0,4\n1,3\n");
    for kind in ["image", "landscape", "silhouette", "betti", "entropy-curve"] {
        let all = desk.run(&format!("summarize d.csv --kind {kind}"));
        let flags = all.err.split_once("add ").unwrap().1;
        let first = desk.run(&format!("summarize first.csv --kind {kind} {flags}"));
        assert_eq!(Vec::from_iter(first.out.lines()), Vec::from_iter(all.out.lines().take(2)));
        assert_eq!(first.err, "");
    }
}

#[test]
fn the_mean_comes_with_its_bounds() {
    // Half of the resamples repeat one diagram, which moves the mean by 1 at the scale 1.
    let outcome = desk().run("summarize d.csv --kind betti --range 1:2 --resolution 2 --mean");
    let half = 2_f64.sqrt();
    let (lower, upper) = (1.5 - half, [1.0 + half, 1.5 + half]);
    let table =
        format!("statistic,t1,t2\nmean,1,1.5\nlower,0,{lower}\nupper,{},{}\n", upper[0], upper[1]);
    assert_eq!(outcome.says("only 2 diagrams").out, table);
}

#[test]
fn a_model_gives_the_linear_kinds_alone() {
    let desk = desk();
    desk.run("estimate d.csv --preset theorem --tau 0 --finest-level 12 --strips 0-8 -o m.json");
    let outcome = desk.run("summarize m.json --kind betti --range 1.5:2.5 --resolution 2");
    let row = outcome.out.strip_prefix("statistic,t1.5,t2.5\nmean,").unwrap().trim().split(',');
    for (value, mean) in row.zip([1.0, 1.5]) {
        assert!((value.parse::<f64>().unwrap() - mean).abs() < 1e-9, "{}", outcome.out);
    }
    desk.fails("summarize m.json --kind landscape").says("not a sum over the bars");
    desk.fails("summarize m.json --kind betti --mean").says("no band");
    assert!(desk.run("plot m.json --kind image -o -").out.contains("From a model"));
}

#[test]
fn options_that_do_nothing_are_refused() {
    let desk = desk();
    desk.exits(2, "summarize d.csv --kind betti --layers 2", "").says("--layers does not apply");
    desk.exits(2, "summarize d.csv --kind betti --seed 1", "").says("--mean");
    desk.exits(2, "plot d.csv --layers 2 -o -", "").says("--kind landscape");
}

#[test]
fn every_kind_is_drawn() {
    let desk = desk();
    for (kind, words) in [
        ("image", "Persistence"),
        ("landscape", "simultaneous 95% band"),
        ("silhouette --power 1", "weighted by persistence"),
        ("betti --index 1", "One diagram"),
        ("entropy", "95% interval"),
        ("entropy-curve", "living bars"),
    ] {
        assert!(desk.run(&format!("plot d.csv --kind {kind} -o -")).out.contains(words), "{kind}");
    }
}

#[test]
fn the_components_of_a_model_are_all_there_at_scale_zero() {
    let desk = Desk::new();
    desk.run("sample torus --points 100 --clouds 10 -o clouds.npy");
    desk.run("rips clouds.npy -o diagrams.csv");
    desk.run("estimate diagrams.csv --dim 0 -o model.json");
    let curve =
        desk.run("summarize model.json --kind betti --range 0:1 --resolution 2 --trim neither").out;
    let at_zero: f64 = curve.lines().last().unwrap().split(',').nth(1).unwrap().parse().unwrap();
    assert!((at_zero - 99.0).abs() < 0.01, "{curve}");
    let image = desk.run("summarize model.json --kind image").out;
    assert_eq!(image.lines().next().unwrap().split(',').count(), 1 + 20);
}
