//! The entry point: computes the parts, then writes their files and the report.

use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Instant;

use persiwave_core::Monitor;
use persiwave_plot::Format;
use rayon::prelude::*;

use crate::context::{Context, Timing};
use crate::losses::{Losses, Series};
use crate::protocol::Protocol;
use crate::section::{Section, csv};
use crate::sizes::Sizes;
use crate::{Error, Part, files, report};

/// Reproduces the paper into a folder.
#[derive(Clone, Debug)]
#[must_use]
pub struct Reproduction {
    seed: u64,
    sizes: Sizes,
    parts: Vec<Part>,
    monitor: Monitor,
}

impl Default for Reproduction {
    fn default() -> Self {
        Self::new()
    }
}

impl Reproduction {
    /// Every part, at the paper's sizes, with seed 0.
    pub fn new() -> Self {
        Self { seed: 0, sizes: Sizes::full(), parts: Vec::new(), monitor: Monitor::default() }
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

    /// Runs these parts alone. None means all.
    pub fn parts(self, parts: impl IntoIterator<Item = Part>) -> Self {
        let parts = parts.into_iter().collect();
        Self { parts, ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Writes `report.html`, `figures/`, `data/` and `stages/` in the folder, making it if need be.
    /// Work that an earlier run saved there with the same settings is not done again.
    pub fn run(&self, folder: &Path) -> Result<Outcome, Error> {
        files::make_folder(folder)?;
        let context = Context::new(self.seed, self.sizes.clone(), &self.monitor, folder);
        let chosen = |part: &Part| self.parts.is_empty() || self.parts.contains(part);
        let parts: Vec<Part> = Part::ALL.iter().copied().filter(chosen).collect();
        let section = |&part: &Part| Ok((part, part.section(&context)?));
        let sections = parts.iter().map(section);
        let sections = sections.collect::<Result<Vec<_>, Error>>()?;
        let convergence = convergence_rows(&context, &parts)?;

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

        let verdicts = |(part, section): (Part, Section)| {
            let words: Vec<_> = section.tally().into_iter().map(|kind| kind.1).collect();
            (part, words.join(", "))
        };
        let verdicts = sections.into_iter().map(verdicts).collect();
        Ok(Outcome { report, verdicts })
    }
}

/// A finished reproduction. It displays as a line of verdicts for each part, then the report's path.
#[derive(Clone, Debug)]
pub struct Outcome {
    report: PathBuf,
    verdicts: Vec<(Part, String)>,
}

impl Outcome {
    /// The path of `report.html`.
    pub fn report(&self) -> &Path {
        &self.report
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (part, verdicts) in &self.verdicts {
            writeln!(f, "{:50}{verdicts}", part.title())?;
        }
        writeln!(f, "Report: {}", self.report.display())
    }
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

/// The mean loss of every curve of the data sets that the parts use.
fn convergence_rows(context: &Context, parts: &[Part]) -> Result<Vec<String>, Error> {
    let mut shapes: Vec<_> = parts.iter().filter_map(|part| part.losses()).collect();
    shapes.dedup();
    let mut rows = Vec::new();
    for shape in shapes {
        let losses = Losses::load(context, shape)?;
        for protocol in Protocol::ALL {
            for series in Series::ALL {
                let fields = format!("{},{shape},{}", protocol.name(), series.fields());
                let curve = losses.curve(protocol, series).0.iter();
                rows.extend(curve.map(|at| format!("{fields},{},{:e}", at.n, at.mean)));
            }
        }
    }
    Ok(rows)
}

#[cfg(test)]
mod tests;
