//! Writing: cells, whole formats, and files that appear whole or not at all.

mod atomic;
mod cells;
mod clouds;
mod diagrams;
mod images;
mod npy;

pub use atomic::{check_writable, is_descriptor, write_atomic};
pub use cells::{Number, Text};
pub use clouds::CloudFormat;
pub use diagrams::DiagramFormat;
pub use images::ImageFormat;
