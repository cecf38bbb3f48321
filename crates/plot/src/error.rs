//! Why a figure could not be drawn.

/// Why a figure could not be drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("`{name}` is not a picture format; use svg, png or pdf")]
    UnknownFormat { name: String },
    #[error("{values} values do not fill a grid of {cells} cells")]
    Cells { values: usize, cells: usize },
    #[error("the value in cell {cell} is {value}; values to draw must be finite")]
    Value { cell: usize, value: f64 },
    #[error("a cycle passes through point {vertex}, but the cloud has {points} points")]
    Vertex { vertex: usize, points: usize },
    #[error(transparent)]
    Learn(#[from] persiwave_learn::Error),
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
    #[error("a bar has the pixel {pixel:?}, but the image has shape {shape:?}")]
    Pixel { pixel: Vec<usize>, shape: Vec<usize> },
}
