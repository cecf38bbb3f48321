//! `persiwave compare`

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::Result;
use persiwave_core::Diagram;
use persiwave_core::support::{With, count};
use persiwave_io::Number;
use persiwave_learn::{Difference, PermutationTest, Region};
use persiwave_plot::Figure;

use crate::inputs::once_from_stdin;
use crate::output::{Output, Picture};
use crate::session::Session;
use crate::tables::DiagramTables;
use crate::usage;
use crate::values::{dim, positive};

const EXAMPLE: &str = "\
Example:
  persiwave compare healthy.csv tumour.csv -o difference.png";

/// The family-wise level at which regions are reported, and how many of them.
const LEVEL: f64 = 0.05;
const REGIONS: usize = 5;
/// The significant digits that a number may be given with.
const DIGITS: RangeInclusive<i32> = 3..=15;

/// Test whether two groups of diagrams differ, and show where
#[derive(clap::Args)]
#[command(after_help = EXAMPLE)]
pub(crate) struct Args {
    /// A file or folder of diagrams
    diagrams_a: PathBuf,
    /// The other group
    diagrams_b: PathBuf,
    /// Draw where the groups differ: .svg, .png or .pdf
    #[arg(short, long, value_name = "PICTURE")]
    output: Option<PathBuf>,
    /// The homology dimensions to use, such as 0,1 [default: all that are present]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = dim())]
    dim: Option<Vec<usize>>,
    /// The number of random relabellings; if there are no more splits than this, each is tried once [default: 9999]
    #[arg(long, value_name = "N", value_parser = positive())]
    permutations: Option<usize>,
    /// Values this close are tied, and bars no longer are left out; 0 allows for no rounding [default: read from the diagrams]
    #[arg(long, value_name = "LENGTH")]
    tolerance: Option<f64>,
    /// The seed of the relabellings
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    tables: DiagramTables,
}

impl Args {
    pub(super) fn run(self, session: &Session) -> Result<()> {
        let paths = [self.diagrams_a, self.diagrams_b];
        once_from_stdin(&paths)?;
        if self.output.as_ref().is_some_and(|path| path == "-") {
            return Err(usage("standard output takes the p-value; give the picture a file"));
        }
        let picture = self.output.map(|path| Picture::new(&path, &paths)).transpose()?;
        let reader = self.tables.reader(self.dim.iter().flatten().next().copied(), session);
        let (a, b) =
            (session.diagrams(&paths[..1], &reader)?, session.diagrams(&paths[1..], &reader)?);
        let names = paths.map(|path| path.display().to_string());
        let comparison = PermutationTest::new()
            .monitor(session.monitor())
            .names(&names[0], &names[1])
            .seed(self.seed)
            .with(self.tolerance, PermutationTest::tolerance)
            .with(self.permutations, PermutationTest::permutations)
            .with(self.dim, PermutationTest::dims)
            .compare(&a, &b)?;
        if let Some(picture) = picture {
            picture.write(session, &Figure::comparison(&comparison, [&names[0], &names[1]])?)?;
        }
        Output::STDOUT.write(session, |out| {
            let [p, statistic] = [comparison.p_value(), comparison.statistic()].map(Number);
            writeln!(out, "p_value,statistic,permutations")?;
            writeln!(out, "{p},{statistic},{}", comparison.permutations())
        })?;
        let differences = comparison.differences(LEVEL)?;
        for found in differences.iter().take(REGIONS) {
            session.say(format_args!("{}", describe(found, [&a, &b], &names)));
        }
        if differences.len() > REGIONS {
            let rest = &differences[REGIONS..];
            let first = rest.iter().filter(|found| found.statistic > 0.0).count();
            session.say(format_args!(
                "and {}: {first} with more bars in {}, and {} in {}",
                count(rest.len(), "weaker region"),
                names[0],
                rest.len() - first,
                names[1],
            ));
        } else if differences.is_empty() && comparison.p_value() <= LEVEL {
            session.say(format_args!(
                "the groups differ, but no one region is shown to differ in its mean number of bars"
            ));
        }
        Ok(())
    }
}

/// A line whose numbers have three digits, or as many more as it needs to be true as printed.
fn describe(found: &Difference, groups: [&[Diagram]; 2], [a, b]: &[String; 2]) -> String {
    let means_at = |digits| found.means.map(|mean| rounded(mean, digits));
    let digits = DIGITS.into_iter().find(|&digits| means_at(digits)[0] != means_at(digits)[1]);
    let digits = digits.unwrap_or(*DIGITS.start());
    let means_in = |[births, lives]: [RangeInclusive<f64>; 2]| {
        let region = Region::new(found.dim).birth(births).persistence(lives);
        groups.map(|group| {
            let bars: usize = group.iter().map(|diagram| region.count(diagram)).sum();
            rounded(bars as f64 / group.len() as f64, digits)
        })
    };
    // An end may lie just beside a tie, so rounding it could take in or leave out many bars.
    let exact = [found.births.clone(), found.persistences.clone()];
    let expected = means_in(exact.clone());
    let shortened = |digits| exact.each_ref().map(|range| widened(range, digits));
    let ranges = DIGITS.map(shortened).find(|ranges| means_in(ranges.clone()) == expected);
    let [births, lives] = ranges
        .unwrap_or(exact)
        .map(|range| format!("{}:{}", Number(*range.start()), Number(*range.end())));
    let [in_a, in_b] = means_at(digits).map(Number);
    let bars = if in_a.0 == 1.0 { "bar" } else { "bars" };
    format!(
        "H{}, birth {births}, persistence {lives}: a diagram has {in_a} {bars} in {a} and {in_b} in {b} (p = {})",
        found.dim,
        Number(rounded(found.p_value, *DIGITS.start())),
    )
}

/// The least range around this one whose ends have so many significant digits.
fn widened(range: &RangeInclusive<f64>, digits: i32) -> RangeInclusive<f64> {
    let end = |value: f64, outward: f64| match rounded(value, digits) {
        nearest if (value - nearest) * outward > 0.0 => {
            let unit = 10_f64.powi(value.abs().log10().floor() as i32 + 1 - digits);
            rounded(nearest + outward * unit, digits)
        }
        nearest => nearest,
    };
    end(*range.start(), -1.0)..=end(*range.end(), 1.0)
}

/// To so many significant digits.
fn rounded(value: f64, digits: i32) -> f64 {
    format!("{value:.*e}", digits as usize - 1).parse().unwrap_or(value)
}
