//! Puts a page's strips or tiles together. Both are called chunks here.

use std::borrow::Cow;

use super::compression::{self, Compression, damaged};
use super::directory::{Directory, Numbers, Tag};
use super::sample::{Format, Sample, accumulate, regroup};
use super::tags;
use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::pictures::jpeg;
use crate::pictures::page::Page;

#[derive(Clone, Copy, PartialEq)]
enum Predictor {
    None,
    Differences,
    Floats,
}

pub(super) struct Raster<'a> {
    pub(super) directory: Directory<'a>,
    pub(super) shape: [usize; 2],
    /// The samples of a pixel.
    pub(super) channels: usize,
    pub(super) sample: Sample,
    pub(super) compression: Compression,
    predictor: Predictor,
    /// Whether the bits of each byte run from the lowest up.
    is_reversed: bool,
    /// The samples of a pixel that lie in one chunk: all of them, or one if each has its own plane.
    together: usize,
    chunk: [usize; 2],
    offsets: Numbers<'a>,
    lengths: Numbers<'a>,
}

/// The first channels of every pixel, unpacked and little-endian.
pub(super) struct Samples {
    pub(super) bytes: Vec<u8>,
    /// The top left corners of the chunks that a sparse file leaves out. Their samples are 0.
    missing: Vec<[usize; 2]>,
}

impl<'a> Raster<'a> {
    /// `first` is the file's first page, which names the program that wrote it.
    pub(super) fn new(directory: Directory<'a>, first: Directory) -> Parsed<Self> {
        let size = |tag: Tag, default: Option<u32>| {
            let size = directory.number(tag)?.map_or(default, |size| size.try_into().ok());
            let size = size.filter(|&size| size > 0).map(|size| size as usize);
            size.ok_or_else(|| Fault::new(format!("its field {} is missing or damaged", tag.1)))
        };
        let is_second = |tag: Tag| match directory.number(tag)? {
            Some(code @ 3..) => Err(Fault::new(format!("its {} {code} is unknown", tag.1))),
            code => Ok(code == Some(2)),
        };
        let compression = Compression::of(directory.number(tags::COMPRESSION)?.unwrap_or(1))?;
        let shape @ [height, width] = [size(tags::LENGTH, None)?, size(tags::WIDTH, None)?];
        if directory.number(tags::IMAGE_DEPTH)?.is_some_and(|depth| depth > 1) {
            return Err(Fault::new("a page holds a whole volume; save a page for each slice"));
        }
        let channels = size(tags::SAMPLES_PER_PIXEL, Some(1))?;
        let sample = Sample::of(directory, channels)?;
        if compression == Compression::Jpeg && sample.bits != 8 {
            let bits = sample.bits;
            return Err(Fault::new(format!("JPEG of {bits} bits is not read; use deflate")));
        }
        let chunk =
            match (directory.count(tags::TILE_WIDTH), directory.number(tags::ROWS_PER_STRIP)?) {
                (Some(_), _) => [size(tags::TILE_LENGTH, None)?, size(tags::TILE_WIDTH, None)?],
                (None, Some(rows @ 1..)) => [rows.min(height as u64) as usize, width],
                (None, _) => [height, width],
            };
        let [offsets, lengths] = match directory.count(tags::TILE_OFFSETS) {
            Some(_) => [tags::TILE_OFFSETS, tags::TILE_BYTE_COUNTS],
            None => [tags::STRIP_OFFSETS, tags::STRIP_BYTE_COUNTS],
        };
        Ok(Self {
            directory,
            shape,
            channels,
            sample,
            compression,
            predictor: predictor(directory, first, compression, sample)?,
            is_reversed: is_second(tags::FILL_ORDER)? && compression != Compression::Jpeg,
            together: if is_second(tags::PLANAR_CONFIGURATION)? { 1 } else { channels },
            chunk,
            offsets: directory.numbers(offsets)?,
            lengths: directory.numbers(lengths)?,
        })
    }

