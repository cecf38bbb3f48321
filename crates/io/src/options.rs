//! The choices that settle an ambiguous file.

use persiwave_core::{CorrelationDistance, Monitor};

/// What a [`Reader`](crate::Reader) was told. Its methods document the fields.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) input: Option<Input>,
    pub(crate) columns: Vec<String>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) header: Option<bool>,
    pub(crate) skip: usize,
    pub(crate) array: Option<String>,
    pub(crate) stack: bool,
    pub(crate) dim: Option<usize>,
    pub(crate) dim_column: Option<DimColumn>,
    pub(crate) gaps: Option<Gaps>,
    pub(crate) correlation_distance: Option<CorrelationDistance>,
    pub(crate) parts: Option<Parts>,
    pub(crate) superlevel: bool,
    pub(crate) infinity: Option<f64>,
    pub(crate) clip_births: Option<f64>,
    pub(crate) clip_deaths: Option<f64>,
    pub(crate) monitor: Monitor,
}

impl Options {
    /// The dimension of bars whose file gives none.
    pub(crate) fn bare_dim(&self) -> usize {
        self.dim.unwrap_or(1)
    }
}

/// What the numbers of a space stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// Coordinates, one point a row.
    Points,
    /// A whole distance matrix.
    Distances,
    /// The entries below the diagonal, by rows.
    Lower,
    /// The entries above the diagonal, by rows.
    Upper,
    /// Rows `i j distance`, with points numbered from 0.
    Sparse,
    /// Ripser's binary format: the entries below the diagonal as little-endian `f32`.
    Binary,
    /// A whole matrix of correlations.
    Correlations,
}

/// The mark between the whole part of a number and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// Where a diagram table of three unnamed columns has the homology dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DimColumn {
    /// As GUDHI and R write it.
    First,
    /// As giotto-tda writes it.
    Last,
}

/// What a number that the `diagram` column skips stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Gaps {
    /// A diagram with no points. Numbers start at 0.
    Empty,
    /// No diagram: the number is passed over.
    Skip,
}

/// What the files of a folder, or the arrays of an archive, are to each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parts {
    /// The dimensions of one diagram, by the number in each name, or else in order from 0.
    Dimensions,
    /// Separate diagrams, whatever their names.
    Diagrams,
}

impl Decimal {
    /// Every mark.
    pub const ALL: &[Self] = &[Self::Point, Self::Comma];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Point => "point",
            Self::Comma => "comma",
        }
    }
}

impl DimColumn {
    /// Every position.
    pub const ALL: &[Self] = &[Self::First, Self::Last];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::First => "first",
            Self::Last => "last",
        }
    }
}

impl Gaps {
    /// Every meaning.
    pub const ALL: &[Self] = &[Self::Empty, Self::Skip];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Empty => "empty",
            Self::Skip => "skip",
        }
    }
}

impl Parts {
    /// Every meaning.
    pub const ALL: &[Self] = &[Self::Dimensions, Self::Diagrams];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dimensions => "dimensions",
            Self::Diagrams => "diagrams",
        }
    }
}
