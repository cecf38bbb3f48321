//! The errors of this crate: bad options, bad input, and work that is too large.

use persiwave_core::support::count;
use persiwave_core::support::setting::{AT, DTM, GRID, MAX_DIM, THRESHOLD, WEIGHTS};
use persiwave_spatial::support::Degenerate;

/// Why no diagram was computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the field must have a prime number of elements, such as 2 or 3, not {field}")]
    Field { field: u32 },
    #[error("the threshold is {threshold}, but it must be 0 or more")]
    Threshold { threshold: f64 },
    #[error(
        "there is no metric {name:?}; the metrics are euclidean, manhattan, chebyshev, cosine, \
         correlation, hamming and jaccard"
    )]
    UnknownMetric { name: String },
    #[error("point {point} is the origin, which has no direction and so no cosine distance")]
    NoDirection { point: usize },
    #[error(
        "the coordinates of point {point} are all equal, so it has no correlation with another"
    )]
    NoVariance { point: usize },
    #[error("a distance is too large for a 64-bit float; rescale the coordinates")]
    Overflow,
    #[error(
        "the filtration has more than 2³¹ edges and cells to keep; lower {THRESHOLD} or \
         {MAX_DIM}"
    )]
    TooLarge,
    #[error(
        "{points} points are more than the limit of 2³¹ − 2; number the points from 0 without gaps"
    )]
    TooManyPoints { points: usize },
    #[error("a subsample needs at least one point")]
    EmptySubsample,
    #[error("subsampling needs all distances, so it does not apply to sparse input")]
    SparseSubsample,
    #[error("the weight of point {point} is {weight}; weights must be finite and 0 or more")]
    Weight { point: usize, weight: f64 },
    #[error("the input has {}, but {}", count(*.points, "point"), count(*.weights, "weight"))]
    WeightCount { weights: usize, points: usize },
    #[error("the distance to measure needs 1 or more nearest points, not 0")]
    NoNeighbours,
    #[error(
        "the distance to measure is to the {neighbours} nearest points, but there are only {points}"
    )]
    FewPoints { neighbours: usize, points: usize },
    #[error(
        "point {point} is joined to fewer than {neighbours} points, itself included, so it has no distance to measure"
    )]
    FewNeighbours { point: usize, neighbours: usize },
    #[error("the cloud's points have {}, but those at which to measure have {at}", count(*.cloud, "coordinate"))]
    Places { cloud: usize, at: usize },
    #[error("{AT} and {GRID} need coordinates, not distances")]
    PlacesAmongDistances,
    #[error("a grid has 1 to 3 axes with 2 or more points each, not {coordinates} with {side}")]
    Grid { coordinates: usize, side: usize },
    #[error("among the points at which to measure: {0}")]
    Place(Box<Error>),
    #[error(
        "a subsample has no error bound with weights, so it does not go with {DTM} or {WEIGHTS}"
    )]
    WeightedSubsample,
    #[error("input {index}: {source}")]
    Input { index: usize, source: Box<Error> },
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}

impl From<Degenerate> for Error {
    fn from(degenerate: Degenerate) -> Self {
        match degenerate {
            Degenerate::NoDirection { point } => Self::NoDirection { point },
            Degenerate::NoVariance { point } => Self::NoVariance { point },
        }
    }
}
