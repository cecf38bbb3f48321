//! One writer for each file format, all reading the same list of items.

mod pdf;
mod png;
mod svg;

pub(crate) use self::pdf::pdf;
pub(crate) use self::png::png;
pub(crate) use self::svg::svg;

use crate::chart::{Canvas, Item, Point};

/// Items on a white sheet whose top left corner is the origin.
pub(crate) struct Page {
    size: Point,
    items: Vec<Item>,
}

impl Page {
    pub(crate) fn new(canvas: Canvas) -> Self {
        const MARGIN: f64 = 5.0;
        let bounds = canvas.bounds();
        let mut sheet = Canvas::default();
        sheet.place(canvas, [MARGIN - bounds.left, MARGIN - bounds.top]);
        let size = [bounds.right - bounds.left, bounds.bottom - bounds.top];
        Self { size: size.map(|length| (length + 2.0 * MARGIN).ceil()), items: sheet.items }
    }
}
