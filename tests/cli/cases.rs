//! Inputs on which users of other tools have been hurt.

use crate::{Desk, INF, Outcome, SQUARE};

fn rips(input: &str, options: &str) -> Outcome {
    Desk::new().pipe(input, &format!("rips - {options}"))
}

fn refused(input: &str, options: &str) -> Outcome {
    Desk::new().with("a.csv", input).fails(&format!("rips a.csv {options}"))
}

fn distance(a: &str, b: &str, options: &str) -> f64 {
    let desk = Desk::new().with("a", a).with("b", b);
    desk.run(&format!("distance a b {options}")).number()
}

/// The total mass of the model that these diagrams give, under each preset.
fn masses(diagrams: &str, options: &str) -> [f64; 3] {
    ["auto", "theorem", "published"].map(|preset| {
        let desk = Desk::new();
        desk.pipe(diagrams, &format!("estimate - --preset {preset} {options} -o m.json"));
        desk.run("plot m.json -o m.svg");
        assert!(desk.read("m.svg").contains("</svg>"));
        let cells = desk.run("density m.json --grid 8").table("birth,death,density,mass");
        cells.iter().map(|cell| cell[3]).sum()
    })
}

#[test]
fn one_point_two_points_and_none() {
    assert_eq!(rips("1,2\n", "").out, "diagram,dim,birth,death\n0,0,0,inf\n");
    assert_eq!(rips("0,0\n3,4\n", "").out, "diagram,dim,birth,death\n0,0,0,5\n0,0,0,inf\n");
    refused("", "").says("a.csv: the file holds no points");
}

#[test]
fn a_repeated_point_adds_no_bar() {
    assert_eq!(rips("0\n0\n1\n", "").bars(0), [(0.0, 1.0), (0.0, INF)]);
}

#[test]
fn deaths_are_not_rounded_to_single_precision() {
    assert_eq!(rips("0\n16777217\n", "").bars(0)[0], (0.0, 16_777_217.0));
}

#[test]
fn a_threshold_below_every_edge_leaves_the_points_apart() {
    assert_eq!(rips(SQUARE, "--threshold 0.9").bars(0), [(0.0, INF); 4]);
}

#[test]
fn the_threshold_is_inclusive_and_a_bar_that_it_cuts_is_noted() {
    let cut = rips(SQUARE, "--threshold 1").says("the threshold 1 cut off 1 H1 bar");
    assert_eq!(cut.bars(1), [(1.0, INF)]);
    assert_eq!(rips(SQUARE, "--threshold 2").err, "");
}

#[test]
fn a_sparse_entry_of_zero_is_an_edge() {
    let bars = rips("0 1 0\n1 2 3\n3 4 1\n", "--input sparse").bars(0);
    assert_eq!(bars, [(0.0, 1.0), (0.0, 3.0), (0.0, INF), (0.0, INF)]);
}

#[test]
fn a_matrix_read_as_points_is_computed_with_a_warning() {
    let outcome = rips("0 1\n1 0\n", "").says("--input distances");
    assert_eq!(outcome.bars(0)[0], (0.0, 2_f64.sqrt()));
}

#[test]
fn an_asymmetric_matrix_names_both_entries() {
    refused("0 1\n5 0\n", "--input distances").says("(0, 1) is 1").says("(1, 0) is 5");
}

#[test]
fn slight_asymmetry_takes_the_lower_triangle_with_a_note() {
    let outcome = rips("0 1\n1.0005 0\n", "--input distances").says("lower triangle");
    assert_eq!(outcome.bars(0)[0], (0.0, 1.0005));
}

#[test]
fn correlations_are_not_distances() {
    refused("1 .9\n.9 1\n", "--input distances").says("diagonal is not zero").says("correlations");
}

#[test]
fn nan_an_empty_cell_and_a_ragged_row_name_file_line_and_column() {
    for row in ["3,NaN", "3,", "3"] {
        refused(&format!("1,2\n{row}\n5,6\n"), "").says("a.csv, line 2, column 2");
    }
}

