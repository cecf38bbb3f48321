//! What the user may not expect is said.

use crate::{Desk, SQUARE};

#[test]
fn a_table_that_may_be_points_is_noted_once() {
    let desk = Desk::new().with("all/a.csv", "0.5,2\n1,3\n").with("all/b.csv", "0.5,4\n");
    for line in ["estimate all -o m.json", "plot all -o a.svg", "distance all --pairwise"] {
        assert_eq!(desk.run(line).err.matches("not for points").count(), 1, "{line}");
    }
}

#[test]
fn a_dimension_without_bars_is_noted() {
    let low = "diagram,dim,birth,death\n0,0,0,1\n1,0,0,2\n";
    let desk = Desk::new().with("low.csv", low).with("high.csv", format!("{low}1,1,1,2\n"));
    for line in ["compare low.csv high.csv", "distance high.csv low.csv"] {
        desk.run(line).says("low.csv has no bar in H1, unlike high.csv");
        assert!(!desk.run(&format!("{line} --dim 0")).err.contains("no bar"));
    }
    for line in ["estimate high.csv --dim 2 -o m.json", "plot high.csv --dim 2 -o a.svg"] {
        desk.run(line).says("no diagram has a bar in dimension 2");
    }
}

#[test]
fn rips_tells_which_file_is_which_diagram() {
    let desk = (1..=10).fold(Desk::new(), |desk, n| desk.with(&format!("all/{n}.csv"), SQUARE));
    let desk = desk.with("a.csv", SQUARE).with("two.csv", "cloud,x\n0,1\n1,2\n");
    desk.run("rips two.csv a.csv").says("0-1 are two.csv, 2 is a.csv");
    desk.run("rips all").says("3.csv, ..., 9 is all");
}

#[test]
fn the_first_bad_input_is_named_on_any_threads() {
    let good: String = (1..300).map(|n| format!("{n}.5,{}\n", n * n % 97)).collect();
    let desk = Desk::new().with("good.csv", good).with("a.csv", SQUARE).with("b.csv", SQUARE);
    let line = "rips good.csv a.csv b.csv b.csv --metric cosine --cycles --threads 2";
    desk.fails(line).says("error: a.csv");
}

#[test]
fn a_folder_or_a_point_in_place_of_a_file_is_understood() {
    let desk = Desk::new().with("all/a.csv", SQUARE).with("all/b.csv", SQUARE);
    desk.run("demo all").says("a.csv, the first of 2 files");
    desk.fails("density all --grid 2").says("it is a folder");
    desk.exits(2, "density m.json --at 0.5,1.6", "")
        .says("echo 0.5,1.6 | persiwave density m.json --at -");
}
