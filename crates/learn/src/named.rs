//! Several diagrams of each sample, told apart by name.

use std::fmt;
use std::sync::Arc;

use persiwave_core::{Diagram, Monitor, Note, Progress};

use crate::Error;

/// A name, with every sample's diagram of that name.
pub(crate) type Named<'a> = (&'a str, &'a [Diagram]);

/// Borrows named lists of diagrams in the form that joint training and prediction take.
pub fn borrowed(named: &[(String, Vec<Diagram>)]) -> Vec<(&str, &[Diagram])> {
    named.iter().map(|(name, diagrams)| (name.as_str(), diagrams.as_slice())).collect()
}

/// Whether the names are distinct and not empty. A sample's only diagram may have the empty name.
pub(crate) fn are_valid(names: &[&str]) -> bool {
    let is_new = |i: usize| !names[i].is_empty() && !names[..i].contains(&names[i]);
    names == [""] || (!names.is_empty() && (0..names.len()).all(is_new))
}

/// Checks the names and that each has equally many diagrams, and returns that number of samples.
pub(crate) fn samples(diagrams: &[Named]) -> Result<usize, Error> {
    let names = Vec::from_iter(diagrams.iter().map(|named| named.0));
    if !are_valid(&names) {
        return Err(Error::Names { names: names.into_iter().map(String::from).collect() });
    }
    let counted = |named: &Named| (named.0.to_owned(), named.1.len());
    match diagrams.iter().find(|named| named.1.len() != diagrams[0].1.len()) {
        Some(other) => Err(Error::Unpaired { first: counted(&diagrams[0]), other: counted(other) }),
        None => Ok(diagrams[0].1.len()),
    }
}

/// A monitor that passes notes on to `monitor`, prefixed with the name of the diagrams that they
/// concern.
pub(crate) fn noting(name: &str, monitor: &Monitor) -> Monitor {
    match name {
        "" => monitor.clone(),
        _ => Monitor::new(Arc::new(Prefix(name.to_owned(), monitor.clone()))),
    }
}

struct Prefix(String, Monitor);

impl Progress for Prefix {
    fn note(&self, note: &dyn Note) {
        self.1.note(&Prefixed(format!("{:?}: {note}", self.0)));
    }
}

#[derive(Debug)]
struct Prefixed(String);

impl Note for Prefixed {}

impl fmt::Display for Prefixed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
