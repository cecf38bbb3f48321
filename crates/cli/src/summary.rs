//! The options of a summary, which `summarize` and `plot` share.

use std::ops::Bound::Included;

use anyhow::Result;
use persiwave_core::support::With;
use persiwave_io::{Number, Source};
use persiwave_summaries::{Axis, Bootstrap, Expected, Kind, Layout, Summaries, Summarizer, Trim};

use crate::session::Session;
use crate::usage;
use crate::values::{Bounds, bounds, named, positive};

const SAMPLING: &str = "Sampling a summary";
const BAND: &str = "The band around a mean summary";

// Where a summary is sampled, and how bars are weighed.
#[derive(clap::Args, Default, PartialEq)]
pub(crate) struct Sampling {
    /// The number of samples, or BIRTHS,PERSISTENCES for an image [default: 100; 20,20]
    #[arg(long, value_name = "N", value_parser = resolution, help_heading = SAMPLING)]
    resolution: Option<[usize; 2]>,
    /// The scales that a curve covers. An end that is left out is fitted to the bars
    #[arg(long, value_name = "LOW:HIGH", value_parser = bounds, help_heading = SAMPLING)]
    #[arg(allow_hyphen_values = true)]
    range: Option<Bounds>,
    /// The ends of that range that get no sample [default: those that are fitted]
    #[arg(long, value_name = "ENDS", value_parser = named(Trim::ALL, Trim::name))]
    #[arg(help_heading = SAMPLING)]
    trim: Option<Trim>,
    /// The number of a landscape's layers [default: 5]
    #[arg(long, value_name = "K", value_parser = positive(), help_heading = SAMPLING)]
    layers: Option<usize>,
    /// The births of an image's first and last pixels [default: fitted]
    #[arg(long, value_name = "LOW:HIGH", value_parser = bounds, help_heading = SAMPLING)]
    #[arg(allow_hyphen_values = true)]
    birth: Option<Bounds>,
    /// Their persistences [default: fitted]
    #[arg(long, value_name = "LOW:HIGH", value_parser = bounds, help_heading = SAMPLING)]
    #[arg(allow_hyphen_values = true)]
    persistence: Option<Bounds>,
    /// The standard deviation of an image's Gaussian [default: 1/20 of its longer side]
    #[arg(long, value_name = "LENGTH", allow_negative_numbers = true, help_heading = SAMPLING)]
    bandwidth: Option<f64>,
    /// In an image or a silhouette, weigh each bar by its persistence to this power [default: 0]
    #[arg(long, value_name = "P", allow_negative_numbers = true, help_heading = SAMPLING)]
    power: Option<f64>,
}

// The options of the bootstrap.
#[derive(clap::Args, Default, PartialEq)]
pub(crate) struct Resampling {
    /// How often the whole band should cover the truth [default: 0.95]
    #[arg(long, value_name = "LEVEL", help_heading = BAND)]
    confidence: Option<f64>,
    /// The number of resamples [default: 999]
    #[arg(long, value_name = "N", value_parser = positive(), help_heading = BAND)]
    resamples: Option<usize>,
    /// The seed of the resamples [default: 0]
    #[arg(long, help_heading = BAND)]
    seed: Option<u64>,
}

impl Sampling {
    pub(crate) fn summarizer(
        &self,
        kind: Kind,
        dim: Option<usize>,
        session: &Session,
    ) -> Result<Summarizer> {
        let summarizer = Summarizer::new(kind)
            .with(dim, Summarizer::dim)
            .with(self.resolution, |summarizer, [across, up]| summarizer.pixels(across, up))
            .with(self.range, Summarizer::range)
            .with(self.trim, Summarizer::trim)
            .with(self.layers, Summarizer::layers)
            .with(self.birth, Summarizer::birth)
            .with(self.persistence, Summarizer::persistence)
            .with(self.bandwidth, Summarizer::bandwidth)
            .with(self.power, Summarizer::power);
        // Fitting to nothing checks the options before any reading.
        summarizer.clone().monitor(session.monitor().silent()).fit(&[]).map_err(usage)?;
        Ok(summarizer.monitor(session.monitor()))
    }

    /// The flags that give this layout on any input, unless these options already do.
    pub(crate) fn fitted(&self, layout: &Layout) -> Option<String> {
        let open = |name: &str, given: Option<Bounds>, axis: &Axis| {
            let [low, high] = axis.range().map(Number);
            let is_fixed = matches!(given, Some((Included(_), Included(_))));
            (!is_fixed).then(|| format!("--{name} {low}:{high}"))
        };
        if let Some(scales) = layout.scales() {
            let range = open("range", self.range, scales)?;
            return Some(format!("{range} --trim {}", scales.trim().name()));
        }
        let [births, persistences] = layout.pixels()?;
        let ranges = [
            open("birth", self.birth, births),
            open("persistence", self.persistence, persistences),
        ];
        let mut flags: Vec<String> = ranges.into_iter().flatten().collect();
        if flags.is_empty() {
            return None;
        }
        if self.bandwidth.is_none() {
            flags.push(format!("--bandwidth {}", Number(layout.bandwidth()?)));
        }
        Some(flags.join(" "))
    }
}

impl Resampling {
    pub(crate) fn bootstrap(&self, session: &Session) -> Bootstrap {
        Bootstrap::new()
            .monitor(session.monitor())
            .with(self.confidence, Bootstrap::confidence)
            .with(self.resamples, Bootstrap::resamples)
            .with(self.seed, Bootstrap::seed)
    }
}

impl Session {
    /// The summary of the model in a file.
    pub(crate) fn expected_summary(
        &self,
        summarizer: &Summarizer,
        source: &Source,
    ) -> Result<Summaries> {
        let estimate = self.model(source)?;
        Ok(summarizer.expected(&Expected {
            dim: estimate.dim(),
            masses: &|grid| estimate.masses(grid),
            bulk_extent: estimate.bulk_extent(),
            far: estimate.far(),
            infinite_bars: estimate.infinite_bars(),
        })?)
    }
}

/// `N`, or `ACROSS,UP`.
fn resolution(text: &str) -> Result<[usize; 2], &'static str> {
    let (across, up) = text.split_once([',', 'x']).unwrap_or((text, text));
    let both = across.trim().parse().ok().zip(up.trim().parse().ok());
    both.map(Into::into).ok_or("give a whole number, or two as in 30,20")
}
