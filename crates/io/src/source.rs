//! Loads a file or standard input into memory as a [`Source`], within the memory budget and with
//! gzip unpacked. It also lists the files of a folder.

use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::bufread::GzDecoder;
use persiwave_core::Monitor;
use persiwave_core::support::count;

use crate::Error;
use crate::error::Fault;

const STDIN: &str = "standard input";

/// The magic number of gzip, and its one method of compression (RFC 1952).
const GZIP: &[u8] = b"\x1f\x8b\x08";

/// The most bytes that one byte of deflate can stand for.
const DEFLATE_RATIO: u64 = 1032;

/// The budget is checked each time this many bytes are read.
const CHUNK: u64 = 1 << 24;

/// The digits of the largest 64-bit number.
const LONGEST_NUMBER: usize = 20;

/// The content of a file, and the name by which messages call it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    bytes: Vec<u8>,
    /// The bytes held by all the files that are read with this one.
    company: Option<Arc<AtomicU64>>,
}

impl Source {
    /// Takes content that is already in memory.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), company: None }
    }

    /// Reads a file, or standard input for `-`, within the monitor's memory budget. Gzip is unpacked.
    pub fn open(path: impl AsRef<Path>, monitor: &Monitor) -> Result<Self, Error> {
        Self::open_beside(path.as_ref(), monitor, &AtomicU64::new(0))
    }

    /// `held` counts the bytes of all the files that share the budget.
    pub(crate) fn open_beside(
        path: &Path,
        monitor: &Monitor,
        held: &AtomicU64,
    ) -> Result<Self, Error> {
        let source = if path == "-" {
            Self::drain(STDIN.to_owned(), io::stdin().lock(), 0, monitor, held)?
        } else if path.is_dir() {
            return Err(unreadable(path, io::Error::other("it is a folder; name a file in it")));
        } else {
            let file = File::open(path).map_err(|cause| unreadable(path, cause))?;
            let size = file.metadata().map_or(0, |metadata| metadata.len());
            Self::drain(path.display().to_string(), file, size, monitor, held)?
        };
        Ok(source.gunzip(monitor, held)?.unwrap_or(source))
    }

    /// Ties the source to the shared count `held`, so that `grow` adds to it.
    pub(crate) fn among(self, held: &Arc<AtomicU64>) -> Self {
        Self { company: Some(Arc::clone(held)), ..self }
    }

    /// Records that the source was decoded into `bytes` bytes. Any excess over its own size is
    /// added to the shared count, and checked against the budget.
    pub(crate) fn grow(
        &self,
        bytes: usize,
        monitor: &Monitor,
    ) -> Result<(), persiwave_core::Error> {
        let more = bytes.saturating_sub(self.bytes.len()) as u64;
        self.company.as_ref().map_or(Ok(()), |held| hold(held, more, monitor))
    }

    /// The files that a path stands for: itself, or the visible files directly inside a folder,
    /// with numbers in their names in numerical order (`2.csv` before `10.csv`).
    pub fn list(path: impl AsRef<Path>) -> Result<Vec<PathBuf>, Error> {
        let path = path.as_ref();
        if path == "-" || !path.is_dir() {
            return Ok(vec![path.to_owned()]);
        }
        let mut files = Vec::new();
        for entry in fs::read_dir(path).map_err(|cause| unreadable(path, cause))? {
            let entry = entry.map_err(|cause| unreadable(path, cause))?;
            if !is_clutter(&entry.file_name().to_string_lossy()) && !entry.path().is_dir() {
                files.push(entry.path());
            }
        }
        if files.is_empty() {
            return Err(unreadable(path, io::Error::other("the folder holds no files")));
        }
        files.sort_by_cached_key(|file| (natural_key(&file.to_string_lossy()), file.clone()));
        Ok(files)
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The content.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The extension, under any `.gz`.
    pub(crate) fn extension(&self) -> String {
        let path = Path::new(&self.name);
        match extension(path) {
            outer if outer == "gz" => extension(&path.with_extension("")),
            outer => outer,
        }
    }

    pub(crate) fn is_stdin(&self) -> bool {
        self.name == STDIN
    }

    /// The source, unpacked if it is gzip.
    pub(crate) fn unpacked(&self, monitor: &Monitor) -> Result<Cow<'_, Self>, Error> {
        Ok(self.gunzip(monitor, &AtomicU64::new(0))?.map_or(Cow::Borrowed(self), Cow::Owned))
    }

    fn gunzip(&self, monitor: &Monitor, held: &AtomicU64) -> Result<Option<Self>, Error> {
        let (true, Some(&trailer)) = (self.bytes.starts_with(GZIP), self.bytes.last_chunk()) else {
            return Ok(None);
        };
        // The file ends with its last member's size modulo 2³², which is no more than the whole,
        // unless the file is cut short or has something else at its end.
        let claim = u64::from(u32::from_le_bytes(trailer));
        let size = if claim <= DEFLATE_RATIO * self.bytes.len() as u64 { claim } else { 0 };
        let stream = Members(GzDecoder::new(&self.bytes[..]));
        match Self::drain(self.name.clone(), stream, size, monitor, held) {
            Err(Error::Read { name, cause }) if cause.kind() != ErrorKind::OutOfMemory => {
                Err(Fault::new(format!("the gzip is damaged or cut short: {cause}")).named(&name))
            }
            unpacked => unpacked.map(Some),
        }
    }

    /// Reads a stream to its end. `size` is only a guess, so the budget is also checked as the
    /// bytes come.
    fn drain(
        name: String,
        mut from: impl Read,
        size: u64,
        monitor: &Monitor,
        held: &AtomicU64,
    ) -> Result<Self, Error> {
        let task = format!("reading {name}");
        let require = |bytes: u64| monitor.require(bytes as f64, &task, "split the file");
        require(size)?;
        let mut bytes = Vec::new();
        // A failure here is ignored: the guess may be too high, and the loop below finds out.
        let _ = bytes.try_reserve_exact(size as usize);
        loop {
            monitor.check()?;
            let more = match from.by_ref().take(CHUNK).read_to_end(&mut bytes) {
                Ok(0) => return Ok(Self::new(name, bytes)),
                Ok(more) => more as u64,
                Err(cause) => return Err(Error::Read { name, cause }),
            };
            require(bytes.len() as u64)?;
            hold(held, more, monitor)?;
        }
    }
}

