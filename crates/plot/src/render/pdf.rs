//! PDF, with the font embedded and text that can be searched and copied.

use std::collections::{BTreeMap, BTreeSet};

use pdf_writer::types::{
    CidFontType, FontFlags, LineCapStyle, LineJoinStyle, SystemInfo, UnicodeCmap,
};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str};

use super::Page;
use crate::chart::{Color, FONT, FONT_NAME, Image, Item, Point, Text, face, glyph};

const FONT_KEY: Name = Name(b"F");

/// A page's drawing commands, and the resources that they name.
struct Painter<'a> {
    content: Content,
    opacities: BTreeSet<u8>,
    images: Vec<&'a Image>,
    glyphs: BTreeMap<u16, char>,
}

pub(crate) fn pdf(page: &Page) -> Vec<u8> {
    let [width, height] = page.size.map(|length| length as f32);
    let mut painter = Painter {
        content: Content::new(),
        opacities: BTreeSet::new(),
        images: Vec::new(),
        glyphs: BTreeMap::new(),
    };
    painter.content.transform([1.0, 0.0, 0.0, -1.0, 0.0, height]);
    painter.content.set_line_join(LineJoinStyle::RoundJoin);
    page.items.iter().for_each(|item| painter.draw(item));

    let (mut pdf, mut next) = (Pdf::new(), Ref::new(1));
    let [catalog, tree, sheet, commands] = [(); 4].map(|()| next.bump());
    pdf.catalog(catalog).pages(tree);
    pdf.pages(tree).kids([sheet]).count(1);
    pdf.stream(commands, &deflate(&painter.content.finish())).filter(Filter::FlateDecode);
    let font = write_font(&mut pdf, &mut next, &painter.glyphs);
    let images = painter.images.iter();
    let images: Vec<Ref> = images.map(|i| write_image(&mut pdf, &mut next, i)).collect();

    let mut sheet = pdf.page(sheet);
    sheet.parent(tree).contents(commands);
    sheet.media_box(Rect::new(0.0, 0.0, width, height));
    let mut resources = sheet.resources();
    resources.fonts().pair(FONT_KEY, font);
    let mut objects = resources.x_objects();
    for (i, image) in images.into_iter().enumerate() {
        objects.pair(Name(format!("I{i}").as_bytes()), image);
    }
    objects.finish();
    let mut states = resources.ext_g_states();
    for alpha in painter.opacities {
        let opacity = f32::from(alpha) / 255.0;
        let mut state = states.insert(Name(format!("A{alpha}").as_bytes())).dict();
        state.pair(Name(b"CA"), opacity).pair(Name(b"ca"), opacity);
    }
    states.finish();
    resources.finish();
    sheet.finish();
    pdf.finish()
}

impl<'a> Painter<'a> {
    fn draw(&mut self, item: &'a Item) {
        self.content.save_state();
        match item {
            Item::Lines(paths, stroke) => {
                self.color(stroke.color).set_line_width(short(stroke.width));
                if let Some(dash) = stroke.dash {
                    self.content.set_dash_pattern(dash.map(short), 0.0);
                }
                paths.iter().for_each(|path| self.trace(path));
                self.content.stroke();
            }
            Item::Polygons(paths, color) => {
                self.color(*color);
                paths.iter().for_each(|path| self.trace(path));
                self.content.fill_nonzero();
            }
            Item::Discs(centres, radius, color) => {
                self.color(*color).set_line_width(short(2.0 * radius));
                self.content.set_line_cap(LineCapStyle::RoundCap);
                for &[x, y] in centres {
                    self.trace(&[[x, y], [x + 0.01, y]]);
                }
                self.content.stroke();
            }
            Item::Text(start, text) => self.write(*start, text),
            Item::Image([x, y], image) => {
                let [width, height] = image.size;
                let name = format!("I{}", self.images.len());
                self.images.push(image);
                self.content
                    .transform([width, 0.0, 0.0, -height, *x, y + height].map(short))
                    .x_object(Name(name.as_bytes()));
            }
        }
        self.content.restore_state();
    }