    /// The bytes from one image to the next, if the strips are uncompressed and lie end to end.
    /// Only then can a file list one page and let further images follow it.
    pub(super) fn stride(&self) -> Option<u64> {
        let mut end = self.offsets.get(0).filter(|_| self.compression == Compression::None)?;
        for (offset, length) in self.offsets.iter().zip(self.lengths.iter()) {
            end = offset.checked_add(length).filter(|_| offset == end)?;
        }
        // Some writers count the further pages into the length of the last strip.
        let row = (self.shape[1] as u64).checked_mul(self.together as u64)?;
        let row = row.checked_mul(self.sample.bits as u64)?.div_ceil(8);
        let rows = self.shape[0] as u64 * (self.channels / self.together) as u64;
        row.checked_mul(rows).filter(|_| self.directory.count(tags::TILE_WIDTH).is_none())
    }

    /// The bytes that reading `used` channels needs, beside the page's values.
    pub(super) fn memory(&self, used: usize) -> f64 {
        let [height, width] = [0, 1].map(|axis| self.shape[axis].max(self.chunk[axis]) as f64);
        let row = self.chunk[1] as f64 * self.together as f64 * self.sample.size() as f64;
        let missing = 2.0 * size_of::<[usize; 2]>() as f64 * self.offsets.len() as f64;
        height * width * (used * self.sample.size()) as f64
            + (self.chunk[0] as f64 + 1.0) * row
            + missing
    }

    /// Reads the first `used` channels from `shift` bytes after the page's own offsets. The caller
    /// has checked the [`memory`](Self::memory).
    pub(super) fn read(&self, used: usize, shift: u64, job: &Job) -> Parsed<Samples> {
        let ([height, width], size) = (self.shape, self.sample.size());
        let [down, across] = [0, 1].map(|axis| self.shape[axis].div_ceil(self.chunk[axis]));
        let (planes, taken) = if self.together == 1 { (used, 1) } else { (1, used) };
        let (listed, needed) = (self.offsets.len(), planes * down * across);
        if listed < needed {
            let cause = format!("it lists {listed} strips or tiles, but its size needs {needed}");
            return Err(Fault::new(cause));
        }
        let row_bytes = (self.chunk[1] * self.together * self.sample.bits).div_ceil(8);
        let mut chunk = vec![0; self.chunk[0] * row_bytes];
        let mut spare = vec![0; self.chunk[1] * self.together * size];
        let (mut bytes, mut missing) = (vec![0; height * width * used * size], Vec::new());
        for index in 0..needed {
            job.options.monitor.check()?;
            let (plane, place) = (index / (down * across), index % (down * across));
            let [top, left] = [place / across * self.chunk[0], place % across * self.chunk[1]];
            if self.lengths.get(index) == Some(0) && self.offsets.get(index) == Some(0) {
                missing.push([top, left]);
                continue;
            }
            let chunk = &mut chunk[..self.chunk[0].min(height - top) * row_bytes];
            self.unpack(index, shift, chunk, job)
                .map_err(|fault| fault.within(format_args!("strip or tile {index}")))?;
            for (row, packed) in chunk.chunks_exact_mut(row_bytes).enumerate() {
                let from = self.restore(packed, &mut spare);
                let to = &mut bytes[((top + row) * width + left) * used * size..];
                let to = &mut to[..self.chunk[1].min(width - left) * used * size];
                if self.together == used {
                    to.copy_from_slice(&from[..to.len()]);
                    continue;
                }
                let pixels = from.chunks_exact(self.together * size);
                for (to, from) in to.chunks_exact_mut(used * size).zip(pixels) {
                    to[plane * size..][..taken * size].copy_from_slice(&from[..taken * size]);
                }
            }
        }
        Ok(Samples { bytes, missing })
    }

    /// Gives a value to the pixels that a sparse file leaves out, and says whether there are any.
    pub(super) fn fill(&self, samples: &Samples, page: &mut Page, value: f64) -> bool {
        for &[top, left] in &samples.missing {
            for row in page.values.chunks_exact_mut(self.shape[1]).skip(top).take(self.chunk[0]) {
                row[left..].iter_mut().take(self.chunk[1]).for_each(|pixel| *pixel = value);
            }
        }
        !samples.missing.is_empty()
    }

