//! Writing series, images and volumes.

use std::io::{self, Write};
use std::path::Path;

use persiwave_core::Image;

use super::{Number, npy};
use crate::Error;
use crate::source::extension;

/// A way to write arrays. Several are read back with [`Reader::stack`](crate::Reader::stack).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageFormat {
    /// `.csv`, with no header: a series as a column, an image as a table, or a row for each series.
    Csv,
    /// `.npy`: for several arrays, with a first axis that counts them.
    Npy,
}

impl ImageFormat {
    /// The format that a path's extension picks.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        match extension(path.as_ref()).as_str() {
            "csv" => Ok(Self::Csv),
            "npy" => Ok(Self::Npy),
            _ => Err(Error::Extension {
                name: path.as_ref().display().to_string(),
                known: ".csv or .npy",
            }),
        }
    }

    /// Fails if the format cannot hold so many arrays of so many axes.
    pub fn check(self, images: usize, axes: usize) -> Result<(), Error> {
        if self == Self::Csv && axes + usize::from(images > 1) > 2 {
            let what = if axes > 2 { "a volume" } else { "several images" };
            return Err(Error::Unfit { format: "a CSV file", what, instead: ".npy" });
        }
        Ok(())
    }

    /// Writes one or more arrays of one shape.
    pub fn write(self, out: &mut dyn Write, images: &[Image]) -> io::Result<()> {
        let first = images.first().ok_or(io::Error::other("there are no arrays"))?;
        self.check(images.len(), first.shape().len()).map_err(io::Error::other)?;
        if images.iter().any(|image| image.shape() != first.shape()) {
            return Err(io::Error::other("the arrays differ in shape; write one file for each"));
        }
        let count = (images.len() > 1).then_some(images.len());
        let shape = Vec::from_iter(count.into_iter().chain(first.shape().iter().copied()));
        let values = images.iter().flat_map(Image::values).copied();
        if self == Self::Npy {
            return match count {
                Some(_) => npy::write(out, &shape, values),
                None => npy::write_single(out, &shape, values),
            };
        }
        let width = shape.get(1).copied().unwrap_or(1);
        values.zip(1..).try_for_each(|(value, place): (f64, usize)| {
            write!(
                out,
                "{:#}{}",
                Number(value),
                if place.is_multiple_of(width) { '\n' } else { ',' }
            )
        })
    }
}
