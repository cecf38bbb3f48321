//! One line of text, and the font that measures it.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

use super::{Color, Point};

pub(crate) const FONT: &[u8] = include_bytes!("../../font/PersiwaveSans.ttf");
pub(crate) const FONT_NAME: &str = "PersiwaveSans";
/// Italics are the upright letters, sheared by this much.
const SLANT: f64 = 0.22;

pub(crate) fn face() -> &'static Face<'static> {
    static FACE: LazyLock<Face<'static>> =
        LazyLock::new(|| Face::parse(FONT, 0).expect("the embedded font is valid"));
    &FACE
}

/// A character's glyph, a box if the font has none, and its advance in ems.
pub(crate) fn glyph(character: char) -> (GlyphId, f64) {
    let face = face();
    let id = face.glyph_index(character);
    let advance = id.and_then(|id| face.glyph_hor_advance(id));
    let ems = advance.map_or(1.0, |units| f64::from(units) / f64::from(face.units_per_em()));
    (id.unwrap_or(GlyphId(0)), ems)
}

/// A run of characters in one style. Its scale and rise are in ems of the line.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub(crate) characters: String,
    pub(crate) italic: bool,
    pub(crate) scale: f64,
    pub(crate) rise: f64,
    /// How far the span starts before the end of the previous one, so that a superscript can stand
    /// above a subscript.
    pub(crate) back: f64,
}

impl Span {
    pub(crate) fn ems(&self) -> f64 {
        self.scale * self.characters.chars().map(|c| glyph(c).1).sum::<f64>() - self.back
    }
}

/// One line, 9 points high unless set otherwise.
#[derive(Clone, Debug)]
pub struct Text {
    pub(crate) spans: Vec<Span>,
    pub(crate) size: f64,
    pub(crate) color: Color,
    /// Whether it reads from the bottom of the page to the top.
    pub(crate) upward: bool,
}

impl Text {
    /// A user's words as they are, cut off after `most` characters.
    pub fn plain(words: &str, most: usize) -> Self {
        // XML has no way to write these.
        let unwritable = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
        let mut rest = words.chars().map(|c| if unwritable(c) { ' ' } else { c });
        let mut characters: String = rest.by_ref().take(most).collect();
        characters.extend(rest.next().map(|_| '…'));
        Self::of(vec![Span { characters, italic: false, scale: 1.0, rise: 0.0, back: 0.0 }])
    }

    /// Parses the markup of our own labels: letters between `$` signs are italic, and `_{..}` and
    /// `^{..}` are subscripts and superscripts.
    pub fn math(markup: &str) -> Self {
        let mut spans: Vec<Span> = Vec::new();
        let (mut in_math, mut rise) = (false, 0.0);
        for c in markup.chars() {
            match c {
                '$' => in_math = !in_math,
                '^' => rise = 0.4,
                '_' => rise = -0.22,
                '{' => {}
                '}' => rise = 0.0,
                _ => {
                    let italic = in_math && c.is_alphabetic();
                    let below = spans.last().filter(|last| last.rise < 0.0 && rise > 0.0);
                    let back = below.map_or(0.0, Span::ems);
                    match spans.last_mut() {
                        Some(span) if (span.italic, span.rise) == (italic, rise) => {
                            span.characters.push(c);
                        }
                        _ => spans.push(Span {
                            characters: c.into(),
                            italic,
                            scale: if rise == 0.0 { 1.0 } else { 0.75 },
                            rise,
                            back,
                        }),
                    }
                }
            }
        }
        Self::of(spans)
    }

    fn of(spans: Vec<Span>) -> Self {
        Self { spans, size: 9.0, color: Color::INK, upward: false }
    }

    pub fn size(self, size: f64) -> Self {
        Self { size, ..self }
    }

    pub fn color(self, color: Color) -> Self {
        Self { color, ..self }
    }

    pub fn upward(self) -> Self {
        Self { upward: true, ..self }
    }

    pub(crate) fn width(&self) -> f64 {
        self.size * self.spans.iter().map(Span::ems).sum::<f64>()
    }

    /// Each span, with the matrix (a, b, c, d, e, f) that takes the em square of its first
    /// character, y upward, to the page when the baseline starts at (x, y).
    pub(crate) fn runs(&self, [x, y]: Point) -> impl Iterator<Item = (&Span, [f64; 6])> {
        let mut end = 0.0;
        self.spans.iter().map(move |span| {
            let (size, rise) = (self.size * span.scale, self.size * span.rise);
            let shear = if span.italic { SLANT * size } else { 0.0 };
            let pen = end - self.size * span.back;
            end += self.size * span.ems();
            if self.upward {
                (span, [0.0, -size, -size, -shear, x - rise, y - pen])
            } else {
                (span, [size, 0.0, shear, -size, x + pen, y - rise])
            }
        })
    }

    /// Each character with its own matrix, as `runs` gives for each span.
    pub(crate) fn placed(&self, start: Point) -> Vec<(char, [f64; 6])> {
        let mut placed = Vec::new();
        for (span, [a, b, c, d, mut e, mut f]) in self.runs(start) {
            for character in span.characters.chars() {
                placed.push((character, [a, b, c, d, e, f]));
                let advance = glyph(character).1;
                (e, f) = (e + a * advance, f + b * advance);
            }
        }
        placed
    }

    /// This line, and then another.
    pub(crate) fn followed_by(mut self, other: Self) -> Self {
        self.spans.extend(other.spans);
        self
    }
}

impl From<&str> for Text {
    fn from(markup: &str) -> Self {
        Self::math(markup)
    }
}

impl From<String> for Text {
    fn from(markup: String) -> Self {
        Self::math(&markup)
    }
}
