//! The tests of the shared values.

mod batch;
mod messages;
mod shared;
mod values;
