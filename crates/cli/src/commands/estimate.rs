//! `persiwave estimate`

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;
use persiwave_core::support::With;
use persiwave_wavelet::{Estimator, Preset, Rule, Wavelet};

use crate::output::Output;
use crate::session::Session;
use crate::tables::DiagramTables;
use crate::values::{dim, named, span};

const EXAMPLES: &str = "\
Examples:
  persiwave estimate diagrams.csv -o model.json
  persiwave estimate diagrams.csv --wavelet sym4 -o model.json
  persiwave estimate diagrams.csv --preset published --tau 5 -o model.json";

const FIXED: &str = "Settings of theorem and published";

/// Estimate the density of the expected persistence diagram
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// Files or folders of diagrams, or - for standard input
    #[arg(required = true)]
    diagrams: Vec<PathBuf>,
    /// The model file to write, or - for standard output
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,
    /// The homology dimension
    #[arg(long, default_value_t = 1, value_parser = dim())]
    dim: usize,
    /// auto tunes itself; theorem is the paper's estimator, and published its authors' code
    #[arg(long, default_value = "auto")]
    #[arg(value_parser = named(Preset::ALL, Preset::name))]
    preset: Preset,
    /// Make one expansion in this wavelet: haar, db2 to db10, sym2 to sym10, or coif1 to coif5
    #[arg(long, value_name = "NAME")]
    wavelet: Option<Wavelet>,
    /// The side R of the square that holds the diagrams [default: from the data]
    #[arg(long, value_name = "R")]
    radius: Option<f64>,
    /// The threshold [default: 3 under auto, else 0]
    #[arg(long, value_name = "T")]
    tau: Option<f64>,
    /// The level of the smallest cells [default: the preset's]
    #[arg(long, value_name = "LEVEL")]
    finest_level: Option<u32>,
    /// The strips along the diagonal that are kept
    #[arg(long, value_name = "A-B", value_parser = span, help_heading = FIXED)]
    strips: Option<RangeInclusive<u32>>,
    /// The level of the scaling functions
    #[arg(long, value_name = "LEVEL", help_heading = FIXED)]
    scaling_level: Option<u32>,
    /// Whether to keep only the cells that meet 0 <= birth < death < R/sqrt(8)
    #[arg(long, value_name = "BOOL", help_heading = FIXED)]
    clip: Option<bool>,
    /// How the threshold depends on the level
    #[arg(long, help_heading = FIXED)]
    #[arg(value_parser = named(Rule::ALL, Rule::name))]
    rule: Option<Rule>,
    /// The exponent of the transport loss in the theorem's threshold [default: 1]
    #[arg(long, help_heading = FIXED)]
    p: Option<f64>,
    /// The constant factor of the threshold [default: 1]
    #[arg(long, help_heading = FIXED)]
    c: Option<f64>,
    /// Whether scaling coefficients are thresholded too
    #[arg(long, value_name = "BOOL", help_heading = FIXED)]
    threshold_scaling: Option<bool>,
    #[command(flatten)]
    tables: DiagramTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let output = Output::json(&self.output, &self.diagrams)?;
        let estimator = Estimator::new()
            .monitor(session.monitor())
            .preset(self.preset)
            .with(self.wavelet, Estimator::wavelet)
            .dim(self.dim)
            .with(self.radius, Estimator::radius)
            .with(self.tau, Estimator::tau)
            .with(self.finest_level, Estimator::finest_level)
            .with(self.strips, Estimator::strips)
            .with(self.scaling_level, Estimator::scaling_level)
            .with(self.clip, Estimator::clip)
            .with(self.rule, Estimator::rule)
            .with(self.p, Estimator::p)
            .with(self.c, Estimator::c)
            .with(self.threshold_scaling, Estimator::threshold_scaling);
        // Counting no diagrams checks the options before any reading.
        let _ = estimator.counts(&[]).map_err(crate::usage)?;
        let reader = self.tables.reader(Some(self.dim), session);
        let diagrams = session.diagrams(&self.diagrams, &reader)?;
        let estimate = estimator.fit(&diagrams)?;
        output.write(session, |out| out.write_all(estimate.to_json().as_bytes()))?;
        session.say(format_args!("{estimate:#}"));
        Ok(())
    }
}
