//! Recognises and reads the binary formats: NumPy's arrays and archives, DIPHA, and Ripser's
//! matrices.

mod dipha;
mod npy;
mod npz;
mod stack;

use persiwave_core::DistanceMatrix;

pub(crate) use dipha::Dipha;
pub(crate) use npy::{Array, MAGIC as NPY_MAGIC, SINGLE as NPY_SINGLE, half};
pub(crate) use npz::note_several;
pub use stack::Stack;

use crate::error::{Fault, Parsed};
use crate::job::Job;

/// The arrays of an `.npy` or `.npz` file, at least one; `None` for any other file.
pub(crate) fn arrays(job: &mut Job) -> Parsed<Option<Vec<Array>>> {
    let bytes = job.source.bytes();
    if bytes.starts_with(npy::MAGIC) {
        Ok(Some(vec![Array::parse("array", bytes, job)?]))
    } else if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06") {
        npz::read(job).map(Some)
    } else {
        Ok(None)
    }
}

/// Ripser's binary format: the lower triangle as little-endian `f32`, with no header.
pub(crate) fn ripser(job: &Job) -> Parsed<DistanceMatrix> {
    let bytes = job.source.bytes();
    if bytes.is_empty() {
        return Err(persiwave_core::Error::NoPoints.into());
    }
    let is_text = bytes.iter().all(|b| b.is_ascii_graphic() || b.is_ascii_whitespace());
    let (entries, rest) = bytes.as_chunks();
    if (is_text && bytes.len() > 4) || bytes.starts_with(npy::MAGIC) || !rest.is_empty() {
        return Err(Fault::new(
            "the file is not a run of 4-byte floats, as Ripser's binary format is",
        ));
    }
    job.require(8.0 * entries.len() as f64, "give sparse distances")?;
    let entries = entries.iter().map(|&entry| f32::from_le_bytes(entry).into());
    Ok(DistanceMatrix::from_lower(entries.collect())?)
}
