//! From the paths on the command line to values.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use persiwave_core::support::count;
use persiwave_core::{Diagram, PointCloud};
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

    /// The only cloud of a file, and the file's name.
    pub(crate) fn cloud(&self, path: &Path, reader: &Reader) -> Result<(String, PointCloud)> {
        let source = self.open(path)?;
        Ok((source.name().to_owned(), only(self.noted(reader.clouds(&source)?), "cloud", &source)?))
    }

    /// The only series of a file.
    pub(crate) fn series(&self, path: &Path, reader: &Reader) -> Result<Vec<f64>> {
        let source = self.open(path)?;
        only(self.noted(reader.series(&source)?), "list", &source)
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

fn only<T>(mut items: Vec<T>, noun: &str, source: &Source) -> Result<T> {
    if items.len() != 1 {
        bail!("{} holds {}, but one is needed", source.name(), count(items.len(), noun));
    }
    Ok(items.remove(0))
}

pub(crate) fn once_from_stdin<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<()> {
    match paths.into_iter().filter(|path| *path == "-").count() {
        0 | 1 => Ok(()),
        _ => Err(usage("standard input (-) can be read only once")),
    }
}
