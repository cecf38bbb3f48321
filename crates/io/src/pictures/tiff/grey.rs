//! What a page's samples stand for, and the grey values that they give.

use super::compression::Compression;
use super::directory::Directory;
use super::raster::{Raster, YCBCR};
use super::sample::{Format, Sample};
use super::{description, tags};
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::pictures::page::{COLOUR, Channels, INVERTED, Page};

/// The `ExtraSamples` of an opacity by which the colours are multiplied, and of a plain one.
const PREMULTIPLIED: u64 = 1;
const OPACITY: u64 = 2;

/// 2⁵³. Above it, a 64-bit float cannot hold every whole number.
const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

pub(super) struct Meaning {
    /// The channels that give the grey: one or three.
    colours: usize,
    /// The number of channels that are read: those, and an opacity if it follows them.
    pub(super) used: usize,
    pub(super) is_inverted: bool,
    no_data: Option<f64>,
}

impl Meaning {
    /// `first` is the file's first page, whose ImageJ description and no-data value also apply to
    /// the others.
    pub(super) fn of(raster: &Raster, first: Directory, job: &mut Job) -> Parsed<Self> {
        let (directory, channels) = (raster.directory, raster.channels);
        let photometric = directory.number(tags::PHOTOMETRIC)?;
        let (colours, stored) = colours(photometric, raster, first, job)?;
        if channels < stored || (stored == 1 && channels > 2) {
            return Err(Fault::new(format!(
                "its {channels} channels are neither grey nor RGB; save one of them alone"
            )));
        }
        let extra = directory.number(tags::EXTRA_SAMPLES)?.filter(|_| channels > stored);
        let has_opacity = matches!(extra, Some(PREMULTIPLIED | OPACITY)) && colours == stored;
        let used = colours + usize::from(has_opacity);
        if channels > stored + usize::from(has_opacity) {
            let kept = if stored == 1 { "the first is" } else { "the first three are" };
            job.note(format!("a pixel has {channels} channels, and only {kept} used"));
        }
        if extra == Some(PREMULTIPLIED) {
            job.note("the values are kept as stored, which is multiplied by their opacity");
        }
        if let Some(code @ 2..) = directory.number(tags::ORIENTATION)? {
            job.note(format!("Orientation {code} is ignored: rows and columns are as stored"));
        }
        if description::is_calibrated(directory)? {
            job.note("the values are kept as stored, without the file's scale or calibration");
        }
        let no_data = no_data(directory, raster.sample)?.or(no_data(first, raster.sample)?);
        Ok(Self { colours, used, is_inverted: photometric == Some(0), no_data })
    }

    /// Reads the page that lies `shift` bytes after the raster's own.
    pub(super) fn page(&self, raster: &Raster, shift: u64, job: &mut Job) -> Parsed<Page> {
        let (sample, samples) = (raster.sample, raster.read(self.used, shift, job)?);
        let value = |pixel, channel| sample.value(&samples.bytes, pixel * self.used + channel);
        let channels = Channels { count: self.used, largest: sample.largest() };
        let mut page = Page::new(raster.shape, channels, value, job);
        if self.is_inverted {
            // A float has no white to count down from, and 1 - x would round small values away.
            let white = sample.largest().filter(|_| sample.format == Format::Unsigned);
            page.values.iter_mut().for_each(|value| *value = white.unwrap_or(0.0) - *value);
            job.note(match white {
                Some(_) => INVERTED,
                None => "the file stores white as 0, so its values are negated",
            });
        }
        let is_large = |value: &f64| value.abs() > EXACT;
        if sample.bits == 64
            && sample.format != Format::Float
            && (self.is_inverted || page.values.iter().any(is_large))
        {
            job.note("whole numbers beyond 2^53 are rounded to 64-bit floats");
        }
        let Some(no_data) = self.no_data else {
            if raster.fill(&samples, &mut page, 0.0) {
                job.note("the strips or tiles that the file leaves out are read as 0");
            }
            return Ok(page);
        };
        let mut is_masked = raster.fill(&samples, &mut page, f64::INFINITY);
        let is_void = |value: f64| value == no_data || (value.is_nan() && no_data.is_nan());
        for (pixel, grey) in page.values.iter_mut().enumerate() {
            if (0..self.colours).all(|channel| is_void(value(pixel, channel))) {
                (*grey, is_masked) = (f64::INFINITY, true);
            }
        }
        if is_masked {
            let shown =
                if no_data.abs() < EXACT { no_data.to_string() } else { format!("{no_data:e}") };
            job.note(format!(
                "the pixels with the file's no-data value, {shown}, are masked as absent (inf)"
            ));
        }
        Ok(page)
    }
}

