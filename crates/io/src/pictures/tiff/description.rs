//! Reads the metadata in which ImageJ, OME-XML, tifffile and others say what the pages are (slices,
//! channels or frames), which TIFF itself cannot express.
//!
//! Descriptions are searched as bytes, because a unit such as µm comes in any encoding.

use memchr::memmem;
use serde::Deserialize;

use persiwave_core::support::setting::STACK_ON;

use super::directory::Directory;
use super::tags;
use crate::error::{Fault, Parsed};
use crate::job::Job;

const SHORTEN: &str = "save it with a shorter description";
const ONE_AXIS: &str = "the pages are read as one axis, though";

/// The most axes that a note shows.
const MOST_AXES: usize = 8;

/// The JSON that tifffile puts on the first page of each array.
#[derive(Deserialize)]
struct Shaped {
    shape: Vec<u64>,
    #[serde(default)]
    axes: String,
    #[serde(default)]
    truncated: bool,
}

impl Shaped {
    fn of(page: Directory, job: &Job) -> Parsed<Option<Self>> {
        let text = page.text(tags::DESCRIPTION)?;
        if !text.starts_with(b"{") && !text.starts_with(b"shape=(") {
            return Ok(None);
        }
        job.require(8.0 * text.len() as f64, SHORTEN)?;
        let text = String::from_utf8_lossy(text);
        // Early versions wrote the shape alone, as a tuple.
        let Some(tuple) = text.strip_prefix("shape=(") else {
            return Ok(serde_json::from_str(&text).ok());
        };
        let shape = tuple.split([',', ')']).flat_map(|length| length.trim().parse()).collect();
        Ok(Some(Self { shape, axes: String::new(), truncated: false }))
    }

    /// The lengths of the axes that run across pages, without those of 1.
    fn outer(&self, page: Directory) -> Parsed<Vec<u64>> {
        let mut inner = 1_u64;
        for tag in [tags::WIDTH, tags::LENGTH, tags::SAMPLES_PER_PIXEL] {
            inner = inner.saturating_mul(page.number(tag)?.unwrap_or(1));
        }
        let (mut outer, mut size) = (self.shape.clone(), 1_u64);
        while size < inner
            && let Some(length) = outer.pop()
        {
            size = size.saturating_mul(length);
        }
        // A program that crops or converts a file may copy a description that does not fit.
        outer.retain(|&length| length > 1 && size == inner);
        Ok(outer)
    }
}

fn product(lengths: &[u64]) -> u64 {
    lengths.iter().fold(1, |product, &length| product.saturating_mul(length))
}

fn whole(digits: &[u8]) -> Option<u64> {
    str::from_utf8(digits).ok()?.trim().parse().ok()
}

pub(super) fn is_imagej(page: Directory) -> Parsed<bool> {
    let text = page.bytes(tags::DESCRIPTION)?;
    Ok(text.starts_with(b"ImageJ=") || text.starts_with(b"SCIFIO="))
}

/// The value of a line `key=value` of ImageJ's.
fn imagej<'a>(page: Directory<'a>, key: &str) -> Parsed<Option<&'a [u8]>> {
    if !is_imagej(page)? {
        return Ok(None);
    }
    let mut lines = page.text(tags::DESCRIPTION)?.split(|byte| b"\r\n".contains(byte));
    Ok(lines.find_map(|line| line.strip_prefix(key.as_bytes())?.strip_prefix(b"=")))
}

/// What follows the name of each XML element `name`, with or without a namespace.
fn elements<'a>(xml: &'a [u8], name: &'a str) -> impl Iterator<Item = &'a [u8]> {
    xml.split(|&byte| byte == b'<').filter_map(move |element| {
        let end = element.iter().position(|byte| b" \t\r\n/>".contains(byte))?;
        let local = element[..end].rsplit(|&byte| byte == b':').next()?;
        (local == name.as_bytes()).then_some(&element[end..])
    })
}

fn attribute<'a>(element: &'a [u8], name: &str) -> Option<&'a [u8]> {
    let mut places = memmem::find_iter(element, name);
    places.find_map(|place| {
        element[..place].last().filter(|byte| byte.is_ascii_whitespace())?;
        let rest = element[place + name.len()..].trim_ascii_start().strip_prefix(b"=")?;
        let (quote, rest) = rest.trim_ascii_start().split_first()?;
        rest.split(|byte| byte == quote).next()
    })
}

/// Whether the page says how to turn its values into a physical quantity.
pub(super) fn is_calibrated(page: Directory) -> Parsed<bool> {
    let changes = |item: &[u8]| {
        let text = item.rsplit(|&byte| byte == b'>').next().unwrap_or_default();
        let value = str::from_utf8(text).ok().and_then(|text| text.trim().parse().ok());
        match attribute(item, "role") {
            Some(b"scale") => value != Some(1.0),
            Some(b"offset") => value != Some(0.0),
            _ => false,
        }
    };
    Ok(imagej(page, "cf")?.is_some()
        || elements(page.text(tags::GDAL_METADATA)?, "Item").any(changes)
        || page.count(tags::GRAY_RESPONSE_CURVE).or(page.count(tags::MD_FILE_TAG)).is_some())
}

/// How many images lie end to end from a page's offsets. ImageJ lists only the first image of a
/// stack over 4 GB as a page, and MetaMorph does so for any stack.
pub(super) fn images(pages: &[Directory], number: usize, job: &Job) -> Parsed<u64> {
    let page = pages[number];
    // If the next page has no description of its own, it belongs to the same array, whose images
    // are then all listed as pages.
    let is_listed =
        pages.get(number + 1).is_some_and(|next| next.count(tags::DESCRIPTION).is_none());
    let images = match Shaped::of(page, job)? {
        Some(shaped) if shaped.truncated && !is_listed => Some(product(&shaped.outer(page)?)),
        _ if pages.len() == 1 => imagej(page, "images")?.and_then(whole).or(page.count(tags::UIC2)),
        _ => None,
    };
    Ok(images.unwrap_or(1).max(1))
}

