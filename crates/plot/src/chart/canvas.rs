//! The canvas: a list of items to draw, which knows its bounds and so can be laid out beside
//! others.

use super::{Color, Point, Text};

/// Which part of a line of text is anchored at the given position.
#[derive(Clone, Copy, Debug)]
pub enum Align {
    Start,
    Centre,
    End,
}

/// How a line is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    pub(crate) color: Color,
    pub(crate) width: f64,
    pub(crate) dash: Option<[f64; 2]>,
}

impl Stroke {
    pub fn new(color: Color, width: f64) -> Self {
        Self { color, width, dash: None }
    }

    pub fn dashed(self) -> Self {
        let dash = Some([3.5, 2.2]);
        Self { dash, ..self }
    }

    pub fn dotted(self) -> Self {
        let dash = Some([self.width, 1.6]);
        Self { dash, ..self }
    }
}

/// Pixels, row after row from the top, stretched over a rectangle without smoothing.
#[derive(Clone, Debug)]
pub(crate) struct Image {
    pub(crate) columns: usize,
    pub(crate) rows: usize,
    pub(crate) pixels: Vec<Color>,
    pub(crate) size: Point,
}

/// Something to draw. Positions of text are the start of its baseline; of images, the top left.
#[derive(Clone, Debug)]
pub(crate) enum Item {
    Lines(Vec<Vec<Point>>, Stroke),
    Polygons(Vec<Vec<Point>>, Color),
    Discs(Vec<Point>, f64, Color),
    Text(Point, Text),
    Image(Point, Image),
}

/// The rectangle that holds a canvas's origin and all that is drawn on it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    pub(crate) left: f64,
    pub(crate) top: f64,
    pub(crate) right: f64,
    pub(crate) bottom: f64,
}

impl Bounds {
    pub(crate) fn centre(self) -> Point {
        [self.left + self.right, self.top + self.bottom].map(|sum| sum / 2.0)
    }

    fn include(&mut self, [x, y]: Point, margin: f64) {
        self.left = self.left.min(x - margin);
        self.right = self.right.max(x + margin);
        self.top = self.top.min(y - margin);
        self.bottom = self.bottom.max(y + margin);
    }

    fn cover(&mut self, other: Self, [x, y]: Point) {
        self.include([other.left + x, other.top + y], 0.0);
        self.include([other.right + x, other.bottom + y], 0.0);
    }
}

/// Items in the order in which they are painted.
#[derive(Clone, Debug, Default)]
pub struct Canvas {
    pub(crate) items: Vec<Item>,
    bounds: Bounds,
}

impl Canvas {
    pub(crate) fn bounds(&self) -> Bounds {
        self.bounds
    }

    pub(crate) fn push(&mut self, item: Item) {
        let bounds = &mut self.bounds;
        match &item {
            Item::Lines(paths, _) | Item::Polygons(paths, _) if paths.is_empty() => return,
            Item::Discs(centres, ..) if centres.is_empty() => return,
            Item::Lines(paths, _) | Item::Polygons(paths, _) => {
                paths.iter().flatten().for_each(|&p| bounds.include(p, 0.0));
            }
            Item::Discs(centres, radius, _) => {
                centres.iter().for_each(|&p| bounds.include(p, *radius));
            }
            Item::Text([x, y], text) => {
                let (width, above, below) = (text.width(), 0.9 * text.size, 0.3 * text.size);
                let corners = if text.upward {
                    [[x - above, y - width], [x + below, *y]]
                } else {
                    [[*x, y - above], [x + width, y + below]]
                };
                corners.into_iter().for_each(|p| bounds.include(p, 0.0));
            }
            Item::Image([x, y], image) => {
                bounds.include([*x, *y], 0.0);
                bounds.include([x + image.size[0], y + image.size[1]], 0.0);
            }
        }
        self.items.push(item);
    }

    /// Writes a line of text, centred vertically on the given position.
    pub(crate) fn text(&mut self, [x, y]: Point, align: Align, text: Text) {
        let back = match align {
            Align::Start => 0.0,
            Align::Centre => text.width() / 2.0,
            Align::End => text.width(),
        };
        let drop = 0.35 * text.size;
        let start = if text.upward { [x + drop, y + back] } else { [x - back, y + drop] };
        self.push(Item::Text(start, text));
    }

    /// Draws another canvas with its origin at `origin`.
    pub(crate) fn place(&mut self, other: Self, origin: Point) {
        let shift = |point: &mut Point| *point = [point[0] + origin[0], point[1] + origin[1]];
        self.bounds.cover(other.bounds, origin);
        for mut item in other.items {
            match &mut item {
                Item::Lines(paths, _) | Item::Polygons(paths, _) => {
                    paths.iter_mut().flatten().for_each(shift);
                }
                Item::Discs(centres, ..) => centres.iter_mut().for_each(shift),
                Item::Text(point, _) | Item::Image(point, _) => shift(point),
            }
            self.items.push(item);
        }
    }

    /// Lays out canvases in rows of `columns`, with their origins aligned.
    pub fn grid(cells: Vec<Self>, columns: usize) -> Self {
        const GAP: f64 = 12.0;
        let mut by_column = vec![Bounds::default(); columns];
        let mut by_row = vec![Bounds::default(); cells.len().div_ceil(columns)];
        for (i, cell) in cells.iter().enumerate() {
            by_column[i % columns].cover(cell.bounds, [0.0; 2]);
            by_row[i / columns].cover(cell.bounds, [0.0; 2]);
        }
        let (mut xs, mut ys) = (vec![0.0], vec![0.0]);
        for (i, pair) in by_column.windows(2).enumerate() {
            xs.push(xs[i] + pair[0].right + GAP - pair[1].left);
        }
        for (i, pair) in by_row.windows(2).enumerate() {
            ys.push(ys[i] + pair[0].bottom + GAP - pair[1].top);
        }
        let mut grid = Self::default();
        for (i, cell) in cells.into_iter().enumerate() {
            grid.place(cell, [xs[i % columns], ys[i / columns]]);
        }
        grid
    }

    /// Adds a canvas on the right, with the origins level.
    pub fn beside(self, other: Self) -> Self {
        Self::grid(vec![self, other], 2)
    }

    /// Adds a canvas underneath, centred.
    pub fn above(mut self, other: Self) -> Self {
        let x = self.bounds.centre()[0] - other.bounds.centre()[0];
        let y = self.bounds.bottom + 7.0 - other.bounds.top;
        self.place(other, [x, y]);
        self
    }

    /// Adds a heading at the top left, above the origin.
    pub fn heading(mut self, words: impl Into<Text>) -> Self {
        self.text([0.0, -12.0], Align::Start, words.into().size(11.0));
        self
    }

    /// Adds a remark in small print underneath.
    pub fn note(self, remark: impl Into<Text>) -> Self {
        let mut line = Self::default();
        let remark = remark.into().size(8.0).color(Color::GREY);
        line.text([0.0; 2], Align::Start, remark);
        self.above(line)
    }
}
