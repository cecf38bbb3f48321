//! The vertices of PLY files, as text or in either byte order.

use super::vertices::Vertices;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::{Job, SPLIT};
use crate::text::Lines;
use crate::text::cell::{complaint, plain_number};

const END: &[u8] = b"end_header";

/// The most bytes of memory that a byte of the header becomes, as a word or a property.
const HEADER_GROWTH: f64 = 16.0;

#[derive(Clone, Copy, PartialEq)]
enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// The type of a number, with its size in bytes.
#[derive(Clone, Copy)]
enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Single,
    Double,
}

struct Property<'a> {
    name: &'a str,
    scalar: Scalar,
    /// The type of its length, if it is a list.
    length: Option<Scalar>,
}

struct Element<'a> {
    name: &'a str,
    count: usize,
    properties: Vec<Property<'a>>,
}

pub(super) fn recognise(bytes: &[u8]) -> bool {
    let Some(rest) = bytes.trim_ascii_start().strip_prefix(b"ply") else { return false };
    let next = rest.trim_ascii_start();
    next.len() < rest.len()
        && [&b"format"[..], b"comment", b"obj_info"].iter().any(|word| next.starts_with(word))
}

pub(super) fn read(bytes: &[u8], job: &Job) -> Parsed<Vertices> {
    let starts_line = |&at: &usize| {
        let before = bytes[..at].iter().rfind(|byte| !matches!(byte, b' ' | b'\t'));
        matches!(before, Some(b'\n' | b'\r'))
    };
    let end = memchr::memmem::find_iter(bytes, END).find(starts_line);
    let end = end.ok_or_else(|| Fault::new("the PLY header has no end_header"))?;
    job.require(HEADER_GROWTH * end as f64, SPLIT)?;
    let header = String::from_utf8_lossy(&bytes[..end]);
    let (encoding, elements) = parse_header(&header)?;
    let last = elements.iter().position(|element| element.name == "vertex");
    let elements =
        &elements[..=last.ok_or_else(|| Fault::new("the PLY header has no element vertex"))?];
    let scalars = elements[elements.len() - 1].properties.iter().filter(|p| p.length.is_none());
    let mut vertices = Vertices::named(scalars.map(|p| p.name.to_owned()).collect());
    let body = &bytes[end + END.len()..];
    if encoding == Encoding::Text {
        let above = Lines::new(&header).count();
        if !body.is_ascii() {
            job.require((char::REPLACEMENT_CHARACTER.len_utf8() * body.len()) as f64, SPLIT)?;
        }
        from_text(&String::from_utf8_lossy(body), above, elements, &mut vertices, job)?;
    } else {
        // After a header whose lines end in CR, a line feed is data.
        let body = &body[body.iter().take_while(|&&byte| byte == b' ').count()..];
        let is_crlf = body.starts_with(b"\r\n") && !header.ends_with('\r');
        let body = body.get(1 + usize::from(is_crlf)..).unwrap_or_default();
        from_binary(body, encoding, elements, &mut vertices, job)?;
    }
    Ok(vertices)
}

fn parse_header(header: &str) -> Parsed<(Encoding, Vec<Element<'_>>)> {
    let (mut encoding, mut elements) = (None, Vec::<Element>::new());
    for line in Lines::new(header).with_content() {
        let words: Vec<&str> = line.text.split_ascii_whitespace().collect();
        let mut property = |name, scalar, length| {
            elements.last_mut()?.properties.push(Property {
                name,
                scalar: Scalar::of(scalar)?,
                length,
            });
            Some(())
        };
        let understood = match words[..] {
            ["ply"] | ["comment" | "obj_info", ..] => Some(()),
            ["format", name, _] => Encoding::of(name).map(|found| encoding = Some(found)),
            ["property", "list", length, scalar, name] => {
                Scalar::of(length).and_then(|length| property(name, scalar, Some(length)))
            }
            ["property", scalar, name] => property(name, scalar, None),
            ["element", name, count] => {
                let element = |count| Element { name, count, properties: Vec::new() };
                count.parse().ok().map(|count| elements.push(element(count)))
            }
            _ => None,
        };
        let cause = || format!("{} does not belong in a PLY header", excerpt(line.text));
        understood.ok_or_else(|| Fault::at(line.number, None, cause()))?;
    }
    // An element with no properties takes no room, however many there are of it.
    elements.retain(|element| !element.properties.is_empty());
    Ok((encoding.ok_or_else(|| Fault::new("the PLY header has no format"))?, elements))
}

