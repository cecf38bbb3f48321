//! Figures 5, 9 and 11: the loss against N at τ = 0, for p = 1 to 4.

use persiwave_plot::chart::{Canvas, Color, Key, Marker, Text, extent, legend};
use persiwave_samplers::Shape;

use super::rates::{self, MEAN};
use crate::Error;
use crate::context::Context;
use crate::losses::{Losses, Series};
use crate::protocol::Protocol;
use crate::section::Section;

pub(crate) fn section(context: &Context, shape: Shape) -> Result<Section, Error> {
    let losses = Losses::load(context, shape)?;
    let wavelet = (Marker::Disc, Color::series(0));
    let key = |(marker, color)| Key::Curve(marker, color);
    let mut panels = Vec::new();
    for protocol in Protocol::ALL {
        for p in 1..=4 {
            let curves = [(Series::wavelet(0, p), wavelet), (Series::mean(p), MEAN)];
            let rate = |series| Text::from(rates::rate(&losses, protocol, series));
            let entries = curves.map(|(series, style)| (key(style), rate(series)));
            let panel = rates::panel(&losses, protocol, &curves, [98.0, 115.0]);
            let panel = panel.title(format!("{}, $p$ = {p}", protocol.name()));
            panels.push(panel.framed_with(legend(entries, 1)));
        }
    }
    let entries = [
        (key(wavelet), "Haar wavelet estimator".into()),
        (Key::Line(rates::fit_stroke(wavelet.1)), "Its fit".into()),
        (key(MEAN), "Empirical mean".into()),
    ];
    let wavelets = (1..=4).map(|p| Series::wavelet(0, p));
    let all: Vec<_> = wavelets.chain((1..=4).map(Series::mean)).collect();
    let [sampled, exact] = Protocol::ALL.map(|protocol| excess(&losses, protocol));
    let mut subject = format!(
        "The loss of the Haar wavelet estimator without thresholding, beside that of the empirical \
         mean of the same N diagrams. At the largest N the first is {sampled} times the second under \
         published, which reads a spiky density at the nodes alone, and {exact} times under theorem."
    );
    if shape == Shape::DoubleTorus {
        subject += " The paper gives no formula for this surface. Ours joins two of its tori, \
                    centred at (±2, 0, 0), without the parts inside the other's tube.";
    }
    let mut section = rates::section(context, &losses, &subject, &all, &all);
    section.figure("", Canvas::grid(panels, 4).above(legend(entries, 3)));
    Ok(section)
}

/// The range, over p, of the wavelet estimator's last loss as a multiple of the mean's.
fn excess(losses: &Losses, protocol: Protocol) -> String {
    let last = |series| losses.curve(protocol, series).0.last().map_or(0.0, |at| at.mean);
    let ratios = extent((1..=4).map(|p| last(Series::wavelet(0, p)) / last(Series::mean(p))));
    format!("{:.1} to {:.1}", ratios.start, ratios.end)
}
