//! A table as people save it gives the clean table's values, whatever is made of it.

use persiwave_core::Monitor;
use persiwave_io::Reader;

use crate::{refused, text};

const LOADS: [f64; 4] = [2000.13, 2555.74, 1924.02, 2981.5];

/// Ways to write the `day`th of January.
const DATES: [fn(usize) -> String; 15] = [
    |day| format!("2024-01-0{day}"),
    |day| format!("0{day}.01.2024"),
    |day| format!("1/{day}/24"),
    |day| format!("{day} Jan 2024"),
    |day| format!("{day} janv. 2024"),
    |day| format!("{day}. März 2024"),
    |day| format!("Mon {day} January 2024 10:30 pm"),
    |day| format!("\"Jan {day}, 2024\""),
    |day| format!("0{day}JAN2024"),
    |day| format!("2024-01-0{day} 10:30:00"),
    |day| format!("2024-0{day}"),
    |day| format!("2024Q{day}"),
    |day| format!("{day}. 1. 2024"),
    |day| format!("2024 01 0{day}"),
    |day| format!("\"10:30:0{day},123\""),
];

fn series(content: &str) -> (Vec<Vec<f64>>, String) {
    let read = Reader::new().series(&text(content)).unwrap_or_else(|e| panic!("{content}\n{e}"));
    (read.value, read.notes.join("\n"))
}

fn stack(content: &str) -> (Vec<Vec<f64>>, String) {
    let read = Reader::new().stack(true).series(&text(content)).unwrap();
    (read.value, read.notes.join("\n"))
}

fn cloud(content: &str) -> (Vec<f64>, String) {
    let read = Reader::new().clouds(&text(content)).unwrap();
    (read.value[0].coordinates().to_vec(), read.notes.join("\n"))
}

#[test]
fn a_dated_series_gives_its_values_under_any_separator_and_any_form_of_date() {
    let dialects = [(",", "."), (";", ","), (";", "."), ("\t", ","), ("\t", "."), ("|", ",")];
    for (date, (separator, mark)) in DATES.iter().flat_map(|date| dialects.map(|d| (date, d))) {
        for top in ["", "date,load\n", "Load, by day\n\ndate,load\n"] {
            let row = |(day, load): (usize, f64)| {
                format!("{}{separator}{}\n", date(day), load.to_string().replace('.', mark))
            };
            let content = top.replace("e,l", &format!("e{separator}l"))
                + &(1..).zip(LOADS).map(row).collect::<String>();
            assert_eq!(series(&content).0, [LOADS], "{content}");
        }
    }
}

#[test]
fn words_with_numbers_in_them_are_not_cut_up() {
    for content in [
        "Week 1\t5\nWeek 2\t1\nWeek 3\t9\n",
        "week,load\nWeek 1 2024,5\nWeek 2 2024,1\nWeek 3 2024,9\n",
        "A;5,0\nB;1,0\nC;9,0\n",
        "day load\nA 5,0\nB 1,0\nC 9,0\n",
        "2024-01-01 5,0\n2024-01-02 1,0\n2024-01-03 9,0\n",
    ] {
        assert_eq!(series(content).0, [[5.0, 1.0, 9.0]], "{content}");
    }
    assert_eq!(series("a;2 000,5\nb;1 924,25\n").0, [[2000.5, 1924.25]]);
    refused(Reader::new().series(&text("a;€20,13\nb;€19,02\n")), "\"€20,13\" is not a number");
    assert!(series("A 20,13\nB 19,25\n").1.contains("if they mark decimals"));
}

#[test]
fn a_time_is_left_out_of_a_series() {
    for (names, times) in [
        ("time", ["0", "0.1", "0.25", "0.7"]),
        ("Time (s)", ["9", "7", "4", "1"]),
        ("Zeit", ["0", "0.5", "1", "1.5"]),
        ("year,month", ["2023,11", "2023,12", "2024,1", "2024,2"]),
        ("subject_id,timestamp", ["7,1700000000", "7,1700000060", "7,1700000130", "7,1700000180"]),
    ] {
        let rows = times.iter().zip(LOADS).map(|(time, load)| format!("{time},{load}\n"));
        let (values, notes) = series(&format!("{names},load\n{}", rows.collect::<String>()));
        assert!(values == [LOADS] && notes.contains("left out"), "{names}: {notes}");
    }
}

