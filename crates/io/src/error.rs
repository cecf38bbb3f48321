//! Why a file could not be read or written.

use std::fmt::{Display, Write};

/// Why a file could not be read or written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("cannot read {name}: {cause}")]
    Read { name: String, cause: std::io::Error },
    #[error("cannot write {name}: {cause}")]
    Write { name: String, cause: std::io::Error },
    #[error("{}: {cause}", place(name, *.line, *.column))]
    Content { name: String, line: Option<usize>, column: Option<usize>, cause: String },
    #[error("cannot tell the format of {name} from its extension; use {known}")]
    Extension { name: String, known: &'static str },
    #[error("{format} cannot hold {what}; write {instead} instead")]
    Unfit { format: &'static str, what: &'static str, instead: &'static str },
    /// The memory budget is too small, or the work was cancelled.
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}

fn place(name: &str, line: Option<usize>, column: Option<usize>) -> String {
    let mut place = name.to_owned();
    for (word, number) in [("line", line), ("column", column)] {
        if let Some(number) = number {
            let _ = write!(place, ", {word} {number}");
        }
    }
    place
}

/// An error on its way out of a parser, which does not know the file's name.
#[derive(Debug)]
pub(crate) enum Fault {
    Content { line: Option<usize>, column: Option<usize>, cause: String },
    Stopped(persiwave_core::Error),
}

pub(crate) type Parsed<T> = Result<T, Fault>;

impl Fault {
    pub(crate) fn new(cause: impl Display) -> Self {
        Self::Content { line: None, column: None, cause: cause.to_string() }
    }

    /// `line` counts from 1 and `column` from 0, as the parsers have them.
    pub(crate) fn at(line: usize, column: Option<usize>, cause: impl Display) -> Self {
        Self::Content {
            line: Some(line),
            column: column.map(|column| column + 1),
            cause: cause.to_string(),
        }
    }

    /// Prefixes the message with the part of the file that is at fault, for files without lines.
    pub(crate) fn within(mut self, part: impl Display) -> Self {
        if let Self::Content { cause, .. } = &mut self {
            *cause = format!("{part}: {cause}");
        }
        self
    }

    pub(crate) fn named(self, name: &str) -> Error {
        match self {
            Self::Content { line, column, cause } => {
                Error::Content { name: name.to_owned(), line, column, cause }
            }
            Self::Stopped(error) => Error::Core(error),
        }
    }
}

impl From<persiwave_core::Error> for Fault {
    fn from(error: persiwave_core::Error) -> Self {
        use persiwave_core::Error::{Cancelled, Memory, NoPoints};
        match error {
            Cancelled | Memory { .. } => Self::Stopped(error),
            NoPoints => Self::new("the file holds no points"),
            _ => Self::new(error),
        }
    }
}

/// A user's text in a message: short, and with nothing that a terminal would act on.
pub(crate) fn excerpt(text: &str) -> String {
    const LONGEST: usize = 40;
    let mut short: String = text.chars().take(LONGEST).collect();
    if short.len() < text.len() {
        short.push('…');
    }
    format!("{short:?}")
}
