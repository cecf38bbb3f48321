//! Tells the family of a file's format from its first bytes, so that each reader can pick a parser.

use std::borrow::Cow;

use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::pictures::{Picture, foreign};
use crate::shapes::Shape;
use crate::{Input, binary, json, text};

pub(crate) enum Content<'a> {
    Arrays(Vec<binary::Array>),
    Dipha(binary::Dipha<'a>),
    Json(Cow<'a, str>),
    /// A mesh or a molecule.
    Shape(Shape<'a>),
    Text(Cow<'a, str>),
}

impl<'a> Content<'a> {
    /// Recognises the job's source. A picture is refused, so callers that can use one must test for
    /// it first.
    pub(crate) fn of(job: &mut Job<'a>) -> Parsed<Self> {
        let bytes = job.source.bytes();
        if let Some(picture) = Picture::recognise(job) {
            return Err(Fault::new(format!(
                "the file is a {picture} image; `persiwave cubical` computes its diagram"
            )));
        }
        if let Some(arrays) = binary::arrays(job)? {
            return Ok(Self::Arrays(arrays));
        }
        if let Some(dipha) = binary::Dipha::recognise(bytes) {
            return Ok(Self::Dipha(dipha));
        }
        if let Some(shape) = Shape::binary(job)? {
            return Ok(Self::Shape(shape));
        }
        foreign::refuse(job.source)?;
        let text = text::decode_within_budget(job)?;
        if json::recognise(&text) {
            return Ok(Self::Json(text));
        }
        Ok(match Shape::format_of(&text, job)? {
            Some(format) => Self::Shape(Shape::Text(format, text)),
            None => Self::Text(text),
        })
    }
}

/// What the file's numbers stand for (points, distances, ...): what the user said, or else what the
/// format implies.
pub(crate) fn input(job: &Job) -> Input {
    let implied = match job.source.extension().as_str() {
        _ if job.options.correlation_distance.is_some() => Input::Correlations,
        _ if binary::Dipha::recognise(job.source.bytes()).is_some() => Input::Distances,
        "distance_matrix" => Input::Distances,
        "lower_distance_matrix" => Input::Lower,
        "upper_distance_matrix" => Input::Upper,
        _ => Input::Points,
    };
    job.options.input.unwrap_or(implied)
}
