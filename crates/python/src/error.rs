//! The library's errors as exceptions, in the same words.

use std::fmt::Display;
use std::io;

use pyo3::PyErr;
use pyo3::exceptions::PyValueError;

/// An exception on its way out. Unlike `PyErr`, it can be made from the library's errors by `?`.
pub(crate) struct Error(PyErr);

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A `ValueError`.
pub(crate) fn invalid(cause: impl Display) -> Error {
    let mut message = cause.to_string();
    // Other flags have a keyword of the same name.
    if message.ends_with("--max-memory") {
        message.push_str(" (in Python, persiwave.set_max_memory)");
    }
    Error(PyValueError::new_err(message))
}

impl From<Error> for PyErr {
    fn from(error: Error) -> Self {
        error.0
    }
}

impl From<PyErr> for Error {
    fn from(error: PyErr) -> Self {
        Self(error)
    }
}

impl From<persiwave_io::Error> for Error {
    fn from(error: persiwave_io::Error) -> Self {
        use persiwave_io::Error::{Read, Write};
        match &error {
            // The kind picks the subclass of `OSError`.
            Read { cause, .. } | Write { cause, .. } => {
                Self(io::Error::new(cause.kind(), error.to_string()).into())
            }
            _ => invalid(error),
        }
    }
}

macro_rules! value_errors {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Error {
            fn from(error: $kind) -> Self {
                invalid(error)
            }
        }
    )*};
}

value_errors!(
    numpy::AsSliceError,
    persiwave_core::Error,
    persiwave_learn::Error,
    persiwave_plot::Error,
    persiwave_rips::Error,
    persiwave_samplers::Error,
    persiwave_transport::Error,
    persiwave_wavelet::Error
);
