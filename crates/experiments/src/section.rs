//! What a part contributes to the report.

use std::fmt;

use persiwave_plot::Figure;
use persiwave_plot::chart::Canvas;

use crate::context::Context;

/// The outcome of setting one of our results beside the paper's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    Agrees,
    /// With the reason.
    Differs(&'static str),
    /// With the reason.
    NotComparable(&'static str),
}

impl Verdict {
    pub(crate) const WORDS: [&str; 3] = ["agrees", "differs", "not comparable"];

    pub(crate) fn unless(agrees: bool, reason: &'static str) -> Self {
        if agrees { Self::Agrees } else { Self::Differs(reason) }
    }

    /// This verdict at the paper's sizes, and none at any others.
    pub(crate) fn at_full_size(self, context: &Context) -> Self {
        if context.is_full() {
            self
        } else {
            Self::NotComparable("This run is smaller than the paper's.")
        }
    }

    /// Its place in [`WORDS`](Self::WORDS).
    pub(crate) fn kind(self) -> usize {
        match self {
            Self::Agrees => 0,
            Self::Differs(_) => 1,
            Self::NotComparable(_) => 2,
        }
    }

    pub(crate) fn reason(self) -> Option<&'static str> {
        match self {
            Self::Agrees => None,
            Self::Differs(reason) | Self::NotComparable(reason) => Some(reason),
        }
    }
}

/// One row of a section's table.
pub(crate) struct Check {
    pub(crate) quantity: String,
    pub(crate) paper: String,
    pub(crate) ours: String,
    pub(crate) verdict: Verdict,
}

/// Pictures and tables, each with the stem of its file's name, and the words around them.
pub(crate) struct Section {
    pub(crate) caption: String,
    /// How the verdicts follow from the numbers.
    pub(crate) rule: String,
    pub(crate) checks: Vec<Check>,
    pub(crate) figures: Vec<(String, Figure)>,
    pub(crate) tables: Vec<(String, String)>,
}

impl Section {
    pub(crate) fn new(caption: impl Into<String>, rule: impl Into<String>) -> Self {
        Self {
            caption: caption.into(),
            rule: rule.into(),
            checks: Vec::new(),
            figures: Vec::new(),
            tables: Vec::new(),
        }
    }

    /// Adds a picture, whose file is named for the part and the suffix.
    pub(crate) fn figure(&mut self, suffix: &str, canvas: Canvas) {
        self.figures.push((suffix.to_owned(), canvas.figure()));
    }

    /// Adds a CSV file, named likewise.
    pub(crate) fn table(
        &mut self,
        suffix: &str,
        header: &str,
        rows: impl IntoIterator<Item = String>,
    ) {
        self.tables.push((suffix.to_owned(), csv(header, rows)));
    }

    pub(crate) fn check(
        &mut self,
        quantity: impl fmt::Display,
        paper: impl fmt::Display,
        ours: impl fmt::Display,
        verdict: Verdict,
    ) {
        self.checks.push(Check {
            quantity: quantity.to_string(),
            paper: paper.to_string(),
            ours: ours.to_string(),
            verdict,
        });
    }

    /// How many checks have each kind of verdict that occurs, as (kind, words).
    pub(crate) fn tally(&self) -> Vec<(usize, String)> {
        let of_kind = |(kind, word): (usize, &str)| {
            let checks = self.checks.iter();
            let count = checks.filter(|check| check.verdict.kind() == kind).count();
            match count {
                0 => None,
                _ if count == self.checks.len() => Some((kind, word.to_owned())),
                _ => Some((kind, format!("{word} ({count})"))),
            }
        };
        let kinds = Verdict::WORDS.into_iter().enumerate();
        kinds.filter_map(of_kind).collect()
    }
}

pub(crate) fn csv(header: &str, rows: impl IntoIterator<Item = String>) -> String {
    let lines = [header.to_owned()].into_iter().chain(rows);
    lines.map(|line| line + "\n").collect()
}

/// A number to two decimals, with a true minus sign.
pub(crate) fn signed(x: f64) -> String {
    format!("{x:.2}").replace('-', "−")
}

/// A number rounded to a whole one, with commas between the thousands.
pub(crate) fn grouped(x: f64) -> String {
    let mut digits = format!("{x:.0}");
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(at, ',');
    }
    digits
}
