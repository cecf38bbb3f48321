//! `persiwave alpha`

use std::path::PathBuf;

use anyhow::Result;
use persiwave_alpha::{Alpha, Feature};
use persiwave_core::Pair;
use persiwave_core::support::With;
use persiwave_io::{DiagramFormat, Representative};

use crate::filtration::{BatchError, Inputs};
use crate::output::Destination;
use crate::session::Session;
use crate::tables::PlainTables;
use crate::usage;
use crate::values::dim;

const EXAMPLES: &str = "\
Examples:
  persiwave alpha clouds.npy -o diagrams.csv
  persiwave sample sphere --points 5000 | persiwave alpha - --simplices";

/// Compute alpha (Čech) persistence diagrams, in radii, of points with up to 3 coordinates
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// Files or folders of clouds, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// The highest homology dimension [default: all]
    #[arg(long, value_name = "DIM", value_parser = dim())]
    max_dim: Option<usize>,
    /// Give squared radii, as GUDHI's AlphaComplex does
    #[arg(long)]
    squared: bool,
    /// The last scale included, in the unit of the bars [default: none]
    #[arg(long, value_name = "T")]
    threshold: Option<f64>,
    /// Add each bar's birth and death simplices to the CSV
    #[arg(long)]
    simplices: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    tables: PlainTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let (output, format) = self.destination.open(&self.inputs, DiagramFormat::from_path)?;
        if self.simplices && format != DiagramFormat::Csv {
            return Err(usage("simplices are written as .csv"));
        }
        let alpha = Alpha::new()
            .squared(self.squared)
            .with(self.max_dim, Alpha::max_dim)
            .with(self.threshold, Alpha::threshold);
        // An empty batch checks the options before any reading.
        alpha.diagrams(&[]).map_err(usage)?;
        let (alpha, reader) = (alpha.monitor(session.monitor()), self.tables.reader(session));
        let inputs = Inputs::read(&self.inputs, "cloud", session, |source| reader.clouds(source))?;
        format.check(inputs.items.len())?;
        if !self.simplices {
            let diagrams = alpha.diagrams(&inputs.items).map_err(|error| error.blame(&inputs))?;
            return output.write(session, |out| format.write(out, &diagrams));
        }
        let lists =
            alpha.features_of(&inputs.items).map_err(|error| error.blame(&inputs))?.into_iter();
        let lists: Vec<_> =
            lists.map(|list| list.into_iter().map(representative).collect()).collect();
        output.write(session, |out| Representative::write(out, &lists, false))
    }
}

fn representative(
    Feature { dim, bar, birth_simplex, death_simplex, .. }: Feature,
) -> Representative {
    let pair = Pair::new(bar, birth_simplex, death_simplex.unwrap_or_default());
    Representative { dim, pair, cycle: Vec::new() }
}
