//! `.npy`, `.npz`, DIPHA and Ripser's binary distances.

#![no_main]

use libfuzzer_sys::Corpus;
use persiwave_io::{Reader, Source};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    // Inputs that lose their magic number are the text target's business.
    if !matches!(bytes, [0x93, b'N', ..] | [b'P', b'K', ..] | [0, ..]) {
        return Corpus::Reject;
    }
    persiwave_fuzz::read_all(Reader::new(), &Source::new("input", bytes));
    Corpus::Keep
});
