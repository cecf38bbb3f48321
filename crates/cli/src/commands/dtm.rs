//! `persiwave dtm`

use std::path::PathBuf;

use anyhow::Result;
use persiwave_core::support::With;
use persiwave_core::{Image, SpaceRef};
use persiwave_io::{ImageFormat, Reader, Source};
use persiwave_rips::{Dtm, Metric, Places};

use crate::filtration::{BatchError, Inputs, named};
use crate::inputs::once_from_stdin;
use crate::output::Destination;
use crate::session::Session;
use crate::tables::PlainTables;
use crate::values::{metric, positive};

const EXAMPLES: &str = "\
Examples:
  persiwave dtm cloud.csv --neighbours 10 -o weights.csv
  persiwave dtm clouds.npy --neighbours 10 --grid 48 --to npy | persiwave cubical - --stack";

/// Compute the distance to measure of clouds: at their own points, at others, or on a grid
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Files or folders of clouds, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// It is the root mean square of the distances to the K nearest points
    #[arg(short = 'k', long, alias = "neighbors", value_name = "K", value_parser = positive())]
    neighbours: usize,
    /// The file of the points at which to measure, in the clouds' order of columns or as --columns names them [default: each cloud's own]
    #[arg(long, value_name = "POINTS")]
    at: Option<PathBuf>,
    /// Measure on a grid of N points a side that spans each cloud, which gives an image
    #[arg(long, value_name = "N", conflicts_with = "at", value_parser = positive())]
    grid: Option<usize>,
    /// The distance between points [default: euclidean]
    #[arg(long, value_parser = metric())]
    metric: Option<Metric>,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    tables: PlainTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let paths: Vec<PathBuf> = self.inputs.iter().chain(&self.at).cloned().collect();
        once_from_stdin(&paths)?;
        let (output, format) = self.destination.open(&paths, ImageFormat::from_path)?;
        let reader = self.tables.reader(session);
        let files = named(&self.inputs, session, |source| reader.clouds(source))?;
        let inputs = Inputs::numbered(files, "cloud", "cloud", session);
        // The options of reading describe the clouds' files, and this one only if they fit it.
        let read = |source: &Source| {
            reader.clouds(source).or_else(|misfit| {
                let plain = Reader::new().monitor(session.monitor()).clouds(source)?;
                session
                    .note(format_args!("{misfit}. So all its columns are taken, in their order"));
                Ok(plain)
            })
        };
        let places = self.at.map(|path| session.only(&path, "cloud", read)).transpose()?;
        let (first, clouds) = (&inputs.items[0], inputs.items.len());
        let axes = if self.grid.is_some() { first.dim() } else { 1 };
        if axes <= Image::MAX_AXES {
            format.check(clouds, axes)?;
        }
        if let (None, None) = (&places, self.grid)
            && let Some(index) = inputs.items.iter().position(|cloud| cloud.len() != first.len())
        {
            return Err(
                inputs.blame(index, "it differs in size from the first cloud, so measure it apart")
            );
        }
        let places = match (&places, self.grid) {
            (Some((_, points)), _) => Places::At(points),
            (_, side) => side.map_or(Places::Own, Places::Grid),
        };
        let dtm = Dtm::new(self.neighbours).with(self.metric, Dtm::metric);
        let spaces = Vec::from_iter(inputs.items.iter().map(SpaceRef::from));
        let images = dtm.monitor(session.monitor()).images(&spaces, places);
        let images = images.map_err(|error| error.blame(&inputs))?;
        output.write(session, |out| format.write(out, &images))
    }
}
