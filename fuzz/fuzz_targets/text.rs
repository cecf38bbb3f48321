//! Tables, triangles, meshes, molecules, bitmaps, intervals, cycles and folders, in any encoding.

#![no_main]

use persiwave_core::CorrelationDistance;
use persiwave_io::{Decimal, DimColumn, Gaps, Parts, Reader, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // A last byte that is a control, which no text ends in, picks options.
    let reader = Reader::new();
    let (reader, bytes) = match bytes {
        [rest @ .., 1] => (reader.decimal(Decimal::Comma), rest),
        [rest @ .., 2] => (reader.decimal(Decimal::Point).skip(1), rest),
        [rest @ .., 3] => (reader.header(true), rest),
        [rest @ .., 4] => (reader.header(false).dim_column(DimColumn::Last), rest),
        [rest @ .., 5] => (reader.columns(["x", "1-2"]), rest),
        [rest @ .., 6] => (reader.columns(["2", "1"]), rest),
        [rest @ .., 7] => (reader.gaps(Gaps::Empty), rest),
        [rest @ .., 14] => (reader.superlevel(true), rest),
        [rest @ .., 15] => (reader.infinity(-1.0), rest),
        [rest @ .., 16] => (reader.clip_births(0.0).clip_deaths(2.0), rest),
        [rest @ .., 17] => (reader.correlation_distance(CorrelationDistance::Sqrt), rest),
        [rest @ .., 18] => (reader.columns(["z", "x"]), rest),
        [rest @ .., 19] => return persiwave_fuzz::read_all(reader, &Source::new("a.xyz.gz", rest)),
        [rest @ .., 20] => return persiwave_fuzz::read_folder(reader, rest),
        [rest @ .., 21] => {
            return persiwave_fuzz::read_folder(reader.parts(Parts::Dimensions), rest);
        }
        _ => (reader, bytes),
    };
    persiwave_fuzz::read_all(reader, &Source::new("input", bytes));
});