/// Notes or refuses metadata which says that the `images` of these pages are not simply the slices
/// of one volume.
pub(super) fn check(
    first: Directory,
    pages: &[Directory],
    images: u64,
    job: &mut Job,
) -> Parsed<()> {
    let count = |key| imagej(first, key).map(|value| value.and_then(whole).unwrap_or(1));
    if count("images")? > images {
        return Err(Fault::new("it holds more images than it lists as pages; save it as .npy"));
    }
    note_axes("ImageJ", [count("channels")?, count("slices")?, count("frames")?], job);
    let text = first.text(tags::DESCRIPTION)?;
    if elements(text, "OME").next().is_some() {
        check_ome(text, images, job)?;
    }
    // Zeiss's record has the numbers of slices, channels and frames from its 16th byte on.
    if let Some(sizes) = first.bytes(tags::LSM_INFO)?.get(16..28)
        && let &[slices, _, frames] = sizes.as_chunks().0
    {
        let [slices, frames] = [slices, frames].map(|bytes| u32::from_le_bytes(bytes).into());
        note_axes("the LSM record", [1, slices, frames], job);
    }
    let (mut stacks, mut arrays, mut promised, mut numbers) = (0, 0, 0_u64, Vec::new());
    for &page in pages {
        numbers.extend(page.number(tags::PAGE_NUMBER)?);
        let Some(shaped) = Shaped::of(page, job)? else { continue };
        let outer = shaped.outer(page)?;
        (arrays, stacks) = (arrays + 1, stacks + usize::from(!outer.is_empty()));
        promised = promised.max(product(&outer));
        let is_colour = |(axis, &length): (char, &u64)| axis == 'C' && length > 1;
        let has_channels = shaped.axes.chars().zip(&shaped.shape).take(1).any(is_colour);
        if outer.len() > 1 || (has_channels && outer.len() == 1) {
            let what = if has_channels { "channels in an array" } else { "an array" };
            let shape = &shaped.shape[..shaped.shape.len().min(MOST_AXES)];
            job.note(format!("{ONE_AXIS} tifffile gives {what} of shape {shape:?}"));
        }
    }
    if promised > images {
        job.note(format!(
            "tifffile's description promises {promised} pages, but there are {images}"
        ));
    } else if arrays > 1 && stacks > 0 {
        job.note(format!("{ONE_AXIS} they were saved as {arrays} separate arrays"));
    }
    if !numbers.is_sorted() {
        job.note("the pages are read in the file's order, which is not that of their PageNumber");
    }
    Ok(())
}

fn note_axes(writer: &str, [channels, slices, frames]: [u64; 3], job: &mut Job) {
    if channels > 1 || (slices > 1 && frames > 1) {
        job.note(format!(
            "{ONE_AXIS} {writer} gives channels={channels}, slices={slices} and frames={frames}"
        ));
    }
}

fn check_ome(xml: &[u8], images: u64, job: &mut Job) -> Parsed<()> {
    let number = |element: &[u8], name: &str| attribute(element, name).and_then(whole);
    let Some(pixels) = elements(xml, "Pixels").next() else {
        job.note(format!("{ONE_AXIS} another OME file says what they are"));
        return Ok(());
    };
    if let series @ 2.. = elements(xml, "Pixels").count() {
        job.note(match images {
            1 => format!("OME gives {series} separate images, of which one is read"),
            _ => format!("{ONE_AXIS} OME gives {series} separate images"),
        });
        return Ok(());
    }
    let [channels, slices, frames] =
        ["SizeC", "SizeZ", "SizeT"].map(|name| number(pixels, name).unwrap_or(1));
    // SizeC also counts the red, green and blue of one page.
    let samples = elements(xml, "Channel").find_map(|channel| number(channel, "SamplesPerPixel"));
    let sizes = [channels.div_ceil(samples.unwrap_or(1).max(1)), slices, frames];
    let planes = product(&sizes);
    if planes != images {
        job.note(format!("OME gives {planes} planes, but this file has {images}, which are read"));
    }
    if images > 1 {
        note_axes("OME", sizes, job);
    }
    if memmem::find(xml, b"<ModuloAlong").is_some() {
        job.note(format!("{ONE_AXIS} OME folds further axes into them (Modulo)"));
    }
    // Each TiffData says which plane a page is. With one axis, at most one of the three is not 0.
    let page_and_plane = |data: &[u8]| {
        let place = ["FirstC", "FirstZ", "FirstT"].iter().filter_map(|name| number(data, name));
        (number(data, "IFD").unwrap_or(0), place.max().unwrap_or(0))
    };
    job.require(4.0 * xml.len() as f64, SHORTEN)?;
    let mut order: Vec<_> = elements(xml, "TiffData").map(page_and_plane).collect();
    order.sort_unstable();
    let is_in_order = order.first().is_none_or(|&(_, plane)| plane == 0)
        && order.is_sorted_by_key(|&(_, plane)| plane);
    if planes == images && sizes.contains(&planes) && !is_in_order {
        let cause = "OME's TiffData puts the pages in another order than the file's";
        if !job.options.stack {
            return Err(Fault::new(format!("{cause}; {STACK_ON} reads each as an image")));
        }
        job.note(format!("{cause}, which is kept"));
    }
    Ok(())
}
