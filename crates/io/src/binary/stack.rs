//! An `.npy` array of diagrams that is too large to hold, read one diagram at a time.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};

use persiwave_core::Monitor;
use zip::ZipArchive;

use super::npy::Header;
use super::npz::damaged;
use crate::Error;
use crate::error::{Fault, Parsed};

/// The bytes read to find the header, which for a plain array is far shorter.
const START: u64 = 1 << 12;

/// An array of the shape (diagrams, rows, 3), in a file of its own or in a zip archive.
#[derive(Debug)]
pub struct Stack {
    place: Place,
    header: Header,
    /// The bytes before the first number.
    offset: u64,
}

#[derive(Debug)]
struct Place {
    path: PathBuf,
    member: Option<String>,
}

impl Stack {
    /// Reads the header alone. With a `member`, the path is a zip archive that has a file of that
    /// name in one of its folders.
    pub fn open(path: &Path, member: Option<&str>) -> Result<Self, Error> {
        let place = Place { path: path.to_owned(), member: member.map(str::to_owned) };
        let (header, offset) = place.with(|input, length| {
            let mut start = Vec::new();
            input.take(START).read_to_end(&mut start).map_err(broken)?;
            let (header, data) = Header::parse(&start, length)?;
            if !matches!(header.shape[..], [(1..), (1..), 3]) {
                return Err(Fault::new(format!(
                    "the array has shape {:?}, not (diagrams, rows, 3) of birth, death and dimension",
                    header.shape
                )));
            }
            if header.by_columns {
                return Err(Fault::new(
                    "the array is in Fortran order; save numpy.ascontiguousarray of it",
                ));
            }
            Ok((header, (start.len() - data.len()) as u64))
        })?;
        Ok(Self { place, header, offset })
    }

    /// The number of diagrams.
    pub fn diagrams(&self) -> usize {
        self.header.shape[0]
    }

    /// The rows of each diagram.
    pub fn rows(&self) -> usize {
        self.header.shape[1]
    }

    /// An error that names the array.
    pub fn fault(&self, cause: &str) -> Error {
        Fault::new(cause).named(&self.place.name())
    }

    /// Gives the rows of each of the first `count` diagrams to `take`, which may refuse one row, by
    /// its number and with a cause. Each diagram is a step of the monitor.
    pub fn read(
        &self,
        count: usize,
        monitor: &Monitor,
        mut take: impl FnMut(&[[f64; 3]]) -> Result<(), (usize, String)>,
    ) -> Result<(), Error> {
        assert!(count <= self.diagrams(), "the caller checks the number of diagrams");
        let task = format!("reading {}", self.place.name());
        let number = (self.header.size + size_of::<f64>()) as f64;
        monitor.require(3.0 * self.rows() as f64 * number, &task, "give fewer rows")?;
        self.place.with(|input, _| {
            io::copy(&mut input.take(self.offset), &mut io::sink()).map_err(broken)?;
            let mut bytes = vec![0; 3 * self.rows() * self.header.size];
            for diagram in 0..self.diagrams() {
                input.read_exact(&mut bytes).map_err(broken)?;
                if diagram < count {
                    take(self.header.values(&bytes)?.as_chunks().0).map_err(|(row, cause)| {
                        Fault::new(format!("diagram {diagram}, row {row}: {cause}"))
                    })?;
                }
                monitor.advance(1)?;
            }
            // An archive's checksum is tested only by a read at its end.
            match input.read(&mut [0]).map_err(broken)? {
                0 => Ok(()),
                _ => Err(Fault::new("there are more bytes than the header promises")),
            }
        })
    }
}

impl Place {
    fn name(&self) -> String {
        match &self.member {
            Some(member) => format!("{member} in {}", self.path.display()),
            None => self.path.display().to_string(),
        }
    }

    /// Gives the array's bytes, and how many they are said to be, to `read`.
    fn with<T>(&self, read: impl FnOnce(&mut dyn Read, u64) -> Parsed<T>) -> Result<T, Error> {
        let file_name = self.path.display().to_string();
        let unreadable = |cause| Error::Read { name: file_name.clone(), cause };
        let file = File::open(&self.path).map_err(unreadable)?;
        let length = file.metadata().map_err(unreadable)?.len();
        let mut file = BufReader::with_capacity(1 << 16, file);
        let Some(member) = &self.member else {
            return read(&mut file, length).map_err(|fault| fault.named(&file_name));
        };
        let not_a_zip = |error| {
            let cause = format!("the file is no whole zip archive ({error}); download it again");
            Fault::new(cause).named(&file_name)
        };
        let mut archive = ZipArchive::new(file).map_err(not_a_zip)?;
        let index = find(&mut archive, member).map_err(|fault| fault.named(&file_name))?;
        let entry = archive.by_index(index).map_err(damaged);
        let result = entry.and_then(|mut entry| {
            let length = entry.size();
            read(&mut entry, length)
        });
        result.map_err(|fault| fault.named(&self.name()))
    }
}

/// The one entry of this name, apart from what macOS adds to an archive.
fn find(archive: &mut ZipArchive<BufReader<File>>, member: &str) -> Parsed<usize> {
    let mut found = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).map_err(damaged)?;
        let path = String::from_utf8_lossy(entry.name_raw());
        if !path.starts_with("__MACOSX") && path.rsplit(['/', '\\']).next() == Some(member) {
            found.push(index);
        }
    }
    match found[..] {
        [index] => Ok(index),
        [] => Err(Fault::new(format!("the archive holds no {member}"))),
        _ => Err(Fault::new(format!("the archive holds {member} more than once"))),
    }
}

fn broken(error: io::Error) -> Fault {
    Fault::new(format!("the array cannot be read to its end: {error}"))
}
