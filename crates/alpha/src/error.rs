//! Why no diagram was computed.

/// Why no diagram was computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error(
        "the points have {coordinates} coordinates, but the alpha filtration takes 1, 2 or 3; use \
         `rips`"
    )]
    Coordinates { coordinates: usize },
    #[error("the threshold is {threshold}, but it must be 0 or more")]
    Threshold { threshold: f64 },
    #[error(
        "a {}radius is too large for a 64-bit float; rescale the coordinates",
        if *.squared { "squared " } else { "" }
    )]
    Overflow { squared: bool },
    #[error(
        "a {}radius is too small for a 64-bit float; rescale the coordinates",
        if *.squared { "squared " } else { "" }
    )]
    Underflow { squared: bool },
    #[error("{points} points are more than the limit of {limit}; use fewer points")]
    TooManyPoints { points: usize, limit: usize },
    #[error("input {index}: {source}")]
    Input { index: usize, source: Box<Error> },
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}
