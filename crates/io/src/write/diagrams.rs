//! Writing diagrams.

use std::io::{self, Write};
use std::iter::repeat_n;
use std::path::Path;

use persiwave_core::support::setting::CLIP_DEATHS;
use persiwave_core::{Bar, Diagram};

use super::{Number, npy};
use crate::source::extension;
use crate::{Error, json};

/// A way to write persistence diagrams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DiagramFormat {
    /// `.csv`: `diagram,dim,birth,death`. An empty diagram is one bar of length zero.
    Csv,
    /// `.tsv`: the same with tabs.
    Tsv,
    /// `.txt`: the same with spaces.
    Text,
    /// `.json`: a versioned list of lists of bars.
    Json,
    /// `.npy`: an array of shape (diagrams, rows, 3), padded as giotto-tda's is, with every bar.
    Npy,
    /// `.pers`: GUDHI's rows `dim birth death`, for one diagram.
    Gudhi,
    /// `.ripser`: what Ripser prints.
    Ripser,
    /// `.pairs`: rows `birth death`, for one dimension of one diagram.
    Pairs,
    /// `.tda`: the table of R's TDA package as `write.csv` saves it, for one diagram.
    Tda,
    /// `.giotto`: the `.npy` array as giotto-tda makes it, without the one H0 bar that never dies.
    /// It cannot hold other infinite bars.
    Giotto,
}

impl DiagramFormat {
    /// The format that a path's extension picks.
    pub fn from_path(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(match extension(path.as_ref()).as_str() {
            "csv" => Self::Csv,
            "tsv" => Self::Tsv,
            "txt" => Self::Text,
            "json" => Self::Json,
            "npy" => Self::Npy,
            "giotto" => Self::Giotto,
            "pers" => Self::Gudhi,
            "ripser" => Self::Ripser,
            "pairs" => Self::Pairs,
            "tda" => Self::Tda,
            _ => {
                return Err(Error::Extension {
                    name: path.as_ref().display().to_string(),
                    known: ".csv, .tsv, .txt, .json, .npy, .giotto, .pers, .ripser, .pairs or .tda",
                });
            }
        })
    }

    /// Fails if the format cannot hold this many diagrams.
    pub fn check(self, diagrams: usize) -> Result<(), Error> {
        let format = match self {
            Self::Gudhi if diagrams != 1 => "GUDHI's .pers format",
            Self::Pairs if diagrams != 1 => "two-column text",
            Self::Tda if diagrams != 1 => "R TDA's table",
            _ => return Ok(()),
        };
        Err(Error::Unfit { format, what: "several diagrams", instead: ".csv, .json or .npy" })
    }

