//! PBM, PGM, PPM, PAM and PFM: a magic number, a short header in text, and then the samples.

mod header;

use std::borrow::Cow;

use persiwave_core::support::setting::HEADER_ON;

use super::page::{Channels, INVERTED, Page};
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::text;
use header::{Header, Storage, gap, number, word};

const EXTENSIONS: [&str; 6] = ["pbm", "pgm", "ppm", "pnm", "pam", "pfm"];

/// The file from its magic number on, if it opens with one. An editor may have saved a picture
/// that is all text with a byte-order mark, or as UTF-16.
fn content<'a>(job: &Job<'a>) -> Option<Cow<'a, [u8]>> {
    let mut rest = match job.source.bytes() {
        [0xff, 0xfe, b'P', 0, b'1'..=b'3', 0, ..] | [0xfe, 0xff, 0, b'P', 0, b'1'..=b'3', ..] => {
            return Some(text::decode_within_budget(job).ok()?.into_owned().into_bytes().into());
        }
        [0xef, 0xbb, 0xbf, rest @ ..] | rest => rest,
    };
    gap(&mut rest);
    matches!(rest, [b'P', b'1'..=b'7' | b'f' | b'F', ..]).then_some(rest.into())
}

/// Whether the file is Netpbm. A table may open with a label such as `P2`, so the file's name or
/// the rest of its content must fit too.
pub(super) fn recognise(job: &Job) -> bool {
    let Some(bytes) = content(job) else { return false };
    match Header::parse(&bytes) {
        Ok(header) if is_evident(&header, job) => true,
        Ok(header) if header.is_binary() => {
            // A column of whole numbers could have the length of a PBM by chance.
            let is_column = header.is_inverted && !header.is_in_lines && header.body.is_ascii();
            (header.bytes() == header.body.len() as f64 && !is_column) || header.body.contains(&0)
        }
        Ok(header) => {
            let (count, highest, rest) = survey(&header);
            // A picture with lines lost or added still has its usual largest value.
            let fits = count as f64 == header.samples() || matches!(header.largest, 255 | 65535);
            let is_table = job.options.header.is_some() || !job.options.columns.is_empty();
            fits && count > 0 && highest <= header.largest && rest.is_empty() && !is_table
        }
        Err(_) => is_named(job) || (bytes.starts_with(b"P7\n") && has_pam_end(&bytes)),
    }
}

fn has_pam_end(bytes: &[u8]) -> bool {
    memchr::memmem::find(bytes, b"\nENDHDR\n").is_some()
}

fn is_named(job: &Job) -> bool {
    EXTENSIONS.contains(&job.source.extension().as_str())
}

/// Whether the extension or the header's layout rules out a table. PBM's header, of only two
/// numbers, is too short for that.
fn is_evident(header: &Header, job: &Job) -> bool {
    is_named(job) || (header.is_in_lines && !header.is_inverted)
}

/// Takes the next sample of a picture in text.
fn next_sample(storage: Storage, rest: &mut &[u8]) -> Option<u32> {
    if storage == Storage::Numbers {
        return number(rest).map(|(_, value)| value);
    }
    gap(rest);
    let digit = char::from(*rest.first()?).to_digit(10)?;
    *rest = &rest[1..];
    Some(digit)
}

/// The number of samples in text, the highest of them, and what follows them.
fn survey<'a>(header: &Header<'a>) -> (usize, u32, &'a [u8]) {
    let mut rest = header.body;
    let samples = std::iter::from_fn(|| next_sample(header.storage, &mut rest));
    let (count, highest) = samples.fold((0, 0), |(count, highest), x| (count + 1, x.max(highest)));
    gap(&mut rest);
    // MS-DOS ended a text with this byte.
    (count, highest, if rest == b"\x1a" { &[] } else { rest })
}

