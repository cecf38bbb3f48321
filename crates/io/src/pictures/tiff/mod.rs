//! TIFF, of one page or many.
//!
//! The structure is read here and only the compression is left to other crates, so that each field
//! which changes what the bytes mean is either honoured or refused by name. `tags.rs` lists them.

mod compression;
mod description;
mod directory;
mod grey;
mod raster;
mod sample;
mod tags;

use persiwave_core::support::setting::STACK_ON;

use super::page::Page;
use crate::error::{Fault, Parsed};
use crate::job::{Job, SPLIT};
use directory::{Directories, Directory};
use grey::Meaning;
use raster::Raster;

/// The bits of `NewSubfileType` that mark a smaller copy of another page, and its mask.
const REDUCED: u64 = 1;
const MASK: u64 = 4;

/// The memory of a page without its values: its directory, its layout and the image made from it.
const PAGE_BYTES: f64 = 640.0;

/// A listed page, and any images that follow its data without a directory of their own.
struct Run<'a> {
    raster: Raster<'a>,
    meaning: Meaning,
    images: u64,
    /// The bytes from one image to the next.
    stride: u64,
}

pub(super) fn read(job: &mut Job) -> Parsed<Vec<Page>> {
    let (first, directories) = pages(job)?;
    let place = |number: usize, fault: Fault| match directories.len() {
        1 => fault,
        _ => fault.within(format_args!("page {number}")),
    };
    // All the headers are read first, so that too large a claim is refused at once.
    let (mut runs, mut images, mut values, mut scratch) = (Vec::new(), 0_u64, 0.0, 0.0_f64);
    for number in 0..directories.len() {
        let run = Run::new(&directories, number, first, job);
        let run = run.map_err(|fault| place(number, fault))?;
        let [height, width] = run.raster.shape;
        images = images.saturating_add(run.images);
        values += run.images as f64 * height as f64 * width as f64 * size_of::<f64>() as f64;
        scratch = scratch.max(run.raster.memory(run.meaning.used));
        // Several pages are copied once more, into a volume.
        let copy = if images > 1 { values } else { 0.0 };
        let bytes = values + scratch.max(copy) + PAGE_BYTES * images as f64;
        job.require(bytes, "crop or shrink the image")?;
        runs.push(run);
    }
    description::check(first, &directories, images, job)?;
    check_alike(&runs, job)?;
    let mut pages = Vec::new();
    for Run { raster, meaning, images, stride } in &runs {
        for image in 0..*images {
            let page = meaning.page(raster, image * stride, job);
            pages.push(page.map_err(|fault| place(pages.len(), fault))?);
        }
    }
    Ok(pages)
}

impl<'a> Run<'a> {
    fn new(
        pages: &[Directory<'a>],
        number: usize,
        first: Directory,
        job: &mut Job,
    ) -> Parsed<Self> {
        let raster = Raster::new(pages[number], first)?;
        let meaning = Meaning::of(&raster, first, job)?;
        let images = description::images(pages, number, job)?;
        let length = job.source.bytes().len() as u64;
        let fits = |stride: &u64| stride.saturating_mul(images) <= length;
        let stride = if images == 1 { Some(0) } else { raster.stride().filter(fits) };
        let stride = stride.ok_or_else(|| {
            Fault::new(format!(
                "its description promises {images} images, but it lists one, \
                 and the others do not follow it uncompressed"
            ))
        })?;
        Ok(Self { raster, meaning, images, stride })
    }
}

/// The file's first directory, and those of the pages that are neither previews nor masks. There is
/// at least one.
fn pages<'a>(job: &mut Job<'a>) -> Parsed<(Directory<'a>, Vec<Directory<'a>>)> {
    let (mut directories, mut next) = Directories::new(job.source.bytes())?;
    let (mut first, mut pages, mut kinds) = (None, Vec::new(), 0);
    while next != 0 {
        let (parent, after) = open(&mut directories, next, job)?;
        (first, next) = (first.or(Some(parent)), after);
        kinds |= kind(parent)?;
        if kind(parent)? == 0 {
            pages.push(parent);
            if parent.count(tags::SUB_IFDS).is_some() {
                job.note("the images below a page (SubIFDs), such as smaller copies, are left out");
            }
            continue;
        }
        // A preview may hold the images below it: as a list, as a chain, or as both.
        for mut offset in parent.numbers(tags::SUB_IFDS)?.iter() {
            while offset != 0 && offset != next && !directories.has_opened(offset) {
                let (child, after) = open(&mut directories, offset, job)?;
                if kind(child)? == 0 {
                    pages.push(child);
                }
                offset = after;
            }
        }
    }
    let first = first.ok_or(Fault::new("it has no pages"))?;
    if pages.is_empty() {
        job.note("every page is marked as a smaller copy or a mask, and only the first is read");
        return Ok((first, vec![first]));
    }
    if kinds & REDUCED != 0 {
        job.note("the pages that are smaller copies of others are left out");
    }
    if kinds & MASK != 0 {
        job.note("the pages that are transparency masks are ignored");
    }
    Ok((first, pages))
}

fn open<'a>(from: &mut Directories<'a>, offset: u64, job: &Job) -> Parsed<(Directory<'a>, u64)> {
    job.require(PAGE_BYTES * from.opened() as f64, SPLIT)?;
    from.open(offset)
}

/// Which of [`REDUCED`] and [`MASK`] a page is.
fn kind(page: Directory) -> Parsed<u64> {
    let is_reduced = page.number(tags::SUBFILE_TYPE)? == Some(2);
    let kind = page.number(tags::NEW_SUBFILE_TYPE)?.unwrap_or(0);
    Ok(kind & (REDUCED | MASK) | if is_reduced { REDUCED } else { 0 })
}

/// Checks that the pages can be the slices of a volume. Different orientations are an error, and
/// different types of value get a note.
fn check_alike(runs: &[Run], job: &mut Job) -> Parsed<()> {
    if job.options.stack {
        return Ok(());
    }
    let facing = |run: &Run| run.raster.directory.number(tags::ORIENTATION).map(|o| o.unwrap_or(1));
    let scale = |run: &Run| (run.raster.sample, run.meaning.is_inverted);
    for (number, run) in runs.iter().enumerate() {
        if facing(run)? != facing(&runs[0])? {
            return Err(Fault::new(format!(
                "page {number} has another Orientation than page 0, so they make no volume; \
                 {STACK_ON} reads each as an image"
            )));
        }
        if scale(run) != scale(&runs[0]) {
            job.note(format!(
                "the pages differ in the type of their values, but are read as one volume; \
                 {STACK_ON} reads each as an image"
            ));
        }
    }
    Ok(())
}
