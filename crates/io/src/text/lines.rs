//! Lines, whatever ends them.

/// A line without its end.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line<'a> {
    pub(crate) text: &'a str,
    /// Counts from 1.
    pub(crate) number: usize,
    /// The offset of its first byte.
    pub(crate) start: usize,
}

impl<'a> Line<'a> {
    /// What follows the mark, if the line is a comment or a Markdown fence.
    pub(crate) fn comment(self) -> Option<&'a str> {
        let text = self.text.trim_start();
        if super::cell::is_spreadsheet_error(text) {
            return None;
        }
        let marks = ["#", "%", "//", "```"];
        marks.iter().find_map(|mark| text.strip_prefix(mark))
    }

    /// Whether the line is more than a comment or the separators of an empty row.
    pub(crate) fn has_content(self) -> bool {
        let filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '"' | '\x1a');
        !self.text.chars().all(filler) && self.comment().is_none()
    }
}

/// Splits at LF, CRLF and CR.
#[derive(Clone, Debug)]
pub(crate) struct Lines<'a> {
    text: &'a str,
    start: usize,
    number: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, start: 0, number: 1 }
    }

    /// The lines of `text` from `line` on.
    pub(crate) fn from(text: &'a str, line: Line) -> Self {
        Self { text, start: line.start, number: line.number }
    }

    pub(crate) fn with_content(self) -> impl Iterator<Item = Line<'a>> + Clone {
        self.filter(|line| line.has_content())
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = Line<'a>;

    #[inline]
    fn next(&mut self) -> Option<Line<'a>> {
        let rest = self.text.get(self.start..).filter(|s| !s.is_empty())?;
        let end = memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len());
        let line = Line { text: &rest[..end], number: self.number, start: self.start };
        self.start += end + 1 + usize::from(rest[end..].starts_with("\r\n"));
        self.number += 1;
        Some(line)
    }
}
