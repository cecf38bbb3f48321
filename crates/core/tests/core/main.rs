//! The tests of the shared values.

mod batch;
mod image;
mod messages;
mod shared;
mod values;
