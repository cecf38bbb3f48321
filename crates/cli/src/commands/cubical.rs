//! `persiwave cubical`

use std::path::PathBuf;

use anyhow::Result;
use persiwave_core::Pair;
use persiwave_core::support::With;
use persiwave_cubical::{Cells, Cubical, Feature};
use persiwave_io::{DiagramFormat, Representative};

use crate::filtration::{BatchError, Inputs};
use crate::output::Destination;
use crate::session::Session;
use crate::tables::PlainTables;
use crate::usage;
use crate::values::{dim, named};

const EXAMPLES: &str = "\
Examples:
  persiwave cubical photos/ -o diagrams.csv
  persiwave cubical digits.npy --stack --superlevel -o diagrams.csv
  persiwave cubical scan.tif --cells vertices --locate";

/// Compute cubical persistence diagrams of series, images and volumes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// Files or folders of pictures, arrays or tables, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// What the values belong to: pixels that share a corner are joined, and vertices only along the axes
    #[arg(long, default_value = "pixels", value_parser = named(Cells::ALL, Cells::name))]
    cells: Cells,
    /// Let the highest values enter first, which gives the diagram of the negated values
    #[arg(long)]
    superlevel: bool,
    /// The first axis of each file counts images
    #[arg(long)]
    stack: bool,
    /// The highest homology dimension [default: all]
    #[arg(long, value_name = "DIM", value_parser = dim())]
    max_dim: Option<usize>,
    /// Add to the CSV the pixels at which each bar is born and dies
    #[arg(long)]
    locate: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    tables: PlainTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let (output, format) = self.destination.open(&self.inputs, DiagramFormat::from_path)?;
        if self.locate && format != DiagramFormat::Csv {
            return Err(usage("pixels are written as .csv"));
        }
        let cubical = Cubical::new()
            .monitor(session.monitor())
            .cells(self.cells)
            .superlevel(self.superlevel)
            .with(self.max_dim, Cubical::max_dim);
        let reader = self.tables.reader(session).stack(self.stack);
        let inputs = Inputs::read(&self.inputs, "image", session, |source| reader.images(source))?;
        format.check(inputs.items.len())?;
        if !self.locate {
            let diagrams = cubical.diagrams(&inputs.items).map_err(|error| error.blame(&inputs))?;
            return output.write(session, |out| format.write(out, &diagrams));
        }
        let lists =
            cubical.features_of(&inputs.items).map_err(|error| error.blame(&inputs))?.into_iter();
        let lists: Vec<_> =
            lists.map(|list| list.into_iter().map(representative).collect()).collect();
        output.write(session, |out| Representative::write_pixels(out, &lists))
    }
}

fn representative(Feature { dim, bar, birth_pixel, death_pixel, .. }: Feature) -> Representative {
    let pair = Pair::new(bar, birth_pixel, death_pixel.unwrap_or_default());
    Representative { dim, pair, cycle: Vec::new() }
}
