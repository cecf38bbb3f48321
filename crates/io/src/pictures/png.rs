//! PNG.

use std::io::Cursor;

use png::{ColorType, Decoder, Limits, Transformations};

use super::page::Page;
use crate::error::{Fault, Parsed};
use crate::job::Job;

/// Four samples of 16 bits.
const MOST_PIXEL_BYTES: usize = 8;

pub(super) fn read(job: &mut Job) -> Parsed<Page> {
    let limits =
        Limits { bytes: job.options.monitor.max_memory().try_into().unwrap_or(usize::MAX) };
    let mut decoder = Decoder::new_with_limits(Cursor::new(job.source.bytes()), limits);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(Fault::new)?;
    let shape = [header.height as usize, header.width as usize];
    // Expanding anything else would rescale greys of under 8 bits.
    if header.color_type == ColorType::Indexed {
        decoder.set_transformations(Transformations::EXPAND);
    }
    Page::require(shape, MOST_PIXEL_BYTES, job)?;
    let mut reader = decoder.read_info().map_err(Fault::new)?;
    if reader.info().animation_control.is_some_and(|animation| animation.num_frames > 1) {
        job.note("the image is animated, and only its first frame is read");
    }
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = reader.next_frame(&mut bytes).map_err(Fault::new)?;
    let shape = [frame.height as usize, frame.width as usize];
    Page::unpack(shape, frame.color_type.samples(), frame.bit_depth as u8, &bytes, job)
}
