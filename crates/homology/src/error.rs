//! Why a complex has no diagram.

/// Why a complex has no diagram.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the field Z/{field} needs a prime, such as 2 or 3")]
    Field { field: u32 },
    #[error("{dim}-cell {cell} has the value {value}; a value must be finite or +inf")]
    Value { dim: usize, cell: usize, value: f64 },
    #[error(
        "{dim}-cell {cell} has the face {face}, but there are only {faces} cells of that dimension"
    )]
    MissingFace { dim: usize, cell: usize, face: usize, faces: usize },
    #[error("{dim}-cell {cell} enters at {value}, before its face {face} at {face_value}")]
    LateFace { dim: usize, cell: usize, value: f64, face: usize, face_value: f64 },
    #[error("the boundary of {dim}-cell {cell} is not a cycle; check the signs of its faces")]
    NotACycle { dim: usize, cell: usize },
    #[error("{cells} cells of dimension {dim} are more than the limit of {limit}")]
    TooManyCells { dim: usize, cells: usize, limit: usize },
    /// The memory budget is too small, or the work was cancelled.
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}
