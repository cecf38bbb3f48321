//! The axis of a diagram or a barcode.
//!
//! It is to scale only over the *bulk* of the bars, so that a few outliers do not squash the rest.
//! *Far* values, those outside the bulk, are drawn at one special position beyond each end, called
//! an *edge*. Infinity has a special position too.

use persiwave_core::Bar;
use persiwave_core::support::count;
use persiwave_wavelet::Bulk;

use crate::chart::{Align, Axis, Canvas, Color, Panel, Stroke, Text, number};

/// The margin at each end, and the gap before each special position, as shares of the length.
const MARGIN: f64 = 0.04;
const GAP: f64 = 0.1;
/// The axis leaves out 0 if 0 is more than this many times the bulk's length away from the bulk.
const DISTANT: f64 = 10.0;
/// About the most ticks on an axis with special positions.
const MARKS: f64 = 6.0;
/// The size of a far value's label.
const LABEL: f64 = 8.0;
/// The significant digits shown of a far value, enough to tell the usual marks for missing data
/// apart.
const FAR_DIGITS: usize = 6;

pub(crate) struct Scale {
    /// The axis covers the bulk of the bars. It covers 0 too, unless that is distant or the
    /// filtration starts elsewhere.
    pub axis: Axis,
    /// The position of infinity, if a bar never dies.
    pub infinity: Option<f64>,
    /// The range of values that are drawn to scale.
    near: [f64; 2],
    /// The positions of the values far below and far above, if there are any.
    edges: [Option<f64>; 2],
    /// The remark that describes the far bars.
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
            // No tick may lie at or beyond a special position.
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

    /// The edges on which some of these values are drawn, each labelled with its value nearest to
    /// the bulk.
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

    /// Draws and labels a vertical dotted line at each edge on which some of these values are
    /// drawn.
    pub(crate) fn mark_across(&self, panel: &mut Panel, values: impl Iterator<Item = f64> + Clone) {
        for (edge, label) in self.edges(values) {
            let ends = [0.0, 1.0].map(|share| [edge, panel.y.value(share)]);
            panel.line(ends, dotted());
            panel.canvas.text([panel.locate(ends[1])[0], -LABEL], Align::Centre, label);
        }
    }

    /// Like `mark_across`, with horizontal lines.
    pub(crate) fn mark_up(&self, panel: &mut Panel, values: impl Iterator<Item = f64> + Clone) {
        for (edge, label) in self.edges(values) {
            let ends = [0.0, 1.0].map(|share| [panel.x.value(share), edge]);
            panel.line(ends, dotted());
            let beside = [panel.size[0] + LABEL / 2.0, panel.locate(ends[1])[1]];
            panel.canvas.text(beside, Align::Start, label);
        }
    }

    /// Adds a remark under a picture about the far bars on the dotted lines.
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
