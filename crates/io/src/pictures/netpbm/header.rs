//! The headers of PBM, PGM and PPM (P1 to P6), PAM (P7) and PFM (Pf and PF).

use crate::error::{Fault, Parsed, excerpt};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Storage {
    /// The digits 0 and 1, which need no gaps between them.
    Digits,
    Numbers,
    /// Whole numbers of so many bits, the highest first.
    Packed(u8),
    /// The sign of the scale gives the byte order, and rows run from the bottom up.
    Floats {
        scale: f64,
    },
}

pub(super) struct Header<'a> {
    pub(super) shape: [usize; 2],
    pub(super) channels: usize,
    pub(super) largest: u32,
    pub(super) storage: Storage,
    /// Whether 1 is black, as in PBM.
    pub(super) is_inverted: bool,
    /// Whether the magic number, the sizes and the largest value each have a line.
    pub(super) is_in_lines: bool,
    /// Whether a binary raster is too long under a header whose lines end in CRLF.
    pub(super) is_garbled: bool,
    pub(super) body: &'a [u8],
}

impl<'a> Header<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Parsed<Self> {
        let header = match bytes {
            [b'P', b'7', rest @ ..] => Some(Self::pam(rest)?),
            [b'P', kind, rest @ ..] => Self::classic(*kind, rest),
            _ => None,
        };
        let mut header = header.ok_or_else(damaged)?;
        if !(1..=u16::MAX.into()).contains(&header.largest) {
            let cause = format!("its largest value is {}, not from 1 to 65535", header.largest);
            return Err(Fault::new(cause));
        }
        if header.is_binary() {
            header.find_raster(&bytes[..bytes.len() - header.body.len()]);
        }
        Ok(header)
    }

    pub(super) fn is_binary(&self) -> bool {
        !matches!(self.storage, Storage::Digits | Storage::Numbers)
    }

    pub(super) fn samples(&self) -> f64 {
        self.shape[0] as f64 * self.shape[1] as f64 * self.channels as f64
    }

    /// The length of a binary raster.
    pub(super) fn bytes(&self) -> f64 {
        let bits = if let Storage::Packed(bits) = self.storage { bits } else { 32 };
        let row = self.shape[1] as f64 * self.channels as f64 * f64::from(bits) / 8.0;
        self.shape[0] as f64 * row.ceil()
    }

    fn classic(kind: u8, mut rest: &'a [u8]) -> Option<Self> {
        let [(first, width), (second, height)] = [number(&mut rest)?, number(&mut rest)?];
        let (third, largest, storage) = match kind {
            b'1' => (true, 1, Storage::Digits),
            b'4' => (true, 1, Storage::Packed(1)),
            b'2' | b'3' | b'5' | b'6' => {
                let (third, largest) = number(&mut rest)?;
                (third, largest, if kind < b'5' { Storage::Numbers } else { packed(largest) })
            }
            b'f' | b'F' => {
                let (third, scale) = word(&mut rest)?;
                let scale = str::from_utf8(scale).ok()?.parse().ok();
                (third, 1, Storage::Floats { scale: scale.filter(|x: &f64| x.is_normal())? })
            }
            _ => return None,
        };
        let end = rest.iter().find(|byte| !b" \t".contains(byte));
        Some(Self {
            shape: [height as usize, width as usize],
            channels: if matches!(kind, b'3' | b'6' | b'F') { 3 } else { 1 },
            largest,
            storage,
            is_inverted: matches!(kind, b'1' | b'4'),
            is_in_lines: first && !second && third && matches!(end, Some(b'\n' | b'\r' | b'#')),
            is_garbled: false,
            body: rest,
        })
    }

    fn pam(mut rest: &'a [u8]) -> Parsed<Self> {
        const KEYS: [&[u8]; 4] = [b"HEIGHT", b"WIDTH", b"DEPTH", b"MAXVAL"];
        let (mut values, mut tuple) = ([None; 4], None);
        loop {
            match word(&mut rest).ok_or_else(damaged)?.1 {
                b"ENDHDR" => break,
                b"TUPLTYPE" => {
                    let end = rest.iter().position(|byte| b"\r\n".contains(byte));
                    tuple = rest.split_off(..end.ok_or_else(damaged)?).map(<[u8]>::trim_ascii);
                }
                key => {
                    let place = KEYS.iter().position(|known| *known == key).ok_or_else(damaged)?;
                    values[place] = number(&mut rest).map(|(_, value)| value);
                }
            }
        }
        let [Some(height), Some(width), Some(depth), Some(largest)] = values else {
            return Err(damaged());
        };
        match (tuple.unwrap_or_default(), depth) {
            (b"" | b"BLACKANDWHITE" | b"GRAYSCALE", 1)
            | (b"BLACKANDWHITE_ALPHA" | b"GRAYSCALE_ALPHA", 2)
            | (b"RGB", 3)
            | (b"RGB_ALPHA", 4) => {}
            (tuple, _) => {
                return Err(Fault::new(format!(
                    "its TUPLTYPE {} with DEPTH {depth} is neither grey nor RGB; \
                     save one channel alone",
                    excerpt(&String::from_utf8_lossy(&tuple[..tuple.len().min(100)]))
                )));
            }
        }
        Ok(Self {
            shape: [height as usize, width as usize],
            channels: depth as usize,
            largest,
            storage: packed(largest),
            is_inverted: false,
            is_in_lines: true,
            is_garbled: false,
            body: rest,
        })
    }

    /// Finds where a binary raster starts. One byte of white space should end the header, and any
    /// further one is a pixel. But writers also end it with a comment, spaces or CRLF, so the
    /// length of the raster has to decide.
    fn find_raster(&mut self, header: &[u8]) {
        let body = self.body;
        let comment = match body {
            [b'#', ..] => body.iter().position(|byte| b"\r\n".contains(byte)).unwrap_or(body.len()),
            _ => 0,
        };
        let rest = body.get(comment + 1..).unwrap_or_default();
        let surplus = (rest.len() as f64 - self.bytes()).max(0.0) as usize;
        let is_crlf = body[comment..].starts_with(b"\r\n") && header.contains(&b'\n');
        let ends_line = matches!(body.get(comment), Some(b'\n' | b'\r')) && !is_crlf;
        let gap = &rest[..surplus];
        if (comment > 0 || !ends_line) && gap.ends_with(b"\n") && gap.trim_ascii().is_empty() {
            self.body = &rest[surplus..];
            return;
        }
        (self.body, self.is_garbled) = (rest, is_crlf && surplus > 0);
    }
}

