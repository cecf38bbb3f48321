//! `persiwave density`

use std::path::PathBuf;

use anyhow::Result;
use persiwave_core::support::count;
use persiwave_core::support::setting::GRID;
use persiwave_io::Number;
use persiwave_wavelet::{Caveat, Estimate, bulk_grid};

use crate::inputs::once_from_stdin;
use crate::output::Output;
use crate::session::Session;
use crate::tables::PlainTables;
use crate::usage;
use crate::values::positive;

const EXAMPLES: &str = "\
Examples:
  persiwave density model.json --at points.csv
  echo 0.4,0.6 | persiwave density model.json --at -
  persiwave density model.json --grid 100 -o cells.csv";

/// Print a model's density at given points, or its exact mass on a grid
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Args {
    /// A model made by `persiwave estimate`
    model: PathBuf,
    /// A table of birth,death rows, or - for standard input
    #[arg(long, value_name = "POINTS", required_unless_present = "grid")]
    at: Option<PathBuf>,
    /// Print the centre, mean density and mass of each cell of a SIDE x SIDE grid
    #[arg(long, value_name = "SIDE", conflicts_with = "at", value_parser = positive())]
    grid: Option<usize>,
    /// The CSV file to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    tables: PlainTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let inputs: Vec<PathBuf> = self.at.iter().chain([&self.model]).cloned().collect();
        once_from_stdin(&inputs)?;
        if let Some(at) = self.at.as_ref().filter(|at| !at.exists()).and_then(|at| at.to_str())
            && at.split([',', ' ']).all(|part| part.is_empty() || part.parse::<f64>().is_ok())
        {
            return Err(usage(format!(
                "--at takes a file; for one point, use: echo {at} | persiwave density {} --at -",
                self.model.display()
            )));
        }
        let output = Output::table(self.output.as_deref(), &inputs)?;
        let estimate = session.model(&session.open(&self.model)?)?;
        if let Some(side) = self.grid {
            return tabulate(&estimate, side, output, session);
        }
        estimate
            .caveats()
            .iter()
            .filter(|caveat| matches!(caveat, Caveat::Far { .. }))
            .for_each(|far| session.monitor().note(far));
        let reader = self.tables.reader(session);
        let points = session.read(self.at.as_slice(), |source| reader.locations(source))?;
        output.write(session, |out| {
            writeln!(out, "birth,death,density")?;
            points.iter().flatten().try_for_each(|&(birth, death)| {
                let [b, d, density] = [birth, death, estimate.density(birth, death)].map(Number);
                writeln!(out, "{b},{d},{density}")
            })
        })
    }
}

/// A row for each cell of a grid over the bulk. Each far bar follows as a cell of its own.
fn tabulate(estimate: &Estimate, side: usize, output: Output, session: &Session) -> Result<()> {
    let grid = bulk_grid(&[estimate], &[], side)?;
    let bytes = (size_of::<f64>() * grid.cells()) as f64;
    session.monitor().require(bytes, "the grid", format_args!("lower {GRID}"))?;
    let (masses, (width, height)) = (estimate.masses(&grid), grid.step());
    if let Some(caveat) = Caveat::of_grid(&grid, &masses) {
        session.monitor().note(&caveat);
    }
    let mut far = estimate.far().atoms().to_vec();
    far.retain(|atom| grid.locate(atom.birth, atom.death).is_none());
    if !far.is_empty() {
        let rows = count(far.len(), "more row");
        session.note(format_args!("the grid covers the bulk, and far bars follow it in {rows}"));
    }
    let cells = masses.iter().enumerate().map(|(cell, &mass)| (grid.centre(cell), mass));
    let mut rows = cells.chain(far.iter().map(|atom| ((atom.birth, atom.death), atom.mass)));
    output.write(session, |out| {
        writeln!(out, "birth,death,density,mass")?;
        rows.try_for_each(|((birth, death), mass)| {
            let [b, d, density, mass] = [birth, death, mass / width / height, mass].map(Number);
            writeln!(out, "{b},{d},{density},{mass}")
        })
    })
}