#[test]
fn the_only_numbers_are_used_whatever_their_name() {
    for name in ["target", "reaction_time", "sample"] {
        assert_eq!(series(&format!("{name}\n5\n1\n9\n")).0, [[5.0, 1.0, 9.0]]);
        assert_eq!(series(&format!("t,{name}\n0,5\n1,1\n2,9\n")).0, [[5.0, 1.0, 9.0]]);
    }
}

#[test]
fn a_label_is_neither_a_pixel_nor_a_coordinate() {
    for name in ["label", "Class", "target", "subject_id", "y", "digit", "true_class"] {
        let first = format!("{name},v1,v2,v3\n0,5,9,4\n1,5,9,4\n");
        let last = format!("v1,v2,v3,{name}\n5,9,4,0\n5,9,4,1\n");
        for content in [first, last] {
            let (values, notes) = stack(&content);
            assert!(values == [[5.0, 9.0, 4.0]; 2] && notes.contains(name), "{content}");
            let (values, notes) = cloud(&content);
            assert!(values == [5.0, 9.0, 4.0, 5.0, 9.0, 4.0] && notes.contains(name), "{content}");
        }
    }
}

#[test]
fn any_name_beside_numbered_pixels_is_left_out() {
    for names in ["Alter,1x1,1x2,2x1", "weight,0,1,2", "dose,px1,px2,px3"] {
        let (values, notes) = stack(&format!("{names}\n0.5,5,9,4\n1.5,5,9,4\n"));
        assert!(values == [[5.0, 9.0, 4.0]; 2] && notes.contains("column 1"), "{names}: {notes}");
    }
}

