//! Why no distance was computed.

use persiwave_core::support::setting::{P, Setting};

/// Why no distance was computed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("{} is {value}, but it must be 1 or more, or inf", Setting::named(option))]
    Exponent { option: &'static str, value: f64 },
    #[error("p = inf is the bottleneck distance, which has no cost or plan; choose a finite {P}")]
    InfiniteOrder,
    #[error(
        "the infinite bars have mass {a} on one side and {b} on the other, so the distance is \
         infinite and there is no plan; leave them out to match the rest"
    )]
    NoPlan { a: f64, b: f64 },
    #[error(
        "the masses and the lengths to the power {p} span too many orders of magnitude for an \
         exact result; lower {P}, or leave out the atoms of negligible mass"
    )]
    Precision { p: f64 },
    #[error(transparent)]
    Core(#[from] persiwave_core::Error),
}
