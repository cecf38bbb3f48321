//! JPEG.

use zune_core::bytestream::ZCursor;
use zune_core::colorspace::ColorSpace;
use zune_core::options::DecoderOptions;
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;

use super::page::Page;
use crate::error::{Fault, Parsed};
use crate::job::Job;

/// Three samples, and the four coefficients of 16 bits that a progressive file may keep.
const MOST_PIXEL_BYTES: usize = 11;

const START_OF_SCAN: u8 = 0xda;
const END_OF_IMAGE: u8 = 0xd9;

pub(super) fn read(job: &mut Job) -> Parsed<Page> {
    let damaged = |error: DecodeErrors| Fault::new(error.to_string().trim().trim_matches('"'));
    // A lenient decoder would paint what is missing grey.
    let options = DecoderOptions::default().set_strict_mode(true);
    let options = options.set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(job.source.bytes()), options);
    decoder.decode_headers().map_err(damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    Page::require([height, width], MOST_PIXEL_BYTES, job)?;
    if !has_end(job.source.bytes()) {
        return Err(Fault::new("it is cut short"));
    }
    let bytes = decoder.decode().map_err(damaged)?;
    let space = decoder.output_colorspace().unwrap_or(ColorSpace::RGB);
    Page::unpack([height, width], space.num_components(), 8, &bytes, job)
}

/// Even a strict decoder makes up the last row of blocks. The segments before the first scan are
/// passed over, since they may hold a thumbnail with an end of its own.
fn has_end(bytes: &[u8]) -> bool {
    let mut rest = &bytes[2..];
    while let [0xff, marker, high, low, ..] = *rest
        && marker != START_OF_SCAN
    {
        let length =
            if marker == 0xff { 1 } else { 2 + usize::from(u16::from_be_bytes([high, low])) };
        rest = rest.get(length..).unwrap_or_default();
    }
    memchr::memmem::find(rest, &[0xff, END_OF_IMAGE]).is_some()
}