/// How many channels give the grey, and how many the colour space has.
fn colours(
    photometric: Option<u64>,
    raster: &Raster,
    first: Directory,
    job: &mut Job,
) -> Parsed<(usize, usize)> {
    let directory = raster.directory;
    let name = match photometric {
        Some(0 | 1) => return Ok((1, 1)),
        Some(2) => return Ok((3, 3)),
        None if raster.channels == 1 => {
            job.note("the file does not say whether 0 is black, and it is taken to be");
            return Ok((1, 1));
        }
        None => return Err(Fault::new("it has no PhotometricInterpretation to name its channels")),
        // ImageJ measures the stored values, and only shows them through the palette.
        Some(3) if description::is_imagej(first)? => {
            job.note("ImageJ's lookup table is ignored, and the values are kept as stored");
            return Ok((1, 1));
        }
        Some(3) => return Err(Fault::new("it has a palette; save it as grey, or as PNG")),
        Some(YCBCR) if raster.channels == 1 => return Ok((1, 1)),
        Some(YCBCR)
            if raster.compression == Compression::Jpeg
                && directory.number(tags::PLANAR_CONFIGURATION)? != Some(2) =>
        {
            return Ok((3, 3));
        }
        // Without this field, the chromas are subsampled.
        Some(YCBCR) if directory.numbers(tags::YCBCR_SUBSAMPLING)?.iter().eq([1, 1]) => {
            job.note(COLOUR);
            return Ok((1, 3));
        }
        Some(YCBCR) => "subsampled YCbCr".to_owned(),
        Some(4) => "a transparency mask".to_owned(),
        Some(5) => "CMYK or other inks".to_owned(),
        Some(8..=10) => "L*a*b*".to_owned(),
        Some(32803) => "a camera's raw colour filter array (CFA)".to_owned(),
        Some(code) => format!("of PhotometricInterpretation {code}"),
    };
    Err(Fault::new(format!("its pixels are {name}, neither grey nor RGB; save it as one of these")))
}

/// The value that GDAL gives to pixels that were not measured, as a sample would hold it.
fn no_data(directory: Directory, sample: Sample) -> Parsed<Option<f64>> {
    // The largest float has 309 digits, and the field is not meant for anything longer.
    let text = directory.text(tags::GDAL_NODATA)?;
    let text = String::from_utf8_lossy(&text[..text.len().min(1000)]);
    if text.is_empty() {
        return Ok(None);
    }
    let value: f64 = text.parse().or_else(|_| text.replace(',', ".").parse()).map_err(|_| {
        Fault::new(format!("its no-data value {} (GDAL_NODATA) is not a number", excerpt(&text)))
    })?;
    // The largest float is a common choice, and is often printed with too few digits.
    let snapped = |largest: f64| match (value.abs() / largest - 1.0).abs() < 1e-5 {
        true => largest.copysign(value),
        false => value,
    };
    Ok(Some(match (sample.format, sample.bits) {
        (Format::Float, 16) => nearest_half(value),
        (Format::Float, 32) => (snapped(f32::MAX.into()) as f32).into(),
        _ => value,
    }))
}

/// Rounds to the 11 binary digits of a 16-bit float.
fn nearest_half(value: f64) -> f64 {
    let unit = (value.abs().log2().floor().clamp(-14.0, 15.0) - 10.0).exp2();
    (value / unit).round_ties_even() * unit
}
