//! The builder [`Reader`], which holds the options of reading and is the entry point to every
//! parser.

use std::fmt::Display;

use persiwave_core::support::setting::{CORRELATION_DISTANCE, INPUT_CORRELATIONS};
use persiwave_core::{CorrelationDistance, Diagram, Image, Monitor, PointCloud, Space};

use crate::content::{self, Content};
use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::options::Options;
use crate::{Decimal, DimColumn, Error, Gaps, Input, Kind, Loaded, Parts, Source};
use crate::{clouds, diagrams, distances, guess, images, json, labels, representatives};

/// Reads spaces, images, diagrams and stored models. The options are for files that are ambiguous.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Reader {
    pub(crate) options: Options,
}

impl Reader {
    /// A reader with no options set, which infers everything from the content.
    pub fn new() -> Self {
        Self::default()
    }

    /// What the numbers of a space stand for: points, unless the format says otherwise.
    pub fn input(mut self, input: Input) -> Self {
        self.options.input = Some(input);
        self
    }

    /// The columns to use, each a name, a number from 1, or a range such as `2-4`.
    ///
    /// For diagrams they are the last two, three or four of: diagram, dimension, birth, death.
    pub fn columns(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.columns = columns.into_iter().map(Into::into).collect();
        self
    }

    /// The decimal mark.
    pub fn decimal(mut self, decimal: Decimal) -> Self {
        self.options.decimal = Some(decimal);
        self
    }

    /// Whether the first row names the columns.
    pub fn header(mut self, header: bool) -> Self {
        self.options.header = Some(header);
        self
    }

    /// The number of lines to pass over at the top of a table.
    pub fn skip(mut self, lines: usize) -> Self {
        self.options.skip = lines;
        self
    }

    /// The one array to read from an `.npz` archive.
    pub fn array(mut self, name: impl Into<String>) -> Self {
        self.options.array = Some(name.into());
        self
    }

    /// Whether an array's first axis counts images. That axis is a table's rows, and a picture's
    /// pages.
    pub fn stack(mut self, stack: bool) -> Self {
        self.options.stack = stack;
        self
    }

    /// The homology dimension of bars whose file gives none: 1 by default.
    pub fn dim(mut self, dim: usize) -> Self {
        self.options.dim = Some(dim);
        self
    }

    /// Where three unnamed columns have the homology dimension.
    pub fn dim_column(mut self, dim_column: DimColumn) -> Self {
        self.options.dim_column = Some(dim_column);
        self
    }

    /// What skipped diagram numbers stand for.
    pub fn gaps(mut self, gaps: Gaps) -> Self {
        self.options.gaps = Some(gaps);
        self
    }

    /// Whether several arrays are the dimensions of one diagram. By default their names tell.
    pub fn parts(mut self, parts: Parts) -> Self {
        self.options.parts = Some(parts);
        self
    }

    /// Whether the bars are of superlevel sets, and so are born high and die low. Both ends are
    /// then negated.
    pub fn superlevel(mut self, superlevel: bool) -> Self {
        self.options.superlevel = superlevel;
        self
    }

    /// The death that stands for "never", as the file has it. The largest float always does.
    pub fn infinity(mut self, death: f64) -> Self {
        self.options.infinity = Some(death);
        self
    }

    /// Moves earlier births, those of -∞ included, to this scale, and drops the bars that have died
    /// by then. It applies after [`superlevel`](Self::superlevel).
    pub fn clip_births(mut self, scale: f64) -> Self {
        self.options.clip_births = Some(scale);
        self
    }

    /// Moves later deaths, infinite ones included, to this scale, and drops the bars that are not
    /// born by then. It applies after [`superlevel`](Self::superlevel).
    pub fn clip_deaths(mut self, scale: f64) -> Self {
        self.options.clip_deaths = Some(scale);
        self
    }

    /// How correlations become distances: 1 - r by default. It implies [`Input::Correlations`].
    pub fn correlation_distance(mut self, distance: CorrelationDistance) -> Self {
        self.options.correlation_distance = Some(distance);
        self
    }

    /// Cancellation and the memory budget.
    pub fn monitor(mut self, monitor: Monitor) -> Self {
        self.options.monitor = monitor;
        self
    }

    /// One or more clouds, distance matrices or sparse distances.
    pub fn spaces(&self, source: &Source) -> Result<Loaded<Vec<Space>>, Error> {
        self.run(source, |job| match content::input(job) {
            input if input != Input::Correlations && job.options.correlation_distance.is_some() => {
                Err(Fault::new(format!("{CORRELATION_DISTANCE} is for {INPUT_CORRELATIONS}")))
            }
            Input::Points => Ok(clouds::read(job)?.into_iter().map(Space::from).collect()),
            input => distances::read(job, input),
        })
    }

    /// One or more clouds.
    pub fn clouds(&self, source: &Source) -> Result<Loaded<Vec<PointCloud>>, Error> {
        self.run(source, |job| match content::input(job) {
            Input::Points => clouds::read(job),
            _ => Err(Fault::new("the file holds distances, not coordinates")),
        })
    }

    /// One or more series, images or volumes.
    pub fn images(&self, source: &Source) -> Result<Loaded<Vec<Image>>, Error> {
        self.run(source, images::read)
    }

    /// One or more series: the [`images`](Self::images), if each is a single row or column.
    pub fn series(&self, source: &Source) -> Result<Loaded<Vec<Vec<f64>>>, Error> {
        self.run(source, images::series)
    }

    /// One or more diagrams, empty ones included.
    pub fn diagrams(&self, source: &Source) -> Result<Loaded<Vec<Diagram>>, Error> {
        Ok(self.run(source, diagrams::read)?.map(|part| part.diagrams))
    }

    /// The class of each of `diagrams` diagrams. The source has a line for each, or a table's
    /// column `label` or `class`, or an array of numbers. In an archive the array is `labels`,
    /// unless another is named.
    ///
    /// The rows of a table are put in the order of its column `diagram`, if it has one.
    pub fn labels(&self, source: &Source, diagrams: usize) -> Result<Loaded<Vec<String>>, Error> {
        self.labels_by_name(source, diagrams, &[])
    }

    /// The same for diagrams that have these names, by which a table's rows are then matched.
    #[doc(hidden)]
    pub fn labels_by_name(
        &self,
        source: &Source,
        diagrams: usize,
        names: &[String],
    ) -> Result<Loaded<Vec<String>>, Error> {
        let mut reader = self.clone();
        reader.options.array.get_or_insert_with(|| labels::ARRAY.to_owned());
        reader.run(source, |job| labels::read(job, diagrams, names))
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
        let command = if kind == Kind::Classifier { "train" } else { "estimate" };
        let read = |job: &mut Job| match Content::of(job)? {
            Content::Json(text) => {
                json::check_stored(&text, kind, job)?;
                parse(&text).map_err(Fault::new)
            }
            _ => {
                Err(Fault::new(format!("the file is not {kind}; `persiwave {command}` makes one")))
            }
        };
        Ok(self.run(source, read)?.value)
    }

    /// What a source holds. A table with no header counts as diagrams if every row is a bar, with a
    /// note if that could be chance.
    pub fn kind(&self, source: &Source) -> Result<Loaded<Kind>, Error> {
        self.run(source, guess::kind)
    }

    pub(crate) fn run<T>(
        &self,
        source: &Source,
        read: impl FnOnce(&mut Job) -> Parsed<T>,
    ) -> Result<Loaded<T>, Error> {
        let unpacked = source.unpacked(&self.options.monitor)?;
        Job::run(&self.options, &unpacked, read)
    }
}
