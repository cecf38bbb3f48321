//! What each command promises.

use crate::{Desk, SQUARE};

/// Diagrams of small circles in `small.csv`, and of large ones in `large.csv`.
fn two_groups() -> Desk {
    let desk = Desk::new();
    for (name, radius) in [("small", 1), ("large", 2)] {
        let clouds = desk.run(&format!(
            "sample circle --points 30 --clouds 12 --noise 0.1 --radius {radius} --seed {radius}"
        ));
        desk.pipe(&clouds.out, &format!("rips - -o {name}.csv"));
    }
    desk
}

#[test]
fn the_pipeline_gives_one_model_by_files_or_pipes_on_any_threads() {
    let desk = Desk::new();
    let sample = "sample torus --points 80 --clouds 6";
    desk.run(&format!("{sample} -o clouds.npy --threads 1"));
    desk.run("rips clouds.npy -o diagrams.npy --threads 1");
    desk.run("estimate diagrams.npy -o model.json --threads 1");
    let diagrams = desk.pipe(&desk.run(sample).out, "rips - --threads 3");
    let model = desk.pipe(&diagrams.out, "estimate - -o - --threads 3 --quiet");
    assert_eq!((model.out, model.err), (desk.read("model.json"), String::new()));
    for (name, mark) in [("a.png", "PNG"), ("a.PDF", "%PDF"), ("a.svg", "<svg")] {
        desk.run(&format!("plot model.json -o {name}"));
        assert!(desk.read(name).contains(mark));
    }
}

#[test]
fn diagrams_are_numbered_in_input_order() {
    let desk = Desk::new()
        .with("in/c10.csv", "0\n10\n")
        .with("in/c2.csv", "0\n2\n")
        .with("z.csv", "0\n7\n");
    let rows = desk.run("rips z.csv in").table("diagram,dim,birth,death");
    let finite: Vec<_> = rows.iter().step_by(2).map(|row| (row[0], row[3])).collect();
    assert_eq!(finite, [(0.0, 7.0), (1.0, 2.0), (2.0, 10.0)]);
}

#[test]
fn a_sample_can_be_made_in_parts() {
    let desk = Desk::new();
    let whole = desk.run("sample orbit --r 4.1 --points 1 --clouds 3").table("cloud,x,y");
    assert_eq!(
        desk.run("sample orbit --r 4.1 --points 1 --first 2").table("x,y"),
        [&whole[2][1..]]
    );
}

#[test]
fn rips_takes_other_metrics_and_ripsers_flags() {
    let desk = Desk::new();
    assert_eq!(desk.pipe(SQUARE, "rips - --metric manhattan").bars(1), [(1.0, 2.0)]);
    let octahedron = "2 1 1 1 1 2 1 1 1 1 1 1 1 1 2";
    let outcome = desk.pipe(octahedron, "rips - --format lower-distance --dim 2 --modulus 3");
    assert_eq!(outcome.bars(2), [(1.0, 2.0)]);
}

