//! Writing point clouds.

use std::io::{self, Write};
use std::path::Path;

use persiwave_core::PointCloud;

use super::{Number, npy};
use crate::Error;
use crate::source::extension;

/// A way to write point clouds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CloudFormat {
    /// `.csv`: a header, and for several clouds a first column `cloud`.
    Csv,
    /// `.tsv`: the same with tabs.
    Tsv,
    /// `.txt`, `.xyz`: spaces, and a header only for several clouds.
    Text,
    /// `.npy`: shape (points, coordinates), or (clouds, points, coordinates) for several.
    Npy,
    /// `.off`: one cloud, as OFF or nOFF.
    Off,
}

impl CloudFormat {
    /// The format that a path's extension picks.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(match extension(path.as_ref()).as_str() {
            "csv" => Self::Csv,
            "tsv" => Self::Tsv,
            "txt" | "xyz" => Self::Text,
            "npy" => Self::Npy,
            "off" => Self::Off,
            _ => {
                return Err(Error::Extension {
                    name: path.as_ref().display().to_string(),
                    known: ".csv, .tsv, .txt, .npy or .off",
                });
            }
        })
    }

    /// Fails if the format cannot hold this many clouds.
    pub fn check(self, clouds: usize) -> Result<(), Error> {
        match self {
            Self::Off if clouds != 1 => Err(Error::Unfit {
                format: "an OFF file",
                what: "several clouds",
                instead: ".csv or .npy",
            }),
            _ => Ok(()),
        }
    }

    /// Writes one or more clouds with the same number of coordinates.
    pub fn write(self, out: &mut dyn Write, clouds: &[PointCloud]) -> io::Result<()> {
        self.check(clouds.len()).map_err(io::Error::other)?;
        let first = clouds.first().ok_or(io::Error::other("there are no clouds"))?;
        let (points, dim, several) = (first.len(), first.dim(), clouds.len() > 1);
        if clouds
            .iter()
            .any(|cloud| cloud.dim() != dim || (self == Self::Npy && cloud.len() != points))
        {
            return Err(io::Error::other("the clouds differ in shape; write one file for each"));
        }
        let separator = match self {
            Self::Npy => {
                let shape = &[clouds.len(), points, dim][usize::from(!several)..];
                let values = clouds.iter().flat_map(PointCloud::coordinates);
                return npy::write(out, shape, values.copied());
            }
            Self::Csv => ",",
            Self::Tsv => "\t",
            Self::Text | Self::Off => " ",
        };
        match self {
            Self::Off if dim == 3 => writeln!(out, "OFF\n{points} 0 0")?,
            Self::Off => writeln!(out, "nOFF\n{dim} {points} 0 0")?,
            Self::Text if !several => {}
            _ => {
                let axis = |k: usize| match dim {
                    ..=3 => ["x", "y", "z"][k].to_owned(),
                    _ => format!("x{k}"),
                };
                let key = several.then(|| "cloud".to_owned());
                let names: Vec<String> = key.into_iter().chain((0..dim).map(axis)).collect();
                writeln!(out, "{}", names.join(separator))?;
            }
        }
        for (index, cloud) in clouds.iter().enumerate() {
            for point in cloud.points() {
                if several {
                    write!(out, "{index}{separator}")?;
                }
                for (axis, &x) in point.iter().enumerate() {
                    let end = if axis + 1 == dim { "\n" } else { separator };
                    write!(out, "{:#}{end}", Number(x))?;
                }
            }
        }
        Ok(())
    }
}
