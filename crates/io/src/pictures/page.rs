//! From a decoder's samples to grey values.

use crate::error::{Fault, Parsed};
use crate::job::Job;

/// The weights of red, green and blue in grey (ITU-R BT.601), in the fixed point that Pillow uses.
const LUMA: [f64; 3] = [19595.0 / 65536.0, 38470.0 / 65536.0, 7471.0 / 65536.0];

pub(super) const COLOUR: &str = "colour is read as grey, 0.299 red + 0.587 green + 0.114 blue";
pub(super) const TRANSPARENT: &str =
    "transparency is ignored: each pixel has the value of its colour";
pub(super) const INVERTED: &str =
    "the file stores white as 0, so its values are inverted to make black 0";

/// Grey values, from the top row down.
pub(crate) struct Page {
    pub(crate) shape: [usize; 2],
    pub(crate) values: Vec<f64>,
}

/// What a pixel's samples are: grey or red, green and blue, and then perhaps opacity.
#[derive(Clone, Copy)]
pub(super) struct Channels {
    pub(super) count: usize,
    /// The largest whole number, which is full opacity; `None` for floats.
    pub(super) largest: Option<f64>,
}

impl Channels {
    pub(super) fn whole(count: usize, bits: u8) -> Self {
        Self { count, largest: Some(2_f64.powi(bits.into()) - 1.0) }
    }
}

impl Page {
    /// Checks the size that a header claims against the budget, before anything is unpacked. Each
    /// pixel takes its `f64` value, and `more` bytes during decoding.
    pub(super) fn require(shape: [usize; 2], more: usize, job: &Job) -> Parsed<()> {
        if shape.contains(&0) {
            return Err(Fault::new(format!("its shape {shape:?} has no pixels")));
        }
        let bytes = shape[0] as f64 * shape[1] as f64 * (size_of::<f64>() + more) as f64;
        job.require(bytes, "crop or shrink the image")
    }

    /// Converts a decoder's samples to grey. `sample` takes a pixel's flat index and a channel.
    pub(super) fn new(
        shape: [usize; 2],
        Channels { count, largest }: Channels,
        sample: impl Fn(usize, usize) -> f64,
        job: &mut Job,
    ) -> Self {
        let pixels = 0..shape[0] * shape[1];
        let opaque = largest.unwrap_or(1.0);
        if count % 2 == 0 && pixels.clone().any(|pixel| sample(pixel, count - 1) < opaque) {
            job.note(TRANSPARENT);
        }
        let mut has_colour = false;
        let grey = |pixel| {
            let red = sample(pixel, 0);
            if count < 3 || (red == sample(pixel, 1) && red == sample(pixel, 2)) {
                return red;
            }
            has_colour = true;
            let grey: f64 = (0..3).map(|channel| LUMA[channel] * sample(pixel, channel)).sum();
            if largest.is_some() { (grey + 0.5).floor() } else { grey }
        };
        let values = pixels.map(grey).collect();
        if has_colour {
            job.note(COLOUR);
        }
        Self { shape, values }
    }

    /// Takes whole numbers of up to 16 bits, packed from the highest bit down. Each row starts a
    /// byte.
    pub(super) fn unpack(
        shape @ [height, width]: [usize; 2],
        channels: Channels,
        bits: u8,
        bytes: &[u8],
        job: &mut Job,
    ) -> Parsed<Self> {
        let (count, size) = (channels.count, usize::from(bits));
        let row = (width * count * size).div_ceil(8);
        if bytes.len() < height * row {
            return Err(Fault::new("it is cut short"));
        }
        Ok(match bits {
            8 => Self::new(shape, channels, |pixel, c| bytes[pixel * count + c].into(), job),
            _ => {
                let sample = |pixel: usize, channel: usize| {
                    let start = pixel / width * row * 8 + (pixel % width * count + channel) * size;
                    let end = (start + size).div_ceil(8);
                    let word = bytes[start / 8..end].iter().fold(0, |w, &b| w << 8 | u32::from(b));
                    f64::from(word >> (8 * end - start - size) & ((1 << size) - 1))
                };
                Self::new(shape, channels, sample, job)
            }
        })
    }
}
