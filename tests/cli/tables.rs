//! Tables that could lead to a wrong conclusion, from the file to the result.

use crate::{Desk, INF};

const FOUR: &str = "diagram,dim,birth,death\n0,1,1,2\n1,1,1.1,2\n2,1,1,7\n3,1,1.1,7\n";

#[test]
fn a_dated_series_gives_the_diagram_of_its_values() {
    let cents = "date;load\n2024-01-01;2000,13\n2024-01-02;2555,74\n2024-01-03;1924,02\n\
                 2024-01-04;2981,51\n2024-01-05;2300,5\n";
    let bars = Desk::new().pipe(cents, "cubical -").bars(0);
    assert_eq!(bars, [(1924.02, INF), (2000.13, 2555.74), (2300.5, 2981.51)]);
    let months = "date,load\n1 Jan 2024,5\n2 Jan 2024,1\n3 Jan 2024,9\n4 Jan 2024,2\n";
    assert_eq!(Desk::new().pipe(months, "cubical -").bars(0), [(1.0, INF), (2.0, 9.0)]);
}

#[test]
fn a_label_never_reaches_the_diagrams_of_a_stack() {
    for name in ["label", "class", "target", "subject_id"] {
        let (desk, table) = (Desk::new(), format!("{name},v1,v2,v3\n0,5,9,4\n1,5,9,4\n"));
        let bars = desk.pipe(&table, "cubical - --stack").says(name).bars(0);
        assert_eq!(bars, [(4.0, INF), (5.0, 9.0)].repeat(2));
        let points = desk.pipe(&table, "embed - --stack").says(name).table("cloud,x,y,z");
        assert_eq!(points, [[0.0, 5.0, 9.0, 4.0], [1.0, 5.0, 9.0, 4.0]]);
    }
}

#[test]
fn labels_go_to_the_diagrams_that_they_name() {
    let desk = Desk::new()
        .with("four.csv", FOUR)
        .with("plain.txt", "short\nshort\nlong\nlong\n")
        .with("numbered.csv", "diagram,label\n3,long\n2,long\n1,short\n0,short\n")
        .with("files.csv", "file,label\nd.png,long\na.png,short\nc.png,long\nb.png,short\n");
    let expected = desk.run("train four.csv --labels plain.txt -o -").out;
    assert_eq!(desk.run("train four.csv --labels numbered.csv -o -").out, expected);
    let rows = ["a", "b", "c", "d"].iter().zip(FOUR.lines().skip(1));
    let desk = rows.fold(desk, |desk, (name, row)| {
        desk.with(&format!("each/{name}.csv"), format!("birth,death\n{}\n", &row[4..]))
    });
    assert_eq!(desk.run("train each --labels files.csv -o -").out, expected);
}

#[test]
fn doubtful_classes_get_a_note_and_measurements_are_refused() {
    let (desk, train) = (Desk::new().with("four.csv", FOUR), "train four.csv --labels - -o -");
    let titled = "Classes of the four samples\n\ndiagram,label\n0,short\n1,Short\n2,long\n3,long\n";
    desk.pipe(titled, train).says(r#""short" and "Short" are two classes"#);
    for twins in ["1\n1.0", "type A\ntype-a", "é\ne\u{301}", "a\na."] {
        desk.pipe(&format!("{twins}\nb\nb\n"), train).says("are two classes");
    }
    assert!(!desk.pipe("ER+\nER-\nER\nER\n", train).err.contains("two classes"));
    desk.exits(1, train, "0.13\n0.27\n0.81\n0.94\n").says("continuous");
}

#[test]
fn a_mark_for_no_data_gets_a_note_and_its_diagram_is_read() {
    let desk = Desk::new();
    for mark in ["-3.4028234663852886e38", "-1.7976931348623157e308", "-9999"] {
        let image = format!("{mark},3,3,3\n3,3,3,3\n3,3,7,3\n3,3,3,3\n");
        let diagram = desk.pipe(&image, "cubical -").says("no data").out;
        assert_eq!(desk.pipe(&diagram, "convert -").out, diagram);
        desk.pipe(&diagram, "summarize - --kind entropy");
    }
    desk.pipe("1\n-9999\n2\n", "cubical - --superlevel").says("-9999.0, the value of 1 pixel");
    assert_eq!(desk.pipe("-999\n-400\n-700\n200\n", "cubical -").err, "");
}
