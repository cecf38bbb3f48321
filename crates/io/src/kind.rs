//! What a file holds.

use std::fmt;

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// One or more point clouds.
    Clouds,
    /// Distances between points.
    Distances,
    /// One or more persistence diagrams.
    Diagrams,
    /// An estimate of an expected diagram.
    Model,
    /// A trained classifier.
    Classifier,
    /// One or more pictures. An array or a table of pixels cannot be told from points, and is not
    /// reported as this.
    Images,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Clouds => "points",
            Self::Distances => "distances",
            Self::Diagrams => "diagrams",
            Self::Model => "a model",
            Self::Classifier => "a classifier",
            Self::Images => "images",
        })
    }
}
