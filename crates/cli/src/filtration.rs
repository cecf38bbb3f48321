//! What the command of any filtration does with its inputs: reads them, and says which is which.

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
    /// A file may hold several items, which messages call by `noun`.
    pub(crate) fn read(
        paths: &[PathBuf],
        noun: &str,
        session: &Session,
        read: impl Fn(&Source) -> Result<Loaded<Vec<T>>, Error> + Sync,
    ) -> Result<Self> {
        Ok(Self::numbered(named(paths, session, read)?, noun, "diagram", session))
    }

    /// Notes which of the results, each an `output`, come from which file.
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

    /// The error of one input, with its name.
    pub(crate) fn blame(&self, index: usize, error: impl Display) -> anyhow::Error {
        anyhow!("{}: {error}", self.name(index))
    }
}

/// What each file holds, with the file's name.
pub(crate) fn named<T: Send>(
    paths: &[PathBuf],
    session: &Session,
    read: impl Fn(&Source) -> Result<Loaded<T>, Error> + Sync,
) -> Result<Vec<(String, T)>> {
    session.read(paths, |source| Ok(read(source)?.map(|held| (source.name().to_owned(), held))))
}
