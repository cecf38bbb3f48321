//! Why nothing was sampled.

use std::str::FromStr;

use persiwave_core::support::count;
use persiwave_core::support::setting::{DELAY, DIMENSION, POINTS, STRIDE, Setting, WINDOW};

use crate::Shape;

/// Why nothing was sampled.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("{} is {value}, but it must be {rule}", Setting::named(option))]
    Option { option: &'static str, value: f64, rule: &'static str },
    #[error("{} does not apply to the shape {shape}", Setting::named(option))]
    Inapplicable { option: &'static str, shape: Shape },
    #[error("there is no shape {name:?}; the shapes are {}", shapes())]
    UnknownShape { name: String },
    #[error("{POINTS} is {points}, but a subsample must have from 1 to the cloud's {available}")]
    Subsample { points: usize, available: usize },
    #[error("{STRIDE} is the step between windows, so it needs {WINDOW}")]
    StrideAlone,
    #[error(
        "{WINDOW} is {window}, but one point spans {span} values; lengthen it, or lower {DIMENSION} or {DELAY}"
    )]
    ShortWindow { window: usize, span: usize },
    #[error(
        "the series has {}, but {}", count(*.length, "value"),
        if *.is_window { format!("{WINDOW} is {needed}") } else { format!("one point spans {needed}; lower {DIMENSION} or {DELAY}") }
    )]
    ShortSeries { length: usize, needed: usize, is_window: bool },
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}

impl FromStr for Shape {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|shape| shape.name() == name);
        found.copied().ok_or_else(|| Error::UnknownShape { name: name.to_owned() })
    }
}

fn shapes() -> String {
    Shape::ALL.iter().map(|shape| shape.name()).collect::<Vec<_>>().join(", ")
}
