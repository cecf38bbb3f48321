//! Tables of numbers drawn as shaded squares.

use persiwave_plot::chart::{Align, Axis, Color, Gradient, Panel, Text};

/// The side of a square, in points.
pub(super) const CELL: f64 = 27.0;

/// An axis with a place for each parameter r.
pub(super) fn classes(parameters: impl Iterator<Item = f64>) -> Axis {
    Axis::named(parameters.map(|r| Text::from(r.to_string())))
}

/// `entry` gives the shade, from 0 to 1, and the text at a row and a column. Row 0 is the lowest.
pub(super) fn panel(
    [x, y]: [Axis; 2],
    [rows, columns]: [usize; 2],
    entry: impl Fn(usize, usize) -> (f64, String),
) -> Panel {
    let mut panel = Panel::new(x, y, [columns, rows].map(|cells| cells as f64 * CELL));
    for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
        let (shade, text) = entry(row, column);
        let color = if shade > 0.0 { Gradient::Amount.at(shade) } else { Color::WHITE };
        let (x, y) = (column as f64, row as f64);
        panel.rectangle(x..x + 1.0, y..y + 1.0, color);
        let text = Text::from(text).size(8.0).color(color.contrast());
        panel.text([x + 0.5, y + 0.5], Align::Centre, text);
    }
    panel
}
