//! Meshes and molecules, of which only the vertices or atoms are read.

mod extended;
mod obj;
mod off;
mod pdb;
mod ply;
mod stl;
mod vertices;
mod xyz;

use std::borrow::Cow;
use std::fmt;

use persiwave_core::PointCloud;

use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::text::Lines;
use vertices::picks_axes;

pub(crate) enum Shape<'a> {
    /// Its header is text, and the rest may not be.
    Ply(&'a [u8]),
    BinaryStl(&'a [u8]),
    Text(Format, Cow<'a, str>),
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Obj,
    Off,
    Pdb,
    Ply,
    Stl,
    Xyz,
}

impl<'a> Shape<'a> {
    pub(crate) fn binary(job: &Job<'a>) -> Parsed<Option<Self>> {
        Ok(match job.source.bytes() {
            bytes if ply::recognise(bytes) => Some(Self::Ply(bytes)),
            bytes if off::is_binary(bytes) => {
                return Err(Fault::new("binary OFF is not read; save it as text, or as PLY"));
            }
            bytes if stl::is_binary(job.source) => Some(Self::BinaryStl(bytes)),
            _ => None,
        })
    }

    /// The mesh or molecule format of a text; `None` if it is to be read as a table.
    pub(crate) fn format_of(text: &str, job: &mut Job) -> Parsed<Option<Format>> {
        let first = Lines::new(text).with_content().next().map_or("", |line| line.text);
        let format = match text {
            _ if ply::recognise(text.as_bytes()) => return Ok(Some(Format::Ply)),
            _ if off::recognise(first) => return Ok(Some(Format::Off)),
            _ if stl::is_text(text) => return Ok(Some(Format::Stl)),
            _ if first.starts_with("data_") && text.contains("_atom_site.") => {
                return Err(Fault::new("the file is mmCIF; save it as PDB or XYZ"));
            }
            _ if job.source.extension() == "off" && off::lacks_keyword(text) => Format::Off,
            _ if pdb::recognise(text) => Format::Pdb,
            _ if xyz::recognise(text) => Format::Xyz,
            _ if obj::recognise(text) => Format::Obj,
            _ => return Ok(None),
        };
        // Files in these formats can also be read as tables, if the user sets a table's options.
        let options = job.options;
        if options.skip > 0 || options.header.is_some() || !picks_axes(job) {
            job.note(format!("this looks like {format}, but the options read it as a table"));
            return Ok(None);
        }
        Ok(Some(format))
    }

    pub(crate) fn read(&self, job: &mut Job) -> Parsed<Vec<PointCloud>> {
        let vertices = match self {
            Self::Ply(bytes) => ply::read(bytes, job),
            Self::BinaryStl(bytes) => stl::read_binary(bytes, job),
            Self::Text(Format::Stl, text) => stl::read_text(text, job),
            Self::Text(Format::Ply, text) => ply::read(text.as_bytes(), job),
            Self::Text(Format::Obj, text) => obj::read(text, job),
            Self::Text(Format::Off, text) => off::read(text, job),
            Self::Text(Format::Pdb, text) => pdb::read(text, job),
            Self::Text(Format::Xyz, text) => xyz::read(text, job),
        };
        vertices?.clouds(job)
    }
}

impl fmt::Display for Shape<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Ply(_) => Format::Ply.fmt(f),
            Self::BinaryStl(_) => Format::Stl.fmt(f),
            Self::Text(format, _) => format.fmt(f),
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Obj => "an OBJ file",
            Self::Off => "an OFF file",
            Self::Pdb => "a PDB file",
            Self::Ply => "a PLY file",
            Self::Stl => "an STL file",
            Self::Xyz => "an XYZ file",
        })
    }
}