    /// Writes diagrams, so that empty ones are read back too.
    pub fn write(self, out: &mut dyn Write, diagrams: &[Diagram]) -> io::Result<()> {
        self.check(diagrams.len()).map_err(io::Error::other)?;
        match self {
            Self::Csv => table(out, diagrams, ','),
            Self::Tsv => table(out, diagrams, '\t'),
            Self::Text => table(out, diagrams, ' '),
            Self::Json => json(out, diagrams),
            Self::Npy => padded(out, diagrams, |_, bars| bars.first().map_or(0.0, |bar| bar.birth)),
            Self::Giotto => giotto(out, diagrams),
            Self::Ripser => ripser(out, diagrams),
            Self::Gudhi => {
                writeln!(out, "# dim birth death")?;
                spelled(&diagrams[0]).try_for_each(|(dim, b, d)| writeln!(out, "{dim} {b} {d}"))
            }
            Self::Pairs => {
                let diagram = &diagrams[0];
                if diagram.iter().any(|(dim, _)| Some(dim) != diagram.max_dim()) {
                    return Err(io::Error::other(
                        "two-column text holds one dimension; keep one alone, or write .csv",
                    ));
                }
                writeln!(out, "# birth death")?;
                spelled(diagram).try_for_each(|(_, b, d)| writeln!(out, "{b:#} {d:#}"))
            }
            Self::Tda => {
                writeln!(out, r#""dimension","Birth","Death""#)?;
                spelled(&diagrams[0]).try_for_each(|(dim, b, d)| match d.0.is_finite() {
                    true => writeln!(out, "{dim},{b},{d}"),
                    false => writeln!(out, "{dim},{b},Inf"),
                })
            }
        }
    }
}

fn spelled(diagram: &Diagram) -> impl Iterator<Item = (usize, Number, Number)> {
    diagram.iter().map(|(dim, bar)| (dim, Number(bar.birth), Number(bar.death)))
}

fn table(out: &mut dyn Write, diagrams: &[Diagram], s: char) -> io::Result<()> {
    let lowest = diagrams.iter().filter_map(|d| d.iter().next()).map(|(dim, _)| dim).min();
    writeln!(out, "diagram{s}dim{s}birth{s}death")?;
    for (index, diagram) in diagrams.iter().enumerate() {
        if diagram.is_empty() {
            writeln!(out, "{index}{s}{}{s}0{s}0", lowest.unwrap_or(1))?;
        }
        for (dim, birth, death) in spelled(diagram) {
            writeln!(out, "{index}{s}{dim}{s}{birth}{s}{death}")?;
        }
    }
    Ok(())
}

fn json(out: &mut dyn Write, diagrams: &[Diagram]) -> io::Result<()> {
    let (format, version) = (json::DIAGRAMS, json::VERSION);
    write!(out, r#"{{"format": "{format}", "version": {version}, "diagrams": ["#)?;
    let comma = |at: usize| if at == 0 { "" } else { "," };
    for (index, diagram) in diagrams.iter().enumerate() {
        write!(out, "{}\n [", comma(index))?;
        for (at, (dim, birth, death)) in spelled(diagram).enumerate() {
            let quote = if death.0.is_finite() { "" } else { "\"" };
            write!(out, "{}\n  ", comma(at))?;
            write!(out, r#"{{"dim": {dim}, "birth": {birth}, "death": {quote}{death}{quote}}}"#)?;
        }
        write!(out, "]")?;
    }
    writeln!(out, "]}}")
}

/// Writes giotto-tda's array. Its transformers sample from the least birth to the greatest death,
/// padding included, so each dimension is padded at its least birth.
fn giotto(out: &mut dyn Write, diagrams: &[Diagram]) -> io::Result<()> {
    let reduced = |diagram: &Diagram| {
        let essential = diagram.bars(0).iter().enumerate().filter(|(_, bar)| !bar.is_finite());
        let eldest = essential.min_by(|a, b| a.1.birth.total_cmp(&b.1.birth)).map(|(at, _)| at);
        let kept = diagram.iter().enumerate().filter(|&(at, _)| Some(at) != eldest);
        if kept.clone().any(|(_, (_, bar))| !bar.is_finite()) {
            return Err(io::Error::other(format!(
                "giotto-tda needs finite deaths, and more bars than one of H0 never die; \
                 write .csv, and convert that with {CLIP_DEATHS}"
            )));
        }
        Diagram::from_bars(kept.map(|(_, (dim, bar))| (dim, bar.birth, bar.death)))
            .map_err(io::Error::other)
    };
    let diagrams: Vec<Diagram> = diagrams.iter().map(reduced).collect::<io::Result<_>>()?;
    let least = |dim: usize| {
        diagrams.iter().flat_map(|d| d.bars(dim)).map(|bar| bar.birth).reduce(f64::min)
    };
    let least: Vec<f64> = (0..=Diagram::MAX_DIM).map(|dim| least(dim).unwrap_or(0.0)).collect();
    padded(out, &diagrams, |dim, _| least[dim])
}

/// Writes an array in which each dimension takes the same rows in every diagram, padded with bars
/// of length zero. `pad` gives their value from the dimension and its bars.
fn padded(
    out: &mut dyn Write,
    diagrams: &[Diagram],
    pad: impl Fn(usize, &[Bar]) -> f64 + Copy,
) -> io::Result<()> {
    let top = diagrams.iter().filter_map(Diagram::max_dim).max().unwrap_or(0);
    let most = |dim: usize| diagrams.iter().map(|d| d.bars(dim).len()).max().unwrap_or(0);
    let mut rows: Vec<usize> = (0..=top).map(most).collect();
    rows[top] = rows[top].max(1);
    let values = diagrams.iter().flat_map(|diagram| {
        rows.iter().enumerate().flat_map(move |(dim, &rows)| {
            let bars = diagram.bars(dim);
            let at = pad(dim, bars);
            let padding = repeat_n(Bar { birth: at, death: at }, rows - bars.len());
            let bars = bars.iter().copied().chain(padding);
            bars.flat_map(move |bar| [bar.birth, bar.death, dim as f64])
        })
    });
    npy::write(out, &[diagrams.len(), rows.iter().sum(), 3], values)
}

fn ripser(out: &mut dyn Write, diagrams: &[Diagram]) -> io::Result<()> {
    for diagram in diagrams {
        for dim in 0..=diagram.max_dim().unwrap_or(0) {
            writeln!(out, "persistence intervals in dim {dim}:")?;
            for bar in diagram.bars(dim) {
                match bar.is_finite() {
                    true => writeln!(out, " [{},{})", Number(bar.birth), Number(bar.death))?,
                    false => writeln!(out, " [{}, )", Number(bar.birth))?,
                }
            }
        }
    }
    Ok(())
}
