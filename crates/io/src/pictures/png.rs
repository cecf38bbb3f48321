//! Reads PNG, through the crate `png`.

use std::io::Cursor;

use png::{ColorType, Decoder, Limits, Transformations};

use super::guard::guarded;
use super::page::{Channels, Page, TRANSPARENT};
use crate::error::{Fault, Parsed};
use crate::job::Job;

/// The most memory per pixel: four samples of 16 bits.
const MOST_PIXEL_BYTES: usize = 8;

/// Rows added to the memory estimate for the decoder's own buffers, which matter in a wide, low
/// picture.
const SPARE_ROWS: usize = 4;

pub(super) fn read(job: &mut Job) -> Parsed<Page> {
    let limits =
        Limits { bytes: job.options.monitor.max_memory().try_into().unwrap_or(usize::MAX) };
    let mut decoder = Decoder::new_with_limits(Cursor::new(job.source.bytes()), limits);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (shape, colours) = guarded(|| {
        let header = decoder.read_header_info().map_err(Fault::new)?;
        Ok(([header.height as usize, header.width as usize], header.color_type))
    })?;
    // Expanding anything else would rescale greys of under 8 bits.
    if colours == ColorType::Indexed {
        decoder.set_transformations(Transformations::EXPAND);
    }
    Page::require([shape[0].saturating_add(SPARE_ROWS), shape[1]], MOST_PIXEL_BYTES, job)?;
    let mut reader = guarded(|| decoder.read_info().map_err(Fault::new))?;
    let info = reader.info();
    // A picture with no frame control stands before the animation, and is not one of its frames.
    let frames = info.animation_control.map_or(0, |animation| animation.num_frames);
    if frames > u32::from(info.frame_control.is_some()) {
        job.note("the image is animated, and only its first frame is read");
    }
    if info.trns.is_some() && colours != ColorType::Indexed {
        job.note(TRANSPARENT);
    }
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or_default()];
    let frame = guarded(|| reader.next_frame(&mut bytes).map_err(Fault::new))?;
    let (shape, bits) = ([frame.height as usize, frame.width as usize], frame.bit_depth as u8);
    Page::unpack(shape, Channels::whole(frame.color_type.samples(), bits), bits, &bytes, job)
}
