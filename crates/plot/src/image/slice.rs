//! Draws an image, or one slice of a volume, in grey levels.

use persiwave_core::Image;

use crate::chart::{self, Axis, Canvas, Color, Gradient, Item, Key, Panel, Point, Shading};
use crate::chart::{extent, legend};

/// The most pixels along a side that are drawn; larger images are averaged down.
const MOST_PIXELS: usize = 512;
/// The least length of a side, as a share of the other.
const LEAST_ASPECT: f64 = 0.05;
/// The least length, in points, that each tick label takes along an axis.
const TICK_ROOM: f64 = 30.0;

/// The least height of a colour bar, which leaves room for a few ticks.
const LEAST_BAR: f64 = 95.0;

const ABSENT: Color = Shading::NEGATIVE;

/// The grey scale that all the slices of an array share.
pub(super) struct Greys {
    scale: Axis,
    has_absent: bool,
}

impl Greys {
    pub(super) fn of(image: &Image) -> Self {
        let scale = Axis::linear(extent(image.values().iter().copied())).relative().label("Value");
        Self { scale, has_absent: !image.is_finite() }
    }

    /// Adds the colour bar, and the colour of absent pixels.
    pub(super) fn explain(&self, canvas: Canvas, height: f64) -> Canvas {
        let canvas = canvas.beside(Gradient::Grey.bar(&self.scale, height.max(LEAST_BAR)));
        if !self.has_absent {
            return canvas;
        }
        canvas.above(legend([(Key::Patch(ABSENT), "Absent".into())], 1))
    }
}

/// A two-dimensional slice of an array. Its first axis runs down the page, and its second across.
pub(super) struct Slice<'a> {
    image: &'a Image,
    axes: [usize; 2],
    lengths: [usize; 2],
    /// The flat index of its top left pixel.
    first: usize,
}

impl<'a> Slice<'a> {
    pub(super) fn new(image: &'a Image, axes: [usize; 2], first: usize) -> Self {
        Self { image, axes, lengths: axes.map(|axis| image.shape()[axis]), first }
    }

    /// The centre, in the panel's coordinates, of the pixel with this flat index.
    pub(super) fn point(&self, place: usize) -> Point {
        let pixel = self.image.pixel(place);
        [pixel[self.axes[1]] as f64, -(pixel[self.axes[0]] as f64)]
    }

    /// Draws the slice in a panel whose longer side has length `side`.
    pub(super) fn panel(&self, greys: &Greys, side: f64) -> Panel {
        let [height, width] = self.shares().map(|share| side * share.max(LEAST_ASPECT));
        let [down, across] = match self.image.shape() {
            [_, _] => ["Row", "Column"].map(String::from),
            _ => self.axes.map(|axis| format!("Axis {axis}")),
        };
        let x = indices(self.lengths[1], 1.0, width).label(across);
        let y = indices(self.lengths[0], -1.0, height).label(down);
        let mut panel = Panel::new(x, y, [width, height]);
        let [rows, columns] = self.lengths.map(|length| length.min(MOST_PIXELS));
        let color = |at: usize| self.mean([at / columns, at % columns], [rows, columns], greys);
        let pixels = (0..rows * columns).map(color).collect();
        let image = chart::Image { columns, rows, pixels, size: panel.size };
        panel.canvas.push(Item::Image([0.0; 2], image));
        panel
    }

    /// Adds a remark if the pixels are not drawn square.
    pub(super) fn remark(&self, canvas: Canvas) -> Canvas {
        if self.shares().iter().all(|&share| share >= LEAST_ASPECT) {
            return canvas;
        }
        canvas.note("The shorter side is stretched")
    }

    fn shares(&self) -> [f64; 2] {
        self.lengths.map(|length| length as f64 / self.lengths[0].max(self.lengths[1]) as f64)
    }

    /// The mean grey of one block, when the slice is averaged down to `blocks`. A block is drawn as
    /// absent if most of its pixels are.
    fn mean(&self, block: [usize; 2], blocks: [usize; 2], greys: &Greys) -> Color {
        let [down, across] = [0, 1].map(|k| {
            let stride: usize = self.image.shape()[self.axes[k] + 1..].iter().product();
            let start = |block: usize| block * self.lengths[k] / blocks[k];
            (start(block[k])..start(block[k] + 1)).map(move |index| index * stride)
        });
        let (mut sum, mut present, all) = (0.0, 0, down.len() * across.len());
        for place in down.flat_map(|row| across.clone().map(move |at| self.first + row + at)) {
            let value = self.image.values()[place];
            if value.is_finite() {
                (sum, present) = (sum + greys.scale.share(value), present + 1);
            }
        }
        if 2 * present < all { ABSENT } else { Gradient::Grey.at(sum / present as f64) }
    }
}

/// An axis of `count` pixels and `length` points, marked at whole indices. With a negative `sign`
/// they count downward.
pub(super) fn indices(count: usize, sign: f64, length: f64) -> Axis {
    let least = count as f64 * TICK_ROOM.max(6.0 * count.ilog10() as f64 + 12.0) / length;
    let mut steps = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10_usize.pow(power)));
    let step = steps.find(|&step| step as f64 >= least).unwrap_or(count);
    let ticks =
        (0..count).step_by(step).map(|index| (sign * index as f64, index.to_string().into()));
    Axis::linear(extent([-0.5 * sign, (count as f64 - 0.5) * sign])).marked(ticks.collect())
}
