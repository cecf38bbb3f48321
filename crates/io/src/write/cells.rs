//! Numbers and text in CSV.

use std::fmt;

/// Displays with the fewest digits that read back to the same `f64`; infinity is `inf`.
///
/// The alternate form, `{:#}`, keeps the `.0` of a whole number.
#[derive(Clone, Copy, Debug)]
pub struct Number(pub f64);

impl fmt::Display for Number {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut buffer = zmij::Buffer::new();
        let digits = buffer.format(self.0);
        let short = digits.strip_suffix(".0").filter(|_| !f.alternate());
        f.write_str(short.unwrap_or(digits))
    }
}

/// Displays as one CSV cell that stays text: it is quoted where needed, and what a spreadsheet
/// would run as a formula gets an apostrophe in front.
#[derive(Clone, Copy, Debug)]
pub struct Text<'a>(pub &'a str);

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = self.0;
        let is_formula =
            text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err();
        let guard = if is_formula { "'" } else { "" };
        if text.contains([',', ';', '\t', '"', '\n', '\r'])
            || text.starts_with('#')
            || text != text.trim()
        {
            write!(f, "\"{guard}{}\"", text.replace('"', "\"\""))
        } else {
            write!(f, "{guard}{text}")
        }
    }
}
