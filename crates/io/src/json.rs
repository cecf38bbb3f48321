//! persiwave's own JSON files, each of which states its format and version.

use persiwave_core::Diagram;
use serde::Deserialize;
use serde_json::Value;

use crate::Kind;
use crate::ends::{Ends, Survey};
use crate::error::{Fault, Parsed, excerpt};
use crate::job::{Job, LIST_BYTES, SPLIT};
use crate::text::Lines;

pub(crate) const DIAGRAMS: &str = "persiwave-diagrams";
pub(crate) const VERSION: u64 = 1;

/// The most memory that a byte of JSON takes once it is parsed.
const TREE_BYTES: f64 = 8.0;

#[derive(Deserialize)]
struct Envelope {
    format: Option<String>,
    version: Option<Value>,
}

#[derive(Deserialize)]
struct File {
    diagrams: Vec<Vec<Bar>>,
}

#[derive(Deserialize)]
struct Bar {
    dim: usize,
    birth: f64,
    death: Value,
}

pub(crate) fn recognise(text: &str) -> bool {
    let first = Lines::new(text).with_content().next();
    first.is_some_and(|line| line.text.trim_start().starts_with('{'))
}

pub(crate) fn kind(text: &str) -> Parsed<Kind> {
    Ok(envelope(text)?.0)
}

/// The error for JSON where `wanted` was expected.
pub(crate) fn unexpected(text: &str, wanted: impl std::fmt::Display) -> Fault {
    match kind(text) {
        Ok(found) => Fault::new(format!("the file holds {found}, not {wanted}")),
        Err(fault) => fault,
    }
}

/// Checks that the text is of a model or classifier, as wanted, and that it fits the budget.
pub(crate) fn check_stored(text: &str, wanted: Kind, job: &Job) -> Parsed<()> {
    if kind(text)? != wanted {
        return Err(unexpected(text, wanted));
    }
    job.require(TREE_BYTES * text.len() as f64, "use a smaller model")
}

pub(crate) fn diagrams(text: &str, job: &Job) -> Parsed<Vec<Diagram>> {
    match envelope(text)? {
        (Kind::Diagrams, Some(VERSION)) => {}
        (Kind::Diagrams, Some(version)) if version > VERSION => {
            return Err(Fault::new(format!(
                "the diagrams have format version {version}, from a newer persiwave; \
                 this one reads version {VERSION}, so upgrade it"
            )));
        }
        (Kind::Diagrams, _) => return Err(Fault::new("the \"version\" is missing or not valid")),
        _ => return Err(unexpected(text, Kind::Diagrams)),
    }
    job.require(TREE_BYTES / 2.0 * text.len() as f64, SPLIT)?;
    job.require_items(memchr::memchr_iter(b'[', text.as_bytes()).count(), 0)?;
    let file: File = serde_json::from_str(text).map_err(malformed)?;
    if file.diagrams.is_empty() {
        return Err(Fault::new("the file holds no diagrams"));
    }
    let lists =
        |bars: &Vec<Bar>| bars.iter().map(|bar| bar.dim.min(Diagram::MAX_DIM)).max().unwrap_or(0);
    job.require((LIST_BYTES * file.diagrams.iter().map(lists).sum::<usize>()) as f64, SPLIT)?;
    let mut ends = Ends::new(job)?.literal();
    let mut diagram = |bars: &[Bar]| {
        let mut diagram = Diagram::default();
        for bar in bars {
            let pair = [bar.birth, death(&bar.death)?];
            ends.push(&mut diagram, bar.dim, pair, Survey::default).map_err(Fault::new)?;
        }
        Ok(diagram)
    };
    let numbered = file.diagrams.iter().enumerate();
    numbered
        .map(|(at, bars)| {
            diagram(bars).map_err(|fault: Fault| fault.within(format!("diagram {at}")))
        })
        .collect()
}

/// JSON has no infinity: we write `"inf"`, and most encoders write `null`.
fn death(value: &Value) -> Parsed<f64> {
    let death = match value {
        Value::Null => Some(f64::INFINITY),
        Value::String(text) => text.parse().ok(),
        _ => value.as_f64(),
    };
    death.ok_or_else(|| Fault::new("a death must be a number or \"inf\""))
}

fn envelope(text: &str) -> Parsed<(Kind, Option<u64>)> {
    let Envelope { format, version } = serde_json::from_str(text).map_err(malformed)?;
    let kind = match format.as_deref() {
        Some(DIAGRAMS) => Kind::Diagrams,
        Some("persiwave-model") => Kind::Model,
        Some("persiwave-classifier") => Kind::Classifier,
        Some(other) => {
            return Err(Fault::new(format!("the format {} is unknown", excerpt(other))));
        }
        None => {
            return Err(Fault::new("the JSON has no \"format\", so it is not persiwave's"));
        }
    };
    Ok((kind, version.and_then(|version| version.as_u64())))
}

fn malformed(error: serde_json::Error) -> Fault {
    let state = if error.is_eof() { "cut short" } else { "not valid" };
    Fault::new(format!("the JSON is {state}: {error}"))
}
