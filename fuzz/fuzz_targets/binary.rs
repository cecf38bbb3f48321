//! `.npy`, `.npz`, gzip, PLY, STL, DIPHA and Ripser's binary distances.

#![no_main]

use libfuzzer_sys::Corpus;
use persiwave_io::{Parts, Reader, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let (reader, source) =
        (Reader::new().monitor(persiwave_fuzz::monitor()), Source::new("input", bytes));
    // Inputs that lose their magic number are the business of the other targets.
    if !matches!(
        bytes,
        [0x93, b'N', ..] | [b'P', b'K', ..] | [0x1f, 0x8b, ..] | [b'p', b'l', b'y', ..] | [0, ..]
    ) {
        return Corpus::Reject;
    }
    persiwave_fuzz::read_all(Reader::new(), &source);
    let told = reader.parts(Parts::Dimensions).superlevel(true).clip_births(-1.0);
    let _ = told.diagrams(&source);
    Corpus::Keep
});
