//! The one text reader: bytes to text, text to lines, lines to cells, cells to a table.

mod cell;
mod decode;
mod dialect;
mod header;
mod layout;
mod lines;
mod row;
mod table;

pub(crate) mod off;
pub(crate) mod ripser;
pub(crate) mod triangle;

pub(crate) use decode::decode;
pub(crate) use layout::Layout;
pub(crate) use lines::Lines;
pub(crate) use table::Rows;
