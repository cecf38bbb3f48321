//! What the user of a summary should be told.

use std::fmt;

use persiwave_core::Note;
use persiwave_core::support::count;
use persiwave_core::support::setting::{BANDWIDTH, BIRTH, PERSISTENCE};

/// What the user of a summary should be told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the fields")]
pub enum Caveat {
    /// Infinite bars were left out.
    Infinite { bars: usize },
    /// For `diagrams` of the `among` diagrams the summary is the ratio 0 / 0, and is given as 0.
    Undefined { diagrams: usize, among: usize },
    /// There was no bar to fit a range to.
    NothingToFit,
    /// The summary is sampled only where there is no finite bar. The bars lie between `first` and
    /// `last`. `is_negated` says that the samples would have met them if their signs were reversed.
    #[non_exhaustive]
    Missed { first: f64, last: f64, is_negated: bool },
    /// The model left out infinite bars, so its summary lacks them too.
    FiniteModel { bars: u64 },
    /// A model was integrated over cells that are too wide for the bandwidth, so its image is
    /// inexact.
    Coarse { cell: f64, bandwidth: f64 },
    /// A band was computed from so few diagrams that it may be too narrow.
    FewDiagrams { diagrams: usize },
}

impl Note for Caveat {}

/// An end of a span, with the digits that tell it from the other end.
fn rounded(end: f64, span: f64) -> String {
    let digits = 3 + (end.abs() / span).log10().clamp(0.0, 13.0).ceil() as usize;
    let end: f64 = format!("{end:.digits$e}").parse().unwrap_or(end);
    format!("{:?}", end + 0.0).trim_end_matches(".0").to_owned()
}

impl fmt::Display for Caveat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Infinite { bars } => write!(
                f,
                "the summary leaves out {}; only Betti curves count those",
                count(bars, "infinite bar")
            ),
            Self::Undefined { diagrams, among } => write!(
                f,
                "the summary is undefined for {diagrams} of {}, for lack of finite bars that \
                 carry weight, and is given as 0",
                count(among, "diagram")
            ),
            Self::NothingToFit => {
                write!(f, "there is no bar to fit a range to, so it is arbitrary")
            }
            Self::Missed { first, last, is_negated } => {
                let [first, last] = [first, last].map(|end| rounded(end, last - first));
                write!(
                    f,
                    "the range misses every finite bar, or its samples are too far apart to meet \
                     one; the bars lie between {first} and {last}"
                )?;
                match is_negated {
                    true => f.write_str(", and those of a superlevel filtration are negated"),
                    false => Ok(()),
                }
            }
            Self::FiniteModel { bars } => write!(
                f,
                "the model left out {}, and so does its summary",
                count(bars, "infinite bar")
            ),
            Self::Coarse { cell, bandwidth } => write!(
                f,
                "the model is integrated over cells of {:.2} bandwidths, so the image is rough; \
                 raise {BANDWIDTH}, or narrow {BIRTH} and {PERSISTENCE}",
                cell / bandwidth
            ),
            Self::FewDiagrams { diagrams } => {
                write!(f, "a band from only {diagrams} diagrams may be too narrow for its level")
            }
        }
    }
}
