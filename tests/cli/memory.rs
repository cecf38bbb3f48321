//! Under a limit on the address space, a large input is computed or refused, and never aborts.

use std::process::Command;

use crate::{Desk, PROGRAM};

/// Runs each line on the file, under `ulimit -v` of so many kB.
fn survives(kilobytes: usize, content: impl AsRef<[u8]>, lines: &[&str]) {
    let desk =
        Desk::new().with("large", content).with("two.csv", "diagram,birth,death\n0,1,2\n1,1,3\n");
    for line in lines {
        let script = format!("ulimit -v {kilobytes}; exec \"$0\" --threads 1 {line} >/dev/null");
        let mut shell = Command::new("sh");
        let output = shell.args(["-c", &script, PROGRAM]).current_dir(&desk.0).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        let is_refused = output.status.code() == Some(1) && error.contains("memory budget");
        assert!(output.status.success() || is_refused, "{line}: {}\n{error}", output.status);
    }
}

#[test]
fn one_row_of_twenty_million_numbers() {
    let lines = ["cubical large", "rips large", "train two.csv --labels large -o -"];
    survives(2_000_000, "1,2,".repeat(10_000_000), &lines);
}

/// The budget is a share of the limit, so a lower limit tests the same with smaller files.
#[test]
fn many_tiny_items_and_long_triangles() {
    const LIMIT: usize = 260_000;
    let numbered = |count: usize, rest: &str| -> String {
        (0..count).map(|number| format!("a{number},{rest}\n")).collect()
    };
    survives(LIMIT, "cloud,x\n".to_owned() + &numbered(800_000, "1"), &["rips large"]);
    survives(
        LIMIT,
        "diagram,birth,death\n".to_owned() + &numbered(530_000, "1,2"),
        &["convert large"],
    );
    let empty = vec!["[]"; 2_000_000].join(",");
    let json =
        format!(r#"{{"format": "persiwave-diagrams", "version": 1, "diagrams": [{empty}]}}"#);
    survives(LIMIT, json, &["convert large"]);
    survives(LIMIT, "1,2,".repeat(6_000_000), &["rips large --input lower"]);
    survives(LIMIT, "1.5\n2\n".repeat(2_200_000), &["rips large --input lower"]);
}
