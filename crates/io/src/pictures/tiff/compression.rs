//! Unpacks one strip or tile.

use flate2::{Decompress, FlushDecompress};
use weezl::decode::Configuration;
use weezl::{BitOrder, LzwStatus};

use crate::error::{Fault, Parsed};
use crate::pictures::guard::guarded;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Compression {
    None,
    Lzw,
    Deflate,
    PackBits,
    Jpeg,
}

impl Compression {
    pub(super) fn of(code: u64) -> Parsed<Self> {
        let name = match code {
            1 => return Ok(Self::None),
            5 => return Ok(Self::Lzw),
            7 => return Ok(Self::Jpeg),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            2..=4 | 32771 => "CCITT fax",
            6 => "old-style JPEG",
            33003..=33005 | 34712 => "JPEG 2000",
            34676 | 34677 => "SGI LogLuv",
            34887 => "LERC",
            34925 => "LZMA",
            34926 | 50000 => "Zstandard",
            34927 | 50001 => "WebP",
            34933 => "PNG",
            22610 | 34934 => "JPEG XR",
            50002 | 52546 => "JPEG XL",
            _ => "a rare method",
        };
        Err(Fault::new(format!(
            "it is compressed with {name} (Compression {code}), which is not read; \
             save it with deflate, LZW or no compression"
        )))
    }
}

/// Copies an uncompressed chunk. Like the decompressors below, it fills `out` and ignores any
/// further data.
pub(super) fn copy(bytes: &[u8], out: &mut [u8]) -> Parsed<()> {
    out.copy_from_slice(bytes.get(..out.len()).ok_or_else(damaged)?);
    Ok(())
}

pub(super) fn inflate(bytes: &[u8], out: &mut [u8]) -> Parsed<()> {
    let mut stream = Decompress::new(true);
    let status = guarded(|| Ok(stream.decompress(bytes, out, FlushDecompress::None)))?;
    (status.is_ok() && stream.total_out() == out.len() as u64).then_some(()).ok_or_else(damaged)
}

pub(super) fn lzw(mut bytes: &[u8], mut out: &mut [u8]) -> Parsed<()> {
    // A stream opens with the code 256. Before TIFF 5.0 its bits ran from the lowest up.
    let configuration = match bytes {
        [0, second, ..] if second & 1 == 1 => Configuration::new(BitOrder::Lsb, 8),
        _ => Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
    };
    let mut decoder = configuration.with_yield_on_full_buffer(true).build();
    while !out.is_empty() {
        let step = guarded(|| Ok(decoder.decode_bytes(bytes, out)))?;
        (bytes, out) = (&bytes[step.consumed_in..], &mut out[step.consumed_out..]);
        if !out.is_empty() && !matches!(step.status, Ok(LzwStatus::Ok)) {
            return Err(damaged());
        }
    }
    Ok(())
}

pub(super) fn unpack_bits(mut bytes: &[u8], mut out: &mut [u8]) -> Parsed<()> {
    while !out.is_empty() {
        let code = bytes.split_off_first().ok_or_else(damaged)?.cast_signed();
        if code == i8::MIN {
            continue;
        }
        let length = out.len().min(usize::from(code.unsigned_abs()) + 1);
        let run = out.split_off_mut(..length).ok_or_else(damaged)?;
        match code {
            0.. => run.copy_from_slice(bytes.split_off(..length).ok_or_else(damaged)?),
            _ => run.fill(*bytes.split_off_first().ok_or_else(damaged)?),
        }
    }
    Ok(())
}

pub(super) fn damaged() -> Fault {
    Fault::new("it is damaged or cut short")
}
