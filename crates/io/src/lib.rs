//! Every file format of persiwave.
//!
//! A [`Reader`] turns a [`Source`] (bytes and a name) into finite metric spaces, images or
//! persistence diagrams. It tells the format from the content, and reads tables however a
//! spreadsheet, pandas or R saved them. A [`CloudFormat`] or [`DiagramFormat`] writes values back,
//! and [`write_atomic`] puts any output in place whole or not at all.
//!
//! # Conventions
//!
//! - Whatever a reader leaves out or assumes is told in [`Loaded::file_notes`]. A file with two
//!   equally good readings is an error that names the option which settles it.
//! - Lines and columns in messages count from 1; points and diagrams count from 0.
//! - Numbers are written with the fewest digits that read back to the same `f64`.
//! - Memory follows the bytes that are present, never the size that a header claims. A compressed
//!   picture is the exception, and its claim must fit the budget first.
//!
//! ```
//! use persiwave_io::{DiagramFormat, Reader, Source};
//!
//! let source = Source::new("loops.csv", "Dimension;Birth;Death\r\n1;0,5;Inf\r\n");
//! let diagrams = Reader::new().diagrams(&source)?.value;
//!
//! let mut csv = Vec::new();
//! DiagramFormat::Csv.write(&mut csv, &diagrams)?;
//! assert_eq!(csv, b"diagram,dim,birth,death\n0,1,0.5,inf\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bars;
mod binary;
mod bitmap;
mod budget;
mod clouds;
mod columns;
mod content;
mod diagrams;
mod distances;
mod ends;
mod error;
mod files;
mod frame;
mod guess;
mod images;
mod job;
mod json;
mod kind;
mod labels;
mod loaded;
mod numbers;
mod options;
mod parts;
mod pictures;
mod reader;
mod representatives;
mod role;
mod shapes;
mod source;
mod text;
mod totals;
mod write;

pub use error::Error;
pub use kind::Kind;
pub use loaded::{FileNote, Loaded};
pub use options::{Decimal, DimColumn, Gaps, Input, Parts};
pub use reader::Reader;
pub use source::Source;
pub use write::{CloudFormat, DiagramFormat, ImageFormat, write_atomic};

// For the command line's own tables.
#[doc(hidden)]
pub use representatives::Representative;
#[doc(hidden)]
pub use write::{Number, Text, check_writable};

/// What the command line, the experiments and Python share.
#[doc(hidden)]
pub mod support {
    pub use crate::binary::Stack;
    pub use crate::budget::default_budget;
    pub use crate::ends::is_largest;
    pub use crate::files::{diagrams_in, read_diagrams, read_files, read_named_diagrams};
    pub use crate::frame::{Frame, doubts_about_array};
    pub use crate::numbers::Column;
    pub use crate::write::is_descriptor;
}
