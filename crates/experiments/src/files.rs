//! Writing into the output folder.

use std::fs;
use std::path::Path;

use crate::Error;

/// Writes a file atomically, making its folder first.
pub(crate) fn write(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    if let Some(folder) = path.parent() {
        make_folder(folder)?;
    }
    Ok(persiwave_io::write_atomic(path, |out| out.write_all(bytes))?)
}

pub(crate) fn make_folder(path: &Path) -> Result<(), Error> {
    fs::create_dir_all(path).map_err(|cause| Error::Folder { path: path.to_owned(), cause })
}
