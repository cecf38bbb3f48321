//! Legends and colour bars.

use super::panel::rectangle;
use super::{Align, Axis, Canvas, Color, Gradient, Image, Item, Marker, Stroke, Text};

/// The sample beside a legend's words.
#[derive(Clone, Copy, Debug)]
pub enum Key {
    Line(Stroke),
    Marker(Marker, Color),
    /// A line through a marker.
    Curve(Marker, Color),
    Patch(Color),
}

/// Entries in rows of `columns`.
pub fn legend(entries: impl IntoIterator<Item = (Key, Text)>, columns: usize) -> Canvas {
    let entries: Vec<_> = entries.into_iter().map(|(k, t)| (k, t.size(8.0))).collect();
    let mut widths = vec![0.0_f64; columns];
    for (i, (_, text)) in entries.iter().enumerate() {
        widths[i % columns] = widths[i % columns].max(text.width() + 30.0);
    }
    let mut canvas = Canvas::default();
    for (i, (key, text)) in entries.into_iter().enumerate() {
        let x: f64 = widths[..i % columns].iter().sum();
        let y = (i / columns) as f64 * 11.5;
        let line = |stroke| Item::Lines(vec![vec![[x, y], [x + 15.0, y]]], stroke);
        let dot = |marker: Marker, color| marker.item(vec![[x + 7.5, y]], 2.3, color);
        match key {
            Key::Line(stroke) => canvas.push(line(stroke)),
            Key::Marker(marker, color) => canvas.push(dot(marker, color)),
            Key::Curve(marker, color) => {
                canvas.push(line(Stroke::new(color, 1.0)));
                canvas.push(dot(marker, color));
            }
            Key::Patch(color) => {
                let patch = rectangle([x + 2.0, y - 3.5], [x + 15.0, y + 3.5]);
                canvas.push(Item::Polygons(vec![patch], color));
            }
        }
        canvas.text([x + 19.0, y], Align::Start, text);
    }
    canvas
}

impl Gradient {
    /// A vertical colour bar for a scale.
    pub fn bar(self, scale: &Axis, height: f64) -> Canvas {
        const WIDTH: f64 = 9.0;
        const SHADES: usize = 128;
        let shade = |row: usize| self.at(1.0 - (row as f64 + 0.5) / SHADES as f64);
        let image = Image {
            columns: 1,
            rows: SHADES,
            pixels: (0..SHADES).map(shade).collect(),
            size: [WIDTH, height],
        };
        let mut canvas = Canvas::default();
        canvas.push(Item::Image([0.0; 2], image));
        let mut marks = vec![rectangle([0.0; 2], [WIDTH, height])];
        for (share, text) in scale.ticks(height / 24.0) {
            let y = (1.0 - share) * height;
            marks.push(vec![[WIDTH, y], [WIDTH + 3.0, y]]);
            canvas.text([WIDTH + 5.0, y], Align::Start, text.size(8.0));
        }
        canvas.push(Item::Lines(marks, Stroke::new(Color::INK, 0.6)));
        if let Some(label) = scale.caption() {
            let beside = [canvas.bounds().right + 9.0, height / 2.0];
            canvas.text(beside, Align::Centre, label.upward());
        }
        canvas
    }
}
