//! SVG, with the font and the images inside it.

use std::fmt::{self, Display, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::Page;
use crate::chart::{Color, FONT, FONT_NAME, Item, Point, Text};

pub(crate) fn svg(page: &Page) -> String {
    let mut out = String::new();
    write_page(&mut out, page).expect("writing to a string cannot fail");
    out
}

fn write_page(out: &mut String, page: &Page) -> fmt::Result {
    let [width, height] = page.size;
    // The fallback fonts have the same widths, for programs that ignore embedded ones.
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" font-family="{FONT_NAME},Arial,Helvetica,sans-serif" text-rendering="geometricPrecision" stroke-linejoin="round">
<style>@font-face{{font-family:{FONT_NAME};src:url(data:font/ttf;base64,{})}}</style>
<rect width="{width}" height="{height}" fill="#fff"/>"##,
        BASE64_STANDARD.encode(FONT)
    )?;
    for item in &page.items {
        write_item(out, item)?;
    }
    writeln!(out, "</svg>")
}

fn write_item(out: &mut String, item: &Item) -> fmt::Result {
    match item {
        Item::Lines(paths, stroke) => {
            let (paint, width) = (paint("stroke", stroke.color), Short(stroke.width));
            write!(out, r#"<path fill="none" {paint} stroke-width="{width}""#)?;
            if let Some([on, off]) = stroke.dash {
                write!(out, r#" stroke-dasharray="{on} {off}""#)?;
            }
            write_paths(out, paths)
        }
        Item::Polygons(paths, color) => {
            write!(out, "<path {}", paint("fill", *color))?;
            write_paths(out, paths)
        }
        // A line of no length with round ends is the shortest way to write a disc.
        Item::Discs(centres, radius, color) => {
            let (paint, width) = (paint("stroke", *color), Short(2.0 * radius));
            write!(out, r#"<path {paint} stroke-width="{width}" stroke-linecap="round" d=""#)?;
            for &[x, y] in centres {
                write!(out, "M{} {}h.01", Short(x), Short(y))?;
            }
            writeln!(out, r#""/>"#)
        }
        Item::Text(start, text) => write_text(out, *start, text),
        Item::Image(corner, image) => {
            let ([x, y], [width, height]) = (corner.map(Short), image.size.map(Short));
            let bytes: Vec<u8> = image.pixels.iter().flat_map(|color| color.0).collect();
            let file = super::png::encode(&bytes, image.columns as u32, image.rows as u32);
            writeln!(
                out,
                r#"<image x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" image-rendering="optimizeSpeed" style="image-rendering:pixelated" xlink:href="data:image/png;base64,{}"/>"#,
                BASE64_STANDARD.encode(file)
            )
        }
    }
}

fn write_paths(out: &mut String, paths: &[Vec<Point>]) -> fmt::Result {
    out.push_str(r#" d=""#);
    for (i, &[x, y]) in paths.iter().flat_map(|path| path.iter().enumerate()) {
        let command = if i == 0 { 'M' } else { ' ' };
        write!(out, "{command}{} {}", Short(x), Short(y))?;
    }
    writeln!(out, r#""/>"#)
}

fn write_text(out: &mut String, start: Point, text: &Text) -> fmt::Result {
    let ([x, y], paint) = (start.map(Short), paint("fill", text.color));
    let turn = if text.upward { " rotate(-90)" } else { "" };
    write!(out, r#"<text transform="translate({x} {y}){turn}" {paint} xml:space="preserve">"#)?;
    for span in &text.spans {
        let (size, y) = (text.size * span.scale, 0.0 - text.size * span.rise);
        let style = if span.italic { "italic" } else { "normal" };
        let words = span.characters.replace('&', "&amp;");
        write!(
            out,
            r#"<tspan dx="{}" y="{}" font-size="{}" font-style="{style}">{}</tspan>"#,
            Short(0.0 - text.size * span.back),
            Short(y),
            Short(size),
            words.replace('<', "&lt;").replace('>', "&gt;")
        )?;
    }
    writeln!(out, "</text>")
}

fn paint(property: &str, Color([r, g, b, alpha]): Color) -> String {
    let solid = format!(r##"{property}="#{r:02x}{g:02x}{b:02x}""##);
    match alpha {
        255 => solid,
        _ => format!(r#"{solid} {property}-opacity="{}""#, Short(f64::from(alpha) / 255.0)),
    }
}

/// A number written to two decimals at most.
struct Short(f64);

impl Display for Short {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ((self.0 * 100.0).round() / 100.0).fmt(f)
    }
}
