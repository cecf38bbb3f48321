//! PGM and PPM: a magic number, the width, the height, the largest value, and then the samples.

use super::page::{Channels, Page};
use crate::error::{Fault, Parsed};
use crate::job::Job;

struct Header<'a> {
    shape: [usize; 2],
    channels: usize,
    /// The bits of a sample, unless the samples are text.
    bits: Option<u8>,
    /// Whether the magic number, the sizes and the largest value each have a line.
    is_in_lines: bool,
    body: &'a [u8],
}

impl<'a> Header<'a> {
    fn parse(bytes: &'a [u8]) -> Option<Self> {
        let [b'P', kind @ (b'2' | b'3' | b'5' | b'6'), rest @ ..] = bytes else { return None };
        let mut rest = rest;
        let [(first, width), (second, height), (third, largest)] =
            [number(&mut rest)?, number(&mut rest)?, number(&mut rest)?];
        let bits = if u16::try_from(largest).ok()? > 255 { 16 } else { 8 };
        let (gap, body) = rest.split_first().filter(|(gap, _)| gap.is_ascii_whitespace())?;
        Some(Self {
            shape: [height as usize, width as usize],
            channels: if matches!(kind, b'3' | b'6') { 3 } else { 1 },
            bits: matches!(kind, b'5' | b'6').then_some(bits),
            is_in_lines: first && !second && third && matches!(gap, b'\n' | b'\r'),
            body,
        })
    }

    fn samples(&self) -> f64 {
        self.shape[0] as f64 * self.shape[1] as f64 * self.channels as f64
    }
}

/// Takes the next whole number, and says whether a line ended before it.
fn number(rest: &mut &[u8]) -> Option<(bool, u32)> {
    let (mut in_comment, mut is_on_new_line) = (false, false);
    let gap = rest.iter().take_while(|&&byte| {
        let ends_line = matches!(byte, b'\n' | b'\r');
        in_comment = (in_comment || byte == b'#') && !ends_line;
        is_on_new_line |= ends_line;
        in_comment || byte.is_ascii_whitespace()
    });
    let word = &rest[Some(gap.count()).filter(|&gap| gap > 0)?..];
    let (digits, after) = word.split_at(word.iter().take_while(|b| b.is_ascii_digit()).count());
    let value = str::from_utf8(digits).ok()?.parse().ok()?;
    *rest = after;
    Some((is_on_new_line, value))
}

/// A table may open with a label such as `P2`, so the rest of the header must fit too.
pub(super) fn recognise(bytes: &[u8]) -> bool {
    Header::parse(bytes).is_some_and(|header| {
        let fills = |bits: u8| header.samples() * f64::from(bits / 8) == header.body.len() as f64;
        header.is_in_lines || header.bits.is_some_and(fills)
    })
}

pub(super) fn read(job: &mut Job) -> Parsed<Page> {
    let header = Header::parse(job.source.bytes()).ok_or(Fault::new("its header is damaged"))?;
    let Header { shape, channels: count, mut body, .. } = header;
    Page::require(shape, count * size_of::<u32>(), job)?;
    if let Some(bits) = header.bits {
        let page = Page::unpack(shape, count, bits, body, job)?;
        if !body[page.values.len() * count * usize::from(bits / 8)..].trim_ascii().is_empty() {
            job.note("what follows the first image is left out");
        }
        return Ok(page);
    }
    // A number needs a gap before it.
    body = &job.source.bytes()[job.source.bytes().len() - body.len() - 1..];
    let samples: Vec<u32> = std::iter::from_fn(|| Some(number(&mut body)?.1)).collect();
    let promised = header.samples();
    if samples.len() as f64 != promised || body.first().is_some_and(|b| !b.is_ascii_whitespace()) {
        let found = samples.len();
        return Err(Fault::new(format!(
            "it promises {promised} whole numbers, but {found} follow"
        )));
    }
    let sample = |pixel: usize, channel: usize| samples[pixel * count + channel].into();
    Ok(Page::new(shape, Channels { count, bits: Some(16) }, sample, job))
}
