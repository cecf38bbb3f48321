//! NumPy's `.npy` arrays of real numbers.

use crate::error::{Fault, Parsed, excerpt};
use crate::job::{Job, NUMBER_BYTES};
use crate::numbers::{Numbers, Origin};

pub(crate) const MAGIC: &[u8] = b"\x93NUMPY";

/// The start of a header that marks its array as one image, and not as a stack of rows.
///
/// The format has no field for that, but it leaves the order of its three keys free. Writers sort
/// them, so this order marks the array and changes nothing for any other reader.
pub(crate) const SINGLE: &str = "{'fortran_order': False, 'descr': '<f8', ";

/// An array, with the last axis running fastest.
pub(crate) struct Array {
    /// How messages call it.
    pub(crate) name: String,
    /// Its name in an archive.
    pub(crate) key: String,
    pub(crate) shape: Vec<usize>,
    pub(crate) values: Vec<f64>,
    /// Whether it is marked as [one image](SINGLE).
    pub(crate) is_single: bool,
}

/// What a file says of its array.
#[derive(Debug)]
pub(super) struct Header {
    pub(super) shape: Vec<usize>,
    pub(super) by_columns: bool,
    /// The bytes of an element.
    pub(super) size: usize,
    big: bool,
    decode: Decode,
}

impl Header {
    /// Reads the start of a file of `length` bytes, and gives what follows the header there.
    pub(super) fn parse(start: &[u8], length: u64) -> Parsed<(Self, &[u8])> {
        let damaged = || Fault::new("the .npy header is damaged");
        let (header, data) = split(start).ok_or_else(damaged)?;
        let descr = field(&header, "descr").ok_or_else(damaged)?;
        let (size, decode) = element(descr)?;
        let by_columns = match field(&header, "fortran_order") {
            Some(order) if order.starts_with("True") => true,
            Some(order) if order.starts_with("False") => false,
            _ => return Err(damaged()),
        };
        let shape = field(&header, "shape").and_then(shape).ok_or_else(damaged)?;
        let follow = length.saturating_sub((start.len() - data.len()) as u64);
        if shape.iter().try_fold(size as u64, |n, &k| n.checked_mul(k as u64)) != Some(follow) {
            return Err(Fault::new(format!(
                "the header promises shape {shape:?} of {size}-byte numbers, but {follow} bytes follow"
            )));
        }
        Ok((Self { shape, by_columns, size, big: descr[1..].starts_with('>'), decode }, data))
    }

    pub(super) fn values(&self, data: &[u8]) -> Parsed<Vec<f64>> {
        (self.decode)(data, self.big)
    }
}

impl Array {
    pub(super) fn parse(name: &str, bytes: &[u8], job: &Job) -> Parsed<Self> {
        let (header, data) = Header::parse(bytes, bytes.len() as u64)?;
        job.require(NUMBER_BYTES * (data.len() / header.size) as f64, "split the array")?;
        let mut values = header.values(data)?;
        if header.by_columns && !values.is_empty() {
            values = by_rows(&values, &header.shape);
        }
        let is_single = split(bytes).is_some_and(|(header, _)| header.starts_with(SINGLE));
        let (name, key) = (name.to_owned(), String::new());
        Ok(Self { name, key, shape: header.shape, values, is_single })
    }

    pub(crate) fn rank(&self) -> usize {
        self.shape.len()
    }

    /// How many empty diagrams the array stands for, if it has the shape of diagrams with no bars.
    pub(crate) fn empty_layers(&self) -> Option<usize> {
        match self.shape[..] {
            [0] | [0, 2 | 3] => Some(1),
            [layers @ (1..), 0, 2 | 3] => Some(layers),
            _ => None,
        }
    }

    /// The array as one table, and its number of layers. An array of three axes has a layer for
    /// each index of the first, and their rows follow each other. An empty array is an error.
    pub(crate) fn table(&self) -> Parsed<(Numbers<'_>, usize)> {
        let (layers, rows, width) = match self.shape[..] {
            _ if self.values.is_empty() => return Err(persiwave_core::Error::NoPoints.into()),
            [_] => (1, None, 1),
            [_, width] => (1, None, width),
            [layers, rows, width] => (layers, Some(rows), width),
            _ => return Err(self.misshapen("a table or a stack of tables")),
        };
        let table = Numbers {
            values: (&self.values).into(),
            width,
            names: Vec::new(),
            origin: Origin::Array(&self.name, rows),
        };
        Ok((table, layers))
    }

    pub(crate) fn misshapen(&self, wanted: &str) -> Fault {
        let Self { name, shape, .. } = self;
        Fault::new(format!("{name} has shape {shape:?}, which does not fit {wanted}"))
    }
}

/// Whether the header is sound, and says that the elements are not real numbers.
pub(super) fn holds_other_things(bytes: &[u8]) -> bool {
    split(bytes)
        .is_some_and(|(header, _)| field(&header, "descr").is_some_and(|d| element(d).is_err()))
}

