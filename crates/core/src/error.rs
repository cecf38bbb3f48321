//! Why a value was refused, or work was stopped.

use crate::limits::{MAX_AXES, MAX_DIM, MAX_POINTS, MAX_SIDE};
use crate::setting::WITH_MAX_MEMORY;
use crate::words::bytes;

/// Why a value was refused, or work was stopped.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the input holds no points")]
    NoPoints,
    #[error("{values} numbers do not make whole points of {dim} coordinates")]
    Shape { values: usize, dim: usize },
    #[error("coordinate {axis} of point {point} is {value}; coordinates must be finite")]
    Coordinate { point: usize, axis: usize, value: f64 },
    #[error("{values} numbers do not fill a {shape} of distances")]
    MatrixShape { values: usize, shape: &'static str },
    #[error("the distance from point {i} to point {j} is {value}; distances must be 0 or more")]
    Distance { i: usize, j: usize, value: f64 },
    #[error(
        "the diagonal is not zero: entry ({i}, {i}) is {value}{}",
        if *.correlations { "; this looks like correlations, so convert them first, for example to 1 - r" } else { "" }
    )]
    Diagonal { i: usize, value: f64, correlations: bool },
    #[error("the matrix is not symmetric: entry ({i}, {j}) is {ij} but entry ({j}, {i}) is {ji}")]
    Asymmetric { i: usize, j: usize, ij: f64, ji: f64 },
    #[error(
        "entry ({i}, {j}) is {value}, but {}",
        if .i == .j { "a variable's correlation with itself is 1" } else { "a correlation is from -1 to 1" }
    )]
    Correlation { i: usize, j: usize, value: f64 },
    #[error("points {i} and {j} are given two distances, {first} and {second}")]
    RepeatedEdge { i: usize, j: usize, first: f64, second: f64 },
    #[error("there is no point {vertex} among {points} points numbered from 0")]
    Vertex { vertex: usize, points: usize },
    #[error("{points} points are more than the limit of {MAX_POINTS}")]
    TooManyPoints { points: usize },
    #[error(
        "({birth}, {death}) is not a bar: the birth must be finite and no later than the death"
    )]
    Bar { birth: f64, death: f64 },
    #[error("homology dimension {dim} is above the limit of {MAX_DIM}")]
    Dimension { dim: usize },
    #[error("the mass at ({birth}, {death}) is {mass}; masses must be finite and 0 or more")]
    Mass { birth: f64, death: f64, mass: f64 },
    #[error("a grid needs finite, increasing ranges and 1 to {MAX_SIDE} cells a side")]
    Grid,
    #[error(
        "{task} needs {}; {cure}, or raise {WITH_MAX_MEMORY}", excess(*.needed, *.budget)
    )]
    Memory { task: String, needed: f64, budget: f64, cure: String },
    #[error("interrupted")]
    Cancelled,
    #[error("the array has {axes} axes, but a series, an image or a volume has 1 to {MAX_AXES}")]
    Axes { axes: usize },
    #[error("the array has shape {shape:?}, so it holds no values")]
    NoValues { shape: Vec<usize> },
    #[error("{values} numbers do not fill an array of shape {shape:?}")]
    ImageShape { values: usize, shape: Vec<usize> },
    #[error("the value at index {pixel:?} is NaN; write inf to leave a pixel out")]
    NotANumber { pixel: Vec<usize> },
}

/// Refuses a space of no points, or of too many.
pub(crate) fn check_size(points: usize) -> Result<(), Error> {
    match points {
        0 => Err(Error::NoPoints),
        1..=MAX_POINTS => Ok(()),
        _ => Err(Error::TooManyPoints { points }),
    }
}

/// Words the need and the budget for a message. Work that is stopped just past the budget does not
/// know how much more it would have needed, so no figure is given for its need.
fn excess(needed: f64, budget: f64) -> String {
    const JUST_PAST: f64 = 1.03;
    if needed < JUST_PAST * budget {
        return format!("more than the memory budget, which is {}", bytes(budget));
    }
    format!("about {}, but the memory budget is {}", bytes(needed), bytes(budget))
}
