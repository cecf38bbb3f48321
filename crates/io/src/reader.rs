//! The options of reading, and the way in to every parser.

use std::borrow::Cow;
use std::fmt::Display;

use persiwave_core::{Diagram, Monitor, PointCloud, Space};

use crate::error::{Fault, Parsed};
use crate::{Decimal, DimColumn, Error, Gaps, Input, Kind, Source};
use crate::{binary, clouds, diagrams, distances, json, kind, representatives, text};

/// What was read, and what the user should be told about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// What was read.
    pub value: T,
    /// What was left out or assumed. Each note starts with the source's name and a colon.
    pub notes: Vec<String>,
}

impl<T> Loaded<T> {
    /// Changes the value and keeps the notes.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Loaded<U> {
        Loaded { value: change(self.value), notes: self.notes }
    }
}

/// Reads spaces, diagrams and stored models. The options are for files that are ambiguous.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(crate) input: Option<Input>,
    pub(crate) columns: Vec<String>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) header: Option<bool>,
    pub(crate) skip: usize,
    pub(crate) array: Option<String>,
    pub(crate) dim: Option<usize>,
    pub(crate) dim_column: Option<DimColumn>,
    pub(crate) gaps: Option<Gaps>,
    pub(crate) monitor: Monitor,
}

impl Reader {
    /// Tells everything from the content.
    pub fn new() -> Self {
        Self::default()
    }

    /// What the numbers of a space stand for: points, unless the format says otherwise.
    pub fn input(mut self, input: Input) -> Self {
        self.input = Some(input);
        self
    }

    /// The columns to use, each a name, a number from 1, or a range such as `2-4`.
    ///
    /// For diagrams they are the last two, three or four of: diagram, dimension, birth, death.
    pub fn columns(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.columns = columns.into_iter().map(Into::into).collect();
        self
    }

    /// The decimal mark.
    pub fn decimal(mut self, decimal: Decimal) -> Self {
        self.decimal = Some(decimal);
        self
    }

    /// Whether the first row names the columns.
    pub fn header(mut self, header: bool) -> Self {
        self.header = Some(header);
        self
    }

    /// The number of lines to pass over at the top of a table.
    pub fn skip(mut self, lines: usize) -> Self {
        self.skip = lines;
        self
    }

    /// The one array to read from an `.npz` archive.
    pub fn array(mut self, name: impl Into<String>) -> Self {
        self.array = Some(name.into());
        self
    }

    /// The homology dimension of bars whose file gives none: 1 by default.
    pub fn dim(mut self, dim: usize) -> Self {
        self.dim = Some(dim);
        self
    }

    /// Where three unnamed columns have the homology dimension.
    pub fn dim_column(mut self, dim_column: DimColumn) -> Self {
        self.dim_column = Some(dim_column);
        self
    }

    /// What skipped diagram numbers stand for.
    pub fn gaps(mut self, gaps: Gaps) -> Self {
        self.gaps = Some(gaps);
        self
    }

    /// Cancellation and the memory budget.
    pub fn monitor(mut self, monitor: Monitor) -> Self {
        self.monitor = monitor;
        self
    }

    /// One or more clouds, distance matrices or sparse distances.
    pub fn spaces(&self, source: &Source) -> Result<Loaded<Vec<Space>>, Error> {
        self.run(source, |job| match job.input() {
            Input::Points => Ok(clouds::read(job)?.into_iter().map(Space::from).collect()),
            input => distances::read(job, input),
        })
    }

    /// One or more clouds.
    pub fn clouds(&self, source: &Source) -> Result<Loaded<Vec<PointCloud>>, Error> {
        self.run(source, |job| match job.input() {
            Input::Points => clouds::read(job),
            _ => Err(Fault::new("the file holds distances, not coordinates")),
        })
    }

