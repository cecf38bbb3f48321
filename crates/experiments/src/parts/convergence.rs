//! Figures 5, 9 and 11: the loss against N at τ = 0, for p = 1 to 4.

use persiwave_plot::chart::{Canvas, extent};
use persiwave_samplers::Shape;

use super::{rates, slopes};
use crate::Error;
use crate::context::Context;
use crate::losses::{self, Losses};
use crate::protocol::Protocol;
use crate::section::Section;
use crate::series::Series;
use crate::verdict::Claim;

pub(crate) fn section(context: &Context, shape: Shape) -> Result<Section, Error> {
    let (dataset, losses) = Losses::of_shape(context, shape)?;
    let last = |protocol, series| losses.curve(protocol, series).last();
    let excess = |protocol: Protocol, wavelet: &dyn Fn(u32) -> f64| {
        let ratios = extent((1..=4).map(|p| wavelet(p) / last(protocol, Series::mean(p))));
        format!("{:.1} to {:.1}", ratios.start, ratios.end)
    };
    let [published, theorem] =
        Protocol::ALL.map(|protocol| excess(protocol, &|p| last(protocol, Series::wavelet(0, p))));
    let exact = losses::with_exact_masses(context, &dataset)?;
    let exact = excess(Protocol::Published, &|p| exact[p as usize - 1]);
    let mut subject = format!(
        "The loss of the Haar estimator without thresholding, beside that of the empirical mean of \
         the same N diagrams. At the largest N the first is {theorem} times the second under \
         `theorem`, whose estimator gains a strip beside the diagonal at each power of 2. Under `published` \
         it is {published} times, or {exact} times if each cell gets its exact mass and not the \
         density at its node."
    );
    if shape == Shape::DoubleTorus && dataset.is_sampled() {
        subject += " The paper gives no formula for this surface. Ours joins two of its tori, \
                    centred at (±2, 0, 0), without the parts inside the other's tube.";
    }
    let wavelets = (1..=4).map(|p| Series::wavelet(0, p));
    let all: Vec<_> = wavelets.chain((1..=4).map(Series::mean)).collect();
    let mut section =
        slopes::section(context, (&dataset, &losses), Claim::Rates, &subject, [&all, &all]);
    section.figure("", figure(&losses, &Protocol::ALL));
    Ok(section)
}

/// A row of panels for each protocol.
pub(super) fn figure(losses: &Losses, protocols: &[Protocol]) -> Canvas {
    let panel = |protocol: Protocol, p: u32| {
        let curves = [(Series::wavelet(0, p), rates::own()), (Series::mean(p), rates::MEAN)];
        let title = format!("{}, $p$ = {p}", protocol.name());
        rates::panel(losses, protocol, &curves, title, [98.0, 115.0])
    };
    let panels = protocols.iter().flat_map(|&protocol| (1..=4).map(move |p| (protocol, p)));
    Canvas::grid(panels.map(|(protocol, p)| panel(protocol, p)).collect(), 4)
}
