//! Every option that a library's message names is a flag of some command.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use persiwave::support::respell;

use crate::Desk;

const LIBRARIES: [&str; 13] = [
    "alpha",
    "core",
    "cubical",
    "demo",
    "experiments",
    "io",
    "learn",
    "plot",
    "rips",
    "samplers",
    "summaries",
    "transport",
    "wavelet",
];

/// The lines of code under a folder, without comments.
fn code(folder: &Path) -> String {
    let one = |entry: std::io::Result<fs::DirEntry>| match entry.unwrap().path() {
        path if path.is_dir() => code(&path),
        path if path.extension().is_some_and(|extension| extension == "rs") => {
            let text = fs::read_to_string(path).unwrap();
            text.lines().filter(|line| !line.trim_start().starts_with("//")).collect()
        }
        _ => String::new(),
    };
    fs::read_dir(folder).unwrap().map(one).collect()
}

#[test]
fn every_cure_is_a_flag() {
    let desk = Desk::new();
    let flags = desk.run("completions bash").out;
    let mut names = BTreeSet::new();
    for library in LIBRARIES {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("crates/{library}/src"));
        respell(&code(&source), |setting| {
            names.insert(format!("`.{}()`", setting.name));
            String::new()
        });
    }
    assert!(names.len() > 20, "{names:?}");
    for name in names {
        let flag = persiwave_cli::in_shell(&name);
        assert!(flags.split([' ', '"']).any(|word| word == flag), "{name} is no flag");
    }
}
