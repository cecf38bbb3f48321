//! The command line, run as a user runs it.

mod cases;
mod commands;
mod cures;
#[cfg(unix)]
mod docs;
mod failures;
mod far;
mod filtrations;
mod foreign;
#[cfg(target_os = "linux")]
mod memory;
mod notes;
mod real_data;
mod reproduce;
mod round_trip;
#[cfg(unix)]
mod studies;
mod summaries;
mod tables;
mod ties;

use std::fs;
use std::path::PathBuf;

use assert_cmd::Command;
use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_persiwave");
const INF: f64 = f64::INFINITY;
const SQUARE: &str = "0,0\n1,0\n1,1\n0,1\n";

/// An empty folder to work in.
struct Desk(TempDir);

struct Outcome {
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&fs::read(self.path(name)).unwrap()).into_owned()
    }

    fn files(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }

    /// Runs a command line, split at spaces, and checks its exit status.
    #[track_caller]
    fn exits(&self, status: i32, line: &str, input: &str) -> Outcome {
        let mut command = Command::new(PROGRAM);
        command.args(line.split_whitespace()).current_dir(&self.0).write_stdin(input);
        let output = command.output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert_eq!(output.status.code(), Some(status), "{line}\n{err}");
        Outcome { out, err }
    }

    #[track_caller]
    fn pipe(&self, input: &str, line: &str) -> Outcome {
        self.exits(0, line, input)
    }

    #[track_caller]
    fn run(&self, line: &str) -> Outcome {
        self.pipe("", line)
    }

    #[track_caller]
    fn fails(&self, line: &str) -> Outcome {
        let outcome = self.exits(1, line, "");
        assert_eq!(outcome.out, "");
        outcome
    }
}

impl Outcome {
    /// Checks standard error.
    #[track_caller]
    fn says(self, words: &str) -> Self {
        assert!(self.err.contains(words), "{words:?} is not in {:?}", self.err);
        self
    }

    fn number(&self) -> f64 {
        self.out.trim().parse().unwrap()
    }

    /// The rows of numbers under this header.
    #[track_caller]
    fn table(&self, header: &str) -> Vec<Vec<f64>> {
        assert_eq!(self.out.lines().next(), Some(header));
        let row = |line: &str| line.split(',').map(|cell| cell.parse().unwrap()).collect();
        self.out.lines().skip(1).map(row).collect()
    }

    #[track_caller]
    fn bars(&self, dim: usize) -> Vec<(f64, f64)> {
        let rows = self.table("diagram,dim,birth,death");
        rows.iter().filter(|row| row[1] == dim as f64).map(|row| (row[2], row[3])).collect()
    }
}
