//! Tables, triangles, OFF, Ripser's output and cycles, in any encoding.

#![no_main]

use persiwave_io::{Decimal, DimColumn, Gaps, Reader, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A last byte below a tab, which no text ends in, picks options.
    let reader = Reader::new();
    let (reader, bytes) = match bytes {
        [rest @ .., 1] => (reader.decimal(Decimal::Comma), rest),
        [rest @ .., 2] => (reader.decimal(Decimal::Point).skip(1), rest),
        [rest @ .., 3] => (reader.header(true), rest),
        [rest @ .., 4] => (reader.header(false).dim_column(DimColumn::Last), rest),
        [rest @ .., 5] => (reader.columns(["x", "1-2"]), rest),
        [rest @ .., 6] => (reader.columns(["2", "1"]), rest),
        [rest @ .., 7] => (reader.gaps(Gaps::Empty), rest),
        _ => (reader, bytes),
    };
    persiwave_fuzz::read_all(reader, &Source::new("input", bytes));
});
