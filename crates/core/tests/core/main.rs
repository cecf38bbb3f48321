//! The tests of the shared values.

mod batch;
mod image;
mod messages;
mod rules;
mod shared;
mod values;
