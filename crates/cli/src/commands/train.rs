//! `persiwave train`

use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;

use anyhow::{Result, bail};
use persiwave_core::Diagram;
use persiwave_core::support::setting::FOLDS;
use persiwave_core::support::{With, count};
use persiwave_io::Reader;
use persiwave_io::support::read_named_diagrams;
use persiwave_learn::{Trainer, borrowed};

use crate::inputs::once_from_stdin;
use crate::named::{Labelled, Named, note_mismatch};
use crate::output::Output;
use crate::session::{Session, printable};
use crate::tables::DiagramTables;
use crate::usage;
use crate::values::dim;

const EXAMPLES: &str = "\
Examples:
  persiwave train healthy=healthy.csv tumour=tumour.csv -o classifier.json
  persiwave train diagrams.csv --labels labels.txt -o classifier.json
  persiwave train --named rips a=a.csv b=b.csv --named density a=da.csv b=db.csv -o classifier.json";

/// Train a classifier of diagrams, and print its cross-validated accuracy
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A class and a file or folder of its diagrams. A label may be repeated. With --labels, the paths alone
    #[arg(required_unless_present = "named", conflicts_with = "named")]
    #[arg(value_name = "LABEL=DIAGRAMS")]
    classes: Vec<String>,
    #[command(flatten)]
    named: Named,
    /// A file with the class of each diagram, in order or by a column `diagram`: a line each, a column `label`, or an array
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,
    /// The classifier file to write, or - for standard output
    #[arg(short, long, value_name = "CLASSIFIER")]
    output: PathBuf,
    /// The homology dimensions to use, such as 0,1 [default: all that are present]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = dim())]
    dim: Option<Vec<usize>>,
    /// The number of folds of the cross-validation; 0 skips it [default: 5]
    #[arg(long, value_name = "N")]
    folds: Option<usize>,
    /// Values this close are tied, and bars no longer are left out; 0 allows for no rounding [default: read from the diagrams]
    #[arg(long, value_name = "LENGTH")]
    tolerance: Option<f64>,
    /// The seed of the folds
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    tables: DiagramTables,
}

/// Both a label (`r=4.1`) and a path (`r=4.1/x.csv`) may contain `=`, so an argument is split
/// according to which path exists.
fn labelled(text: &str) -> Result<Labelled<'_>> {
    let cuts = text.match_indices('=').map(|(at, _)| (&text[..at], &text[at + 1..]));
    let mut cuts = cuts.filter(|(label, path)| !label.is_empty() && !path.is_empty());
    let first = cuts.clone().next();
    let cut = cuts.find(|&(_, path)| path == "-" || PathBuf::from(path).exists()).or(first);
    let (label, path) = cut.ok_or_else(|| {
        usage(format!(
            "{text} has no label; give LABEL=DIAGRAMS as in healthy=healthy.csv, or pass --labels"
        ))
    })?;
    Ok((Some(label), path.into()))
}

/// Reorders one name's diagrams to match the labels of the first name. Diagrams of one class keep
/// their order.
fn matched(
    (name, diagrams, own): (&str, Vec<Diagram>, Vec<String>),
    (first, labels): (&str, &[String]),
) -> Result<Vec<Diagram>> {
    let mut classes: HashMap<&str, VecDeque<Diagram>> = HashMap::new();
    for (label, diagram) in own.iter().zip(diagrams) {
        classes.entry(label).or_default().push_back(diagram);
    }
    let next = |label: &String| classes.get_mut(label.as_str())?.pop_front();
    let ordered: Vec<Diagram> = labels.iter().map_while(next).collect();
    let is_left = |label: &&String| !classes[label.as_str()].is_empty();
    if let Some(label) = labels.get(ordered.len()).or_else(|| own.iter().find(is_left)) {
        let among = |labels: &[String]| labels.iter().filter(|other| *other == label).count();
        bail!(
            "class {label:?} has {} named {first:?} and {} named {name:?}; each sample needs one of every name",
            count(among(labels), "diagram"),
            among(&own),
        );
    }
    Ok(ordered)
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let given = self.named.or(self.classes)?;
        let mut files = Vec::new();
        for (_, texts) in &given {
            files.push(match self.labels {
                Some(_) => texts.iter().map(|path| (None, path.into())).collect(),
                None => texts.iter().map(|text| labelled(text)).collect::<Result<Vec<_>>>()?,
            });
        }
        let paths = files.iter().flatten().map(|(_, path)| path).chain(&self.labels);
        let paths: Vec<PathBuf> = paths.cloned().collect();
        once_from_stdin(&paths)?;
        let output = Output::json(&self.output, &paths)?;
        note_mismatch(&files, session)?;
        let reader = self.tables.reader(self.dim.iter().flatten().next().copied(), session);
        let (mut named, mut labels, mut names) = (Vec::new(), Vec::new(), Vec::new());
        for ((name, _), files) in given.iter().zip(&files) {
            let (mut diagrams, mut own) = (Vec::new(), Vec::new());
            for (label, path) in files {
                let (read, called) = read_named_diagrams(&[path], &reader)?;
                diagrams.extend(read);
                if named.is_empty() {
                    names.extend(called);
                }
                own.resize(diagrams.len(), label.unwrap_or_default().to_owned());
            }
            if named.is_empty() {
                labels = own;
            } else if self.labels.is_none() {
                diagrams = matched((name, diagrams, own), (&given[0].0, &labels))?;
            }
            named.push((name.clone(), diagrams));
        }
        if let Some(path) = &self.labels {
            // The reading options apply to the files of diagrams, and not to this file.
            let plain = Reader::new().monitor(session.monitor());
            labels =
                session.noted(plain.labels_by_name(&session.open(path)?, labels.len(), &names)?);
        }
        let classifier = Trainer::new()
            .monitor(session.monitor())
            .seed(self.seed)
            .with(self.tolerance, Trainer::tolerance)
            .with(self.folds, Trainer::folds)
            .with(self.dim, Trainer::dims)
            .train_joint(&borrowed(&named), &labels)?;
        output.write(session, |out| out.write_all(classifier.to_json().as_bytes()))?;
        session.say(classifier.settings());
        let Some(confusion) = classifier.cross_validation() else {
            session.note(format!(
                "accuracy needs 2 or more {FOLDS}, and 2 or more diagrams in each class"
            ));
            return Ok(());
        };
        let report = format!(
            "cross-validated accuracy: {:.1}% of {} {} ({:.1}% with the classes weighed equally)\n{}",
            100.0 * confusion.accuracy(),
            confusion.total(),
            if named.len() > 1 { "samples" } else { "diagrams" },
            100.0 * confusion.balanced_accuracy(),
            confusion.to_string().trim_end(),
        );
        if output.is_stdout() {
            session.say(report);
            return Ok(());
        }
        Output::STDOUT.write(session, |out| writeln!(out, "{}", printable(&report)))
    }
}
