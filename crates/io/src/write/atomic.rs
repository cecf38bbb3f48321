//! Files that appear whole or not at all.

use std::fs::{self, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::Error;

/// The bytes that are gathered for one system call.
const BUFFER: usize = 1 << 16;

/// As many symbolic links as Linux follows.
const MOST_LINKS: usize = 40;

/// How output reaches a path.
enum Way {
    Stdout,
    Stderr,
    Append,
    /// A temporary file, and the path that it will replace.
    Replace(NamedTempFile, PathBuf),
}

/// Fills a temporary file beside `path` and renames it into place once it is on the disk. If
/// anything fails, the temporary file is removed and an earlier file at `path` is as it was.
///
/// A symbolic link is followed, also to a file that does not exist yet, and an earlier file's
/// permissions are kept. A device, a named pipe or an open descriptor such as `/dev/stdout` is
/// appended to directly.
pub fn write_atomic(
    path: impl AsRef<Path>,
    fill: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), Error> {
    let path = path.as_ref();
    let write_to = |file: &mut dyn Write| {
        let mut buffered = BufWriter::with_capacity(BUFFER, file);
        fill(&mut buffered)?;
        buffered.flush()
    };
    let result = prepare(path).and_then(|way| match way {
        Way::Stdout => write_to(&mut io::stdout().lock()),
        Way::Stderr => write_to(&mut io::stderr().lock()),
        Way::Append => write_to(&mut OpenOptions::new().append(true).open(path)?),
        Way::Replace(mut temporary, target) => {
            write_to(temporary.as_file_mut())?;
            temporary.as_file().sync_all()?;
            temporary.persist(target)?;
            Ok(())
        }
    });
    result.map_err(|cause| unwritable(path, cause))
}

/// Fails as [`write_atomic`] would for a missing folder or permission, so that long work need not
/// be done in vain. It leaves nothing behind.
pub fn check_writable(path: impl AsRef<Path>) -> Result<(), Error> {
    let path = path.as_ref();
    prepare(path).map(drop).map_err(|cause| unwritable(path, cause))
}

/// Whether a path leads to a file that is already open, such as `/dev/stdout` or `/proc/self/fd/1`.
pub fn is_descriptor(path: impl AsRef<Path>) -> bool {
    follow(path.as_ref()).is_ok_and(|target| descriptors_of(&target).is_some())
}

/// The path that symbolic links lead to, which need not exist. It stops at an open descriptor,
/// since the shell may be appending to the file behind it.
fn follow(path: &Path) -> io::Result<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&target) {
            Ok(next) if descriptors_of(&target).is_none() => target = folder_of(&target).join(next),
            _ => return Ok(target),
        }
    }
    Err(io::Error::other("its symbolic links form a loop"))
}

/// The folder of a path, if it lists the open files of a process.
fn descriptors_of(path: &Path) -> Option<PathBuf> {
    let folder = fs::canonicalize(folder_of(path)).ok()?;
    (folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd")))
        .then_some(folder)
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != "").unwrap_or(Path::new("."))
}

fn prepare(path: &Path) -> io::Result<Way> {
    let target = follow(path)?;
    let earlier = fs::metadata(&target).ok();
    if let Some(descriptors) = descriptors_of(&target) {
        // Our own stdout and stderr are written directly. Reopened, they would get a file position
        // of their own, and the shell would write over our output.
        let is_ours = fs::canonicalize("/dev/fd").is_ok_and(|ours| ours == descriptors);
        return match earlier {
            None => Err(io::Error::new(ErrorKind::NotFound, "no such descriptor is open")),
            Some(_) if is_ours && target.ends_with("1") => Ok(Way::Stdout),
            Some(_) if is_ours && target.ends_with("2") => Ok(Way::Stderr),
            Some(_) => Ok(Way::Append),
        };
    }
    match &earlier {
        Some(earlier) if earlier.is_dir() => return Err(io::Error::other("it is a folder")),
        Some(earlier) if !earlier.is_file() => return Ok(Way::Append),
        Some(earlier) if earlier.permissions().readonly() => {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is read-only"));
        }
        _ => {}
    }
    let folder = folder_of(&target);
    if !folder.is_dir() {
        let cause = format!("there is no folder {}", folder.display());
        return Err(io::Error::new(ErrorKind::NotFound, cause));
    }
    // Opened here so that it gets the permissions of any new file, and errors name no stray path.
    let create = |path: &Path| OpenOptions::new().write(true).create_new(true).open(path);
    let temporary = tempfile::Builder::new().prefix(".persiwave-").make_in(folder, create)?;
    if let Some(earlier) = earlier {
        // Some file systems have no permissions to set.
        let _ = temporary.as_file().set_permissions(earlier.permissions());
    }
    Ok(Way::Replace(temporary, target))
}

fn unwritable(path: &Path, cause: io::Error) -> Error {
    Error::Write { name: path.display().to_string(), cause }
}
