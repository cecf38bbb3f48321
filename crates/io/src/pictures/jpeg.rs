//! JPEG, as a file and inside TIFF.

use zune_core::bytestream::ZCursor;
use zune_core::colorspace::ColorSpace;
use zune_core::options::DecoderOptions;
use zune_jpeg::JpegDecoder;
use zune_jpeg::errors::DecodeErrors;

use super::guard::guarded;
use super::page::{Channels, Page};
use crate::error::{Fault, Parsed};
use crate::job::Job;

/// The most memory per pixel: four samples, and the four 16-bit coefficients that a progressive
/// file may keep.
const MOST_PIXEL_BYTES: usize = 12;

/// The decoder works in whole blocks, whose side is at most this.
const BLOCK: usize = 32;

const START_OF_SCAN: u8 = 0xda;
const END_OF_IMAGE: u8 = 0xd9;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Colours {
    /// Grey stays grey, and all else becomes red, green and blue.
    Rgb,
    /// The container says what the channels are, unless the stream is JFIF, which is always YCbCr.
    Stored,
}

pub(super) struct Decoded {
    pub(super) shape: [usize; 2],
    pub(super) channels: usize,
    pub(super) bytes: Vec<u8>,
}

pub(super) fn read(job: &mut Job) -> Parsed<Page> {
    let Decoded { shape, channels, bytes } = decode(job.source.bytes(), Colours::Rgb, job)?;
    if segments(job.source.bytes()).any(|segment| segment.is(0xe2, b"MPF\0")) {
        job.note("the file holds several pictures (MPO), and only the first is read");
    }
    Page::unpack(shape, Channels::whole(channels, 8), 8, &bytes, job)
}

pub(super) fn decode(bytes: &[u8], colours: Colours, job: &Job) -> Parsed<Decoded> {
    segments(bytes).try_for_each(check_frame)?;
    let is_jfif = segments(bytes).any(|segment| segment.is(0xe0, b"JFIF\0"));
    let damaged = |error: DecodeErrors| Fault::new(error.to_string().trim().trim_matches('"'));
    // A lenient decoder would paint what is missing grey.
    let options = DecoderOptions::default().set_strict_mode(true);
    let options = options.set_max_width(usize::MAX).set_max_height(usize::MAX);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    guarded(|| decoder.decode_headers().map_err(damaged))?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    Page::require([height, width].map(|n| n.next_multiple_of(BLOCK)), MOST_PIXEL_BYTES, job)?;
    // Even a strict decoder invents a missing last row of blocks, so the end marker is checked
    // here. The segments before the first scan are skipped, since they may hold a thumbnail with
    // its own end marker.
    let scan = segments(bytes).find(|segment| segment.marker == START_OF_SCAN);
    if memchr::memmem::find(scan.map_or(bytes, |scan| scan.rest), &[0xff, END_OF_IMAGE]).is_none() {
        return Err(Fault::new("it is cut short"));
    }
    let space = match decoder.input_colorspace() {
        Some(ColorSpace::Luma) => ColorSpace::Luma,
        Some(stored) if colours == Colours::Stored && !is_jfif => stored,
        _ => ColorSpace::RGB,
    };
    decoder.set_options(options.jpeg_set_out_colorspace(space));
    let bytes = guarded(|| decoder.decode().map_err(damaged))?;
    let channels = space.num_components();
    if bytes.len() != height * width * channels {
        return Err(Fault::new("its channels are neither grey nor RGB; save it as PNG"));
    }
    Ok(Decoded { shape: [height, width], channels, bytes })
}

#[derive(Clone, Copy)]
struct Segment<'a> {
    marker: u8,
    /// The file from this segment's content on.
    rest: &'a [u8],
}

impl Segment<'_> {
    fn is(self, marker: u8, name: &[u8]) -> bool {
        self.marker == marker && self.rest.starts_with(name)
    }
}

/// The segments up to the first scan.
fn segments(bytes: &[u8]) -> impl Iterator<Item = Segment<'_>> {
    let mut ahead = bytes.get(2..).unwrap_or_default();
    std::iter::from_fn(move || {
        while let [0xff, 0xff, ..] = ahead {
            ahead = &ahead[1..];
        }
        let [0xff, marker, high, low, ref rest @ ..] = *ahead else { return None };
        let next = ahead.get(2 + usize::from(u16::from_be_bytes([high, low]))..);
        ahead = next.filter(|_| marker != START_OF_SCAN).unwrap_or_default();
        Some(Segment { marker, rest })
    })
}

/// Names the kinds of frame that the decoder does not know (ITU-T T.81, table B.1).
fn check_frame(Segment { marker, rest }: Segment) -> Parsed<()> {
    let kind = match (marker, rest) {
        (0xc3 | 0xcb, _) => "lossless JPEG",
        (0xc5..=0xc7 | 0xcd..=0xcf, _) => "hierarchical JPEG",
        (0xc9 | 0xca, _) => "JPEG with arithmetic coding",
        (0xf7, _) => "JPEG-LS",
        (0xc0..=0xc2, [9..=255, ..]) => "JPEG of more than 8 bits",
        (0xc0..=0xc2, [_, 0, 0, ..]) => "JPEG with no height in its header",
        (0xc0..=0xc2, [_, _, _, _, _, 0 | 2 | 5..=255, ..]) => "JPEG that is neither grey nor RGB",
        _ => return Ok(()),
    };
    Err(Fault::new(format!("{kind} is not read; save it as PNG")))
}
