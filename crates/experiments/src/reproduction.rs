//! The entry point: computes the parts, then writes their files and the report.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Instant;

use persiwave_core::Monitor;
use persiwave_plot::Format;
use persiwave_samplers::Shape;
use rayon::prelude::*;

use crate::context::{Context, Timing};
use crate::data::Data;
use crate::losses::Losses;
use crate::protocol::Protocol;
use crate::section::{Section, csv, verdict_on};
use crate::series::Series;
use crate::sizes::Sizes;
use crate::verdict::{Claim, Verdict};
use crate::{Error, Part, files, report};

/// Reproduces the paper into a folder.
#[derive(Clone, Debug)]
#[must_use]
pub struct Reproduction {
    seed: u64,
    sizes: Sizes,
    parts: Vec<Part>,
    data: Option<PathBuf>,
    monitor: Monitor,
}

impl Default for Reproduction {
    fn default() -> Self {
        Self::new()
    }
}

impl Reproduction {
    /// The parts of [`Part::ALL`], at the paper's sizes, with seed 0.
    pub fn new() -> Self {
        Self {
            seed: 0,
            sizes: Sizes::full(),
            parts: Vec::new(),
            data: None,
            monitor: Monitor::default(),
        }
    }

    /// Runs the same code on smaller samples, in seconds. The report says so.
    pub fn quick(self, quick: bool) -> Self {
        let sizes = if quick { Sizes::quick() } else { Sizes::full() };
        Self { sizes, ..self }
    }

    /// The seed of every sample.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Runs only these parts. An empty list means [`Part::ALL`].
    pub fn parts(self, parts: impl IntoIterator<Item = Part>) -> Self {
        let parts = parts.into_iter().collect();
        Self { parts, ..self }
    }

    /// Takes diagrams from the folder `data` of the authors' repository, in place of our samples.
    ///
    /// Whichever of `torus.npy`, `doubletorus.npy`, `clusteredprocess.npy` and `dynamicalsystem` it
    /// has are used, zipped or not. A folder with none of them is an error.
    pub fn data(self, folder: impl Into<PathBuf>) -> Self {
        Self { data: Some(folder.into()), ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Writes `report.html`, `figures/`, `data/` and `stages/` in the folder, making it if need be.
    /// Work that an earlier run saved there with the same settings is not done again.
    pub fn run(&self, folder: &Path) -> Result<Outcome, Error> {
        let named = if self.parts.is_empty() { Part::ALL } else { &self.parts };
        let parts = Part::ALL.iter().chain(Part::OPTIONAL).filter(|part| named.contains(part));
        let sets = Vec::from_iter(named.iter().filter_map(|part| part.set()));
        let data = self.data.as_ref().map(|data| Data::open(data, &self.sizes, &sets));
        let data = data.transpose()?.unwrap_or_default();
        files::make_folder(folder)?;
        let context = Context::new(self.seed, self.sizes.clone(), &self.monitor, folder);
        let context = context.with_data(data);

        let (mut sections, mut convergence, mut tabulated) = (Vec::new(), Vec::new(), None);
        for &part in parts {
            context.data.keep_only(part.set());
            sections.push((part, part.section(&context)?));
            if let Some(shape) = part.losses().filter(|&shape| tabulated != Some(shape)) {
                convergence.extend(convergence_rows(&context, shape)?);
                tabulated = Some(shape);
            }
        }
        context.data.keep_only(None);

        let start = Instant::now();
        self.monitor.begin("Drawing", sections.len() as u64);
        sections.par_iter().try_for_each(|(part, section)| {
            write_files(folder, *part, section)?;
            Ok::<(), Error>(self.monitor.advance(1)?)
        })?;
        if !convergence.is_empty() {
            let table = csv("protocol,dataset,estimator,tau,p,N,loss", convergence);
            files::write(&folder.join("data/convergence.csv"), table.as_bytes())?;
        }
        context.record(Timing {
            name: "Drawing".to_owned(),
            seconds: start.elapsed().as_secs_f64(),
            pieces: sections.len(),
            reused: 0,
        });
        let report = folder.join("report.html");
        files::write(&report, report::page(&context, &sections).as_bytes())?;

        Ok(Outcome { report, summary: summary(&context, &sections) })
    }
}

/// A finished reproduction. It displays as a line of verdicts for each part and for each of the
/// paper's claims, then where the diagrams came from if a folder was given, then the report's path.
#[derive(Clone, Debug)]
pub struct Outcome {
    report: PathBuf,
    /// Paragraphs of lines in two columns.
    summary: [Vec<[String; 2]>; 3],
}

impl Outcome {
    /// The path of `report.html`.
    pub fn report(&self) -> &Path {
        &self.report
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for paragraph in self.summary.iter().filter(|paragraph| !paragraph.is_empty()) {
            for [subject, words] in paragraph {
                writeln!(f, "{subject:50}{words}")?;
            }
            writeln!(f)?;
        }
        writeln!(f, "Report: {}", self.report.display())
    }
}

fn summary(context: &Context, sections: &[(Part, Section)]) -> [Vec<[String; 2]>; 3] {
    let of_part = |(part, section): &(Part, Section)| {
        let [claim, numbers] = section.verdicts();
        let claim = claim.map(|verdict| format!("claim: {}", verdict.on_claim()));
        let numbers = numbers.map(|verdict| format!("numbers: {}", verdict.on_numbers()));
        let verdicts = Vec::from_iter(claim.into_iter().chain(numbers)).join("; ");
        [part.title().to_owned(), part.role(section).map_or(verdicts, str::to_owned)]
    };
    let of_claim = |claim: Claim| {
        let verdict = verdict_on(claim, sections.iter().map(|(_, section)| section));
        let subject = format!("Claim: {}", claim.title().to_lowercase());
        (verdict != Verdict::Open).then(|| [subject, verdict.on_claim().to_owned()])
    };
    let of_set = |[set, source]: [String; 2]| [format!("Diagrams: {}", set.to_lowercase()), source];
    [
        sections.iter().map(of_part).collect(),
        Claim::ALL.into_iter().filter_map(of_claim).collect(),
        context.data.sources().into_iter().map(of_set).collect(),
    ]
}

fn write_files(folder: &Path, part: Part, section: &Section) -> Result<(), Error> {
    for (suffix, figure) in &section.figures {
        for &format in Format::ALL {
            let name = format!("figures/{part}{suffix}.{}", format.extension());
            files::write(&folder.join(name), &figure.render(format))?;
        }
    }
    for (suffix, table) in &section.tables {
        let name = format!("data/{part}{suffix}.csv");
        files::write(&folder.join(name), table.as_bytes())?;
    }
    Ok(())
}

/// The mean loss of every curve of a data set.
fn convergence_rows(context: &Context, shape: Shape) -> Result<Vec<String>, Error> {
    let (_, losses) = Losses::of_shape(context, shape)?;
    let mut rows = Vec::new();
    for protocol in Protocol::ALL {
        for series in Series::ALL {
            let fields = format!("{},{shape},{}", protocol.name(), series.fields());
            let curve = losses.curve(protocol, series).0.iter();
            rows.extend(curve.map(|at| format!("{fields},{},{:e}", at.n, at.mean)));
        }
    }
    Ok(rows)
}

#[cfg(test)]
mod tests;
