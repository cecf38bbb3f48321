//! Why no diagram was computed.

/// Why no diagram was computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the cells are pixels or vertices, not {name:?}")]
    UnknownCells { name: String },
    #[error("the array is too large to number its cells in 32 bits; crop or shrink it")]
    TooLarge,
    #[error("input {index}: {source}")]
    Input { index: usize, source: Box<Error> },
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}
