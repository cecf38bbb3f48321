//! Tells a dimension that has no bars from one that was never computed.

use std::fmt;

use crate::setting::MAX_DIM;
use crate::words::count;
use crate::{Diagram, Monitor, Note};

/// A note that work used a dimension whose bars are, or may be, missing.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the fields")]
pub enum Absence {
    /// Some diagrams record that the dimension was not computed for them.
    NotComputed { dim: usize, group: String, diagrams: usize, among: usize },
    /// No diagram has a bar in it, and some do not say whether it was computed.
    NoBars { dim: usize },
    /// One group has bars in it. Another has none, and does not say whether it was computed.
    OneSided { dim: usize, with: String, without: String },
}

impl Absence {
    /// The note, if any, to give before dimension `dim` of these named groups of diagrams is used.
    pub fn find(dim: usize, groups: &[(&str, &[Diagram])]) -> Option<Self> {
        let (mut with, mut doubtful) = (None, None);
        for &(name, diagrams) in groups {
            let saying = |answer| diagrams.iter().filter(|d| d.is_computed(dim) == answer).count();
            if let lacking @ 1.. = saying(Some(false)) {
                let (group, among) = (name.to_owned(), diagrams.len());
                return Some(Self::NotComputed { dim, group, diagrams: lacking, among });
            }
            if diagrams.iter().any(|diagram| !diagram.bars(dim).is_empty()) {
                with = with.or(Some(name));
            } else if saying(None) > 0 {
                doubtful = doubtful.or(Some(name));
            }
        }
        let without = doubtful?.to_owned();
        Some(match with {
            Some(with) => Self::OneSided { dim, with: with.to_owned(), without },
            None => Self::NoBars { dim },
        })
    }

    /// Tells the monitor what [`find`](Self::find) finds.
    pub fn report(dim: usize, groups: &[(&str, &[Diagram])], monitor: &Monitor) {
        if let Some(absence) = Self::find(dim, groups) {
            monitor.note(&absence);
        }
    }
}

impl Note for Absence {}

impl fmt::Display for Absence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotComputed { dim, group, diagrams, among } => {
                write!(f, "H{dim} was never computed for ")?;
                if diagrams < among {
                    write!(f, "{} among ", count(*diagrams, "diagram"))?;
                }
                write!(
                    f,
                    "{group}, and counts as empty there; compute it, or use another dimension"
                )
            }
            Self::NoBars { dim } => {
                write!(f, "no diagram has a bar in dimension {dim}; check that it was computed")
            }
            Self::OneSided { dim, with, without } => write!(
                f,
                "{without} has no bar in H{dim}, unlike {with}; \
                 check that both were made with the same {MAX_DIM}"
            ),
        }
    }
}
