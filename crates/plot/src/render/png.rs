//! PNG, rasterised by tiny-skia.

use tiny_skia::{
    ColorU8, FillRule, Paint, PathBuilder, Pixmap, PixmapPaint, StrokeDash, Transform,
};

use super::Page;
use crate::chart::{Color, Image, Item, Point, face, glyph};

const DOTS_PER_INCH: f64 = 300.0;
const ZOOM: f64 = DOTS_PER_INCH / 72.0;

pub(crate) fn png(page: &Page) -> Vec<u8> {
    let [width, height] = page.size.map(|length| (length * ZOOM).ceil() as u32);
    let mut pixmap = Pixmap::new(width, height).expect("a page has margins and a bounded size");
    pixmap.fill(tiny_skia::Color::WHITE);
    for item in &page.items {
        draw(&mut pixmap, item);
    }
    // The sheet is opaque, so premultiplied colours are plain ones.
    encode(pixmap.data(), width, height)
}

/// Encodes red, green, blue and alpha bytes as a PNG file.
pub(super) fn encode(rgba: &[u8], width: u32, height: u32) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    encoder.set_filter(png::Filter::Up);
    let per_metre = (DOTS_PER_INCH / 0.0254) as u32;
    encoder.set_pixel_dims(Some(png::PixelDimensions {
        xppu: per_metre,
        yppu: per_metre,
        unit: png::Unit::Meter,
    }));
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(rgba))
        .expect("the bytes fill the image, and writing to memory cannot fail");
    file
}

/// Returns `None` if there is nothing to draw.
fn draw(pixmap: &mut Pixmap, item: &Item) -> Option<()> {
    let zoom = Transform::from_scale(ZOOM as f32, ZOOM as f32);
    let mut fill = |path: Option<tiny_skia::Path>, color: Color, transform: Transform| {
        pixmap.fill_path(&path?, &paint(color), FillRule::Winding, transform, None);
        Some(())
    };
    match item {
        // One path at a time: a scan line's cost grows faster than the number of its edges.
        Item::Lines(paths, stroke) => {
            let dash = |lengths: [f64; 2]| StrokeDash::new(lengths.map(|x| x as f32).into(), 0.0);
            let pen = tiny_skia::Stroke {
                width: stroke.width as f32,
                line_join: tiny_skia::LineJoin::Round,
                dash: stroke.dash.and_then(dash),
                ..Default::default()
            };
            for path in paths.iter().filter_map(|points| polyline(points)) {
                pixmap.stroke_path(&path, &paint(stroke.color), &pen, zoom, None);
            }
        }
        Item::Polygons(paths, color) => {
            for corners in paths {
                fill(polyline(corners), *color, zoom);
            }
        }
        Item::Discs(centres, radius, color) => {
            for &[x, y] in centres {
                let disc = PathBuilder::from_circle(x as f32, y as f32, *radius as f32);
                fill(disc, *color, zoom);
            }
        }
        Item::Text(start, text) => {
            let em = 1.0 / f32::from(face().units_per_em());
            for (character, matrix) in text.placed(*start) {
                let [a, b, c, d, e, f] = matrix.map(|x| x as f32);
                let place = Transform::from_row(a, b, c, d, e, f).pre_scale(em, em);
                let mut outline = Outline(PathBuilder::new());
                face().outline_glyph(glyph(character).0, &mut outline);
                fill(outline.0.finish(), text.color, zoom.pre_concat(place));
            }
        }
        Item::Image(corner, image) => {
            let stretched = stretch(image)?;
            let [x, y] = corner.map(|x| (x * ZOOM).round() as i32);
            let (paint, unmoved) = (PixmapPaint::default(), Transform::identity());
            pixmap.draw_pixmap(x, y, stretched.as_ref(), &paint, unmoved, None);
        }
    }
    Some(())
}

fn stretch(image: &Image) -> Option<Pixmap> {
    let [width, height] = image.size.map(|length| (length * ZOOM).round() as usize);
    let mut stretched = Pixmap::new(width as u32, height as u32)?;
    for (y, line) in stretched.pixels_mut().chunks_mut(width).enumerate() {
        let row = &image.pixels[y * image.rows / height * image.columns..];
        for (x, pixel) in line.iter_mut().enumerate() {
            let Color([r, g, b, alpha]) = row[x * image.columns / width];
            *pixel = ColorU8::from_rgba(r, g, b, alpha).premultiply();
        }
    }
    Some(stretched)
}

fn paint(Color([r, g, b, alpha]): Color) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(r, g, b, alpha);
    paint
}

fn polyline(points: &[Point]) -> Option<tiny_skia::Path> {
    let (&[x, y], rest) = points.split_first()?;
    let mut path = PathBuilder::new();
    path.move_to(x as f32, y as f32);
    for &[x, y] in rest {
        path.line_to(x as f32, y as f32);
    }
    path.finish()
}

struct Outline(PathBuilder);

impl ttf_parser::OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
