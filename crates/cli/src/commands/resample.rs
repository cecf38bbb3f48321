//! `persiwave resample`

use std::path::PathBuf;
use std::slice;

use anyhow::{Result, anyhow};
use persiwave_io::CloudFormat;
use persiwave_samplers::Resampler;

use crate::output::Destination;
use crate::session::Session;
use crate::tables::PlainTables;
use crate::values::positive;

const EXAMPLES: &str = "\
Example:
  persiwave resample scan.ply --points 1000 --clouds 200 | persiwave alpha - -o diagrams.csv";

/// Draw random subsamples of one large cloud
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// The file of one cloud, or - for standard input
    cloud: PathBuf,
    /// The number of points in each subsample, which are drawn without replacement
    #[arg(long, value_name = "N", value_parser = positive())]
    points: usize,
    /// The number of subsamples
    #[arg(long, value_name = "M", default_value_t = 1, value_parser = positive())]
    clouds: usize,
    /// Subsample i depends on the seed and i alone
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The number of the first subsample, to make many in parts
    #[arg(long, value_name = "I", default_value_t = 0)]
    first: u32,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    tables: PlainTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let (output, format) =
            self.destination.open(slice::from_ref(&self.cloud), CloudFormat::from_path)?;
        format.check(self.clouds)?;
        let reader = self.tables.reader(session);
        let (name, cloud) = session.only(&self.cloud, "cloud", |source| reader.clouds(source))?;
        let resampler = Resampler::new(self.points).seed(self.seed).monitor(session.monitor());
        let first = self.first as usize;
        let clouds = resampler
            .clouds(&cloud, first..first + self.clouds)
            .map_err(|error| anyhow!("{name}: {error}"))?;
        output.write(session, |out| format.write(out, &clouds))
    }
}
