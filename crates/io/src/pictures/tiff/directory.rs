//! The directories of TIFF 6.0 and BigTIFF: lists of tagged fields, each of which describes a page.

use std::collections::HashSet;

use crate::error::{Fault, Parsed};

/// The number of a field, and the name that messages give it.
#[derive(Clone, Copy)]
pub(super) struct Tag(pub(super) u16, pub(super) &'static str);

#[derive(Clone, Copy)]
struct File<'a> {
    bytes: &'a [u8],
    is_big_endian: bool,
    /// The bytes of an offset: 4, or 8 in BigTIFF.
    word: usize,
}

impl<'a> File<'a> {
    fn part(self, start: u64, length: u64) -> Option<&'a [u8]> {
        self.bytes.get(usize::try_from(start).ok()?..)?.get(..usize::try_from(length).ok()?)
    }

    fn number(self, bytes: &[u8]) -> u64 {
        let append = |number: u64, &byte: &u8| number << 8 | u64::from(byte);
        match self.is_big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rfold(0, append),
        }
    }

    /// A field has a tag and a type of two bytes each, a count, and a value or its offset.
    fn field_bytes(self) -> usize {
        4 + 2 * self.word
    }
}

/// Opens directories, each at most once, so that a damaged file cannot lead in a circle.
pub(super) struct Directories<'a> {
    file: File<'a>,
    seen: HashSet<u64>,
    /// The bytes of the file that no directory has claimed yet. Valid directories do not overlap,
    /// so together they are no longer than the file.
    unclaimed: usize,
}

impl<'a> Directories<'a> {
    /// Also gives the offset of the first directory.
    pub(super) fn new(bytes: &'a [u8]) -> Parsed<(Self, u64)> {
        let is_big_tiff = matches!(bytes, [_, _, 43, ..] | [_, _, _, 43, ..]);
        let word = if is_big_tiff { 8 } else { 4 };
        let file = File { bytes, is_big_endian: bytes.starts_with(b"MM"), word };
        let first = file.part(word as u64, word as u64).ok_or(Fault::new("it is cut short"))?;
        Ok((Self { file, seen: HashSet::new(), unclaimed: bytes.len() }, file.number(first)))
    }

    /// The directory at an offset, and the offset of the next one, which is 0 after the last.
    pub(super) fn open(&mut self, offset: u64) -> Parsed<(Directory<'a>, u64)> {
        let file = self.file;
        let parts = || {
            let count_bytes = if file.word == 8 { 8 } else { 2 };
            let count = file.number(file.part(offset, count_bytes)?);
            let (start, length) =
                (offset + count_bytes, count.checked_mul(file.field_bytes() as u64)?);
            Some((file.part(start, length)?, file.part(start + length, file.word as u64)?))
        };
        let (fields, next) = parts().ok_or_else(|| {
            Fault::new(format!("it is damaged or cut short: no page starts at byte {offset}"))
        })?;
        if !self.seen.insert(offset) || fields.len() > self.unclaimed {
            return Err(Fault::new("it is damaged: its pages overlap or lead in a circle"));
        }
        self.unclaimed -= fields.len();
        Ok((Directory { file, fields }, file.number(next)))
    }

    pub(super) fn has_opened(&self, offset: u64) -> bool {
        self.seen.contains(&offset)
    }

    pub(super) fn opened(&self) -> usize {
        self.seen.len()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Directory<'a> {
    file: File<'a>,
    fields: &'a [u8],
}

/// The whole numbers of a field, as they lie in the file.
#[derive(Clone, Copy)]
pub(super) struct Numbers<'a> {
    file: File<'a>,
    bytes: &'a [u8],
    size: usize,
}

impl<'a> Numbers<'a> {
    pub(super) fn len(self) -> usize {
        self.bytes.len() / self.size
    }

    pub(super) fn get(self, index: usize) -> Option<u64> {
        self.bytes.chunks_exact(self.size).nth(index).map(|bytes| self.file.number(bytes))
    }

    pub(super) fn iter(self) -> impl Iterator<Item = u64> + use<'a> {
        self.bytes.chunks_exact(self.size).map(move |bytes| self.file.number(bytes))
    }
}

impl<'a> Directory<'a> {
    pub(super) fn is_big_endian(self) -> bool {
        self.file.is_big_endian
    }

    /// How many values a field has, if the page has it.
    pub(super) fn count(self, tag: Tag) -> Option<u64> {
        self.field(tag).map(|(_, count, _)| count)
    }

    /// Empty if the field is absent.
    pub(super) fn numbers(self, tag: Tag) -> Parsed<Numbers<'a>> {
        let file = self.file;
        let Some((kind, count, value)) = self.field(tag) else {
            return Ok(Numbers { file, bytes: &[], size: 1 });
        };
        let damaged = || Fault::new(format!("its field {} is damaged or cut short", tag.1));
        let size = match kind {
            1 | 2 | 6 | 7 => 1,
            3 | 8 => 2,
            4 | 9 | 13 => 4,
            16..=18 => 8,
            _ => return Err(damaged()),
        };
        let bytes = match count.checked_mul(size).ok_or_else(damaged)? {
            length if length <= file.word as u64 => &value[..length as usize],
            length => file.part(file.number(value), length).ok_or_else(damaged)?,
        };
        Ok(Numbers { file, bytes, size: size as usize })
    }

    /// The first number of a field.
    pub(super) fn number(self, tag: Tag) -> Parsed<Option<u64>> {
        Ok(self.numbers(tag)?.get(0))
    }

    /// Empty if the field is absent.
    pub(super) fn bytes(self, tag: Tag) -> Parsed<&'a [u8]> {
        Ok(self.numbers(tag)?.bytes)
    }

    /// The first string of a field. It should be ASCII, but is found in any encoding.
    pub(super) fn text(self, tag: Tag) -> Parsed<&'a [u8]> {
        let bytes = self.bytes(tag)?;
        Ok(bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())].trim_ascii())
    }

    /// The type, the count, and the value or its offset.
    fn field(self, Tag(tag, _): Tag) -> Option<(u64, u64, &'a [u8])> {
        let file = self.file;
        let mut fields = self.fields.chunks_exact(file.field_bytes());
        let field = fields.find(|field| file.number(&field[..2]) == u64::from(tag))?;
        let (count, value) = field[4..].split_at(file.word);
        Some((file.number(&field[2..4]), file.number(count), value))
    }
}
