//! The panel: a rectangle with two axes, which maps data coordinates onto a canvas.

use std::ops::Range;

use super::{Align, Axis, Canvas, Color, Item, Point, Stroke, Text};

const TICK: f64 = 3.0;
const TICK_TEXT: f64 = 8.0;

/// A plotting area. Its methods take positions in the data's units. Nothing is clipped, so the axes
/// must cover the data.
#[derive(Clone, Debug)]
pub struct Panel {
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) size: Point,
    /// Its origin is the rectangle's top left corner.
    pub(crate) canvas: Canvas,
}

impl Panel {
    pub fn new(x: Axis, y: Axis, size: Point) -> Self {
        let mut canvas = Canvas::default();
        let corners = rectangle([0.0; 2], size);
        canvas.push(Item::Polygons(vec![corners], Color::WHITE));
        Self { x, y, size, canvas }
    }

    /// Draws pale grid lines at the ticks.
    pub fn ruled(mut self) -> Self {
        let [width, height] = self.size;
        let across = self.x_ticks().into_iter().map(|(x, _)| [[x, 0.0], [x, height]]);
        let up = self.y_ticks().into_iter().map(|(y, _)| [[0.0, y], [width, y]]);
        let rules = across.chain(up).map(Vec::from).collect();
        let stroke = Stroke::new(Color::PALE, 0.4);
        self.canvas.push(Item::Lines(rules, stroke));
        self
    }

    pub fn title(mut self, title: impl Into<Text>) -> Self {
        let above = [self.size[0] / 2.0, -9.0];
        self.canvas.text(above, Align::Centre, title.into());
        self
    }

    /// The value at the bottom of the y axis.
    pub fn floor(&self) -> f64 {
        self.y.value(0.0)
    }

    /// Converts a point in the data's units to a position on the canvas.
    pub(crate) fn locate(&self, [x, y]: Point) -> Point {
        let [width, height] = self.size;
        [self.x.share(x) * width, (1.0 - self.y.share(y)) * height]
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke) {
        self.lines([points], stroke);
    }

    pub fn lines<P: IntoIterator<Item = Point>>(
        &mut self,
        paths: impl IntoIterator<Item = P>,
        stroke: Stroke,
    ) {
        let paths = paths.into_iter().map(|path| self.path(path)).collect();
        self.canvas.push(Item::Lines(paths, stroke));
    }

    pub fn polygon(&mut self, corners: impl IntoIterator<Item = Point>, color: Color) {
        let corners = self.path(corners);
        self.canvas.push(Item::Polygons(vec![corners], color));
    }

    pub fn rectangle(&mut self, x: Range<f64>, y: Range<f64>, color: Color) {
        self.polygon(rectangle([x.start, y.start], [x.end, y.end]), color);
    }

    /// A disc whose radius is in the units of the x axis.
    pub fn ball(&mut self, centre: Point, radius: f64, color: Color) {
        let radius = radius / 2.0 / self.x.half() * self.size[0];
        let centre = self.locate(centre);
        self.canvas.push(Item::Discs(vec![centre], radius, color));
    }

    pub fn text(&mut self, at: Point, align: Align, text: impl Into<Text>) {
        self.canvas.text(self.locate(at), align, text.into());
    }

    /// Places a legend inside the rectangle: `[0, 0]` is its bottom left, `[1, 1]` its top right.
    pub fn inset(&mut self, inset: Canvas, [right, up]: Point) {
        const MARGIN: f64 = 4.0;
        let bounds = inset.bounds();
        let spare_x = self.size[0] - 2.0 * MARGIN - (bounds.right - bounds.left);
        let spare_y = self.size[1] - 2.0 * MARGIN - (bounds.bottom - bounds.top);
        let x = MARGIN + right * spare_x - bounds.left;
        let y = MARGIN + (1.0 - up) * spare_y - bounds.top;
        self.canvas.place(inset, [x, y]);
    }

    /// What was drawn, without frame, ticks or labels.
    pub fn bare(self) -> Canvas {
        self.canvas
    }

    /// As [`framed`](Self::framed), with a legend underneath that does not pass its right edge.
    pub fn framed_with(self, legend: Canvas) -> Canvas {
        let (width, bounds) = (self.size[0], legend.bounds());
        let mut canvas = self.framed();
        let x = ((width - bounds.right) / 2.0).min(width - bounds.right);
        let y = canvas.bounds().bottom + 5.0 - bounds.top;
        canvas.place(legend, [x, y]);
        canvas
    }

    /// What was drawn, with a frame, ticks and labels.
    pub fn framed(self) -> Canvas {
        let [width, height] = self.size;
        let (mut frame, mut marks) = (Canvas::default(), vec![rectangle([0.0; 2], self.size)]);
        let (mut deepest, mut widest) = (0.0_f64, 0.0_f64);
        for (x, text) in self.x_ticks() {
            marks.push(vec![[x, height], [x, height + TICK]]);
            deepest = 13.0;
            frame.text([x, height + 9.5], Align::Centre, text);
        }
        for (y, text) in self.y_ticks() {
            marks.push(vec![[-TICK, y], [0.0, y]]);
            widest = widest.max(text.width() + TICK + 2.0);
            frame.text([-TICK - 2.0, y], Align::End, text);
        }
        for x in self.x.minor_ticks().into_iter().map(|share| share * width) {
            marks.push(vec![[x, height], [x, height + TICK / 2.0]]);
        }
        for y in self.y.minor_ticks().into_iter().map(|s| (1.0 - s) * height) {
            marks.push(vec![[-TICK / 2.0, y], [0.0, y]]);
        }
        frame.push(Item::Lines(marks, Stroke::new(Color::INK, 0.6)));
        if let Some(label) = self.x.caption() {
            frame.text([width / 2.0, height + deepest + 9.0], Align::Centre, label);
        }
        if let Some(label) = self.y.caption() {
            frame.text([-widest - 9.0, height / 2.0], Align::Centre, label.upward());
        }
        let mut canvas = self.canvas;
        canvas.place(frame, [0.0; 2]);
        canvas
    }

    fn path(&self, points: impl IntoIterator<Item = Point>) -> Vec<Point> {
        points.into_iter().map(|point| self.locate(point)).collect()
    }

    fn x_ticks(&self) -> Vec<(f64, Text)> {
        let width = self.size[0];
        let widths = self.x.ticks(width / 28.0).into_iter();
        let widest = widths.fold(0.0, |widest, (_, text)| text.width().max(widest));
        let ticks = self.x.ticks(width / (widest + 8.0).max(28.0)).into_iter();
        ticks.map(|(share, text)| (share * width, text.size(TICK_TEXT))).collect()
    }

    fn y_ticks(&self) -> Vec<(f64, Text)> {
        let height = self.size[1];
        let ticks = self.y.ticks(height / 28.0).into_iter();
        ticks.map(|(share, text)| ((1.0 - share) * height, text.size(TICK_TEXT))).collect()
    }
}

/// The closed path around the rectangle with these opposite corners.
pub(super) fn rectangle([x0, y0]: Point, [x1, y1]: Point) -> Vec<Point> {
    vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]]
}
