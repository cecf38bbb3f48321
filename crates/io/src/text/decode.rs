//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

use persiwave_core::support::setting::{INPUT_BINARY, INPUT_SPARSE};

use crate::error::{Fault, Parsed};
use crate::job::Job;

/// Files that people mistake for tables, by their first bytes.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"\x1f\x8b", "is damaged gzip, or gzip inside gzip; unpack it first"),
    (b"\xfd7zXZ\0", "is compressed with xz; unpack it, or use gzip"),
    (b"\x28\xb5\x2f\xfd", "is compressed with zstd; unpack it, or use gzip"),
    (b"BZh91AY", "is compressed with bzip2; unpack it, or use gzip"),
    (b"\xd0\xcf\x11\xe0", "is a workbook; save it as CSV"),
    (b"\xff\xfe\0\0", "is UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", "is UTF-32 text; save it as UTF-8"),
    (b"\x89HDF", "is HDF5; save the array as .npy or CSV"),
    (b"MATLAB 5", "is a MATLAB file; save the array as CSV"),
    (b"PAR1\x15", "is Parquet; save the table as CSV"),
    (b"GIF87a", "is a GIF image; save it as PNG for `persiwave cubical`"),
    (b"GIF89a", "is a GIF image; save it as PNG for `persiwave cubical`"),
    (b"%PDF-", "is a PDF document"),
    (b"<svg", "is a picture"),
];

/// Decodes UTF-8, UTF-16 or a Windows code page. Code pages agree on digits and separators, so
/// taking every one for Western European can only misspell a name.
pub(crate) fn decode(bytes: &[u8]) -> Parsed<Cow<'_, str>> {
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Fault::new(format!("the file {what}")));
    }
    if bytes.starts_with(b"%%MatrixMarket") {
        return Err(Fault::new(format!(
            "the file is MatrixMarket; save it as CSV, or for {INPUT_SPARSE} as rows i, j, \
             distance, with points numbered from 0 and no line of sizes"
        )));
    }
    let (encoding, body) = match (Encoding::for_bom(bytes), bytes) {
        (Some((encoding, mark)), _) => (Some(encoding), &bytes[mark..]),
        (None, [1..=127, 0, 1..=127, 0, ..]) => (Some(UTF_16LE), bytes),
        (None, [0, 1..=127, 0, 1..=127, ..]) => (Some(UTF_16BE), bytes),
        _ => (None, bytes),
    };
    let text = match encoding {
        Some(encoding) => encoding.decode_without_bom_handling(body).0,
        None => match str::from_utf8(body) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => WINDOWS_1252.decode_without_bom_handling(body).0,
        },
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        return Err(Fault::new(format!(
            "the file is neither text nor a known binary format; \
             for Ripser's binary distances, pass {INPUT_BINARY}"
        )));
    }
    Ok(text)
}

/// Decodes a whole source. Any other encoding than UTF-8 needs a copy, of up to three times its
/// length.
pub(crate) fn decode_within_budget<'a>(job: &Job<'a>) -> Parsed<Cow<'a, str>> {
    const OPENING: usize = 1024;
    let bytes = job.source.bytes();
    if let Err(fault) = job.require(3.0 * bytes.len() as f64, "save it as UTF-8")
        && str::from_utf8(bytes).is_err()
    {
        // A file that is no text at all should be told so.
        decode(&bytes[..bytes.len().min(OPENING)])?;
        return Err(fault);
    }
    decode(bytes)
}
