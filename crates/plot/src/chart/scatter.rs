//! Scatter plots. When the points are too many to draw one by one, they become a *crowd*: an image
//! of their density.

use super::{Color, Gradient, Image, Item, Panel, Point};

/// The shape of a marker.
#[derive(Clone, Copy, Debug)]
pub enum Marker {
    Disc,
    Triangle,
    Square,
    Diamond,
    Wedge,
}

impl Marker {
    /// The marker of the series with this index. The shapes repeat after four.
    pub fn series(index: usize) -> Self {
        [Self::Disc, Self::Triangle, Self::Square, Self::Diamond][index % 4]
    }

    /// Markers of about the area of a disc of this radius.
    pub(super) fn item(self, centres: Vec<Point>, radius: f64, color: Color) -> Item {
        let corners: &[Point] = match self {
            Self::Disc => return Item::Discs(centres, radius, color),
            Self::Triangle => &[[0.0, -1.4], [1.21, 0.7], [-1.21, 0.7]],
            Self::Wedge => &[[0.0, 1.4], [1.21, -0.7], [-1.21, -0.7]],
            Self::Square => &[[-0.85, -0.85], [0.85, -0.85], [0.85, 0.85], [-0.85, 0.85]],
            Self::Diamond => &[[0.0, -1.25], [1.25, 0.0], [0.0, 1.25], [-1.25, 0.0]],
        };
        let shape = |[x, y]: Point| {
            let corner = |[dx, dy]: &Point| [x + radius * dx, y + radius * dy];
            corners.iter().map(corner).collect()
        };
        Item::Polygons(centres.into_iter().map(shape).collect(), color)
    }
}

impl Panel {
    /// The most markers of one kind that are drawn one by one.
    pub(crate) const MOST_MARKERS: usize = 10_000;

    pub fn scatter(
        &mut self,
        points: impl IntoIterator<Item = Point>,
        marker: Marker,
        radius: f64,
        color: Color,
    ) {
        let mut points = points.into_iter().map(|point| self.locate(point));
        let first: Vec<Point> = points.by_ref().take(Self::MOST_MARKERS + 1).collect();
        let item = if first.len() <= Self::MOST_MARKERS {
            marker.item(first, radius, color)
        } else {
            crowd(first.into_iter().chain(points), self.size, color)
        };
        self.canvas.push(item);
    }

    /// Discs coloured by a number from 0 to 1, the higher ones on top.
    pub fn graded(&mut self, points: impl ExactSizeIterator<Item = (Point, f64)>, radius: f64) {
        const SHADES: usize = 48;
        if points.len() > Self::MOST_MARKERS {
            let positions = points.map(|(point, _)| point);
            return self.scatter(positions, Marker::Disc, radius, Color::series(0));
        }
        let mut by_shade = vec![Vec::new(); SHADES];
        for (point, grade) in points {
            by_shade[((grade * SHADES as f64) as usize).min(SHADES - 1)].push(point);
        }
        for (shade, points) in by_shade.into_iter().enumerate() {
            let color = Gradient::Order.at((shade as f64 + 0.5) / SHADES as f64);
            self.scatter(points, Marker::Disc, radius, color);
        }
    }
}

/// An image whose opacity grows with the logarithm of the number of points in each pixel. A lone
/// point stays visible, since in a diagram it is the one that matters.
fn crowd(points: impl Iterator<Item = Point>, size: Point, color: Color) -> Item {
    let [columns, rows] = size.map(|length| (length * 2.0).ceil() as usize);
    let mut counts = vec![0.0_f64; columns * rows];
    // Each point covers a square two pixels wide. Rounding it to whole pixels would draw stripes
    // through points on a lattice, such as the bars of an 8-bit image.
    let cover = |share: f64, pixels: usize| {
        let start = (share * pixels as f64 - 1.0).clamp(0.0, (pixels - 2) as f64);
        let first = (start as usize).min(pixels - 3);
        let past = start - first as f64;
        (first, [1.0 - past, 1.0, past])
    };
    for [x, y] in points {
        let ((column, across), (row, down)) =
            (cover(x / size[0], columns), cover(y / size[1], rows));
        for (row, height) in (row..).zip(down) {
            let line = &mut counts[row * columns + column..][..3];
            line.iter_mut().zip(across).for_each(|(count, width)| *count += width * height);
        }
    }
    let top = counts.iter().copied().fold(2.0, f64::max).ln();
    // Sixteen steps look smooth and compress well.
    let stepped = |share: f64| (share * 16.0).round() / 16.0;
    let pixel = |count: f64| match count {
        ..=1.0 => color.opacity(0.4 * stepped(count)),
        _ => color.opacity(0.4 + 0.6 * stepped(count.ln() / top)),
    };
    let image = Image { columns, rows, pixels: counts.into_iter().map(pixel).collect(), size };
    Item::Image([0.0; 2], image)
}
