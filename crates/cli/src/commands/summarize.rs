//! `persiwave summarize`

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Result;
use persiwave_io::support::diagrams_in;
use persiwave_io::{Number, Source};
use persiwave_summaries::{Kind, Layout};

use crate::output::Output;
use crate::session::Session;
use crate::summary::{Resampling, Sampling};
use crate::tables::DiagramTables;
use crate::values::{dim, named};

const EXAMPLES: &str = "\
Examples:
  persiwave summarize diagrams.csv --kind landscape -o landscapes.csv
  persiwave summarize diagrams.csv --kind betti --range 0:2 --mean
  persiwave summarize model.json --kind image --power 1";

/// Compute persistence images, landscapes, silhouettes, Betti curves or entropies
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, visible_alias = "summarise")]
#[command(mut_group("Resampling", |group| group.requires("mean")))]
pub(crate) struct Args {
    /// Files or folders of diagrams, one model, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The summary. A model gives an image or a Betti curve
    #[arg(long, value_parser = named(Kind::ALL, Kind::name))]
    kind: Kind,
    /// The homology dimension [default: 1, or the model's]
    #[arg(long, value_parser = dim())]
    dim: Option<usize>,
    /// Print the mean and a simultaneous bootstrap band, in place of a row for each diagram
    #[arg(long)]
    mean: bool,
    /// The CSV file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    sampling: Sampling,
    #[command(flatten)]
    resampling: Resampling,
    #[command(flatten)]
    tables: DiagramTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let output = Output::table(self.output.as_deref(), &self.inputs)?;
        let summarizer = self.sampling.summarizer(self.kind, self.dim, session)?;
        let reader = self.tables.reader(Some(self.dim.unwrap_or(1)), session);
        let summaries = match &self.inputs[..] {
            // A lone file may be a model, and a pipe can be opened only once.
            [path] if !path.is_dir() => {
                let source: Source = session.open(path)?;
                if reader.kind(&source).is_ok_and(|held| held.value == persiwave_io::Kind::Model) {
                    session.expected_summary(&summarizer, &source)?
                } else {
                    summarizer.summarize(&diagrams_in(&[source], &reader, &[])?)?
                }
            }
            paths => summarizer.summarize(&session.diagrams(paths, &reader)?)?,
        };
        let band = self.mean.then(|| self.resampling.bootstrap(session).band(&summaries));
        let (band, layout) = (band.transpose()?, summaries.layout());
        if let Some(flags) = self.sampling.fitted(layout) {
            session.note(format_args!("fitted to this input; to sample others alike, add {flags}"));
        }
        output.write(session, |out| match &band {
            Some(band) => {
                let rows = [&band.mean[..], &band.lower, &band.upper];
                write(out, "statistic", layout, ["mean", "lower", "upper"].iter().zip(rows))
            }
            None if summaries.is_expected() => {
                write(out, "statistic", layout, ["mean"].iter().zip(summaries.rows()))
            }
            None => write(out, "diagram", layout, summaries.rows().enumerate()),
        })
    }
}

/// A table whose first column names the rows.
fn write<'a>(
    out: &mut dyn Write,
    first: &str,
    layout: &Layout,
    mut rows: impl Iterator<Item = (impl std::fmt::Display, &'a [f64])>,
) -> io::Result<()> {
    writeln!(out, "{first},{}", layout.columns().join(","))?;
    rows.try_for_each(|(name, values)| {
        write!(out, "{name}")?;
        values.iter().try_for_each(|&value| write!(out, ",{}", Number(value)))?;
        writeln!(out)
    })
}
