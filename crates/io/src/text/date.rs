//! Dates and times, whose digits must not be taken for values.

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];

/// A date with its weekday, time and zone has no more parts than this.
const MOST_PARTS: usize = 8;

/// What stands between two spaces of a date.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    /// A date or a time by itself, such as `2024-01-31`, `31Jan2024`, `2024Q1` or `10:30`.
    Stamp,
    /// A month's English name, or a quarter such as `Q1`.
    Month,
    /// A number of one or two digits, such as `31`, `1st` or `1.`.
    Day,
    Year,
    /// A weekday, a zone, `pm`, or a month in another language.
    Word,
}

/// Whether a cell is a date or a time, and nothing more.
pub(super) fn is_date(text: &str) -> bool {
    let parts = text.split_whitespace().take(MOST_PARTS + 1);
    let parts = parts.map(|text| part(text.trim_end_matches([',', '.'])));
    let Some(parts) = parts.collect::<Option<Vec<Part>>>().filter(|all| all.len() <= MOST_PARTS)
    else {
        return false;
    };
    let count = |wanted: Part| parts.iter().filter(|&&part| part == wanted).count();
    match (count(Part::Day), count(Part::Year)) {
        (0, 0) => count(Part::Stamp) > 0,
        (1, 1) => count(Part::Month) + count(Part::Word) > 0,
        (2, 1) => parts.len() == 3,
        (0, 1) | (1 | 2, 0) => count(Part::Month) == 1,
        _ => false,
    }
}

fn part(text: &str) -> Option<Part> {
    let ordinal = ["st", "nd", "rd", "th", "er"].iter().find_map(|end| text.strip_suffix(end));
    if is_month(text) || is_quarter(text) {
        Some(Part::Month)
    } else if has_digits(ordinal.unwrap_or(text), 1..=2) {
        Some(Part::Day)
    } else if is_year(text) {
        Some(Part::Year)
    } else if text.chars().count() > 1 && text.chars().all(char::is_alphabetic) {
        Some(Part::Word)
    } else {
        is_stamp(text).then_some(Part::Stamp)
    }
}

fn is_stamp(text: &str) -> bool {
    if text.contains(':') {
        // Only seconds can have a decimal comma.
        let fraction = text
            .split_once(',')
            .filter(|(time, rest)| time.matches(':').count() == 2 && has_digits(rest, 1..=9));
        let text = fraction.map_or(text, |(time, _)| time);
        let is_mark = |c: char| ":.+-/TZampAMP".contains(c);
        return text.chars().all(|c| c.is_ascii_digit() || is_mark(c))
            && text.contains(|c: char| c.is_ascii_digit());
    }
    let is_field = |field: &str| has_digits(field, 1..=4) || is_month(field);
    let is_period = |field: &str| {
        let number = field.strip_prefix(['M', 'W', 'w']);
        is_quarter(field) || number.is_some_and(|number| has_digits(number, 1..=2))
    };
    let is_pair = |a: &str, b: &str| {
        (is_month(a) && has_digits(b, 1..=4))
            || (is_year(a) && (is_period(b) || (has_digits(b, 1..=2) && !text.contains('.'))))
    };
    match text.splitn(4, ['-', '/', '.']).collect::<Vec<_>>()[..] {
        [a, b, c] => [a, b, c].into_iter().all(is_field),
        [a, b] => is_pair(a, b) || is_pair(b, a),
        [joined] => {
            let letters = joined.trim_matches(|c: char| c.is_ascii_digit());
            let after_year = joined.split_at_checked(4).filter(|(year, _)| is_year(year));
            (is_month(letters) && letters != joined)
                || after_year.is_some_and(|(_, rest)| is_period(rest))
        }
        _ => false,
    }
}

/// A name in full, or its first three letters or more.
fn is_month(text: &str) -> bool {
    let begins =
        |month: &&str| month.get(..text.len()).is_some_and(|head| head.eq_ignore_ascii_case(text));
    text.len() > 2 && MONTHS.iter().any(begins)
}

fn is_quarter(text: &str) -> bool {
    matches!(text.as_bytes(), [b'Q' | b'q', b'1'..=b'4'])
}

fn is_year(text: &str) -> bool {
    has_digits(text, 4..=4) && ("1600".."2200").contains(&text)
}

fn has_digits(text: &str, count: std::ops::RangeInclusive<usize>) -> bool {
    count.contains(&text.len()) && text.bytes().all(|byte| byte.is_ascii_digit())
}
