//! The one text reader: bytes to text, text to lines, lines to cells, cells to a table.

pub(crate) mod cell;
mod date;
mod decode;
mod dialect;
mod header;
mod layout;
mod lines;
mod row;
mod separator;
mod sniff;

pub(crate) mod intervals;
pub(crate) mod table;
pub(crate) mod triangle;

pub(crate) use cell::Summary;
pub(crate) use decode::decode_within_budget;
pub(crate) use dialect::{Dialect, require_room_for_lines};
pub(crate) use layout::Layout;
pub(crate) use lines::{Line, Lines};
pub(crate) use sniff::SAMPLE;
pub(crate) use table::Rows;
