//! Parsers for the values of options.

use std::ops::{Bound, RangeInclusive};
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use persiwave_core::Diagram;
use persiwave_rips::Metric;

/// One of the named values, which `--help` and the completions then list.
pub(crate) fn choice<T: Clone + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (impl Into<PossibleValue>, T)>,
) -> impl TypedValueParser<Value = T> {
    let (names, values): (Vec<PossibleValue>, Vec<T>) =
        choices.into_iter().map(|(name, value)| (name.into(), value)).unzip();
    PossibleValuesParser::new(names.clone()).try_map(move |given| {
        let found = names.iter().position(|name| name.matches(&given, false));
        found.map(|at| values[at].clone()).ok_or("unknown value")
    })
}

/// A [`choice`] among a library's values, by the library's names for them.
pub(crate) fn named<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    choice(all.iter().map(move |&value| (name(value), value)))
}

/// The alias is SciPy's name.
pub(crate) fn metric() -> impl TypedValueParser<Value = Metric> {
    choice(Metric::ALL.iter().map(|&metric| {
        let alias = (metric == Metric::Manhattan).then_some("cityblock");
        (PossibleValue::new(metric.name()).aliases(alias), metric)
    }))
}

pub(crate) fn positive() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=u64::from(u32::MAX))
}

pub(crate) fn dim() -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(0..=Diagram::MAX_DIM as u64)
}

/// `A-B`, or one number.
pub(crate) fn span(text: &str) -> Result<RangeInclusive<u32>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let span = both(first, last).map(|[first, last]| first..=last);
    span.ok_or("give whole numbers as in 2-8")
}

/// `X,Y`
pub(crate) fn point(text: &str) -> Result<[f64; 2], &'static str> {
    let point = text.split_once(',').and_then(|(x, y)| both(x, y));
    point.ok_or("give two numbers as in 0.3,0.7")
}

pub(crate) type Bounds = (Bound<f64>, Bound<f64>);

/// `LOW:HIGH`, ends included. Either may be left out.
pub(crate) fn bounds(text: &str) -> Result<Bounds, &'static str> {
    let end = |text: &str| match text.trim() {
        "" => Some(Bound::Unbounded),
        text => text.parse().ok().map(Bound::Included),
    };
    let ends = text.split_once(':').or(text.split_once(".."));
    let bounds = ends.and_then(|(low, high)| end(low).zip(end(high)));
    bounds.ok_or("give a range as in 0.2:0.5, 0.2: or :0.5")
}

/// A number of bytes, such as `500MB` or `16GiB`.
pub(crate) fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.trim().to_lowercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].trim_end_matches('b');
    let (prefix, base) =
        unit.strip_suffix('i').map_or((unit, 1000.0_f64), |prefix| (prefix, 1024.0));
    let power = ["", "k", "m", "g", "t"].iter().position(|&known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(size), Some(power)) if size > 0.0 => Ok((size * base.powi(power as i32)) as u64),
        _ => Err("give a size such as 500MB, 1.5GB or 16GiB"),
    }
}

fn both<T: FromStr>(a: &str, b: &str) -> Option<[T; 2]> {
    Some([a.trim().parse().ok()?, b.trim().parse().ok()?])
}
