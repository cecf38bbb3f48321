//! Figures 6, 10 and 12: the loss against N at p = 3, for four thresholds.

use persiwave_plot::chart::{Canvas, Color, Marker};
use persiwave_samplers::Shape;

use super::{rates, slopes};
use crate::context::Context;
use crate::losses::Losses;
use crate::protocol::Protocol;
use crate::section::{Section, share, signed};
use crate::series::Series;
use crate::verdict::{Claim, Test};
use crate::{Error, paper};

pub(crate) fn section(context: &Context, shape: Shape) -> Result<Section, Error> {
    let (dataset, losses) = Losses::of_shape(context, shape)?;
    let wavelets = paper::TAUS.map(|tau| Series::wavelet(tau, 3));
    let drawn = [&wavelets[..], &[Series::mean(3)]].concat();
    let subject = "The loss at p = 3 when coefficients below a threshold, proportional to τ, are \
                   dropped. Under `theorem` the threshold's unknown constant is taken as 1, so one \
                   τ is not the same threshold in the two rows.";
    let curves = [&drawn[..], &wavelets[1..]];
    let mut section =
        slopes::section(context, (&dataset, &losses), Claim::Thresholding, subject, curves);

    let n = context.sizes.block();
    for protocol in [Protocol::Theorem, Protocol::Published] {
        let (last, name) = (wavelets.map(|s| losses.curve(protocol, s).last()), protocol.name());
        let factors = [1, 2, 3].map(|i| signed(last[i] / last[0])).join(", ");
        let rising = [0, 1, 2].map(|i| last[i] < last[i + 1]);
        let steps = format!("steps up in τ raise the loss at N = {n} under `{name}`");
        let mut text = format!(
            "{} {steps}: at τ = 5, 10, 15 it is {factors} times that at τ = 0.",
            share(&rising)
        );
        if protocol == Protocol::Published {
            let theirs = paper::threshold_costs(shape).map(signed).join(", ");
            text += &format!(
                " The authors' stored losses at N = 500 rise at every step: {theirs} times."
            );
        }
        let tests = rising.map(|rises| Test::at_size(context.is_full(), rises));
        section.claim(Claim::Thresholding, tests, text).pooled = Some(steps);
    }
    section.findings.sort_by_key(|finding| finding.claim.is_none());

    section.figure("", figure(&losses));
    Ok(section)
}

/// A panel for each threshold, so that its rates can be told from the others'.
fn figure(losses: &Losses) -> Canvas {
    let panel = |protocol: Protocol, i: usize| {
        let series = Series::wavelet(paper::TAUS[i], 3);
        let own = (series, rates::own());
        let plain = (Series::wavelet(0, 3), (Marker::series(2), Color::series(2)));
        let curves = [own, plain, (Series::mean(3), rates::MEAN)];
        let title = format!("{}, $τ$ = {}", protocol.name(), paper::TAUS[i]);
        rates::panel(losses, protocol, &curves, title, [140.0, 125.0])
    };
    let panels = Protocol::ALL.map(|protocol| [1, 2, 3].map(|i| panel(protocol, i)));
    Canvas::grid(panels.into_iter().flatten().collect(), 3)
}
