//! The pieces that the page is made of.

use std::fmt::{self, Write};

use crate::verdict::Verdict;

/// Opens a box that scrolls sideways if its table or figure is wider than the screen, under words
/// that say so. The page's script hides those words where nothing is cut off.
pub(super) const SCROLL: &str =
    r#"<p class="more">Wider than the screen: scroll sideways →</p><div class="scroll">"#;

/// The first row is the header. The cells are HTML already.
pub(super) fn write_table(
    out: &mut String,
    rows: impl IntoIterator<Item = impl IntoIterator<Item = String>>,
) -> fmt::Result {
    writeln!(out, "{SCROLL}<table>")?;
    for (i, row) in rows.into_iter().enumerate() {
        let tag = if i == 0 { "th" } else { "td" };
        let cells: String = row.into_iter().map(|cell| format!("<{tag}>{cell}</{tag}>")).collect();
        writeln!(out, "<tr>{cells}</tr>")?;
    }
    writeln!(out, "</table></div>")
}

pub(super) fn badge(verdict: Verdict, words: &str) -> String {
    format!(r#"<span class="verdict kind{}">{words}</span>"#, verdict as usize)
}

/// Plain text as HTML, with code between backquotes.
pub(super) fn text(plain: &str) -> String {
    let escaped = plain.replace('&', "&amp;").replace('<', "&lt;");
    let escaped = escaped.replace(" = ", "\u{a0}=\u{a0}");
    let piece = |(i, piece): (usize, &str)| match i % 2 {
        0 => piece.to_owned(),
        _ => format!("<code>{piece}</code>"),
    };
    escaped.split('`').enumerate().map(piece).collect()
}
