//! Why a summary could not be made.

use persiwave_core::support::Failure;
use persiwave_core::support::setting::Setting;

/// Why a summary could not be made.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("there is no {option} {name:?}; use one of {known}")]
    Unknown { option: &'static str, name: String, known: String },
    #[error("{} must be {rule}", Setting::named(option))]
    Setting { option: &'static str, rule: &'static str },
    #[error("{} does not apply to the kind {kind}", Setting::named(option))]
    Unused { option: &'static str, kind: &'static str },
    #[error(
        "{} would run from {low} to {high}; it needs finite ends, the lower first",
        Setting::named(option)
    )]
    Range { option: &'static str, low: f64, high: f64 },
    #[error("there are {weights} weights for {bars} finite bars")]
    Weights { weights: usize, bars: usize },
    #[error("diagram {diagram}: the bar ({birth}, {death}) has the weight {weight}")]
    Weight { diagram: usize, birth: f64, death: f64, weight: f64 },
    #[error("the values of row {row} are beyond the range of a float; rescale the bars")]
    Overflow { row: usize },
    #[error("{values} values do not make whole rows of {columns}")]
    Shape { values: usize, columns: usize },
    #[error("a band needs 2 diagrams or more, not {diagrams}")]
    TooFew { diagrams: usize },
    #[error("a model holds no single diagrams to resample, so it has no band; give the diagrams")]
    NoDiagrams,
    #[error(
        "the {kind} is not a sum over the bars, so the expected diagram does not determine its \
         mean; give the diagrams, or use the kind image or betti"
    )]
    NotLinear { kind: &'static str },
    #[error("the model is of H{model}, but H{asked} was asked for")]
    Dimension { model: usize, asked: usize },
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}

impl From<Failure<Self>> for Error {
    fn from(failure: Failure<Self>) -> Self {
        failure.error
    }
}

/// The choice that has this name.
pub(crate) fn choose<T: Copy>(
    option: &'static str,
    name: &str,
    all: &[T],
    name_of: fn(T) -> &'static str,
) -> Result<T, Error> {
    all.iter().copied().find(|&choice| name_of(choice) == name).ok_or_else(|| {
        let known = Vec::from_iter(all.iter().copied().map(name_of)).join(", ");
        Error::Unknown { option, name: name.to_owned(), known }
    })
}

/// Refuses an option that breaks its rule.
pub(crate) fn require(holds: bool, option: &'static str, rule: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Setting { option, rule }) }
}