fn split(bytes: &[u8]) -> Option<(String, &[u8])> {
    let (length, rest) = match *bytes.strip_prefix(MAGIC)? {
        [1, _, a, b, ref rest @ ..] => (u32::from_le_bytes([a, b, 0, 0]), rest),
        [2 | 3, _, a, b, c, d, ref rest @ ..] => (u32::from_le_bytes([a, b, c, d]), rest),
        _ => return None,
    };
    let (header, data) = rest.split_at_checked(length as usize)?;
    Some((String::from_utf8_lossy(header).replace('"', "'"), data))
}

/// The header, a Python dictionary, from the value of `key` on.
fn field<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    let (_, rest) = header.split_once(&format!("'{key}'"))?;
    Some(rest.trim_start().strip_prefix(':')?.trim_start())
}

fn shape(text: &str) -> Option<Vec<usize>> {
    let (inside, _) = text.strip_prefix('(')?.split_once(')')?;
    let sizes = inside.split(',').map(str::trim).filter(|s| !s.is_empty());
    // Python 2 wrote long integers with an L.
    sizes.map(|size| size.trim_end_matches('L').parse().ok()).collect()
}

/// Turns bytes, big-endian or not, into numbers.
type Decode = fn(&[u8], bool) -> Parsed<Vec<f64>>;

/// The size of an element and its decoder.
fn element(descr: &str) -> Parsed<(usize, Decode)> {
    macro_rules! primitive {
        ($type:ty) => {
            (size_of::<$type>(), |data, big| {
                Ok(each(data, big, |bytes| <$type>::from_le_bytes(bytes) as f64))
            })
        };
    }
    let code = descr.strip_prefix('\'').and_then(|s| s.split('\'').next());
    Ok(match code.map(|code| code.trim_start_matches(['<', '>', '|', '='])) {
        Some("f8") => primitive!(f64),
        Some("f4") => primitive!(f32),
        Some("i8") => primitive!(i64),
        Some("i4") => primitive!(i32),
        Some("i2") => primitive!(i16),
        Some("i1") => primitive!(i8),
        Some("u8") => primitive!(u64),
        Some("u4") => primitive!(u32),
        Some("u2") => primitive!(u16),
        Some("u1" | "b1") => primitive!(u8),
        Some("f2") => (2, |data, big| Ok(each(data, big, half))),
        Some("f16") => (16, long_doubles),
        Some("O") => {
            return Err(Fault::new(
                "the array holds pickled Python objects; \
                 save arrays of different lengths with numpy.savez(file, *arrays)",
            ));
        }
        other => {
            let found = other.map_or("records".to_owned(), excerpt);
            return Err(Fault::new(format!(
                "the array's type is {found}, not real numbers; convert it to float"
            )));
        }
    })
}

fn each<const N: usize>(data: &[u8], big: bool, number: impl Fn([u8; N]) -> f64) -> Vec<f64> {
    let little = |&bytes: &[u8; N]| {
        let mut bytes = bytes;
        if big {
            bytes.reverse();
        }
        number(bytes)
    };
    data.as_chunks().0.iter().map(little).collect()
}

pub(crate) fn half(bytes: [u8; 2]) -> f64 {
    let bits = u16::from_le_bytes(bytes);
    let (exponent, fraction) = (i32::from(bits >> 10 & 31), f64::from(bits & 1023));
    let size = match exponent {
        0 => fraction * 2_f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2_f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// x86's 80-bit floats. Other processors give `longdouble` the same name and another layout, whose
/// numbers are almost never valid in this one.
fn long_doubles(data: &[u8], big: bool) -> Parsed<Vec<f64>> {
    let values = each(data, big, |bytes: [u8; 16]| {
        let bits = u128::from_le_bytes(bytes);
        let (digits, exponent) = (bits as u64, (bits >> 64 & 0x7fff) as i32);
        let size = match (exponent - 16383, digits >> 63) {
            (-16383, _) if digits == 0 => 0.0,
            (16384, 1) if digits << 1 == 0 => f64::INFINITY,
            (power @ -1022..=1023, 1) => digits as f64 * 2_f64.powi(-63) * 2_f64.powi(power),
            _ => f64::NAN,
        };
        if bits >> 79 & 1 == 1 { -size } else { size }
    });
    let all_zero = values.iter().all(|&x| x == 0.0) && data.iter().any(|&byte| byte != 0);
    if all_zero || values.iter().any(|x| x.is_nan()) {
        return Err(Fault::new("these long doubles cannot be read; convert them to float64"));
    }
    Ok(values)
}

/// Reorders an array whose first axis runs fastest.
fn by_rows(values: &[f64], shape: &[usize]) -> Vec<f64> {
    let source = |mut at: usize| {
        let mut place = 0;
        for &length in shape.iter().rev() {
            (place, at) = (place * length + at % length, at / length);
        }
        values[place]
    };
    (0..values.len()).map(source).collect()
}
