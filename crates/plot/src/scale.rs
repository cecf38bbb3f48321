//! The axis of a diagram or a barcode, with places for infinity and for values far from the rest.

use persiwave_core::Bar;
use persiwave_core::support::count;
use persiwave_wavelet::Bulk;

use crate::chart::{Align, Axis, Canvas, Color, Panel, Stroke, Text, number};

/// The margin at each end, and the gap before each special place, as shares of the length.
const MARGIN: f64 = 0.04;
const GAP: f64 = 0.1;
/// An axis does not reach out to a 0 that is this many times its bars' range away.
const DISTANT: f64 = 10.0;
/// About the most numbers on an axis with special places.
const MARKS: f64 = 6.0;
/// The size of a far value's label.
const LABEL: f64 = 8.0;
/// The digits of a far value, which tell the usual sentinels apart.
const FAR_DIGITS: usize = 6;

pub(crate) struct Scale {
    /// It covers the bulk of the bars, and 0 unless that is far or they start elsewhere.
    pub axis: Axis,
    /// The place of infinity, if a bar never dies.
    pub infinity: Option<f64>,
    /// The values that stand in their own places.
    near: [f64; 2],
    /// The places of those far below and far above, if there are any.
    edges: [Option<f64>; 2],
    /// Words for the far bars.
    far: Option<String>,
}

impl Scale {
    pub(crate) fn of(bars: impl Iterator<Item = (usize, Bar)> + Clone) -> Self {
        // A filtration starts with its first H0 bar, which for an image need not be at 0.
        let has_start = bars.clone().any(|(dim, _)| dim == 0);
        let bars = bars.map(|(_, bar)| bar);
        let omits_zero = |bulk: Bulk| {
            let is_distant = bulk.low.max(-bulk.high) > DISTANT * (bulk.high - bulk.low);
            bulk.low < bulk.high && (bulk.is_offset || has_start || is_distant)
        };
        // A bar that never dies takes part by its birth.
        let finite = |bar: Bar| if bar.is_finite() { bar } else { Bar { death: bar.birth, ..bar } };
        let ends = bars.clone().map(finite);
        let [low, high] = match Bulk::of(ends.clone()) {
            Some(bulk) if omits_zero(bulk) => [bulk.low, bulk.high],
            Some(bulk) => [bulk.low.min(0.0), bulk.high.max(0.0)],
            None => [0.0; 2],
        };
        let plain = Axis::linear(if low < high { low..high } else { 0.0..1.0 });
        let far = ends.filter(|bar| bar.birth < low || bar.death > high);
        let below = far.clone().any(|bar| bar.birth < low);
        let above = far.clone().any(|bar| bar.death > high);
        let beyond = |gaps: f64| plain.clone().padded(gaps * GAP);
        let edges = [below.then(|| beyond(1.0).value(0.0)), above.then(|| beyond(1.0).value(1.0))];
        let infinity = bars.clone().any(|bar| !bar.is_finite());
        let infinity = infinity.then(|| beyond(if above { 2.0 } else { 1.0 }).value(1.0));

        let mut axis = plain.clone().padded(MARGIN).relative();
        if below || above || infinity.is_some() {
            // No number may be marked at or beyond a special place.
            let start = edges[0].unwrap_or(plain.value(0.0));
            let end = infinity.or(edges[1]).unwrap_or(plain.value(1.0));
            axis = axis.stretched(start..end, MARKS).padded(MARGIN);
        }
        let far = (below || above).then(|| far_bars(far.clone().count(), far, low));
        Self { axis, infinity, near: [low, high], edges, far }
    }

    /// Where a value is drawn.
    pub(crate) fn place(&self, value: f64) -> f64 {
        let special = match value {
            f64::INFINITY => self.infinity,
            _ if value < self.near[0] => self.edges[0],
            _ if value > self.near[1] => self.edges[1],
            _ => None,
        };
        special.unwrap_or(value)
    }

    /// The places on which some of these values stand, each labelled with the least far of them.
    fn edges(&self, values: impl Iterator<Item = f64> + Clone) -> Vec<(f64, Text)> {
        let sides = [(0, "up to"), (1, "from")].into_iter().filter_map(|(side, beyond)| {
            let edge = self.edges[side]?;
            let far =
                values.clone().filter(|&value| value.is_finite() && self.place(value) == edge);
            let (least, most) = (far.clone().reduce(f64::min)?, far.reduce(f64::max)?);
            let words = match [most, least][side] {
                only if least == most => rounded(only, FAR_DIGITS),
                nearest => format!("{beyond} {}", rounded(nearest, FAR_DIGITS)),
            };
            Some((edge, Text::from(words).size(LABEL)))
        });
        sides.collect()
    }

    /// Draws and labels upright lines at the places of these values.
    pub(crate) fn mark_across(&self, panel: &mut Panel, values: impl Iterator<Item = f64> + Clone) {
        for (edge, label) in self.edges(values) {
            let ends = [0.0, 1.0].map(|share| [edge, panel.y.value(share)]);
            panel.line(ends, dotted());
            panel.canvas.text([panel.locate(ends[1])[0], -LABEL], Align::Centre, label);
        }
    }

    /// The same with level lines.
    pub(crate) fn mark_up(&self, panel: &mut Panel, values: impl Iterator<Item = f64> + Clone) {
        for (edge, label) in self.edges(values) {
            let ends = [0.0, 1.0].map(|share| [panel.x.value(share), edge]);
            panel.line(ends, dotted());
            let beside = [panel.size[0] + LABEL / 2.0, panel.locate(ends[1])[1]];
            panel.canvas.text(beside, Align::Start, label);
        }
    }

    /// Says under a picture what stands on those lines.
    pub(crate) fn remark(&self, canvas: Canvas) -> Canvas {
        match &self.far {
            Some(bars) => canvas.note(format!("On a dotted line, not to scale: {bars}")),
            None => canvas,
        }
    }
}

/// The markup for a number of far bars, and their value that is farthest from the bulk.
pub(crate) fn far_bars(total: usize, bars: impl Iterator<Item = Bar>, bulk: f64) -> String {
    let values = bars.flat_map(|bar| [bar.birth, bar.death]);
    let farthest = values.max_by(|a, b| (a - bulk).abs().total_cmp(&(b - bulk).abs()));
    format!("{}, out to {}", count(total, "far bar"), rounded(farthest.unwrap_or(bulk), FAR_DIGITS))
}

/// The markup for a number of at most this many digits.
pub(crate) fn rounded(value: f64, digits: usize) -> String {
    number(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
}

fn dotted() -> Stroke {
    Stroke::new(Color::GREY, 0.6).dotted()
}
