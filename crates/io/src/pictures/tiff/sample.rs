//! The type of a page's numbers, and the predictors that make them compress better.

use super::directory::{Directory, Tag};
use super::tags;
use crate::binary::half;
use crate::error::{Fault, Parsed};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Format {
    Unsigned,
    Signed,
    Float,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Sample {
    pub(super) format: Format,
    pub(super) bits: usize,
}

impl Sample {
    /// The type of the `count` samples of a pixel.
    pub(super) fn of(directory: Directory, count: usize) -> Parsed<Self> {
        let refuse = |what: String| Fault::new(format!("{what}; save it as plain grey or RGB"));
        let shared = |tag: Tag| {
            let numbers = directory.numbers(tag)?;
            match numbers.iter().take(count).all(|number| Some(number) == numbers.get(0)) {
                true => Ok(numbers.get(0)),
                false => Err(refuse(format!("its channels differ in {}", tag.1))),
            }
        };
        let bits = shared(tags::BITS_PER_SAMPLE)?.unwrap_or(1);
        // The older field DataType numbers the formats undefined, signed, unsigned and float, from
        // 0.
        let older = directory.number(tags::DATA_TYPE)?.map_or(1, |code| match code {
            1 | 2 => 3 - code,
            _ => code,
        });
        let format = match (shared(tags::SAMPLE_FORMAT)?.unwrap_or(older), bits) {
            (0 | 1 | 4, 1..=32 | 64) => Format::Unsigned,
            (2, 1..=32 | 64) => Format::Signed,
            (3, 16 | 32 | 64) => Format::Float,
            (5 | 6, _) => return Err(refuse("its samples are complex numbers".to_owned())),
            (code, _) => {
                let what = format!("samples of {bits} bits in SampleFormat {code} are not read");
                return Err(refuse(what));
            }
        };
        Ok(Self { format, bits: bits as usize })
    }

    /// The bytes of an unpacked sample.
    pub(super) fn size(self) -> usize {
        self.bits.div_ceil(8)
    }

    /// The largest whole number; `None` for floats.
    pub(super) fn largest(self) -> Option<f64> {
        let bits = self.bits as i32 - i32::from(self.format == Format::Signed);
        (self.format != Format::Float).then(|| 2_f64.powi(bits) - 1.0)
    }

    /// The value of a sample among unpacked, little-endian ones.
    #[inline]
    pub(super) fn value(self, samples: &[u8], index: usize) -> f64 {
        let size = self.size();
        let bits = match samples[index * size..][..size] {
            [a] => u64::from(a),
            [a, b] => u16::from_le_bytes([a, b]).into(),
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            ref bytes => bytes.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte)),
        };
        let spare = 64 - self.bits;
        match (self.format, size) {
            (Format::Unsigned, _) => bits as f64,
            (Format::Signed, _) => ((bits << spare).cast_signed() >> spare) as f64,
            (Format::Float, 2) => half((bits as u16).to_le_bytes()),
            (Format::Float, 4) => f32::from_bits(bits as u32).into(),
            (Format::Float, _) => f64::from_bits(bits),
        }
    }

    /// Spreads samples that are packed from the highest bit down over little-endian bytes.
    pub(super) fn widen(self, packed: &[u8], out: &mut [u8]) {
        for (index, out) in out.chunks_exact_mut(self.size()).enumerate() {
            let (start, end) = (index * self.bits, (index + 1) * self.bits);
            let bytes = packed[start / 8..end.div_ceil(8)].iter();
            let word = bytes.fold(0, |word, &byte| word << 8 | u64::from(byte));
            let bits = word >> (end.next_multiple_of(8) - end) & ((1 << self.bits) - 1);
            out.copy_from_slice(&bits.to_le_bytes()[..out.len()]);
        }
    }
}

/// Undoes predictor 2, which stores each little-endian sample of `size` bytes as its difference
/// from the one `step` samples before it.
pub(super) fn accumulate(row: &mut [u8], size: usize, step: usize) {
    for start in (size * step..row.len()).step_by(size) {
        let mut sum = 0;
        for place in start..start + size {
            sum = (sum >> 8) + u16::from(row[place]) + u16::from(row[place - size * step]);
            row[place] = sum as u8;
        }
    }
}

/// Undoes predictor 3 (Adobe's Technical Note 3), which stores the differences of the highest bytes
/// of a row's floats, then those of the next bytes, and so on.
pub(super) fn regroup(row: &mut [u8], size: usize, step: usize, out: &mut [u8]) {
    accumulate(row, 1, step);
    for (byte, group) in row.chunks_exact(row.len() / size).rev().enumerate() {
        out[byte..].iter_mut().step_by(size).zip(group).for_each(|(out, &value)| *out = value);
    }
}