    /// Fills `out` with the first rows of a chunk.
    fn unpack(&self, index: usize, shift: u64, out: &mut [u8], job: &Job) -> Parsed<()> {
        let start = self.offsets.get(index).and_then(|offset| offset.checked_add(shift));
        let rest = start.and_then(|start| job.source.bytes().get(usize::try_from(start).ok()?..));
        let rest = rest.filter(|_| start != Some(0)).ok_or_else(damaged)?;
        let length = match (self.lengths.get(index), self.compression) {
            // Some writers leave out the lengths.
            (None, Compression::None) => out.len() as u64,
            (length, _) => length.unwrap_or(u64::MAX),
        };
        let mut bytes = Cow::Borrowed(&rest[..length.min(rest.len() as u64) as usize]);
        if self.is_reversed {
            bytes.to_mut().iter_mut().for_each(|byte| *byte = byte.reverse_bits());
        }
        match self.compression {
            Compression::None => compression::copy(&bytes, out),
            Compression::Lzw => compression::lzw(&bytes, out),
            Compression::Deflate => compression::inflate(&bytes, out),
            Compression::PackBits => compression::unpack_bits(&bytes, out),
            Compression::Jpeg => self.unpack_jpeg(&bytes, out, job),
        }
    }

    /// Decodes a JPEG chunk. The chunks may share their tables, which are stored as a stream with
    /// no image.
    fn unpack_jpeg(&self, bytes: &[u8], out: &mut [u8], job: &Job) -> Parsed<()> {
        let stream = match (self.directory.bytes(tags::JPEG_TABLES)?, bytes) {
            ([tables @ .., 0xff, 0xd9], [0xff, 0xd8, scan @ ..]) => [tables, scan].concat().into(),
            _ => Cow::Borrowed(bytes),
        };
        let colours = match self.directory.number(tags::PHOTOMETRIC)? {
            Some(YCBCR) if self.together == 3 => jpeg::Colours::Rgb,
            _ => jpeg::Colours::Stored,
        };
        let decoded = jpeg::decode(&stream, colours, job)?;
        if decoded.shape[1] != self.chunk[1] || decoded.channels != self.together {
            return Err(Fault::new("its JPEG stream has another width or other channels"));
        }
        compression::copy(&decoded.bytes, out)
    }

    /// A chunk's row as little-endian samples of whole bytes.
    fn restore<'r>(&self, row: &'r mut [u8], spare: &'r mut [u8]) -> &'r [u8] {
        let size = self.sample.size();
        if !self.sample.bits.is_multiple_of(8) {
            self.sample.widen(row, spare);
            return spare;
        }
        if self.predictor == Predictor::Floats {
            regroup(row, size, self.together, spare);
            return spare;
        }
        if self.directory.is_big_endian() && size > 1 {
            row.chunks_exact_mut(size).for_each(<[u8]>::reverse);
        }
        if self.predictor == Predictor::Differences {
            accumulate(row, size, self.together);
        }
        row
    }
}

/// The `PhotometricInterpretation` of luma and two chromas.
pub(super) const YCBCR: u64 = 6;

fn predictor(
    directory: Directory,
    first: Directory,
    compression: Compression,
    sample: Sample,
) -> Parsed<Predictor> {
    let code = directory.number(tags::PREDICTOR)?.unwrap_or(1);
    // A predictor is defined for LZW and deflate. Elsewhere tifffile applies it, while libtiff
    // writes the field and ignores it.
    let applies = match compression {
        Compression::Lzw | Compression::Deflate => true,
        Compression::PackBits => first.text(tags::SOFTWARE)?.starts_with(b"tifffile"),
        Compression::None | Compression::Jpeg => false,
    };
    match code {
        0 | 1 => Ok(Predictor::None),
        2 if applies && sample.bits.is_multiple_of(8) => Ok(Predictor::Differences),
        3 if applies && sample.format == Format::Float => Ok(Predictor::Floats),
        _ => Err(Fault::new(format!(
            "Predictor {code} is not read with these samples and this compression; \
             save it with no predictor"
        ))),
    }
}
