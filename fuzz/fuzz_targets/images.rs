//! Pictures of every format, and the arrays and tables that are read as images.

#![no_main]

use persiwave_io::{Reader, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Some formats are also told by the file's name, which the last byte picks.
    let name = match bytes.last() {
        Some(1) => "a.pgm",
        Some(2) => "a.tga",
        Some(3) => "a.stl",
        _ => "input",
    };
    let (reader, source) =
        (Reader::new().monitor(persiwave_fuzz::monitor()), Source::new(name, bytes));
    let whole = reader.images(&source);
    let stack = reader.stack(true).images(&source);
    // The pages of a TIFF file have the same values as a volume and as a stack.
    if let (Ok(whole), Ok(stack), [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..]) =
        (whole, stack, bytes)
    {
        let pages = stack.value.iter().flat_map(|page| page.values());
        assert!(pages.eq(whole.value[0].values()));
    }
});
