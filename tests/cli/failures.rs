//! Failing well: the right status, the cause, and no harm to files.

use crate::{Desk, SQUARE};

#[test]
fn bad_usage_is_status_two_and_comes_before_any_reading() {
    let desk = Desk::new();
    for (line, words) in [
        ("", "Usage"),
        ("rips absent --threads 0", "--threads"),
        ("rips absent --max-memory lots", "500MB"),
        ("rips absent --field 4", "prime"),
        ("rips absent --threshold -1", "0 or more"),
        ("rips absent -o a.xlsx", ".csv"),
        ("rips absent --cycles -o a.npy", ".csv"),
        ("rips - -", "only once"),
        ("sample torus --r 2", "does not apply"),
        ("estimate absent -o m.png", ".json"),
        ("estimate absent --tau -1 -o m.json", "tau"),
        ("plot absent -o a.jpg", "png"),
        ("distance absent", "--pairwise"),
        ("distance absent absent --p 0.5", "0.5"),
        ("train absent -o c.json", "LABEL=DIAGRAMS"),
    ] {
        desk.exits(2, line, "").says(words);
    }
    assert_eq!(desk.files(), 0);
}

#[test]
fn a_bad_output_path_is_found_before_any_reading() {
    let desk = Desk::new().with("a.csv", SQUARE).with("folder.csv/b", "");
    desk.fails("rips absent -o nowhere/a.csv").says("there is no folder nowhere");
    desk.fails("rips absent -o folder.csv").says("it is a folder");
    desk.fails("rips a.csv -o ./a.csv").says("is an input");
    assert_eq!(desk.read("a.csv"), SQUARE);
}

#[test]
fn an_error_harms_no_earlier_file() {
    let desk =
        Desk::new().with("a.csv", SQUARE).with("bad.csv", "1,2\n3,x\n").with("out.csv", "earlier");
    desk.fails("rips a.csv bad.csv -o out.csv").says("bad.csv, line 2");
    assert_eq!((desk.read("out.csv").as_str(), desk.files()), ("earlier", 3));
}

#[test]
fn an_empty_pipe_is_an_error_and_not_an_empty_diagram() {
    Desk::new().fails("estimate - -o m.json").says("nothing was received");
}

#[test]
fn the_memory_budget_is_heeded() {
    Desk::new()
        .fails("sample torus --clouds 1000 --max-memory 1MiB")
        .says("24.1 MB")
        .says("--max-memory");
}

#[test]
fn a_model_that_is_newer_damaged_or_something_else_is_refused_by_name() {
    let desk = Desk::new().with("a.csv", "1 2\n");
    let model = desk.run("estimate a.csv -o -").out;
    let desk = desk
        .with("new.json", model.replacen("\"version\":1", "\"version\":99", 1))
        .with("cut.json", &model[..model.len() / 2]);
    desk.fails("density new.json --at a.csv").says("new.json").says("version 99");
    desk.fails("density cut.json --at a.csv").says("cut short");
    desk.fails("density a.csv --at a.csv").says("persiwave estimate");
    desk.fails("predict new.json a.csv").says("holds a model, not a classifier");
}

#[cfg(unix)]
mod unix {
    use std::io::{Read, Write};
    use std::process::{Child, Command, Stdio};

    use crate::{Desk, PROGRAM};

    fn start(desk: &Desk, line: &str) -> Child {
        let mut command = Command::new(PROGRAM);
        command.args(line.split(' ')).current_dir(&desk.0);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command.spawn().unwrap()
    }

    fn interrupt(mut child: Child) {
        let _open = child.stdin.take();
        let kill = Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status();
        assert!(kill.unwrap().success());
        let output = child.wait_with_output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(130), &b"error: interrupted\n"[..])
        );
    }

    #[test]
    fn a_closed_pipe_is_quiet() {
        let desk = Desk::new();
        let mut child = start(&desk, "sample torus --clouds 100");
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr.len()), (Some(0), 0));
    }

    #[test]
    fn a_write_that_runs_out_of_room_leaves_the_earlier_file() {
        let desk = Desk::new().with("a.csv", "earlier");
        let script = ["-c", "ulimit -f 8; exec \"$0\" sample torus -o a.csv", PROGRAM];
        let output = Command::new("sh").args(script).current_dir(&desk.0).output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        assert!(output.stderr.starts_with(b"error: cannot write a.csv"));
        assert_eq!((desk.read("a.csv").as_str(), desk.files()), ("earlier", 1));
    }

    #[test]
    fn ctrl_c_during_a_write_leaves_the_earlier_file() {
        let desk = Desk::new().with("a.csv", "earlier");
        let mut child = start(&desk, "sample circle --clouds 3000 -o a.csv");
        let is_writing = || {
            let mut entries = std::fs::read_dir(&desk.0).unwrap().flatten();
            entries.any(|entry| entry.metadata().is_ok_and(|file| file.len() > 100))
        };
        while !is_writing() && child.try_wait().unwrap().is_none() {
            std::thread::sleep(std::time::Duration::from_millis(1));
        }
        interrupt(child);
        assert_eq!((desk.read("a.csv").as_str(), desk.files()), ("earlier", 1));
    }

    #[test]
    fn ctrl_c_ends_a_wait_for_input() {
        let desk = Desk::new();
        let mut child = start(&desk, "rips -");
        // More than a pipe holds, so the program is reading by the time that this returns.
        child.stdin.as_mut().unwrap().write_all(&[b'\n'; 1 << 21]).unwrap();
        interrupt(child);
    }
}
