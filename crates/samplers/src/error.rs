//! Why nothing was sampled.

use crate::Shape;

/// Why nothing was sampled.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("--{option} is {value}, but it must be {rule}")]
    Option { option: &'static str, value: f64, rule: &'static str },
    #[error("--{option} does not apply to the shape {shape}")]
    Inapplicable { option: &'static str, shape: Shape },
    #[error("there is no shape {name:?}; the shapes are {}", Shape::ALL.iter().map(|shape| shape.name()).collect::<Vec<_>>().join(", "))]
    UnknownShape { name: String },
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}
