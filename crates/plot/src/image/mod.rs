//! Series, images and volumes, with the pixels at which their longest bars are born and die.

mod marks;
mod series;
mod slice;

use persiwave_core::support::count;
use persiwave_core::{Bar, Diagram, Image};

use self::marks::{End, Mark};
use self::slice::{Greys, Slice};
use crate::chart::Canvas;
use crate::diagram::{self, SIDE};
use crate::{Error, Figure};

/// The most bars that are marked. A volume needs two slices for each, and so has fewer.
const MOST_MARKS: usize = 20;
const MOST_MARKS_IN_SLICES: usize = 6;

/// The slices of a volume: how many stand in a row, and the longer side of each.
const SLICES_IN_ROW: usize = 4;
const SLICE_SIDE: f64 = 95.0;

impl Figure {
    /// A series as a curve, an image in grey levels, or a few slices of a volume.
    pub fn image(image: &Image) -> Self {
        draw(image, &[]).figure()
    }

    /// Like [`image`](Self::image), beside its diagram, with the births and deaths of its `longest`
    /// bars marked: at most 20, or 6 in a volume, whose slices then pass through them.
    ///
    /// Each bar comes with its dimension, and the array indices of its birth and of any death.
    pub fn image_with_bars<'a>(
        image: &Image,
        bars: impl IntoIterator<Item = (usize, Bar, &'a [usize], Option<&'a [usize]>)>,
        longest: usize,
    ) -> Result<Self, Error> {
        let (mut diagram, mut marks) = (Diagram::default(), Vec::new());
        for (dim, bar, birth, death) in bars {
            diagram.push(dim, bar.birth, bar.death)?;
            let death = death.map(|death| place(image, death)).transpose()?;
            marks.push(Mark { dim, bar, birth: place(image, birth)?, death });
        }
        let most = if long_axes(image).len() > 2 { MOST_MARKS_IN_SLICES } else { MOST_MARKS };
        let tied = marks::keep_longest(&mut marks, longest.min(most));
        let plane =
            diagram::annotated(&diagram, |panel, scale| marks::number(&marks, panel, scale));
        let mut canvas = draw(image, &marks).beside(plane);
        if !marks.is_empty() {
            canvas = canvas.above(marks::key()).above(marks::list(&marks));
        }
        if tied > 0 {
            canvas =
                canvas.note(format!("Unmarked, but as long as the last: {}", count(tied, "bar")));
        }
        if marks.iter().any(|mark| mark.is_negated(image)) {
            canvas = canvas.note("Superlevel sets: births and deaths are the negated values");
        }
        Ok(canvas.figure())
    }
}

/// A pixel's flat index, from its array indices.
fn place(image: &Image, pixel: &[usize]) -> Result<usize, Error> {
    let shape = image.shape();
    if pixel.len() != shape.len() || pixel.iter().zip(shape).any(|(index, length)| index >= length)
    {
        return Err(Error::Pixel { pixel: pixel.to_vec(), shape: shape.to_vec() });
    }
    Ok(pixel.iter().zip(shape).fold(0, |place, (index, length)| place * length + index))
}

fn long_axes(image: &Image) -> Vec<usize> {
    (0..image.shape().len()).filter(|&axis| image.shape()[axis] > 1).collect()
}

fn draw(image: &Image, marks: &[Mark]) -> Canvas {
    match long_axes(image)[..] {
        [_, _, _] => volume(image, marks),
        [down, across] => {
            let (greys, slice) = (Greys::of(image), Slice::new(image, [down, across], 0));
            let mut panel = slice.panel(&greys, SIDE);
            marks::join(marks, &mut panel, |place| slice.point(place));
            let height = panel.size[1];
            slice.remark(greys.explain(panel.framed(), height))
        }
        _ => series::draw(image.values(), marks),
    }
}

/// Slices across the shortest axis: one through each marked voxel, or else a few evenly spread.
fn volume(image: &Image, marks: &[Mark]) -> Canvas {
    let shape = image.shape();
    let cut = (0..3).min_by_key(|&axis| shape[axis]).unwrap_or_default();
    let (greys, stride) = (Greys::of(image), shape[cut + 1..].iter().product::<usize>());
    let slice = |index: usize| Slice::new(image, [[1, 2], [0, 2], [0, 1]][cut], index * stride);
    let mut panels = Vec::new();
    for (number, mark) in (1..).zip(marks) {
        for (end, place) in mark.ends() {
            let index = image.pixel(place)[cut];
            let mut panel = slice(index).panel(&greys, SLICE_SIDE);
            mark.badge(number, end, slice(index).point(place), &mut panel);
            let verb = if end == End::Birth { "is born" } else { "dies" };
            panels.push(panel.title(format!("{number} {verb} in slice {index}")));
        }
    }
    if marks.is_empty() {
        let count = shape[cut].min(SLICES_IN_ROW);
        for index in (0..count).map(|k| (2 * k + 1) * shape[cut] / (2 * count)) {
            panels.push(slice(index).panel(&greys, SLICE_SIDE).title(format!("Slice {index}")));
        }
    }
    let (columns, last) = (panels.len().min(SLICES_IN_ROW), panels.len() - 1);
    let framed = panels.into_iter().enumerate().map(|(at, mut panel)| {
        // Only the outer panels name their axes.
        if at % columns > 0 {
            panel.y = panel.y.label("");
        }
        if at + columns <= last {
            panel.x = panel.x.label("");
        }
        panel.framed()
    });
    let grid = Canvas::grid(framed.collect(), columns);
    let height = if last < columns { SLICE_SIDE } else { SIDE };
    let size = format!("{} × {} × {}", shape[0], shape[1], shape[2]);
    let canvas = greys.explain(grid, height);
    slice(0).remark(canvas.note(format!("Slices along axis {cut} of a volume of {size}")))
}
