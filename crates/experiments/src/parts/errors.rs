//! The panels of relative errors.

use std::ops::Range;

use persiwave_plot::chart::{Axis, Color, Marker, Panel, extent};

use crate::curve::Curve;

/// An empty panel for errors in a range.
pub(super) fn panel(x: Axis, errors: Range<f64>) -> Panel {
    let y = Axis::log(errors).padded(0.06).label("Relative $L$^{2} error");
    Panel::new(x.padded(0.05), y, [190.0, 140.0]).ruled()
}

/// Curves against N, in the order of their markers and colours.
pub(super) fn against_size(curves: &[Curve]) -> Panel {
    let sizes = extent(curves[0].0.iter().map(|at| at.n as f64));
    let mut panel = panel(Axis::log(sizes).label("$N$"), Curve::range(curves));
    for (i, curve) in curves.iter().enumerate() {
        curve.draw(&mut panel, Marker::series(i), Color::series(i));
    }
    panel
}
