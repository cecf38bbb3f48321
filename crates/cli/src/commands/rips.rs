//! `persiwave rips`

use std::path::PathBuf;

use anyhow::Result;
use clap::builder::PossibleValue;
use persiwave_core::support::{With, batch};
use persiwave_core::{Pair, Space, SpaceRef};
use persiwave_io::{DiagramFormat, Input, Number, Reader, Representative};
use persiwave_rips::{Feature, Metric, Rips};

use crate::filtration::{BatchError, Inputs};
use crate::inputs::once_from_stdin;
use crate::output::Destination;
use crate::session::Session;
use crate::tables::Tables;
use crate::usage;
use crate::values::{choice, dim, metric, positive};

const EXAMPLES: &str = "\
Examples:
  persiwave rips clouds.npy -o diagrams.csv
  persiwave rips matrix.csv --input distances --max-dim 2 --field 3
  persiwave rips noisy.csv --dtm 10
  persiwave sample circle --points 50 | persiwave rips - --cycles";

/// Compute Vietoris-Rips persistence diagrams
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub(crate) struct Args {
    /// Files or folders of clouds or distances, or - for standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,
    /// What the numbers are; binary is Ripser's [default: points, or what the format says]
    #[arg(long, alias = "format", value_name = "KIND", value_parser = choice(kinds()))]
    input: Option<Input>,
    /// The highest homology dimension
    #[arg(long, visible_alias = "dim", value_name = "DIM", default_value_t = 1, value_parser = dim())]
    max_dim: usize,
    /// The length of the longest edges included [default: none]
    #[arg(long, value_name = "T")]
    threshold: Option<f64>,
    /// The prime p of the coefficient field Z/p
    #[arg(long, visible_alias = "modulus", value_name = "P", default_value_t = 2)]
    field: u32,
    /// The distance between points with coordinates [default: euclidean]
    #[arg(long, value_parser = metric())]
    metric: Option<Metric>,
    /// Weight each point by its distance to measure from the K nearest, so that outliers enter late
    #[arg(long, value_name = "K", value_parser = positive(), conflicts_with = "subsample")]
    dtm: Option<usize>,
    /// A file with a weight for each point. One of weight f enters at 2f, and an edge at max(2f, 2g, d + f + g)
    #[arg(long, value_name = "FILE", conflicts_with_all = ["dtm", "subsample"])]
    weights: Option<PathBuf>,
    /// Use N points chosen farthest first, and print the bound on the error
    #[arg(long, value_name = "N", value_parser = positive())]
    subsample: Option<usize>,
    /// Add each bar's birth and death simplices to the CSV
    #[arg(long)]
    simplices: bool,
    /// Add the simplices, and a cycle for each H1 bar, which `plot --cycles` draws
    #[arg(long)]
    cycles: bool,
    #[command(flatten)]
    destination: Destination,
    #[command(flatten)]
    tables: Tables,
}

