//! From the paths on the command line to values.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use persiwave_core::Diagram;
use persiwave_core::support::count;
use persiwave_io::support::{read_diagrams, read_files};
use persiwave_io::{Error, Kind, Loaded, Reader, Source};
use persiwave_wavelet::Estimate;

use crate::session::Session;
use crate::usage;

impl Session {
    /// Reads the files and the folders' files in parallel, and keeps their order.
    pub(crate) fn read<T: Send>(
        &self,
        paths: &[PathBuf],
        read: impl Fn(&Source) -> Result<Loaded<T>, Error> + Sync,
    ) -> Result<Vec<T>> {
        once_from_stdin(paths)?;
        Ok(read_files(paths, &self.monitor(), read)?)
    }

    pub(crate) fn diagrams(&self, paths: &[PathBuf], reader: &Reader) -> Result<Vec<Diagram>> {
        once_from_stdin(paths)?;
        Ok(read_diagrams(paths, reader)?)
    }

    /// The name of a file, and the one thing that it must hold.
    pub(crate) fn only<T>(
        &self,
        path: &Path,
        noun: &str,
        read: impl Fn(&Source) -> Result<Loaded<Vec<T>>, Error>,
    ) -> Result<(String, T)> {
        let source = self.open(path)?;
        let mut items = self.noted(read(&source)?);
        if items.len() != 1 {
            bail!("{} holds {}, but one is needed", source.name(), count(items.len(), noun));
        }
        Ok((source.name().to_owned(), items.remove(0)))
    }

    pub(crate) fn open(&self, path: &Path) -> Result<Source> {
        Ok(Source::open(path, &self.monitor())?)
    }

    pub(crate) fn model(&self, source: &Source) -> Result<Estimate> {
        let reader = Reader::new().monitor(self.monitor());
        Ok(reader.stored(source, Kind::Model, Estimate::from_json)?)
    }

    /// Shows the notes and keeps the value.
    pub(crate) fn noted<T>(&self, loaded: Loaded<T>) -> T {
        loaded.file_notes.iter().for_each(|note| self.note(note));
        loaded.value
    }
}

pub(crate) fn once_from_stdin<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    match paths.into_iter().filter(|path| *path == "-").count() {
        0 | 1 => Ok(()),
        _ => Err(usage("standard input (-) can be read only once")),
    }
}