fn packed(largest: u32) -> Storage {
    Storage::Packed(if largest > 255 { 16 } else { 8 })
}

fn damaged() -> Fault {
    Fault::new("its header is damaged")
}

/// Passes over white space and comments, and says whether a line ended in them.
pub(super) fn gap(rest: &mut &[u8]) -> bool {
    let (mut in_comment, mut is_on_new_line) = (false, false);
    let gap = rest.iter().take_while(|&&byte| {
        let ends_line = matches!(byte, b'\n' | b'\r');
        in_comment = (in_comment || byte == b'#') && !ends_line;
        is_on_new_line |= ends_line;
        in_comment || is_space(byte)
    });
    *rest = &rest[gap.count()..];
    is_on_new_line
}

/// White space as C defines it, which includes the vertical tab.
fn is_space(byte: u8) -> bool {
    byte.is_ascii_whitespace() || byte == 0x0b
}

/// Takes a gap and the word after it, and says whether a line ended in the gap.
pub(super) fn word<'a>(rest: &mut &'a [u8]) -> Option<(bool, &'a [u8])> {
    let before = rest.len();
    let is_on_new_line = gap(rest);
    let length = rest.iter().take_while(|&&byte| !is_space(byte) && byte != b'#').count();
    (rest.len() < before && length > 0).then_some(())?;
    Some((is_on_new_line, rest.split_off(..length)?))
}

/// Takes the next word if it is a whole number.
pub(super) fn number(rest: &mut &[u8]) -> Option<(bool, u32)> {
    let mut after = *rest;
    let (is_on_new_line, digits) = word(&mut after)?;
    let value = str::from_utf8(digits).ok()?.parse().ok()?;
    *rest = after;
    Some((is_on_new_line, value))
}