/// The members of a gzip file, one after another. Tapes and block devices pad them with zeros.
struct Members<'a>(GzDecoder<&'a [u8]>);

impl Read for Members<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.0.read(out)?;
            if length > 0 || out.is_empty() {
                return Ok(length);
            }
            let rest = *self.0.get_ref();
            match &rest[rest.iter().take_while(|&&byte| byte == 0).count()..] {
                [] => return Ok(0),
                next if next.starts_with(GZIP) => self.0 = GzDecoder::new(next),
                other => {
                    let stray = count(other.len(), "byte");
                    return Err(io::Error::other(format!("it ends in {stray} of something else")));
                }
            }
        }
    }
}

/// Adds bytes to those of all the files that share the budget.
fn hold(held: &AtomicU64, more: u64, monitor: &Monitor) -> Result<(), persiwave_core::Error> {
    let all = held.fetch_add(more, Ordering::Relaxed) + more;
    monitor.require(all as f64, "reading these files", "give fewer at a time")
}

/// The extension in lower case; empty if there is none.
pub(crate) fn extension(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}

fn unreadable(path: &Path, cause: io::Error) -> Error {
    Error::Read { name: path.display().to_string(), cause }
}

/// What file managers and office programs leave in folders.
fn is_clutter(name: &str) -> bool {
    name.starts_with('.') || name.starts_with("~$") || matches!(name, "Thumbs.db" | "desktop.ini")
}

/// Pads each run of digits, so that text order is numerical order.
fn natural_key(name: &str) -> Vec<u8> {
    let mut key = Vec::new();
    let runs = name.as_bytes();
    for run in runs.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.resize(key.len() + LONGEST_NUMBER.saturating_sub(run.len()), b'0');
        }
        key.extend(run);
    }
    key
}