pub(super) fn read(job: &mut Job) -> Parsed<Page> {
    let bytes = content(job).unwrap_or_default();
    let header = Header::parse(&bytes)?;
    Page::require(header.shape, header.channels * size_of::<u16>(), job)?;
    let (mut page, rest) =
        if header.is_binary() { from_binary(&header, job)? } else { from_text(&header, job)? };
    if !rest.trim_ascii().is_empty() {
        job.note("what follows the first image is left out");
    }
    if header.is_inverted {
        page.values.iter_mut().for_each(|value| *value = 1.0 - *value);
        job.note(INVERTED);
    }
    Ok(page)
}

fn channels(header: &Header) -> Channels {
    Channels { count: header.channels, largest: Some(header.largest.into()) }
}

fn check_highest(highest: u32, Header { largest, .. }: &Header) -> Parsed<()> {
    match highest <= *largest {
        true => Ok(()),
        false => Err(Fault::new(format!(
            "it has the value {highest}, but its header allows none above {largest}"
        ))),
    }
}

/// The page, and the bytes after it.
fn from_binary<'a>(header: &Header<'a>, job: &mut Job) -> Parsed<(Page, &'a [u8])> {
    let Header { shape: shape @ [height, width], channels: count, .. } = *header;
    if header.is_garbled {
        return Err(Fault::new(
            "its header's lines end in CRLF and it is longer than its pixels, \
             as when a binary file is written or copied as text",
        ));
    }
    let parts = header.body.split_at_checked(header.bytes() as usize);
    let (raster, rest) = parts.ok_or(Fault::new("it is cut short"))?;
    let scale = match header.storage {
        Storage::Floats { scale } => scale,
        Storage::Packed(bits @ 8..) => {
            let samples = raster.chunks_exact(usize::from(bits / 8));
            let value = |bytes: &[u8]| bytes.iter().fold(0, |x, &byte| x << 8 | u32::from(byte));
            check_highest(samples.map(value).max().unwrap_or(0), header)?;
            return Ok((Page::unpack(shape, channels(header), bits, raster, job)?, rest));
        }
        _ => return Ok((Page::unpack(shape, channels(header), 1, raster, job)?, rest)),
    };
    if scale.abs() != 1.0 {
        job.note(format!("the values are kept as stored, without the scale of {}", scale.abs()));
    }
    let (floats, _) = raster.as_chunks();
    let sample = |pixel: usize, channel: usize| {
        let bytes =
            floats[((height - 1 - pixel / width) * width + pixel % width) * count + channel];
        f64::from(if scale < 0.0 { f32::from_le_bytes(bytes) } else { f32::from_be_bytes(bytes) })
    };
    Ok((Page::new(shape, Channels { count, largest: None }, sample, job), rest))
}

/// The page, and the text of any further images.
fn from_text<'a>(header: &Header<'a>, job: &mut Job) -> Parsed<(Page, &'a [u8])> {
    let as_table = format!("if it is a table under a header, pass {HEADER_ON}");
    let could_be_table = !header.is_in_lines && !is_named(job);
    let ((found, highest, rest), promised) = (survey(header), header.samples());
    if found as f64 != promised || !matches!(rest, [] | [b'P', b'1'..=b'7', ..]) {
        let mut cause = format!("it promises {promised} whole numbers, but {found} follow");
        if let Some((_, stray)) = word(&mut &[b" ", &rest[..rest.len().min(100)]].concat()[..]) {
            cause += &format!(", and then {}", excerpt(&String::from_utf8_lossy(stray)));
        }
        return Err(Fault::new(if could_be_table {
            format!("{cause}; {as_table}")
        } else {
            cause
        }));
    }
    check_highest(highest, header)?;
    if could_be_table {
        job.note(format!("read as a Netpbm image of shape {:?}; {as_table}", header.shape));
    }
    let (mut body, mut samples) = (header.body, Vec::with_capacity(found));
    samples.extend(std::iter::from_fn(|| next_sample(header.storage, &mut body)).map(|x| x as u16));
    let sample = |pixel: usize, channel: usize| samples[pixel * header.channels + channel].into();
    Ok((Page::new(header.shape, channels(header), sample, job), rest))
}
