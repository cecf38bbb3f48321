//! The context that every parser gets: the source, the options, the notes so far, and the checks of
//! the memory budget.

use std::fmt::Display;

use persiwave_core::Bar;

use crate::error::Parsed;
use crate::options::Options;
use crate::{Error, Loaded, Source};

/// The most notes kept for a source, so that a file of many clouds does not bury the user in them.
const MOST_NOTES: usize = 20;

/// The memory of a number that was read: once in its table, and once in the value made from that.
pub(crate) const NUMBER_BYTES: f64 = 2.0 * size_of::<f64>() as f64;

/// The memory of a cloud, an image or a diagram apart from its numbers: its small lists, its name,
/// and those of the results that are made from it. It dominates in a file of a million tiny items.
pub(crate) const ITEM_BYTES: f64 = 1000.0;

/// The memory of an empty list of bars. A diagram has one for every dimension up to its highest.
pub(crate) const LIST_BYTES: usize = size_of::<Vec<Bar>>();

/// The usual cure for a file that is over the budget.
pub(crate) const SPLIT: &str = "split the file";

/// The reading of one source.
pub(crate) struct Job<'a> {
    pub(crate) options: &'a Options,
    pub(crate) source: &'a Source,
    pub(crate) notes: Vec<String>,
}

impl<'a> Job<'a> {
    /// Runs a parser, and gives the source's name to its error or its notes.
    pub(crate) fn run<T>(
        options: &'a Options,
        source: &'a Source,
        read: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Result<Loaded<T>, Error> {
        let mut job = Self { options, source, notes: Vec::new() };
        let value = options.monitor.spelling().apply(|| read(&mut job));
        let value = value.map_err(|fault| fault.named(source.name()))?;
        Ok(Loaded::new(value, source.name(), job.notes))
    }

    pub(crate) fn note(&mut self, note: impl Display) {
        let note = note.to_string();
        if self.notes.len() < MOST_NOTES && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// As [`require`](Self::require), for `items` clouds, images or diagrams that hold `numbers`
    /// numbers in all.
    pub(crate) fn require_items(&self, items: usize, numbers: usize) -> Parsed<()> {
        self.require(ITEM_BYTES * items as f64 + NUMBER_BYTES * numbers as f64, SPLIT)
    }

    /// Checks that the source and `bytes` more fit the budget, and that the work is not cancelled.
    pub(crate) fn require(&self, bytes: f64, cure: impl Display) -> Parsed<()> {
        let monitor = &self.options.monitor;
        let task = format!("reading {}", self.source.name());
        monitor.require(bytes + self.source.bytes().len() as f64, &task, cure)?;
        Ok(monitor.check()?)
    }
}
