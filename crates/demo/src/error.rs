//! Why a page could not be made.

use persiwave_core::support::setting::COLUMNS;

/// Why a page could not be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The cloud cannot be drawn.
    #[error(
        "the page draws points with 2 or 3 coordinates, and those of {name} have {dim}; {}",
        if *dim > 3 { format!("pick some with {COLUMNS}") } else { "add a column of zeros".to_owned() }
    )]
    Coordinates {
        /// The cloud's name.
        name: String,
        /// The number of coordinates that its points have.
        dim: usize,
    },
    /// The cloud is too large or too small for the page's axes.
    #[error(
        "the last bar of {name} ends at {scale:e}, and the page draws scales from 1e-300 to 1e300; \
         change the unit of length"
    )]
    Scale {
        /// The cloud's name.
        name: String,
        /// Its last finite death.
        scale: f64,
    },
    /// The work was cancelled or ran out of memory, or a value was invalid.
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
    /// Sampling failed.
    #[error(transparent)]
    Samplers(#[from] persiwave_samplers::Error),
    /// A diagram could not be computed.
    #[error(transparent)]
    Rips(#[from] persiwave_rips::Error),
    /// An image's diagram could not be computed.
    #[error(transparent)]
    Cubical(#[from] persiwave_cubical::Error),
    /// A density could not be estimated.
    #[error(transparent)]
    Wavelet(#[from] persiwave_wavelet::Error),
    /// The classifier could not be trained.
    #[error(transparent)]
    Learn(#[from] persiwave_learn::Error),
}