#[test]
fn unnamed_labels_and_times_are_used_with_a_note_whose_cure_leaves_them_out() {
    let content = "1,0.5,0.25,3\n2,0.1,0.75,4\n1,0.7,0.5,5\n2,0.2,0.1,6\n";
    let (values, notes) = stack(content);
    assert!(values[0].len() == 4 && notes.contains(r#"as labels do"#), "{notes}");
    assert!(notes.contains(r#".columns(["2-4"])"#), "{notes}");
    let cured = Reader::new().stack(true).columns(["2-4"]).series(&text(content)).unwrap();
    assert_eq!((&cured.value[0][..], cured.notes.len()), (&[0.5, 0.25, 3.0][..], 0));

    let timed = Reader::new().images(&text("0.1,5\n0.2,1\n0.3,9\n0.4,2\n")).unwrap();
    assert!(timed.notes[0].contains("rises in equal steps"), "{:?}", timed.notes);
    refused(Reader::new().images(&text("0,5.5\n1,1.5\n2,9.5\n")), "may be an index");
}

#[test]
fn several_series_in_one_column_get_a_note() {
    let (_, notes) = series("subject_id,time,load\n1,0,5\n1,1,3\n1,2,4\n2,0,7\n2,1,1\n2,2,6\n");
    assert!(notes.contains("joined in one series"), "{notes}");
}

#[test]
fn an_edge_list_gets_a_note_and_a_lattice_does_not() {
    for edges in [
        "0 1\n1 2\n2 3\n3 0\n",
        "0 1 {}\n0 2 {}\n1 3 {}\n",
        "1 2 0.5\n1 3 0.25\n2 3 1.5\n",
        "source,target\n70,12\n12,5\n",
    ] {
        assert!(cloud(edges).1.contains("edges of a graph"), "{edges}");
    }
    for points in ["0 0\n1 0\n1 1\n0 1\n", "0 1\n1 0\n2 1\n1 2\n", "10 25\n40 7\n3 90\n"] {
        assert_eq!(cloud(points).1, "", "{points}");
    }
}

#[test]
fn a_long_row_counts_against_the_budget_wherever_it_stands() {
    let reader = Reader::new().monitor(Monitor::default().with_max_memory(1_000_000));
    let row = "1,".repeat(20_000);
    for content in [row.clone(), "1,2\n".repeat(100) + &row] {
        refused(reader.images(&text(content.clone())), "memory budget");
        refused(reader.labels(&text(content), 3), "memory budget");
    }
    assert_eq!(reader.images(&text(row.replace(',', "\n"))).unwrap().value[0].shape(), [20_000]);
}

#[test]
fn a_first_row_without_its_value_is_no_title() {
    for top in ["", "date,load\n"] {
        for first in ["2024-01-01,NaN", "2024-01-01,", "2024-01-01,about 3", "Monday,#DIV/0!"] {
            let content = format!("{top}{first}\n2024-01-02,5\n2024-01-03,1\n2024-01-04,9\n");
            refused(Reader::new().series(&text(content)), "column 2: ");
        }
    }
    assert_eq!(series("date,load\n,-\n2024-01-02,5\n2024-01-03,1\n").0, [[5.0, 1.0]]);
}

#[test]
fn a_header_may_be_a_comment_or_a_row_of_years() {
    let rows = "0,5,9,4\n1,5,9,4\n";
    assert_eq!(stack(&format!("# label,v1,v2,v3\n{rows}")).0, [[5.0, 9.0, 4.0]; 2]);
    let headed = Reader::new().stack(true).header(true);
    assert_eq!(headed.series(&text(format!("# label,v1,v2,v3\n{rows}"))).unwrap().value.len(), 2);
    assert_eq!(series("# time value\n0.0 5\n0.4 1\n1.1 9\n").0, [[5.0, 1.0, 9.0]]);
    assert_eq!(series("t;v\n10:30:00,123;5,5\n10:30:01,123;1,5\n").0, [[5.5, 1.5]]);
    for top in ["country,2020,2021,2022,2023", ",400,410,420,430"] {
        assert_eq!(stack(&format!("{top}\nFR,5,1,9,2\nDE,5,1,9,2\n")).0, [[5.0, 1.0, 9.0, 2.0]; 2]);
    }
    assert!(stack("2020,2021,2022\n5,1,9\n").1.contains("if it names the columns"));
}

#[test]
fn labels_under_any_name_or_none_are_left_out_or_noted() {
    for names in ["p0,p1,p2,y1,y2", "p0,p1,p2,class_0,class_1", "a,b,c,SUBJECTID,label"] {
        assert_eq!(stack(&format!("{names}\n5,9,4,0,1\n5,9,4,1,0\n")).0, [[5.0, 9.0, 4.0]; 2]);
    }
    let rows = "71,0,0.5,0.2,0.3\n12,1,0.1,0.7,0.4\n45,0,0.7,0.5,0.5\n30,1,0.2,0.1,0.6\n";
    for top in ["", "store,churn,Jan,Feb,Mar\n"] {
        let notes = stack(&format!("{top}{rows}")).1;
        assert!(notes.contains("column 2") && notes.contains("as labels do"), "{notes}");
    }
    let timed = Reader::new().images(&text("5,0\n1,0.4\n9,1.1\n2,1.3\n7,2.2\n")).unwrap();
    assert!(timed.notes[0].contains("column 2 runs one way"), "{:?}", timed.notes);
    assert!(series("v,site\n5,a\n1,b\n9,a\n2,b\n").1.contains("joined in one series"));
}

#[test]
fn measurements_with_unlucky_names_are_kept() {
    for names in ["baseline,week1,week2", "CO,CO2,O3", "first,second,third", "day,night,dusk"] {
        let table = format!("{names}\n5,9,4\n6,10,3\n");
        assert_eq!(stack(&table), (vec![vec![5.0, 9.0, 4.0], vec![6.0, 10.0, 3.0]], String::new()));
        assert_eq!(cloud(&table).0.len(), 6);
    }
    let falling = [[50.0, 49.0, 47.0, 44.0]];
    assert_eq!(series("step_length,year\n50,2001\n49,2002\n47,2003\n44,2004\n").0, falling);
    assert_eq!(series("run,time\n1,50\n2,49\n3,47\n4,44\n").0, falling);
    assert_eq!(cloud("input,target\n0.5,1.5\n0.2,0.7\n").0, [0.5, 1.5, 0.2, 0.7]);
}
