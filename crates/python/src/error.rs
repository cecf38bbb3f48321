//! The library's errors as exceptions.

use std::fmt::Display;
use std::io;

use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, Python};

use crate::spelling::in_python;

/// An exception on its way out. Unlike `PyErr`, it can be made from the library's errors by `?`.
pub(crate) struct Error(PyErr);

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A `ValueError`.
pub(crate) fn invalid(cause: impl Display) -> Error {
    Error(PyValueError::new_err(in_python(cause)))
}

impl Error {
    /// A `ValueError` with the same message, after the place.
    pub(crate) fn within(self, place: impl Display) -> Self {
        Python::attach(|py| invalid(format_args!("{place}: {}", self.0.value(py))))
    }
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
                Self(io::Error::new(cause.kind(), in_python(&error)).into())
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
    persiwave_alpha::Error,
    persiwave_core::Error,
    persiwave_cubical::Error,
    persiwave_learn::Error,
    persiwave_plot::Error,
    persiwave_rips::Error,
    persiwave_samplers::Error,
    persiwave_summaries::Error,
    persiwave_transport::Error,
    persiwave_wavelet::Error
);
