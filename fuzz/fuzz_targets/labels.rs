//! The labels of `train`, as lines, tables and arrays.

#![no_main]

use persiwave_io::{Reader, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (reader, source) =
        (Reader::new().monitor(persiwave_fuzz::monitor()), Source::new("input", bytes));
    for diagrams in [0, 1, 2, 4, 6] {
        if let Ok(labels) = reader.labels(&source, diagrams) {
            assert_eq!(labels.value.len(), diagrams);
        }
    }
});
