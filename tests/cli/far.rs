//! Sentinels and offsets do not flatten an estimate.

use crate::Desk;

/// 30 diagrams of 20 bars. Their law has the density 100 at (0.2, 0.75), and 0 at (0.7, 0.8).
const CLEAN: &str = include_str!("far/clean.csv");

#[track_caller]
fn assert_resolved(desk: &Desk, offset: f64) {
    let [b, d, other_b, other_d] = [0.2, 0.75, 0.7, 0.8].map(|value| value + offset);
    let points = format!("birth,death\n{b},{d}\n{other_b},{other_d}\n");
    let rows = desk.pipe(&points, "density m.json --at -").table("birth,death,density");
    assert!((rows[0][2] - 100.0).abs() < 15.0 && rows[1][2] < 1.0, "{rows:?}");
}

fn with_far_bar() -> Desk {
    Desk::new().with("d.csv", format!("{CLEAN}0,1,0,1e6\n"))
}

#[test]
fn clean_bars_are_resolved_without_a_note() {
    let desk = Desk::new().with("d.csv", CLEAN);
    assert!(!desk.run("estimate d.csv -o m.json").err.contains("note"));
    assert_resolved(&desk, 0.0);
}

#[test]
fn one_far_bar_is_noted_and_leaves_the_bulk_resolved() {
    let desk = with_far_bar();
    let outcome = desk.run("estimate d.csv -o m.json");
    assert_resolved(&desk, 0.0);
    outcome.says("note: 1 bar among 601 far from the rest").says("mass 20.0333");
}

#[test]
fn an_offset_leaves_the_bulk_resolved() {
    let offset = 101_325.0;
    let moved = CLEAN.lines().skip(1).map(|line| {
        let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
        format!("{},1,{:.3},{:.3}\n", row[0], row[2] + offset, row[3] + offset)
    });
    let table = format!("diagram,dim,birth,death\n{}", String::from_iter(moved));
    let desk = Desk::new().with("d.csv", table);
    desk.run("estimate d.csv -o m.json");
    assert_resolved(&desk, offset);
}

#[test]
fn a_grid_covers_the_bulk_and_far_bars_follow_it() {
    let desk = with_far_bar();
    desk.run("estimate d.csv -o m.json");
    let rows = desk.run("density m.json --grid 20").table("birth,death,density,mass");
    let (cells, far) = rows.split_at(400);
    assert!(cells.iter().all(|row| row[1] < 2.0));
    assert!((cells.iter().map(|row| row[3]).sum::<f64>() - 20.0).abs() < 1e-9);
    assert_eq!((far.len(), far[0][1], far[0][3]), (1, 1e6, 1.0 / 30.0));
}

#[test]
fn a_fixed_radius_that_flattens_the_bulk_names_the_cure() {
    let desk = with_far_bar();
    desk.run("estimate d.csv --radius 3e6 -o m.json").says("600 of 601").says("--finest-level");
    desk.run("density m.json --grid 20").says("one cell of the grid");
    desk.run("estimate d.csv --radius 3e6 --finest-level 28 -o m.json");
    assert_resolved(&desk, 0.0);
}

#[test]
fn points_left_out_are_noted_once() {
    let desk = with_far_bar();
    for line in ["estimate d.csv --preset published -o m.json", "merge m.json -o all.json"] {
        let outcome = desk.run(line).says("note: left out").says("--preset auto");
        assert_eq!(outcome.err.matches("left out").count(), 1, "{line}");
    }
}
