//! TIFF, of one page or many.

use std::io::Cursor;

use tiff::decoder::{DecodingResult, Limits};
use tiff::tags::{PhotometricInterpretation, Tag};
use tiff::{ColorType, TiffError};

use super::page::{COLOUR, Channels, Page};
use crate::error::{Fault, Parsed};
use crate::job::Job;

type Decoder<'a> = tiff::decoder::Decoder<Cursor<&'a [u8]>>;

/// The bit of `NewSubfileType` that marks a smaller copy of another page.
const REDUCED: u32 = 1;

/// SGI's tag for a page that is itself a volume.
const IMAGE_DEPTH: Tag = Tag::Unknown(32997);

impl From<TiffError> for Fault {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::IoError(_) => Self::new("it is damaged or cut short"),
            TiffError::UnsupportedError(what) => {
                Self::new(format!("{what}; save it as plain grey or RGB, or as .npy"))
            }
            other => Self::new(other),
        }
    }
}

pub(super) fn read(job: &mut Job) -> Parsed<Vec<Page>> {
    // All the headers are read first, so that too large a claim is refused at once.
    let mut pixels = 0_usize;
    each_page(job, |decoder, job| {
        let (width, height) = decoder.dimensions()?;
        pixels = pixels.saturating_add(width as usize * height as usize);
        // Pages are copied once more, into a volume.
        Page::require([pixels, 1], size_of::<f64>(), job)
    })?;
    let mut pages = Vec::new();
    each_page(job, |decoder, job| {
        pages.push(page(decoder, job)?);
        Ok(())
    })?;
    if let Ok(description) = open(job)?.get_tag_ascii_string(Tag::ImageDescription) {
        check_description(&description, pages.len(), job)?;
    }
    Ok(pages)
}

fn open<'a>(job: &Job<'a>) -> Parsed<Decoder<'a>> {
    let mut limits = Limits::default();
    limits.decoding_buffer_size = job.options.monitor.max_memory().try_into().unwrap_or(usize::MAX);
    limits.intermediate_buffer_size = limits.decoding_buffer_size;
    Ok(Decoder::new(Cursor::new(job.source.bytes()))?.with_limits(limits))
}

/// The first page, and each later one that is no preview.
fn each_page(
    job: &mut Job,
    mut visit: impl FnMut(&mut Decoder, &mut Job) -> Parsed<()>,
) -> Parsed<()> {
    let mut decoder = open(job)?;
    visit(&mut decoder, job)?;
    while decoder.more_images() {
        decoder.next_image()?;
        if decoder.find_tag_unsigned(Tag::NewSubfileType)?.unwrap_or(0) & REDUCED == 0 {
            visit(&mut decoder, job)?;
        } else {
            job.note("the pages that are smaller copies of others are left out");
        }
    }
    Ok(())
}

fn page(decoder: &mut Decoder, job: &mut Job) -> Parsed<Page> {
    let (width, height) = decoder.dimensions()?;
    let shape = [height as usize, width as usize];
    let meaning = decoder.find_tag_unsigned(Tag::PhotometricInterpretation)?;
    match meaning.and_then(PhotometricInterpretation::from_u16) {
        Some(PhotometricInterpretation::RGBPalette) => {
            return Err(Fault::new("it has a palette; save it as grey, or as PNG"));
        }
        Some(PhotometricInterpretation::WhiteIsZero) => {
            job.note("the file stores white as 0, so its values are inverted to make black 0");
        }
        _ => {}
    }
    if decoder.find_tag_unsigned::<u32>(IMAGE_DEPTH)?.is_some_and(|depth| depth > 1) {
        return Err(Fault::new("a page holds a whole volume; save a page for each slice"));
    }
    let colours = decoder.colortype()?;
    // The samples that a pixel has, and those of them that are used.
    let (stored, count) = match colours {
        ColorType::Gray(_) => (1, 1),
        ColorType::GrayA(_) | ColorType::Multiband { num_samples: 2, .. } => {
            job.note("the second channel is taken for opacity, and is left out");
            (2, 1)
        }
        ColorType::RGB(_) => (3, 3),
        ColorType::RGBA(_) => (4, 4),
        ColorType::YCbCr(_) => {
            job.note(COLOUR);
            (3, 1)
        }
        _ => {
            return Err(Fault::new(
                "its channels are neither grey nor RGB; save one of them alone",
            ));
        }
    };
    let bits = colours.bit_depth();
    Page::require(shape, stored * usize::from(bits.div_ceil(8)), job)?;
    let mut samples = DecodingResult::U8(Vec::new());
    let layout = decoder.read_image_to_buffer(&mut samples)?;
    let (pixels, bytes) = (shape[0] * shape[1], samples.as_buffer(0).byte_len());
    match (&samples, bits) {
        (DecodingResult::U8(packed), ..8) if stored == 1 => {
            return Page::unpack(shape, 1, bits, packed, job);
        }
        (_, 8 | 16 | 32 | 64) if bytes >= pixels * stored * usize::from(bits / 8) => {}
        _ => return Err(Fault::new(format!("samples of {bits} bits are not read in this layout"))),
    }
    let (along, across) = if layout.planes > 1 { (1, pixels) } else { (stored, 1) };
    macro_rules! page {
        ($samples:ident, $bits:expr, $number:expr) => {{
            let sample = |pixel, channel| $number($samples[pixel * along + channel * across]);
            Page::new(shape, Channels { count, bits: $bits }, sample, job)
        }};
    }
    Ok(match samples {
        DecodingResult::U8(all) => page!(all, Some(bits), f64::from),
        DecodingResult::U16(all) => page!(all, Some(bits), f64::from),
        DecodingResult::U32(all) => page!(all, Some(bits), f64::from),
        DecodingResult::U64(all) => page!(all, Some(bits), |x| x as f64),
        DecodingResult::I8(all) => page!(all, Some(bits - 1), f64::from),
        DecodingResult::I16(all) => page!(all, Some(bits - 1), f64::from),
        DecodingResult::I32(all) => page!(all, Some(bits - 1), f64::from),
        DecodingResult::I64(all) => page!(all, Some(bits - 1), |x| x as f64),
        DecodingResult::F16(all) => page!(all, None, f64::from),
        DecodingResult::F32(all) => page!(all, None, f64::from),
        DecodingResult::F64(all) => page!(all, None, f64::from),
    })
}

/// ImageJ and tifffile say in the first page's description what the pages are.
fn check_description(description: &str, pages: usize, job: &mut Job) -> Parsed<()> {
    let count = |key: &str| {
        let value = description.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix('='));
        value
            .filter(|_| description.starts_with("ImageJ="))
            .and_then(|n| n.parse().ok())
            .unwrap_or(1)
    };
    let [images, channels, slices, frames]: [usize; 4] =
        ["images", "channels", "slices", "frames"].map(count);
    if images > pages || description.contains("\"truncated\": true") {
        return Err(Fault::new("it holds more images than it lists as pages; save it as .npy"));
    }
    if channels > 1 || (slices > 1 && frames > 1) {
        job.note(format!(
            "the pages are read as one axis, though ImageJ gives channels={channels}, \
             slices={slices} and frames={frames}"
        ));
    }
    Ok(())
}