#[test]
fn a_subsample_keeps_the_bound_that_it_prints() {
    let desk = Desk::new();
    desk.run("sample circle --points 200 --noise 0.1 -o cloud.csv");
    desk.run("rips cloud.csv -o full.csv");
    let note = desk.run("rips cloud.csv --subsample 30 -o part.csv").says("30 of 200").err;
    let bound: f64 =
        note.split("error bound: ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    let error = desk.run("distance full.csv part.csv --metric bottleneck").number();
    assert!(0.0 < error && error <= bound && bound < 1.0, "{error} {bound}");
}

#[test]
fn cycles_name_the_points_of_the_input_and_can_be_drawn() {
    // Point 1 is so close to point 0 that a subsample of four leaves it out.
    let desk = Desk::new().with("cloud.csv", "0,0\n0.01,0.01\n4,0\n4,3\n0,3\n");
    let table = desk.run("rips cloud.csv --subsample 4 --cycles").out;
    let cells: Vec<&str> = table.lines().last().unwrap().split(',').collect();
    assert_eq!(cells[..4], ["0", "1", "4", "5"]);
    let mut ends: Vec<&str> = cells[6].split([' ', '-']).collect();
    ends.sort_unstable();
    assert_eq!(ends, ["0", "0", "2", "2", "3", "3", "4", "4"]);
    assert_eq!(desk.pipe(&table, "convert -").bars(1), [(4.0, 5.0)]);
    let drawn = desk.pipe(&table, "plot cloud.csv --cycles - -o -").out;
    assert!(drawn.len() > desk.run("plot cloud.csv -o -").out.len());
}

#[test]
fn empty_diagrams_count_in_every_format() {
    let desk = Desk::new()
        .with("in/0.txt", "")
        .with("in/1.txt", "0 2\n")
        .with("in/2.txt", "")
        .with("in/3.txt", "");
    for name in ["a.csv", "a.json", "a.npy", "a.ripser"] {
        desk.run(&format!("convert in -o {name}"));
        assert_eq!(desk.run(&format!("distance {name} in/0.txt")).number(), 0.25, "{name}");
    }
}

#[test]
fn density_echoes_the_points_and_is_the_histograms_height() {
    // One point in a cell of side 8/2⁴, among two diagrams.
    let desk = Desk::new().with("a.csv", "diagram,dim,birth,death\n0,1,1,3\n1,,,\n");
    desk.run("estimate a.csv --preset theorem --radius 8 --strips 0-4 --finest-level 4 -o m.json");
    let rows =
        desk.pipe("Death,Birth\n3,1\n1,3\n", "density m.json --at -").table("birth,death,density");
    assert_eq!(rows, [[1.0, 3.0, 2.0], [3.0, 1.0, 0.0]]);
}

#[test]
fn merged_parts_are_the_estimate_of_the_whole() {
    let desk = two_groups();
    let estimate = "estimate --preset published --radius 12";
    desk.run(&format!("{estimate} small.csv -o a.json"));
    desk.run(&format!("{estimate} large.csv -o b.json"));
    desk.run(&format!("{estimate} small.csv large.csv --tau 1 -o whole.json"));
    assert_eq!(desk.run("merge a.json b.json --tau 1 -o -").out, desk.read("whole.json"));
    desk.fails("merge a.json whole.json -o c.json").says("--tau");
}

#[test]
fn distance_takes_its_order_and_norm_and_gives_matrices() {
    let desk = Desk::new().with("a", "0 6\n0 8\n").with("b", "").with("c", "0 8\n");
    for (options, expected) in
        [("", 7.0), ("--p 2", 5.0), ("--q 1", 14.0), ("--metric bottleneck", 4.0)]
    {
        assert!((desk.run(&format!("distance a b {options}")).number() - expected).abs() < 1e-12);
    }
    assert_eq!(desk.run("distance --pairwise a b c").out, "0,7,3\n7,0,4\n3,4,0\n");
}

#[test]
fn a_model_stands_for_its_measure() {
    let desk = two_groups();
    desk.run("estimate small.csv -o small.json");
    desk.run("estimate large.csv -o large.json");
    let between = |inputs: &str| desk.run(&format!("distance {inputs}")).number();
    let (models, means) =
        (between("small.json large.json --grid 64"), between("small.csv large.csv"));
    assert!((models / means - 1.0).abs() < 0.25, "{models} {means}");
    assert!(between("small.json small.csv") < between("small.json large.csv"));
    assert_eq!(between("small.json small.json --metric hellinger"), 0.0);
    assert!(between("small.json large.json --metric hellinger") > 0.5);
    desk.fails("distance small.csv large.csv --metric hellinger").says("persiwave estimate");
    desk.fails("distance small.json large.csv --dim 0").says("model of H1");
}

#[test]
fn a_classifier_labels_a_new_cloud_and_labels_stay_text() {
    let desk = two_groups();
    let report = desk.run("train r=1=small.csv <b>,=large.csv -o c.json").out;
    assert!(report.starts_with("cross-validated accuracy: 100.0% of 24"), "{report}");
    let cloud = desk.run("sample circle --points 30 --noise 0.1 --radius 2 --seed 9").out;
    let prediction = desk.pipe(&desk.pipe(&cloud, "rips -").out, "predict c.json -").out;
    assert!(prediction.starts_with("diagram,label,probability\n0,\"<b>,\","), "{prediction}");
    assert!(desk.run("predict c.json small.csv").out.contains("\n11,r=1,"));
    assert!(!desk.run("plot c.json -o - --title <b>").out.contains("<b>"));
}

#[test]
fn compare_tells_groups_that_differ_from_a_group_and_itself() {
    let desk = two_groups();
    let p_value = |line: &str| desk.run(line).table("p_value,statistic,permutations")[0][0];
    assert!(p_value("compare small.csv large.csv --permutations 199 -o d.svg") <= 0.01);
    assert!(desk.read("d.svg").contains("</svg>"));
    assert_eq!(p_value("compare small.csv small.csv --permutations 199"), 1.0);
}

#[test]
fn the_interval_counts_the_bars_in_the_region() {
    let desk = Desk::new();
    desk.run("sample triangles --clouds 400 -o a.csv");
    let all = desk.run("convert a.csv").bars(1);
    let inside = all.iter().filter(|&&(b, d)| b <= 0.8 && d - b >= 0.25).count();
    let row =
        &desk.run("interval a.csv --birth :0.8 --persistence 0.25:").table("mean,lower,upper")[0];
    assert!((row[0] - inside as f64 / 400.0).abs() < 1e-12 && row[1] < row[0] && row[0] < row[2]);
}

#[test]
fn plot_draws_what_the_file_holds_or_what_is_asked() {
    let desk = Desk::new().with("cloud.csv", SQUARE);
    desk.run("rips cloud.csv -o a.csv");
    let picture = |options: &str| desk.run(&format!("plot {options} -o -")).out;
    assert_eq!(picture("cloud.csv"), picture("cloud.csv --kind cloud"));
    assert_eq!(picture("a.csv"), picture("a.csv --kind diagram"));
    for options in ["--kind barcode", "--kind density", "--dim 1"] {
        assert_ne!(picture("a.csv"), picture(&format!("a.csv {options}")));
    }
    desk.fails("plot a.csv --index 1 -o a.png").says("no diagram 1");
}

#[test]
fn every_command_has_an_example_and_completions() {
    let desk = Desk::new();
    let (help, script) = (desk.run("--help").out, desk.run("completions bash").out);
    let listed = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let names = listed.filter_map(|line| line[2..].split(' ').next());
    let names: Vec<&str> = names.filter(|name| !["", "help"].contains(name)).collect();
    assert!(names.len() >= 13, "{help}");
    for name in names {
        let help = desk.run(&format!("{name} --help")).out;
        let (_, example) = help.split_once("\nExample").expect(name);
        assert!(example.contains(&format!("persiwave {name}")), "{name}");
        assert!(script.contains(name));
    }
}