/// `above` counts the lines before the text. The last element is the vertices.
fn from_text(
    text: &str,
    above: usize,
    elements: &[Element],
    vertices: &mut Vertices,
    job: &Job,
) -> Parsed<()> {
    let mut lines = Lines::new(text).with_content();
    let (vertex, earlier) = elements.split_last().expect("the vertices are among the elements");
    for element in earlier {
        for found in 0..element.count {
            lines.next().ok_or_else(|| element.cut_short(found))?;
        }
    }
    for found in 0..vertex.count {
        let line = lines.next().ok_or_else(|| vertex.cut_short(found))?;
        let fault = |cause: String| Fault::at(above + line.number, None, cause);
        let mismatch = || {
            fault(format!(
                "the line does not hold the {} properties of a vertex",
                vertex.properties.len()
            ))
        };
        let mut words = line.text.split_ascii_whitespace();
        for property in &vertex.properties {
            let word = words.next().ok_or_else(mismatch)?;
            if property.length.is_some() {
                let length = word.parse().map_err(|_| mismatch())?;
                (0..length).try_for_each(|_: usize| words.next().map(drop)).ok_or_else(mismatch)?;
                continue;
            }
            // A normal may be NaN. That is refused only where it is used.
            let value = plain_number(word).or_else(|| word.parse().ok());
            vertices.push(value.ok_or_else(|| fault(complaint(word)))?, job)?;
        }
        if words.next().is_some() {
            return Err(mismatch());
        }
    }
    Ok(())
}

fn from_binary(
    mut rest: &[u8],
    encoding: Encoding,
    elements: &[Element],
    vertices: &mut Vertices,
    job: &Job,
) -> Parsed<()> {
    for element in elements {
        let is_vertex = element.name == "vertex";
        for found in 0..element.count {
            let cut_short = || element.cut_short(found);
            for property in &element.properties {
                let scalar = property.length.unwrap_or(property.scalar);
                let value = scalar.take(&mut rest, encoding).ok_or_else(cut_short)?;
                if property.length.is_some() {
                    let size = (value as usize).saturating_mul(property.scalar.size());
                    rest = rest.get(size..).ok_or_else(cut_short)?;
                } else if is_vertex {
                    vertices.push(value, job)?;
                }
            }
        }
    }
    Ok(())
}

impl Element<'_> {
    fn cut_short(&self, found: usize) -> Fault {
        let (count, name) = (self.count, excerpt(self.name));
        Fault::new(format!(
            "the header promises {count} of element {name} but the file has {found}"
        ))
    }
}

impl Encoding {
    fn of(name: &str) -> Option<Self> {
        Some(match name {
            "ascii" => Self::Text,
            "binary_little_endian" => Self::LittleEndian,
            "binary_big_endian" => Self::BigEndian,
            _ => return None,
        })
    }
}

impl Scalar {
    fn of(name: &str) -> Option<Self> {
        Some(match name {
            "char" | "int8" => Self::Signed(1),
            "short" | "int16" => Self::Signed(2),
            "int" | "int32" => Self::Signed(4),
            "uchar" | "uint8" => Self::Unsigned(1),
            "ushort" | "uint16" => Self::Unsigned(2),
            "uint" | "uint32" => Self::Unsigned(4),
            "float" | "float32" => Self::Single,
            "double" | "float64" => Self::Double,
            _ => return None,
        })
    }

    fn size(self) -> usize {
        match self {
            Self::Signed(size) | Self::Unsigned(size) => size,
            Self::Single => size_of::<f32>(),
            Self::Double => size_of::<f64>(),
        }
    }

    /// Reads one number from the front of the bytes.
    fn take(self, bytes: &mut &[u8], encoding: Encoding) -> Option<f64> {
        let digits = bytes.split_off(..self.size())?.iter();
        let append = |bits: u64, &byte: &u8| (bits << u8::BITS) | u64::from(byte);
        let bits = match encoding {
            Encoding::BigEndian => digits.fold(0, append),
            _ => digits.rfold(0, append),
        };
        Some(match self {
            Self::Signed(size) => {
                let spare = u64::BITS - u8::BITS * size as u32;
                (((bits << spare) as i64) >> spare) as f64
            }
            Self::Unsigned(_) => bits as f64,
            Self::Single => f32::from_bits(bits as u32).into(),
            Self::Double => f64::from_bits(bits),
        })
    }
}
