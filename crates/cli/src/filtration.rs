//! The handling of inputs that all filtration commands share: reading them, and naming them in
//! notes and errors.

use std::fmt::Display;
use std::path::PathBuf;

use anyhow::{Result, anyhow};
use persiwave_io::{Error, Loaded, Source};

use crate::session::Session;

/// The most files that the note on diagram numbers names in full.
const LISTED: usize = 6;

/// The inputs in the order of their diagrams, each with a name for messages.
pub(crate) struct Inputs<T> {
    pub(crate) items: Vec<T>,
    names: Vec<String>,
}

impl<T: Send> Inputs<T> {
    /// Reads the inputs. A file may hold several, and messages then name each by its file, `noun`
    /// and index.
    pub(crate) fn read(
        paths: &[PathBuf],
        noun: &str,
        session: &Session,
        read: impl Fn(&Source) -> Result<Loaded<Vec<T>>, Error> + Sync,
    ) -> Result<Self> {
        Ok(Self::numbered(named(paths, session, read)?, noun, "diagram", session))
    }

    /// Flattens the files' contents into one list, and notes which results come from which file.
    /// `output` is the note's word for a result.
    pub(crate) fn numbered(
        files: Vec<(String, Vec<T>)>,
        noun: &str,
        output: &str,
        session: &Session,
    ) -> Self {
        let (mut items, mut names, mut origins) = (Vec::new(), Vec::new(), Vec::new());
        for (name, held) in files {
            let first = items.len();
            if held.len() == 1 {
                origins.push(format!("{first} is {name}"));
                names.push(name);
            } else if let Some(more) = held.len().checked_sub(1) {
                origins.push(format!("{first}-{} are {name}", first + more));
                names.extend((0..=more).map(|index| format!("{name}, {noun} {index}")));
            }
            items.extend(held);
        }
        if origins.len() > LISTED {
            origins.splice(LISTED / 2..origins.len() - 1, ["...".to_owned()]);
        }
        if origins.len() > 1 {
            session.note(format_args!("{output} numbers: {}", origins.join(", ")));
        }
        Self { items, names }
    }

    pub(crate) fn name(&self, index: usize) -> &str {
        &self.names[index]
    }

    /// Prefixes an error with the name of the input at `index`.
    pub(crate) fn blame(&self, index: usize, error: impl Display) -> anyhow::Error {
        anyhow!("{}: {error}", self.name(index))
    }
}

/// The error of a filtration that was run on a batch of inputs.
pub(crate) trait BatchError {
    /// Prefixes the message with the name of the input that failed. The libraries give no index if
    /// there was only one input, so an error without an index is blamed on the first.
    fn blame<T: Send>(self, inputs: &Inputs<T>) -> anyhow::Error;
}

macro_rules! batch_errors {
    ($($error:ty),*) => {$(
        impl BatchError for $error {
            fn blame<T: Send>(self, inputs: &Inputs<T>) -> anyhow::Error {
                match self {
                    Self::Input { index, source } => inputs.blame(index, source),
                    error => inputs.blame(0, error),
                }
            }
        }
    )*};
}

batch_errors!(persiwave_alpha::Error, persiwave_cubical::Error, persiwave_rips::Error);

/// Reads each file, and returns its name with its contents.
pub(crate) fn named<T: Send>(
    paths: &[PathBuf],
    session: &Session,
    read: impl Fn(&Source) -> Result<Loaded<T>, Error> + Sync,
) -> Result<Vec<(String, T)>> {
    session.read(paths, |source| Ok(read(source)?.map(|held| (source.name().to_owned(), held))))
}
