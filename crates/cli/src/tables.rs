//! The options that say how to read a table.

use clap::builder::BoolishValueParser;
use persiwave_core::CorrelationDistance;
use persiwave_core::support::With;
use persiwave_io::{Decimal, DimColumn, Gaps, Parts, Reader};

use crate::session::Session;
use crate::values::named;

const HEADING: &str = "Reading (for files that are ambiguous)";

// The options of any command that reads a table.
#[derive(clap::Args)]
pub(crate) struct PlainTables {
    /// The columns to use, by name or by number from 1, such as x,y or 2-4
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = HEADING)]
    columns: Vec<String>,
    /// Whether the first row names the columns
    #[arg(long, value_name = "yes|no", hide_possible_values = true, help_heading = HEADING)]
    #[arg(value_parser = BoolishValueParser::new())]
    header: Option<bool>,
    /// The number of lines to pass over at the top
    #[arg(long, value_name = "LINES", help_heading = HEADING)]
    skip: Option<usize>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", help_heading = HEADING)]
    #[arg(value_parser = named(Decimal::ALL, Decimal::name))]
    decimal: Option<Decimal>,
    /// The one array to read from an .npz file
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    array: Option<String>,
}

// The options of a command that reads points, distances or correlations.
#[derive(clap::Args)]
pub(crate) struct Tables {
    #[command(flatten)]
    tables: PlainTables,
    /// Read correlations r, as the distances 1 - r, 1 - |r| or sqrt(2(1 - r)) [default for --input correlations: one-minus]
    #[arg(long, value_name = "FORM", help_heading = HEADING)]
    #[arg(value_parser = named(CorrelationDistance::ALL, CorrelationDistance::name))]
    correlation_distance: Option<CorrelationDistance>,
}

// The options of any command that reads diagrams.
#[derive(clap::Args)]
pub(crate) struct DiagramTables {
    #[command(flatten)]
    tables: PlainTables,
    /// Where three unnamed columns have the dimension: first (GUDHI, R) or last (giotto-tda)
    #[arg(long, value_name = "first|last", hide_possible_values = true, help_heading = HEADING)]
    #[arg(value_parser = named(DimColumn::ALL, DimColumn::name))]
    dim_column: Option<DimColumn>,
    /// Whether a skipped diagram number is an empty diagram, or is skipped
    #[arg(long, value_name = "empty|skip", hide_possible_values = true, help_heading = HEADING)]
    #[arg(value_parser = named(Gaps::ALL, Gaps::name))]
    gaps: Option<Gaps>,
    /// Whether the files of a folder, or the arrays of an .npz, are the dimensions of one diagram [default: as their names say]
    #[arg(long, value_name = "dimensions|diagrams", hide_possible_values = true, help_heading = HEADING)]
    #[arg(value_parser = named(Parts::ALL, Parts::name))]
    parts: Option<Parts>,
    /// The bars are of superlevel sets: negate both ends of those that are read
    #[arg(long, help_heading = HEADING)]
    pub(crate) superlevel: bool,
    /// The death that stands for infinity, such as -1
    #[arg(long, value_name = "DEATH", allow_hyphen_values = true, help_heading = HEADING)]
    #[arg(value_parser = finite)]
    infinity: Option<f64>,
    /// Move earlier births, such as -inf, to this scale
    #[arg(long, value_name = "SCALE", allow_hyphen_values = true, help_heading = HEADING)]
    #[arg(value_parser = finite)]
    clip_births: Option<f64>,
    /// Move later deaths, such as inf, to this scale
    #[arg(long, value_name = "SCALE", allow_hyphen_values = true, help_heading = HEADING)]
    #[arg(value_parser = finite)]
    clip_deaths: Option<f64>,
}

impl PlainTables {
    pub(crate) fn reader(&self, session: &Session) -> Reader {
        Reader::new()
            .monitor(session.monitor())
            .columns(&self.columns)
            .with(self.header, Reader::header)
            .with(self.skip, Reader::skip)
            .with(self.decimal, Reader::decimal)
            .with(self.array.as_ref(), Reader::array)
    }
}

impl Tables {
    pub(crate) fn reader(&self, session: &Session) -> Reader {
        self.tables.reader(session).with(self.correlation_distance, Reader::correlation_distance)
    }
}

impl DiagramTables {
    /// `dim` is the dimension of bars whose file gives none.
    pub(crate) fn reader(&self, dim: Option<usize>, session: &Session) -> Reader {
        self.tables
            .reader(session)
            .with(dim, Reader::dim)
            .with(self.dim_column, Reader::dim_column)
            .with(self.gaps, Reader::gaps)
            .with(self.parts, Reader::parts)
            .superlevel(self.superlevel)
            .with(self.infinity, Reader::infinity)
            .with(self.clip_births, Reader::clip_births)
            .with(self.clip_deaths, Reader::clip_deaths)
    }
}

fn finite(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|value: &f64| value.is_finite()).ok_or("give a finite number")
}
