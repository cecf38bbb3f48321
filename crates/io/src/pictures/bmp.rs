//! BMP without compression: two headers, masks or a palette, and rows padded to four bytes.

use super::page::{Channels, Page};
use crate::error::{Fault, Parsed};
use crate::job::Job;

/// The length of the file's own header, after which the bitmap's starts with its length.
const FILE_HEADER: usize = 14;
/// The lengths of the bitmap's header, from Windows 3 on.
const HEADERS: [u32; 5] = [40, 52, 56, 108, 124];
/// The lengths of the bitmap's header in OS/2's files.
const OLD_HEADERS: [u32; 3] = [12, 16, 64];

/// The codes of the two uncompressed ways to store a pixel: plainly, or with bit masks for the
/// channels.
const PLAIN: u32 = 0;
const MASKED: u32 = 3;

/// A little-endian number of up to four bytes.
fn number(bytes: &[u8]) -> u32 {
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u32::from(byte))
}

pub(super) fn recognise(bytes: &[u8]) -> bool {
    let header = bytes.get(FILE_HEADER..FILE_HEADER + 4).map(number);
    bytes.starts_with(b"BM") && HEADERS.iter().chain(&OLD_HEADERS).any(|&n| header == Some(n))
}

pub(super) fn read(job: &mut Job) -> Parsed<Page> {
    let bytes = job.source.bytes();
    let part = |start: usize, length: usize| {
        let part = bytes.get(start..).and_then(|rest| rest.get(..length));
        part.ok_or_else(|| Fault::new("it is cut short"))
    };
    let word = |start: usize| part(start, 4).map(number);
    let (start, header) = (word(10)? as usize, word(FILE_HEADER)?);
    let (bits, storage) = (number(part(28, 2)?) as usize, word(30)?);
    let is_known = matches!((storage, bits), (PLAIN, 1 | 4 | 8 | 24) | (PLAIN | MASKED, 16 | 32));
    if !(is_known && HEADERS.contains(&header)) {
        return Err(Fault::new("it is compressed, or of a rare kind; save it as PNG"));
    }
    // Rows run from the bottom up, unless the height is negative.
    let (width, signed_height) = (word(18)? as usize, word(22)?.cast_signed());
    let height = signed_height.unsigned_abs() as usize;
    Page::require([height, width], size_of::<u32>(), job)?;
    let row_bytes = (width * bits).div_ceil(32) * 4;
    let rows = part(start, height * row_bytes)?;
    let palette = match (bits, word(46)? as usize) {
        (9.., _) => &[],
        (_, 0) => part(FILE_HEADER + header as usize, 4 << bits)?,
        (_, colours) => part(FILE_HEADER + header as usize, 4 * colours)?,
    };
    let colour = |pixel: usize| {
        let row = if signed_height < 0 { pixel / width } else { height - 1 - pixel / width };
        let (row, bit) = (&rows[row * row_bytes..], pixel % width * bits);
        if bits > 8 {
            return Ok(number(&row[bit / 8..][..bits / 8]));
        }
        let index = usize::from(row[bit / 8] << (bit % 8) >> (8 - bits));
        let entry = palette.get(4 * index..4 * index + 3);
        entry.map(number).ok_or_else(|| Fault::new(format!("its palette has no colour {index}")))
    };
    let colours = (0..height * width).map(colour).collect::<Parsed<Vec<u32>>>()?;
    let masks = match (storage, bits) {
        (MASKED, _) => [word(54)?, word(58)?, word(62)?, if header >= 56 { word(66)? } else { 0 }],
        (_, 16) => [0x7c00, 0x03e0, 0x001f, 0],
        _ => [0xff_0000, 0x00_ff00, 0x00_00ff, 0],
    };
    if masks.iter().any(|mask| mask.count_ones() > 8) {
        return Err(Fault::new("its masks give a colour more than 8 bits; save it as PNG"));
    }
    let sample = |pixel: usize, channel: usize| {
        let mask = masks[channel];
        (u64::from(colours[pixel] & mask) * 255 / u64::from(mask.max(1))) as f64
    };
    let channels = Channels::whole(if masks[3] == 0 { 3 } else { 4 }, 8);
    Ok(Page::new([height, width], channels, sample, job))
}
