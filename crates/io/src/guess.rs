//! Guesses whether a file holds clouds, distances, diagrams, images or a model, from its content.

use persiwave_core::Image;

use crate::bars::{Columns, GUESSED, is_cubical};
use crate::content::{self, Content};
use crate::ends::{Ends, is_largest};
use crate::error::Parsed;
use crate::job::Job;
use crate::numbers::Numbers;
use crate::pictures::Picture;
use crate::role::Role;
use crate::text::{Layout, intervals};
use crate::{DimColumn, Input, Kind, json};

/// This many rows of three or four numbers are not all bars by chance.
const CONVINCING_ROWS: usize = 31;

pub(crate) fn kind(job: &mut Job) -> Parsed<Kind> {
    if Picture::recognise(job).is_some() {
        return Ok(Kind::Images);
    }
    let spaces = match content::input(job) {
        Input::Points => Kind::Clouds,
        _ => Kind::Distances,
    };
    let (kind, guessed) = match Content::of(job)? {
        Content::Json(text) => (json::kind(&text)?, false),
        Content::Dipha(dipha) if dipha.holds_diagram() => (Kind::Diagrams, false),
        Content::Dipha(_) => (Kind::Distances, false),
        _ if spaces == Kind::Distances => (spaces, false),
        Content::Shape(_) => (spaces, false),
        Content::Text(text) if intervals::is_headed(&text) => (Kind::Diagrams, false),
        Content::Text(text) if intervals::is_list(&text) && intervals::list(&text, job).is_ok() => {
            (Kind::Diagrams, true)
        }
        Content::Text(_) if job.source.extension() == "pers" => (Kind::Diagrams, false),
        Content::Text(text) => {
            let layout = Layout::sniff(&text, job)?;
            if Role::name_bars(&layout.names) {
                (Kind::Diagrams, false)
            } else if layout.names.iter().any(|name| name.eq_ignore_ascii_case("x")) {
                (spaces, false)
            } else if names_lifetimes(&layout.names) {
                (Kind::Diagrams, true)
            } else {
                by_values(&Numbers::read(layout, job)?, job)?
            }
        }
        Content::Arrays(arrays) if arrays[0].empty_layers().is_some() => (Kind::Diagrams, false),
        Content::Arrays(arrays) if arrays[0].rank() > Image::MAX_AXES => (Kind::Images, false),
        Content::Arrays(arrays) => by_values(&arrays[0].table()?.0, job)?,
    };
    // Reading the file will give its notes.
    job.notes.clear();
    if guessed {
        job.note(GUESSED);
    }
    Ok(kind)
}

/// Tells clouds from diagrams by a table's values. The flag says that the answer is only a guess.
fn by_values(table: &Numbers, job: &mut Job) -> Parsed<(Kind, bool)> {
    let columns = table.picked(job)?;
    let columns = columns.unwrap_or_else(|| table.value_columns(None, job));
    let ends = Ends::new(job)?;
    let fits = |at: DimColumn| {
        Columns::in_order(&columns, at).is_some_and(|bars| {
            bars.fits(table, &ends) || (columns.len() == 2 && bars.survey(table).is_perseus())
        })
    };
    // No cloud has -∞, so this is a diagram. Reading it will name the option that it needs.
    if Columns::in_order(&columns, DimColumn::First).is_some()
        && columns.iter().any(|&at| table.column(at).any(|x| x == f64::NEG_INFINITY))
    {
        return Ok((Kind::Diagrams, false));
    }
    let has_infinity = table.values.iter().any(|&x| x == f64::INFINITY || is_largest(x));
    // CubicalRipser's H0 always has a class that never dies.
    let is_cubical = has_infinity && is_cubical(table, &columns, &ends);
    if table.rows() == 0 || !(fits(DimColumn::First) || fits(DimColumn::Last) || is_cubical) {
        return Ok((Kind::Clouds, false));
    }
    let certain = has_infinity || (columns.len() > 2 && table.rows() >= CONVINCING_ROWS);
    Ok((Kind::Diagrams, !certain))
}

/// Whether the header names births and lifetimes. A lifetime need not exceed its birth, so the
/// values alone would not show such rows to be bars.
fn names_lifetimes(names: &[String]) -> bool {
    let is_known = |name: &String| name.is_empty() || Role::among_bars(name).is_some();
    names.iter().all(is_known)
        && [Role::Birth, Role::Lifetime].iter().all(|role| role.find_among_bars(names).is_some())
}