#[test]
fn high_dimensions_do_not_overflow_an_index() {
    let line: String = (0..3000).map(|i| format!("{i}\n")).collect();
    let expected = format!("diagram,dim,birth,death\n{}0,0,0,inf\n", "0,0,0,1\n".repeat(2999));
    assert_eq!(rips(&line, "--threshold 1.5 --max-dim 8").out, expected);
}

#[test]
fn hopeless_work_is_refused_with_the_memory_needed_and_what_to_try() {
    let mut state = 1_u32;
    let mut digit = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        char::from(b'0' + (state >> 29) as u8)
    };
    let cells = (1..=100_000 * 50).flat_map(|k| [digit(), if k % 50 == 0 { '\n' } else { ' ' }]);
    refused(&cells.collect::<String>(), "--max-dim 3 --max-memory 16GB")
        .says("needs about")
        .says("--threshold");
}

#[test]
fn padding_has_no_mass() {
    let outcome = Desk::new().pipe(".3,.3,1\n.3,.8,1\n", "convert -");
    assert_eq!(outcome.out, "diagram,dim,birth,death\n0,1,0.3,0.8\n");
}

#[test]
fn the_dimension_column_is_told_from_the_values_or_asked_for() {
    let desk = Desk::new().with("both.txt", "1 2 3\n");
    assert_eq!(desk.pipe("1 0.5 2\n", "convert -").bars(1), [(0.5, 2.0)]);
    assert_eq!(desk.pipe("0.5 2 1\n", "convert -").bars(1), [(0.5, 2.0)]);
    desk.fails("convert both.txt").says("--dim-column");
    assert_eq!(desk.run("convert both.txt --dim-column first").bars(1), [(2.0, 3.0)]);
    assert_eq!(desk.run("convert both.txt --dim-column last").bars(3), [(1.0, 2.0)]);
}

#[test]
fn an_infinite_bar_is_infinitely_far_from_a_finite_one() {
    assert_eq!(distance("0 inf\n", "0 2\n", ""), INF);
    assert_eq!(distance("0 inf\n", "0 2\n", "--metric bottleneck"), INF);
}

#[test]
fn a_bar_is_zero_from_itself_and_half_its_length_from_nothing() {
    assert_eq!(distance("0 2\n", "0 2\n", ""), 0.0);
    for empty in ["", "birth,death\n", "# none\n"] {
        assert_eq!(distance("0 2\n", empty, ""), 1.0);
    }
}

#[test]
fn a_point_on_the_diagonal_costs_nothing() {
    assert_eq!(distance("3 3\n1 2\n", "1 2\n", "--p 2"), 0.0);
}

#[test]
fn ten_tenths_balance_one() {
    let rows: String = (0..10).map(|i| format!("{i},1,0,1\n")).collect();
    assert_eq!(distance(&format!("diagram,dim,birth,death\n{rows}"), "0 1\n", ""), 0.0);
}

#[test]
fn diagrams_without_loops_give_the_zero_measure_and_a_plot() {
    assert_eq!(masses("dim,birth,death\n0,0,1\n0,0,inf\n", ""), [0.0; 3]);
}

#[test]
fn one_diagram_and_h0_give_valid_estimates() {
    let diagram = "dim,birth,death\n0,0,0.5\n0,0,1\n0,0,inf\n1,1,2\n";
    for (options, mass) in [("--radius 8", 1.0), ("--radius 8 --dim 0", 2.0)] {
        let [auto, _, published] = masses(diagram, options);
        assert!(
            (auto - mass).abs() < 1e-9 && (published - mass).abs() < 1e-9,
            "{auto} {published}"
        );
    }
}

#[test]
fn a_point_outside_the_radius_names_the_radius_needed() {
    // (b + d)/(√2 R) ≤ 1/2 takes R ≥ 4√2 = 5.657.
    let desk = Desk::new().with("a", "1 3\n");
    desk.fails("estimate a --radius 1 -o m.json").says("--radius").says("5.6");
    assert_eq!(desk.files(), 1);
}
