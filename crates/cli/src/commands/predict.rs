//! `persiwave predict`

use std::path::PathBuf;

use anyhow::{Result, bail};
use persiwave_core::support::With;
use persiwave_io::{Kind, Number, Reader, Text};
use persiwave_learn::{Error, JointClassifier, borrowed};

use crate::inputs::once_from_stdin;
use crate::named::{Named, note_mismatch};
use crate::output::Output;
use crate::session::Session;
use crate::tables::DiagramTables;

/// `--named` takes all that follows it, so the classifier comes first.
const USAGE: &str = "persiwave predict [OPTIONS] <CLASSIFIER> <DIAGRAMS>...
       persiwave predict [OPTIONS] <CLASSIFIER> --named <NAME> <DIAGRAMS>...";

const EXAMPLES: &str = "\
Examples:
  persiwave predict classifier.json diagrams.csv
  persiwave rips new-cloud.csv | persiwave predict classifier.json -
  persiwave predict classifier.json --named rips rips.csv --named density density.csv";

/// Print the likeliest class of each diagram
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, override_usage = USAGE)]
pub(crate) struct Args {
    /// A classifier made by `persiwave train`
    classifier: PathBuf,
    /// Files or folders of diagrams, or - for standard input
    #[arg(required_unless_present = "named", conflicts_with = "named")]
    diagrams: Vec<PathBuf>,
    #[command(flatten)]
    named: Named,
    /// Print a row for every class, not just the likeliest
    #[arg(long)]
    all: bool,
    /// The CSV file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    tables: DiagramTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let given = self.named.or(self.diagrams)?;
        let inputs = given.iter().flat_map(|(_, paths)| paths).chain([&self.classifier]);
        let inputs: Vec<PathBuf> = inputs.cloned().collect();
        once_from_stdin(&inputs)?;
        let output = Output::table(self.output.as_deref(), &inputs)?;
        let (reader, source) = (self.tables.reader(None, session), session.open(&self.classifier)?);
        let classifier = reader.stored(&source, Kind::Classifier, JointClassifier::from_json)?;
        let files = given.iter().map(|(_, paths)| paths.iter().map(|path| (None, path.clone())));
        note_mismatch(&Vec::from_iter(files.map(Vec::from_iter)), session)?;
        let mut named = Vec::new();
        for (name, paths) in given {
            let only = <[usize; 1]>::try_from(classifier.dims(&name)).ok();
            let reader = reader.clone().with(only.map(|[dim]| dim), Reader::dim);
            named.push((name, session.diagrams(&paths, &reader)?));
        }
        let predictions = match classifier.predict_all(&borrowed(&named), &session.monitor()) {
            Err(error @ Error::OtherNames { .. }) if classifier.names() != [""] => {
                bail!("{error}; give each as --named NAME DIAGRAMS")
            }
            predictions => predictions?,
        };
        output.write(session, |out| {
            writeln!(out, "diagram,label,probability")?;
            for (index, prediction) in predictions.iter().enumerate() {
                let classes = classifier.classes().iter().zip(&prediction.probabilities);
                for (class, (label, &probability)) in classes.enumerate() {
                    if self.all || class == prediction.class {
                        writeln!(out, "{index},{},{}", Text(label), Number(probability))?;
                    }
                }
            }
            Ok(())
        })
    }
}