    /// One or more diagrams, empty ones included.
    pub fn diagrams(&self, source: &Source) -> Result<Loaded<Vec<Diagram>>, Error> {
        self.run(source, diagrams::read)
    }

    /// `(birth, death)` rows as they stand, on either side of the diagonal.
    pub fn locations(&self, source: &Source) -> Result<Loaded<Vec<(f64, f64)>>, Error> {
        self.run(source, diagrams::locations)
    }

    /// The H1 cycles that `persiwave rips --cycles` stored for one diagram, each as its edges, the
    /// longest-lived first.
    pub fn cycles(
        &self,
        source: &Source,
        diagram: usize,
    ) -> Result<Loaded<Vec<Vec<[usize; 2]>>>, Error> {
        self.run(source, |job| representatives::cycles(job, diagram))
    }

    /// A model or classifier: checks that the source is of this `kind`, then hands its JSON text to
    /// `parse`, which checks the version.
    pub fn stored<T, E: Display>(
        &self,
        source: &Source,
        kind: Kind,
        parse: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<T, Error> {
        let read = |job: &mut Job| parse(&json::stored(job, kind)?).map_err(Fault::new);
        Ok(self.run(source, read)?.value)
    }

    /// What a source holds. A bare table counts as diagrams, with a note, if every row is a bar.
    pub fn kind(&self, source: &Source) -> Result<Loaded<Kind>, Error> {
        self.run(source, kind::tell)
    }

    fn run<T>(
        &self,
        source: &Source,
        read: impl FnOnce(&mut Job) -> Parsed<T>,
    ) -> Result<Loaded<T>, Error> {
        let name = source.name();
        let mut job = Job { options: self, source, notes: Vec::new() };
        let value = read(&mut job).map_err(|fault| fault.named(name))?;
        let notes = job.notes.iter().map(|note| format!("{name}: {note}"));
        Ok(Loaded { value, notes: notes.collect() })
    }
}

/// The reading of one source.
pub(crate) struct Job<'a> {
    pub(crate) options: &'a Reader,
    pub(crate) source: &'a Source,
    pub(crate) notes: Vec<String>,
}

/// The families of formats, told apart by their first bytes.
pub(crate) enum Content<'a> {
    Arrays(Vec<binary::Array>),
    Dipha(binary::Dipha<'a>),
    Json(Cow<'a, str>),
    Text(Cow<'a, str>),
}

impl<'a> Job<'a> {
    pub(crate) fn content(&mut self) -> Parsed<Content<'a>> {
        let bytes = self.source.bytes();
        if let Some(arrays) = binary::arrays(self)? {
            return Ok(Content::Arrays(arrays));
        }
        if let Some(dipha) = binary::Dipha::recognise(bytes) {
            return Ok(Content::Dipha(dipha));
        }
        let text = text::decode(bytes)?;
        Ok(if json::recognise(&text) { Content::Json(text) } else { Content::Text(text) })
    }

    pub(crate) fn input(&self) -> Input {
        let implied = match self.source.extension().as_str() {
            _ if binary::Dipha::recognise(self.source.bytes()).is_some() => Input::Distances,
            "distance_matrix" => Input::Distances,
            "lower_distance_matrix" => Input::Lower,
            "upper_distance_matrix" => Input::Upper,
            _ => Input::Points,
        };
        self.options.input.unwrap_or(implied)
    }

    pub(crate) fn note(&mut self, note: impl Into<String>) {
        // A file of many clouds must not bury the user under a note for each.
        const MOST: usize = 20;
        let note = note.into();
        if self.notes.len() < MOST && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Checks that the source and `bytes` more fit the budget, and that the work goes on.
    pub(crate) fn require(&self, bytes: f64, cure: &str) -> Parsed<()> {
        let monitor = &self.options.monitor;
        let task = format!("reading {}", self.source.name());
        monitor.require(bytes + self.source.bytes().len() as f64, &task, cure)?;
        Ok(monitor.check()?)
    }
}
