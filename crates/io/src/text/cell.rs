//! What one cell holds.

use super::date::is_date;
use crate::Decimal;
use crate::error::excerpt;

/// A cell without its quotes and the spaces around it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell<'a> {
    pub(crate) text: &'a str,
    pub(crate) quoted: bool,
}

/// The kinds of thing in a cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Class {
    Number,
    Empty,
    /// A mark that stands for a missing number, such as `NaN`.
    Missing,
    /// Something that starts as a number does, such as `12 cm`.
    Garbled,
    Word,
}

/// The label of a row that sums up the others.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Summary {
    Total,
    /// Such as `Max`, which by itself is as likely a name.
    Statistic,
}

impl Summary {
    pub(crate) fn of(text: &str) -> Option<Self> {
        const TOTALS: &[&str] = &[
            "total",
            "totals",
            "grand total",
            "subtotal",
            "sum",
            "mean",
            "means",
            "average",
            "avg",
            "summe",
            "gesamt",
            "mittelwert",
            "somme",
            "moyenne",
            "totale",
            "suma",
            "promedio",
        ];
        const STATISTICS: &[&str] = &["median", "min", "max", "sd", "std", "stdev", "count"];
        let text = text.strip_suffix([':', '.']).unwrap_or(text);
        if !text.ends_with(|c: char| c.is_ascii_alphabetic()) {
            None
        } else if is_any(text, TOTALS) || text == "All" {
            // `All` is pandas's margin. In capitals it is as likely a class.
            Some(Self::Total)
        } else {
            is_any(text, STATISTICS).then_some(Self::Statistic)
        }
    }
}

pub(crate) fn classify(text: &str, decimal: Decimal) -> Class {
    const MISSING: &[&str] =
        &["nan", "-nan", "+nan", "na", "n/a", "<na>", "null", "none", "-", "--", "?", "."];
    if text.is_empty() {
        Class::Empty
    } else if number(text, decimal).is_some() {
        Class::Number
    } else if is_any(text, MISSING) || is_spreadsheet_error(text) {
        Class::Missing
    } else if starts_as_number(text) && !is_date(text) && !has_marks_of_date(text) {
        Class::Garbled
    } else {
        Class::Word
    }
}

/// Why a cell that should hold a number does not.
pub(crate) fn complaint(text: &str) -> String {
    if text.is_empty() {
        "the cell is empty".to_owned()
    } else {
        format!("{} is not a number", excerpt(text))
    }
}

/// The number in a cell, which may be infinite but is never NaN.
pub(crate) fn number(text: &str, decimal: Decimal) -> Option<f64> {
    let (mark, group) = match decimal {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let plain = |text: &str| fast_float2::parse(text).ok().filter(|x: &f64| !x.is_nan());
    if let (Decimal::Point, Some(value)) = (decimal, plain(text)) {
        return Some(value);
    }
    let (sign, size) = match text.strip_prefix(['-', '−']) {
        Some(size) => (-1.0, size),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    if is_any(size, &["inf", "infinity", "infty", "∞", ".inf", "1.#inf"]) {
        return Some(sign * f64::INFINITY);
    }
    if !size.starts_with(|c: char| c.is_ascii_digit() || c == mark) || size.ends_with(',') {
        return None;
    }
    let (whole, fraction) = size.split_at(size.find(mark).unwrap_or(size.len()));
    let is_group = |c: char| c == group || matches!(c, ' ' | '\u{a0}' | '\u{202f}' | '\'' | '’');
    if fraction.contains(is_group) || (whole.contains(is_group) && !in_thousands(whole, is_group)) {
        return None;
    }
    let respell = |c: char| match c {
        ',' => '.',
        // Fortran's exponent always has a sign, which tells it from a name such as 1d2.
        'd' | 'D' if size.contains(['+', '-']) => 'e',
        '−' => '-',
        _ => c,
    };
    let digits: String = size.chars().filter(|&c| !is_group(c)).map(respell).collect();
    plain(&digits).map(|size| sign * size)
}

/// A number in a format that has neither decimal commas nor marks between thousands.
#[inline]
pub(crate) fn plain_number(text: &str) -> Option<f64> {
    let unusual = || number(text, Decimal::Point).filter(|_| !text.contains(','));
    fast_float2::parse(text).ok().filter(|x: &f64| !x.is_nan()).or_else(unusual)
}

pub(crate) fn is_spreadsheet_error(text: &str) -> bool {
    // `#DIV/0!`, `#NAME?` and their translations end alike.
    text.strip_prefix('#').is_some_and(|rest| {
        let in_name = |c: char| c.is_uppercase() || matches!(c, '/' | '0' | '¡' | '¿');
        let after = rest.trim_start_matches(in_name);
        let name = &rest[..rest.len() - after.len()];
        matches!(name, "N/A" | "NV" | "N/D") || (name.len() > 2 && after.starts_with(['!', '?']))
    })
}

fn is_any(text: &str, words: &[&str]) -> bool {
    words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

fn in_thousands(whole: &str, is_group: impl Fn(char) -> bool) -> bool {
    let digits = |group: &str| group.bytes().all(|b| b.is_ascii_digit());
    let mut groups = whole.split(is_group);
    let first = groups.next().unwrap_or_default();
    (1..=3).contains(&first.len())
        && digits(first)
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group))
}

fn starts_as_number(text: &str) -> bool {
    let lead = |c: char| "+-−–.,($€£<>~' ".contains(c);
    text.trim_start_matches(lead).starts_with(char::is_numeric)
}

fn has_marks_of_date(text: &str) -> bool {
    let thrice = |mark: char| {
        let mut parts = text.split(mark);
        let short = |part: &str| (1..=4).contains(&part.len()) && !part.contains([',', ';', ' ']);
        parts.by_ref().take(2).all(short) && parts.next().is_some()
    };
    text.contains(':') || ['-', '/', '.'].into_iter().any(thrice)
}
