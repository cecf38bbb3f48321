//! Why nothing was learnt, compared or read.

use persiwave_core::support::setting::{DIMS, Setting, TOLERANCE};

use crate::LabelType;

/// Why nothing was learnt, compared or read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("{} is {value}, but it must be {rule}", spelled(option))]
    Option { option: &'static str, value: f64, rule: &'static str },
    #[error("{task} needs {needed} or more diagrams, but got {found}")]
    TooFewDiagrams { task: &'static str, needed: usize, found: usize },
    #[error("there are {diagrams} diagrams but {labels} labels; give one label for each diagram")]
    Labels { diagrams: usize, labels: usize },
    #[error("there are {diagrams} diagrams but {weights} weights; give one for each diagram")]
    Weights { diagrams: usize, weights: usize },
    #[error("diagram {diagram} has weight {weight}, but a weight must be finite and 0 or more")]
    Weight { diagram: usize, weight: f64 },
    #[error("every weight is zero; give weight to diagrams of 2 or more classes")]
    NoWeight,
    #[error("the label {label:?} is not of the type {label_type:?}")]
    LabelType { label: String, label_type: LabelType },
    #[error("training needs 2 or more classes, but the labels name {found}")]
    TooFewClasses { found: usize },
    #[error("the labels name {found} classes, but the limit is {limit}")]
    TooManyClasses { found: usize, limit: usize },
    #[error("the classifier has no class {label:?}; its classes are {classes:?}")]
    UnknownLabel { label: String, classes: Vec<String> },
    #[error("there is no class {class} among {classes} classes numbered from 0")]
    UnknownClass { class: usize, classes: usize },
    #[error(
        "no diagram has a bar in the dimensions used, beyond rounding; compute other dimensions, \
         choose them with {DIMS}, or lower {TOLERANCE}"
    )]
    NoBars,
    #[error("{name:?}: {}", Self::NoBars)]
    NoNamedBars { name: String },
    #[error(
        "the names of a sample's diagrams must differ and not be empty, but they are {names:?}"
    )]
    Names { names: Vec<String> },
    #[error(
        "each sample needs one diagram of every name, but there are {} named {:?} and {} named {:?}",
        first.1, first.0, other.1, other.0
    )]
    Unpaired { first: (String, usize), other: (String, usize) },
    #[error("the classifier reads {} of each sample, but got {}", listed(expected), listed(found))]
    OtherNames { expected: Vec<String>, found: Vec<String> },
    #[error(
        "the classifier reads {} of each sample; open it as a `JointClassifier`",
        listed(names)
    )]
    Joint { names: Vec<String> },
    #[error("there is no map of dimension {dim}, as no finite bar of that dimension was used")]
    NoMap { dim: usize },
    #[error("the {axis} range from {start} to {end} is empty; give the lower bound first")]
    EmptyRange { axis: &'static str, start: f64, end: f64 },
    #[error("this is not a valid {format} file: {cause}")]
    File { format: &'static str, cause: String },
    #[error(
        "this {format} file has version {version}, but this persiwave reads version {supported}; \
         upgrade persiwave"
    )]
    NewerVersion { format: &'static str, version: u64, supported: u64 },
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}

impl Error {
    /// Refuses an option unless its rule holds.
    pub(crate) fn unless(
        holds: bool,
        option: &'static str,
        value: f64,
        rule: &'static str,
    ) -> Result<(), Self> {
        holds.then_some(()).ok_or(Self::Option { option, value, rule })
    }
}

/// Spells an option in the way of the running front end. `level` is a plain argument, and stays as
/// it is.
fn spelled(option: &str) -> String {
    if option == "level" { option.to_owned() } else { Setting::named(option).to_string() }
}

fn listed(names: &[String]) -> String {
    match names {
        [name] if name.is_empty() => "one diagram with no name".to_owned(),
        _ => format!("the diagrams named {names:?}"),
    }
}