    fn color(&mut self, Color(rgba): Color) -> &mut Content {
        let ([r, g, b, _], alpha) = (rgba.map(|x| f32::from(x) / 255.0), rgba[3]);
        if alpha < 255 {
            self.opacities.insert(alpha);
            let name = format!("A{alpha}");
            self.content.set_parameters(Name(name.as_bytes()));
        }
        self.content.set_fill_rgb(r, g, b).set_stroke_rgb(r, g, b)
    }

    fn trace(&mut self, path: &[Point]) {
        for (i, &[x, y]) in path.iter().enumerate() {
            match i {
                0 => self.content.move_to(short(x), short(y)),
                _ => self.content.line_to(short(x), short(y)),
            };
        }
    }

    /// Writes each span as one string at its true font size. PDF viewers cannot find words in
    /// separately placed glyphs, and they judge gaps between words by the size.
    fn write(&mut self, start: Point, text: &Text) {
        self.color(text.color).begin_text();
        for (span, [a, b, c, d, e, f]) in text.runs(start) {
            let mut ids = Vec::new();
            for character in span.characters.chars() {
                let id = glyph(character).0.0;
                self.glyphs.insert(id, if id == 0 { '\u{fffd}' } else { character });
                ids.extend(id.to_be_bytes());
            }
            let size = text.size * span.scale;
            self.content.set_font(FONT_KEY, short(size));
            self.content.set_text_matrix([a / size, b / size, c / size, d / size, e, f].map(short));
            self.content.show(Str(&ids));
        }
        self.content.end_text();
    }
}

fn write_font(pdf: &mut Pdf, next: &mut Ref, glyphs: &BTreeMap<u16, char>) -> Ref {
    let [font, descendant, descriptor, file, unicode] = [(); 5].map(|()| next.bump());
    let name = Name(FONT_NAME.as_bytes());
    let system = SystemInfo { registry: Str(b"Adobe"), ordering: Str(b"Identity"), supplement: 0 };
    pdf.type0_font(font)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(descendant)
        .to_unicode(unicode);

    let mut cid = pdf.cid_font(descendant);
    cid.subtype(CidFontType::Type2)
        .base_font(name)
        .system_info(system)
        .font_descriptor(descriptor)
        .cid_to_gid_map_predefined(Name(b"Identity"));
    let mut widths = cid.widths();
    let mut characters = UnicodeCmap::new(Name(b"Custom"), system);
    for (&id, &character) in glyphs {
        widths.consecutive(id, [short(1000.0 * glyph(character).1)]);
        characters.pair(id, character);
    }
    widths.finish();
    cid.finish();
    pdf.cmap(unicode, &characters.finish());

    let (face, bounds) = (face(), face().global_bounding_box());
    let scaled = |units: i16| 1000.0 * f32::from(units) / f32::from(face.units_per_em());
    let [left, bottom, right, top] =
        [bounds.x_min, bounds.y_min, bounds.x_max, bounds.y_max].map(scaled);
    pdf.font_descriptor(descriptor)
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(left, bottom, right, top))
        .italic_angle(0.0)
        .ascent(scaled(face.ascender()))
        .descent(scaled(face.descender()))
        .cap_height(scaled(face.capital_height().unwrap_or(face.ascender())))
        .stem_v(90.0)
        .font_file2(file);
    pdf.stream(file, &deflate(FONT))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), FONT.len() as i32);
    font
}

fn write_image(pdf: &mut Pdf, next: &mut Ref, image: &Image) -> Ref {
    let (colors, mask) = (next.bump(), next.bump());
    for (id, channels, space) in [(colors, 0..3, "DeviceRGB"), (mask, 3..4, "DeviceGray")] {
        let pixels = image.pixels.iter();
        let bytes: Vec<u8> = pixels.flat_map(|p| &p.0[channels.clone()]).copied().collect();
        let bytes = deflate(&bytes);
        let mut object = pdf.image_xobject(id, &bytes);
        object.filter(Filter::FlateDecode);
        object.width(image.columns as i32).height(image.rows as i32);
        object.color_space_name(Name(space.as_bytes()));
        object.bits_per_component(8);
        if id == colors {
            object.s_mask(mask);
        }
    }
    colors
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}

/// Rounds to two decimals, which keeps the file small.
fn short(x: f64) -> f32 {
    ((x * 100.0).round() / 100.0) as f32
}
