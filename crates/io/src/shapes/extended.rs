//! The comment line of extended XYZ, whose pairs `key=value` say what an atom's line holds.

use crate::error::excerpt;

/// What `Properties=species:S:1:pos:R:3` says of the words in an atom's line.
#[derive(Clone, Copy)]
pub(super) struct Properties {
    /// The number of words before x.
    pub(super) skipped: usize,
    pub(super) width: usize,
}

impl Properties {
    /// `None` if the comment lists none. In free text the word may mean something else, so its
    /// value must have a colon.
    pub(super) fn of(comment: &str) -> Option<Result<Self, String>> {
        let list = value(comment, "Properties").filter(|list| list.contains(':'))?;
        Some(Self::parse(list).map_err(|cause| format!("Properties={} {cause}", excerpt(list))))
    }

    fn parse(list: &str) -> Result<Self, &'static str> {
        let mut fields = list.trim_end_matches([':', ',', ';']).split(':').map(str::trim);
        let (mut skipped, mut width) = (None, 0_usize);
        while let Some(name) = fields.next() {
            let count = fields.nth(1).and_then(|count| count.parse::<u16>().ok());
            let count = count.ok_or("is not a list of name:type:count")?;
            if ["pos", "positions"].iter().any(|known| name.eq_ignore_ascii_case(known)) {
                skipped = Some(Some(width).filter(|_| count == 3).ok_or("needs 3 values of pos")?);
            }
            width = width.saturating_add(count.into());
        }
        Ok(Self { skipped: skipped.ok_or("has no pos, which names the coordinates")?, width })
    }
}

/// The value of a key in any letter case, without its quotes. Spaces may stand round the `=`.
pub(super) fn value<'a>(comment: &'a str, key: &str) -> Option<&'a str> {
    let mut rest = comment;
    while let Some(word) = take(&mut rest, true) {
        let Some(after) = rest.trim_start().strip_prefix('=') else { continue };
        rest = after;
        let value = take(&mut rest, false)?;
        if word.trim_start_matches('#').eq_ignore_ascii_case(key) {
            return Some(value);
        }
    }
    None
}

/// The words of an atom's line, where quotes may hold spaces.
pub(super) fn words(mut line: &str) -> impl Iterator<Item = &str> + Clone {
    std::iter::from_fn(move || take(&mut line, false))
}

/// Takes a word, or what stands in quotes or brackets. A key ends at `=`.
fn take<'a>(rest: &mut &'a str, is_key: bool) -> Option<&'a str> {
    let text = rest.trim_start();
    let first = text.chars().next()?;
    let closing = match first {
        '"' | '\'' => Some(first),
        '{' => Some('}'),
        _ => None,
    };
    if let Some(closing) = closing {
        let mut is_escaped = false;
        let closes = |c: char| {
            let was_escaped = is_escaped;
            is_escaped = c == '\\' && !was_escaped;
            c == closing && !was_escaped
        };
        // A quote that is never closed runs to the end of the line.
        let (word, after) = text[1..].split_once(closes).unwrap_or((&text[1..], ""));
        *rest = after;
        return Some(word);
    }
    let ends = |&(_, c): &(usize, char)| c.is_whitespace() || (is_key && c == '=');
    let end = text.char_indices().skip(1).find(ends).map_or(text.len(), |(place, _)| place);
    *rest = &text[end..];
    Some(&text[..end])
}
