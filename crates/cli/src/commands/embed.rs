//! `persiwave embed`

use std::path::PathBuf;

use anyhow::{Result, anyhow};
use persiwave_core::PointCloud;
use persiwave_core::support::With;
use persiwave_io::CloudFormat;
use persiwave_samplers::{Embedding, Error};

use crate::filtration::{Inputs, named};
use crate::output::Destination;
use crate::session::Session;
use crate::tables::PlainTables;
use crate::usage;
use crate::values::positive;

const EXAMPLES: &str = "\
Examples:
  persiwave embed signal.csv --delay 12 | persiwave alpha -
  persiwave embed log.csv --columns pressure --window 500 --stride 100 -o windows.npy";

/// Turn series into clouds by delay embedding, whole or in windows
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Files or folders of series, each one column or row, or - for standard input
    #[arg(required = true)]
    series: Vec<PathBuf>,
    /// The number of values that make a point
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = positive())]
    dimension: usize,
    /// The steps from each of those values to the next
    #[arg(long, value_name = "STEPS", default_value_t = 1, value_parser = positive())]
    delay: usize,
    /// Make a cloud of each window of so many values [default: the whole series]
    #[arg(long, value_name = "W", value_parser = positive())]
    window: Option<usize>,
    /// The steps from one window's start to the next [default: its length]
    #[arg(long, value_name = "S", value_parser = positive())]
    stride: Option<usize>,
    /// Each row of a file is a series
    #[arg(long)]
    stack: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    tables: PlainTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let (output, format) = self.destination.open(&self.series, CloudFormat::from_path)?;
        let embedding = Embedding::new()
            .dimension(self.dimension)
            .delay(self.delay)
            .with(self.window, Embedding::window)
            .with(self.stride, Embedding::stride);
        embedding.check().map_err(usage)?;
        let reader = self.tables.reader(session).stack(self.stack);
        let (mut files, mut monitor) = (Vec::new(), session.monitor());
        for (name, all) in named(&self.series, session, |source| reader.series(source))? {
            let (mut clouds, is_lone) = (Vec::new(), all.len() == 1);
            for (index, values) in all.into_iter().enumerate() {
                let embed = || -> Result<Vec<PointCloud>, Error> {
                    embedding.clone().monitor(monitor.clone()).clouds(&PointCloud::new(values, 1)?)
                };
                let made = embed().map_err(|error| match is_lone {
                    true => anyhow!("{name}: {error}"),
                    false => anyhow!("{name}, series {index}: {error}"),
                })?;
                // All are held until they are written.
                let bytes: usize = made.iter().map(|cloud| size_of_val(cloud.coordinates())).sum();
                monitor = monitor
                    .clone()
                    .with_max_memory(monitor.max_memory().saturating_sub(bytes as u64));
                clouds.extend(made);
            }
            files.push((name, clouds));
        }
        let clouds = Inputs::numbered(files, "cloud", "cloud", session).items;
        format.check(clouds.len())?;
        output.write(session, |out| format.write(out, &clouds))
    }
}
