//! The options of a summary, and the ways to compute it.

mod fit;

use std::ops::{Bound, RangeBounds};

use persiwave_core::support::batch;
use persiwave_core::support::setting::RESOLUTION;
use persiwave_core::{Absence, Bar, Diagram, Monitor};

use crate::layout::{Form, Row};
use crate::{Caveat, Error, Expected, Kind, Layout, Summaries, Trim};

/// About the memory that a row takes in the batch, beside its values.
const ROW_BYTES: f64 = 256.0;

/// The ends of a range. Those that are missing are fitted.
type Ends = [Option<f64>; 2];

/// Computes one kind of summary. An option that does not apply to the kind is refused.
#[derive(Clone, Debug)]
#[must_use]
pub struct Summarizer {
    kind: Kind,
    dim: Option<usize>,
    resolution: Option<[usize; 2]>,
    range: Ends,
    trim: Option<Trim>,
    at: Option<Vec<f64>>,
    layers: Option<usize>,
    birth: Ends,
    persistence: Ends,
    bandwidth: Option<f64>,
    power: Option<f64>,
    normalized: bool,
    /// A fixed layout, which replaces all the options above.
    like: Option<Layout>,
    monitor: Monitor,
}

impl Summarizer {
    /// A summarizer of this kind, which fits its ranges to the diagrams.
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            dim: None,
            resolution: None,
            range: [None; 2],
            trim: None,
            at: None,
            layers: None,
            birth: [None; 2],
            persistence: [None; 2],
            bandwidth: None,
            power: None,
            normalized: false,
            like: None,
            monitor: Monitor::default(),
        }
    }

    /// A summarizer that uses this layout and fits nothing, so that new diagrams get the same
    /// columns. No option but the monitor can be set on it.
    pub fn like(layout: &Layout) -> Self {
        Self { like: Some(layout.clone()), ..Self::new(layout.kind()) }
    }

    /// The homology dimension; by default 1, or that of an expected diagram.
    pub fn dim(self, dim: usize) -> Self {
        Self { dim: Some(dim), ..self }
    }

    /// The number of samples along each axis; by default 100 for a curve and 20 for an image.
    pub fn resolution(self, samples: usize) -> Self {
        self.pixels(samples, samples)
    }

    /// An image's numbers of samples along the two axes.
    pub fn pixels(self, births: usize, persistences: usize) -> Self {
        Self { resolution: Some([births, persistences]), ..self }
    }

    /// The range of scales that a curve covers. An unbounded end is fitted: to the least birth, or
    /// to the greatest finite death.
    pub fn range(self, scales: impl RangeBounds<f64>) -> Self {
        Self { range: ends(scales), ..self }
    }

    /// The ends of a curve's range that get no sample; by default those that are fitted.
    pub fn trim(self, trim: Trim) -> Self {
        Self { trim: Some(trim), ..self }
    }

    /// Samples a curve at these increasing scales, in place of an even spacing.
    pub fn at(self, scales: impl Into<Vec<f64>>) -> Self {
        Self { at: Some(scales.into()), ..self }
    }

    /// The number of a landscape's layers; by default 5.
    pub fn layers(self, layers: usize) -> Self {
        Self { layers: Some(layers), ..self }
    }

    /// The births of an image's first and last pixels. An unbounded end is fitted to the least or
    /// the greatest birth.
    pub fn birth(self, births: impl RangeBounds<f64>) -> Self {
        Self { birth: ends(births), ..self }
    }

    /// The persistences of an image's first and last pixels. An unbounded end is fitted to the
    /// least or the greatest persistence.
    pub fn persistence(self, persistences: impl RangeBounds<f64>) -> Self {
        Self { persistence: ends(persistences), ..self }
    }

    /// The standard deviation of an image's Gaussian; by default 1/20 of its longer side.
    pub fn bandwidth(self, bandwidth: f64) -> Self {
        Self { bandwidth: Some(bandwidth), ..self }
    }

    /// In an image or a silhouette, a bar's weight is its persistence to this power. The default,
    /// 0, gives all bars equal weight.
    pub fn power(self, power: f64) -> Self {
        Self { power: Some(power), ..self }
    }

    /// Whether an entropy curve is divided by the sum of its samples; by default not.
    pub fn normalized(self, normalized: bool) -> Self {
        Self { normalized, ..self }
    }

    /// Sets the monitor, which receives progress and notes, can cancel the work, and limits memory.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Checks the options, and returns the layout in which those that were not set are fitted to
    /// the diagrams.
    pub fn fit(&self, diagrams: &[Diagram]) -> Result<Layout, Error> {
        let dim = self.dim.unwrap_or(1);
        self.layout(dim, diagrams.iter().flat_map(|diagram| diagram.bars(dim)))
    }

    /// Computes the summary of each diagram, in parallel.
    pub fn summarize(&self, diagrams: &[Diagram]) -> Result<Summaries, Error> {
        self.rows(self.fit(diagrams)?, diagrams, None)
    }

    /// Computes images or silhouettes with the caller's weights. `weights` has one for each finite
    /// bar of the chosen dimension, in the order of the diagrams and then of their bars.
    pub fn weighted(&self, diagrams: &[Diagram], weights: &[f64]) -> Result<Summaries, Error> {
        let layout = self.fit(diagrams)?;
        if layout.power().is_none() {
            return Err(Error::Unused { option: "weighted", kind: self.kind.name() });
        }
        let bars = diagrams.iter().enumerate().flat_map(|(index, diagram)| {
            diagram.bars(layout.dim).iter().filter(|bar| bar.is_finite()).map(move |b| (index, *b))
        });
        if bars.clone().count() != weights.len() {
            return Err(Error::Weights { weights: weights.len(), bars: bars.count() });
        }
        let wrong = bars.zip(weights).find(|(_, weight)| !weight.is_finite());
        if let Some(((diagram, Bar { birth, death }), &weight)) = wrong {
            return Err(Error::Weight { diagram, birth, death, weight });
        }
        self.rows(layout, diagrams, Some(weights))
    }

    /// Integrates an image or a Betti curve against an expected diagram. The single row is the mean
    /// summary of diagrams that have this expectation.
    ///
    /// The curve is exact. The image moves each mass to the centre of a cell 1/32 of a bandwidth
    /// wide, which changes a value by at most about 2% of that mass's peak.
    pub fn expected(&self, expected: &Expected<'_>) -> Result<Summaries, Error> {
        let (model, monitor) = (expected.dim, &self.monitor);
        if let Some(asked) = self.like.as_ref().map(Layout::dim).or(self.dim)
            && asked != model
        {
            return Err(Error::Dimension { model, asked });
        }
        let support = expected.support()?;
        let layout = self.layout(model, support.iter())?;
        let row = match &layout.form {
            Form::Betti { scales } => expected.betti(scales, monitor)?,
            Form::Image { births, persistences, bandwidth, power } => {
                expected.image([births, persistences], *bandwidth, *power, monitor)?
            }
            _ => return Err(Error::NotLinear { kind: self.kind.name() }),
        };
        // The support is known only on a grid, which a narrow range may slip through.
        if let Some(caveat) = layout.missed(support.into_iter().chain(expected.far_bars()))
            && !expected.has_mass_in(&layout, &row)?
        {
            monitor.note(&caveat);
        }
        if let bars @ 1.. = expected.infinite_bars {
            monitor.note(&Caveat::FiniteModel { bars });
        }
        Summaries::new(layout, row, true)
    }

    fn rows(
        &self,
        layout: Layout,
        diagrams: &[Diagram],
        mut weights: Option<&[f64]>,
    ) -> Result<Summaries, Error> {
        let (monitor, width, among) = (&self.monitor, layout.width(), diagrams.len());
        Absence::report(layout.dim, &[("these diagrams", diagrams)], monitor);
        // The rows are held twice while they are joined.
        let bytes = among as f64 * ((2 * size_of::<f64>() * width) as f64 + ROW_BYTES);
        monitor.require(bytes, "the table of summaries", format_args!("lower {RESOLUTION}"))?;
        let (mut inputs, mut infinite) = (Vec::with_capacity(among), 0);
        for bars in diagrams.iter().map(|diagram| diagram.bars(layout.dim)) {
            let finite = bars.iter().filter(|bar| bar.is_finite()).count();
            infinite += bars.len() - finite;
            inputs.push((bars, weights.as_mut().and_then(|rest| rest.split_off(..finite))));
        }
        let rows = batch("Summarizing", &inputs, monitor, |&(bars, weights), monitor| {
            layout.row(bars, weights, monitor)
        })?;
        let (mut values, mut undefined) = (Vec::with_capacity(among * width), 0);
        for row in rows {
            match row {
                Row::Values(row) => values.extend(row),
                Row::Undefined => {
                    undefined += 1;
                    values.resize(values.len() + width, 0.0);
                }
            }
        }
        if infinite > 0 && self.kind != Kind::Betti {
            monitor.note(&Caveat::Infinite { bars: infinite });
        }
        let bars = diagrams.iter().flat_map(|diagram| diagram.bars(layout.dim));
        if let Some(caveat) = layout.missed(bars.copied()) {
            monitor.note(&caveat);
        }
        if undefined > 0 {
            monitor.note(&Caveat::Undefined { diagrams: undefined, among });
        }
        Summaries::new(layout, values, false)
    }
}

fn ends(range: impl RangeBounds<f64>) -> Ends {
    [range.start_bound(), range.end_bound()].map(|end| match end {
        Bound::Included(&end) | Bound::Excluded(&end) => Some(end),
        Bound::Unbounded => None,
    })
}
