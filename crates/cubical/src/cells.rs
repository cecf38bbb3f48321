//! The two ways to make a complex of an array.

use std::fmt;
use std::str::FromStr;

use crate::Error;

/// Which cells of the complex the array's values belong to. On a series the two agree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cells {
    /// The top cells. A face enters with the first pixel that it touches, so pixels that share only
    /// a corner are joined. This is the T-construction.
    #[default]
    Pixels,
    /// The vertices. A cell enters with its last vertex, so values are joined only along the axes.
    /// This is the V-construction.
    Vertices,
}

impl Cells {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Pixels, Self::Vertices];

    /// The name that [`FromStr`] reads.
    pub fn name(self) -> &'static str {
        match self {
            Self::Pixels => "pixels",
            Self::Vertices => "vertices",
        }
    }
}

impl fmt::Display for Cells {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Cells {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|cells| cells.name() == name);
        found.copied().ok_or_else(|| Error::UnknownCells { name: name.to_owned() })
    }
}
