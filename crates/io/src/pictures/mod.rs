//! Recognises picture files, and decodes them to *pages*: two-dimensional arrays of grey values.
//! Only a TIFF file gives more than one.

mod bmp;
use persiwave_core::support::setting::COLUMNS;

pub(crate) mod foreign;
mod guard;
mod jpeg;
mod netpbm;
mod page;
mod png;
mod tiff;

use std::fmt;

pub(crate) use page::Page;

use crate::error::{Fault, Parsed};
use crate::job::Job;

#[derive(Clone, Copy)]
pub(crate) enum Picture {
    Bmp,
    Jpeg,
    Netpbm,
    Png,
    Tiff,
}

impl Picture {
    pub(crate) fn recognise(job: &Job) -> Option<Self> {
        let bytes = job.source.bytes();
        Some(match bytes {
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [0xff, 0xd8, 0xff, ..] => Self::Jpeg,
            // The second of each pair is BigTIFF.
            [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => Self::Tiff,
            _ if bmp::recognise(bytes) => Self::Bmp,
            _ if netpbm::recognise(job) => Self::Netpbm,
            _ => return None,
        })
    }

    /// Decodes the picture's pages, of which there is at least one.
    pub(crate) fn pages(self, job: &mut Job) -> Parsed<Vec<Page>> {
        if !job.options.columns.is_empty() {
            return Err(Fault::new(format!(
                "{COLUMNS} is for tables and arrays, not for pictures"
            )));
        }
        let pages = match self {
            Self::Bmp => bmp::read(job).map(|page| vec![page]),
            Self::Jpeg => jpeg::read(job).map(|page| vec![page]),
            Self::Netpbm => netpbm::read(job).map(|page| vec![page]),
            Self::Png => png::read(job).map(|page| vec![page]),
            Self::Tiff => tiff::read(job),
        };
        pages.map_err(|fault| fault.within(format_args!("the {self} image cannot be read")))
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bmp => "BMP",
            Self::Jpeg => "JPEG",
            Self::Netpbm => "Netpbm",
            Self::Png => "PNG",
            Self::Tiff => "TIFF",
        })
    }
}
