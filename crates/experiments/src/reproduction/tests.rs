//! Whole runs at tiny sizes.

mod data;
mod verdicts;

use std::collections::BTreeMap;
use std::fs;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use persiwave_core::Progress;
use tempfile::tempdir;

use super::*;

fn tiny(parts: &[&str]) -> Reproduction {
    let sizes = Sizes {
        points: 60,
        runs: 2,
        samples: vec![3, 6],
        blocks: 3,
        grid: 12,
        tabulated: [2, 4, 6],
        orbits: [3, 2],
        paper_split: [6, 2],
        orbit5k_split: [6, 2],
        errors: vec![2, 5],
        pool: 12,
        trials: 1,
        families: vec![2, 5],
        thresholds: vec![5.0],
    };
    let all = Reproduction { sizes, ..Reproduction::new() };
    all.parts(parts.iter().map(|name| name.parse().unwrap()))
}

fn files_in(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let name = |entry: &fs::DirEntry| entry.file_name().into_string().unwrap();
    entries.map(|entry| (name(&entry), fs::read(entry.path()).unwrap())).collect()
}

/// Every table but the timings.
fn numbers(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut tables = files_in(&folder.join("data"));
    tables.retain(|name, _| !name.starts_with("fig8"));
    tables
}

/// Cancels when it has been asked so many times, which is in the middle of some piece of work.
struct CancelAfter(AtomicU64);

impl Progress for CancelAfter {
    fn is_cancelled(&self) -> bool {
        let left = self.0.try_update(Ordering::Relaxed, Ordering::Relaxed, |n| n.checked_sub(1));
        left.is_err()
    }
}

#[test]
fn a_cancelled_and_resumed_run_equals_an_unbroken_one() {
    let (unbroken, broken) = (tempdir().unwrap(), tempdir().unwrap());
    let counter = Arc::new(CancelAfter(u64::MAX.into()));
    let counted = tiny(&[]).monitor(Monitor::new(counter.clone()));
    counted.run(unbroken.path()).unwrap();
    let asked = u64::MAX - counter.0.load(Ordering::Relaxed);

    for _ in 0..2 {
        let monitor = Monitor::new(Arc::new(CancelAfter((asked / 5).into())));
        let stopped = tiny(&[]).monitor(monitor).run(broken.path());
        assert_eq!(stopped.unwrap_err().to_string(), "interrupted");
    }
    let saved = files_in(&broken.path().join("stages"));
    assert!(!saved.is_empty() && !broken.path().join("report.html").exists());
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    let outcome = one_thread.unwrap().install(|| tiny(&[]).run(broken.path()));
    assert!(numbers(broken.path()) == numbers(unbroken.path()));

    // A piece records its time, so one that was computed again would have other bytes.
    let after = files_in(&broken.path().join("stages"));
    assert!(after.len() > saved.len() && saved.iter().all(|(name, bytes)| after[name] == *bytes));

    let outcome = outcome.unwrap();
    let page = checked_page(&outcome);
    assert!(page.contains("Quick run") && !page.contains("Left out"));
    assert_eq!(outcome.summary.each_ref().map(Vec::len), [Part::ALL.len(), Claim::ALL.len(), 0]);
}

/// The report, whose links all lead somewhere.
fn checked_page(outcome: &Outcome) -> String {
    let (page, folder) = (fs::read_to_string(outcome.report()).unwrap(), outcome.report().parent());
    for link in page.split(" href=\"").skip(1) {
        let target = link.split('"').next().unwrap();
        match target.strip_prefix('#') {
            Some(id) => assert!(page.contains(&format!("id=\"{id}\"")), "{id}"),
            None => assert!(target == "data:," || folder.unwrap().join(target).exists()),
        }
    }
    page
}

#[test]
fn only_what_was_tested_has_a_verdict() {
    let folder = tempdir().unwrap();
    let outcome = tiny(&["fig1", "table1", "dense"]).run(folder.path()).unwrap();
    let [parts, claims, _] = &outcome.summary;
    assert_eq!([&parts[0][1], &parts[2][1]], ["illustration", "measurement"]);
    assert!(parts[1][1].ends_with("numbers: not compared"));
    assert!(claims.len() == 1 && claims[0][0] == "Claim: compression");
    let page = checked_page(&outcome);
    assert_eq!(page.matches(">not tested<").count(), 4);
    assert!(page.contains("settings were fitted to the authors' counts"));

    // The denser clouds have stages of their own, and more bars.
    let support = |name: &str| {
        let table = String::from_utf8(numbers(folder.path())[name].clone()).unwrap();
        table.lines().nth(1).unwrap().split(',').nth(3).unwrap().parse::<f64>().unwrap()
    };
    assert!(support("dense.csv") > 4.0 * support("table1.csv"));
}

#[test]
fn damaged_or_stale_work_is_never_trusted() {
    let (folder, other) = (tempdir().unwrap(), tempdir().unwrap());
    tiny(&["table1"]).run(folder.path()).unwrap();
    tiny(&["table1"]).seed(1).run(other.path()).unwrap();
    let expected = numbers(folder.path());
    assert!(expected != numbers(other.path()));

    let stages = folder.path().join("stages");
    let (ours, theirs) = (files_in(&stages), files_in(&other.path().join("stages")));
    let flipped = ours.values().cloned().map(|mut bytes| {
        let top_of_last_number = bytes.len() - 5;
        bytes[top_of_last_number] ^= 1;
        bytes
    });
    for contents in [flipped.collect::<Vec<_>>(), theirs.into_values().collect()] {
        for (name, bytes) in ours.keys().zip(contents) {
            fs::write(stages.join(name), bytes).unwrap();
        }
        tiny(&["table1"]).run(folder.path()).unwrap();
        assert!(numbers(folder.path()) == expected);
    }
}

#[test]
fn the_papers_small_example_is_reproduced() {
    let folder = tempdir().unwrap();
    let outcome = tiny(&["2", "Figure 3"]).run(folder.path()).unwrap();
    let verdicts: Vec<_> = outcome.summary[0].iter().map(|[_, words]| words).collect();
    assert_eq!(verdicts, ["numbers: agrees"; 2]);
    assert!("fig15".parse::<Part>().is_err());
}