/// The aliases are Ripser's names.
fn kinds() -> [(PossibleValue, Input); 7] {
    let name = PossibleValue::new;
    [
        (name("points").alias("point-cloud"), Input::Points),
        (name("distances").aliases(["distance", "dipha"]), Input::Distances),
        (name("lower").alias("lower-distance"), Input::Lower),
        (name("upper").alias("upper-distance"), Input::Upper),
        (name("sparse"), Input::Sparse),
        (name("correlations"), Input::Correlations),
        (name("binary"), Input::Binary),
    ]
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let paths: Vec<PathBuf> = self.inputs.iter().chain(&self.weights).cloned().collect();
        once_from_stdin(&paths)?;
        let (output, format) = self.destination.open(&paths, DiagramFormat::from_path)?;
        let detailed = self.simplices || self.cycles;
        if detailed && format != DiagramFormat::Csv {
            return Err(usage("simplices and cycles are written as .csv"));
        }
        let rips = Rips::new()
            .monitor(session.monitor())
            .max_dim(self.max_dim)
            .field(self.field)
            .with(self.threshold, Rips::threshold)
            .with(self.metric, Rips::metric)
            .with(self.dtm, Rips::dtm);
        // An empty batch checks the options before any reading.
        rips.clone().monitor(session.monitor().silent()).diagrams::<Space>(&[]).map_err(usage)?;
        // The reading options apply to the input files, and not to this file.
        let plain = Reader::new().monitor(session.monitor());
        let read = |path: &PathBuf| session.only(path, "list", |source| plain.series(source));
        let weights = self.weights.as_ref().map(read).transpose()?;
        let rips = rips.with(weights, |rips, (_, weights)| rips.weights(&weights));
        let mut inputs = self.read(session)?;
        format.check(inputs.items.len())?;
        let chosen = self.subsample.map(|points| subsample(&mut inputs, &rips, points, session));
        let chosen = chosen.transpose()?;
        if !detailed {
            let diagrams = rips.diagrams(&inputs.items).map_err(|error| error.blame(&inputs))?;
            return output.write(session, |out| format.write(out, &diagrams));
        }
        let spaces: Vec<SpaceRef<'_>> = inputs.items.iter().map(Into::into).collect();
        let lists = rips
            .features_of(&spaces)
            .map_err(|error| error.blame(&inputs))?
            .into_iter()
            .enumerate();
        let renumbered = |(index, features): (usize, Vec<Feature>)| {
            let point = |v: usize| chosen.as_ref().map_or(v, |chosen| chosen[index][v]);
            features.into_iter().map(|feature| representative(feature, point)).collect()
        };
        let lists: Vec<Vec<Representative>> = lists.map(renumbered).collect();
        output.write(session, |out| Representative::write(out, &lists, self.cycles))
    }

    fn read(&self, session: &Session) -> Result<Inputs<Space>> {
        let reader = self.tables.reader(session).with(self.input, Reader::input);
        let inputs = Inputs::read(&self.inputs, "cloud", session, |source| reader.spaces(source))?;
        match inputs.items.iter().position(|space| !matches!(space, Space::Points(_))) {
            Some(index) if self.metric.is_some() => Err(usage(format!(
                "--metric is for coordinates, and {} holds distances",
                inputs.name(index)
            ))),
            _ => Ok(inputs),
        }
    }
}

/// Replaces each space by a subsample, and returns the indices that the chosen points had in the
/// input.
fn subsample(
    inputs: &mut Inputs<Space>,
    rips: &Rips,
    points: usize,
    session: &Session,
) -> Result<Vec<Vec<usize>>> {
    let most = inputs.items.iter().map(|space| SpaceRef::from(space).len()).max();
    let samples = batch("Subsampling", &inputs.items, &session.monitor(), |space, share| {
        rips.clone().monitor(share.clone()).subsample(space, points)
    });
    let samples = samples.map_err(|failure| inputs.blame(failure.index, failure.error))?;
    let bound = samples.iter().map(|sample| sample.error_bound).fold(0.0, f64::max);
    let kept = samples.iter().map(|sample| sample.indices.len()).max();
    session.note(format_args!(
        "the subsample has {} of {} points; error bound: {} in bottleneck distance, \
         in every dimension{}",
        kept.unwrap_or(0),
        most.unwrap_or(0),
        Number(bound),
        match inputs.items[0] {
            Space::Points(_) => "",
            _ => ", if the distances obey the triangle inequality",
        },
    ));
    let chosen;
    (inputs.items, chosen) = samples.into_iter().map(|s| (s.space, s.indices)).unzip();
    Ok(chosen)
}

/// `point` gives a vertex's number in the input.
fn representative(feature: Feature, point: impl Fn(usize) -> usize) -> Representative {
    let simplex = |vertices: Vec<usize>| {
        let mut points: Vec<usize> = vertices.into_iter().map(&point).collect();
        points.sort_unstable();
        points
    };
    Representative {
        dim: feature.dim,
        pair: Pair::new(
            feature.bar,
            simplex(feature.birth_simplex),
            simplex(feature.death_simplex.unwrap_or_default()),
        ),
        cycle: feature.cycle.iter().map(|&(i, j, c)| (point(i), point(j), c)).collect(),
    }
}
