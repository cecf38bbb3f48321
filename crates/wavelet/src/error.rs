//! Why an estimate could not be made, combined or read.

use persiwave_core::support::setting::{
    DIM, FINEST_LEVEL, PRESET_PUBLISHED, PRESET_THEOREM, RADIUS, STRIPS, Setting, TAU, TAU_ZERO,
    Value,
};

/// Why an estimate could not be made, combined or read.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
    #[error("there are no diagrams to estimate from")]
    NoDiagrams,
    #[error("there is no {kind} named {name:?}; choose {choices}")]
    UnknownName { kind: &'static str, name: String, choices: &'static str },
    #[error("{} is {value:?}, but must be {rule}", call(option))]
    Option { option: &'static str, value: f64, rule: &'static str },
    #[error(
        "{} does not apply to the preset auto; add {PRESET_THEOREM} or \
         {PRESET_PUBLISHED}",
        call(option)
    )]
    Inapplicable { option: &'static str },
    #[error(
        "the bars reach {scale:e}, outside the range 1e-99 to 1e99; change their unit, or write inf \
         if that stands for infinity"
    )]
    Scale { scale: f64 },
    #[error(
        "the point ({birth:?}, {death:?}) of diagram {diagram} lies outside the radius {radius:?}; \
         these diagrams need {} or more", RADIUS.to(Value::Real(*needed))
    )]
    Outside { diagram: usize, birth: f64, death: f64, radius: f64, needed: f64 },
    #[error("there are more than 2^44 diagrams or points; estimate from fewer")]
    TooMany,
    #[error("the estimate would have over 2^26 cells; raise {TAU}, or set a lower {FINEST_LEVEL}")]
    TooDetailed,
    #[error("there are no estimates to merge")]
    NoEstimates,
    #[error(
        "parts with different settings cannot be merged: {call} is {first} in one and {second} \
         in another; estimate every part with the same {call}",
        call = call(option)
    )]
    Mismatch { option: &'static str, first: String, second: String },
    #[error(
        "an estimate made with the preset auto is thresholded, so it cannot be merged or \
         thresholded again; estimate from all the diagrams at once, or estimate each part with \
         {PRESET_PUBLISHED} {TAU_ZERO} and the same {RADIUS}"
    )]
    Tuned,
    #[error(
        "an estimate thresholded at {tau} has lost coefficients, so it cannot be merged or \
         thresholded again; estimate each part with {TAU_ZERO}, and threshold after merging"
    )]
    Thresholded { tau: f64 },
    #[error(
        "the levels of the preset theorem grow with the number of diagrams, so these parts are too \
         coarse for the whole; estimate each with {} \
         {}, the values for {diagrams} diagrams, and the same \
         {RADIUS}", STRIPS.to(Value::Span(0, (*last_strip).into())), FINEST_LEVEL.to(Value::Whole((*finest_level).into()))
    )]
    Growing { diagrams: u64, last_strip: u32, finest_level: u32 },
    #[error(
        "the Hellinger distance compares densities scaled to mass 1, but an estimate has no \
         positive mass; check {DIM}, or lower {TAU}"
    )]
    NoMass,
    #[error("this is not a valid {format} file: {cause}")]
    File { format: &'static str, cause: String },
    #[error(
        "this {format} file has version {version}, but this persiwave reads only up to version \
         {supported}; upgrade to a newer persiwave"
    )]
    NewerVersion { format: &'static str, version: u64, supported: u64 },
}

/// Spells an option, named here with hyphens, in the way of the running front end.
fn call(option: &str) -> String {
    Setting::named(&option.replace('-', "_")).to_string()
}
