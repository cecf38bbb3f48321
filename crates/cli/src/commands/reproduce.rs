//! `persiwave reproduce`

use std::path::PathBuf;

use anyhow::Result;
use persiwave_core::support::With;
use persiwave_experiments::{Part, Reproduction};

use crate::output::Output;
use crate::session::{Session, printable};

const EXAMPLES: &str = "\
Examples:
  persiwave reproduce --quick
  persiwave reproduce fig5 table1 --out convergence
  persiwave reproduce --data PersistenceWavelets/data";

/// Reproduce the paper's figures and table, with a report that compares them
#[derive(clap::Args)]
#[command(after_help = format!("{}\n{EXAMPLES}", parts()))]
pub(crate) struct Args {
    /// The parts to make [default: all but dense]
    #[arg(value_name = "FIGURE")]
    parts: Vec<Part>,
    /// Run the same code on smaller sizes
    #[arg(long)]
    quick: bool,
    /// The seed of all samples
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Take the diagrams from the authors' folder `data`, in place of our samples
    #[arg(long, value_name = "FOLDER")]
    data: Option<PathBuf>,
    /// The folder for report.html, figures/ and data/. A run resumes from the stages kept there
    #[arg(short, long, alias = "output", value_name = "FOLDER", default_value = "paper-report")]
    out: PathBuf,
}

fn parts() -> String {
    let line = |part: &Part| format!("  {:<16}{}\n", part.name(), part.title());
    let parts = Part::ALL.iter().chain(Part::OPTIONAL);
    format!("Figures:\n{}", parts.map(line).collect::<String>())
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let reproduction = Reproduction::new()
            .monitor(session.monitor())
            .parts(self.parts)
            .quick(self.quick)
            .seed(self.seed)
            .with(self.data, Reproduction::data);
        let outcome = reproduction.run(&self.out)?;
        let summary = printable(outcome.to_string().trim_end());
        Output::STDOUT.write(session, |out| writeln!(out, "{summary}"))
    }
}
