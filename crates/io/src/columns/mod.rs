//! Which columns of a table are data, for clouds, series and images, from files and frames alike.
//!
//! Each column gets one [`Meaning`], whatever is to be made of the table. The [`Purpose`] decides
//! only whether a column of that meaning is of use: a time can be a coordinate, but not a pixel.

mod margins;
mod meaning;
mod names;
mod unnamed;

use meaning::{Meaning, rises_evenly};
use names::Names;
use persiwave_core::support::setting::INPUT_SPARSE;

pub(crate) use unnamed::note_unnamed;
use unnamed::{looks_like_edges, refuse_bare_index};

use crate::error::{Fault, Parsed};
use crate::job::Job;
use crate::numbers::Numbers;

/// The extensions of scanners' tables, whose first three columns are x, y and z.
const SCANS: [&str; 4] = ["xyz", "xyzn", "xyzrgb", "pts"];

/// The most columns that a note names.
const LISTED: usize = 8;

/// What the rows of a table are to be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    /// The points of a cloud.
    Points,
    /// The times of a series, with a column for each channel.
    Channels,
    /// The rows of an image, or the values of a series.
    Image,
    /// A series or a flattened image each.
    Stack,
}

impl Purpose {
    fn uses(self, meaning: Meaning) -> bool {
        match meaning {
            Meaning::Measurement => true,
            Meaning::Identifier | Meaning::Label => false,
            Meaning::Attribute => self != Self::Points,
            Meaning::Time => self == Self::Points,
            Meaning::Stray => matches!(self, Self::Points | Self::Channels),
        }
    }

    /// What a column that is used gives.
    fn noun(self) -> &'static str {
        match self {
            Self::Points => "coordinate",
            Self::Channels => "channel",
            Self::Image | Self::Stack => "value of a series or an image",
        }
    }
}

/// The columns to use when the user picks none. `key` splits the rows into clouds.
pub(crate) fn choose(
    table: &Numbers,
    key: Option<usize>,
    purpose: Purpose,
    job: &mut Job,
) -> Parsed<Vec<usize>> {
    let mut numeric = table.value_columns(key, job);
    let names = Names::new(&table.names, &numeric);
    if purpose == Purpose::Points {
        let is_scan = SCANS.contains(&job.source.extension().as_str());
        if is_scan && table.names.is_empty() && numeric.len() > 3 {
            let all = table.picking(&numeric);
            job.note(format!("the columns after x, y and z are left out; {all} keeps them"));
            numeric.truncate(3);
        }
        if (names.are_of_edges(&numeric) && numeric[..2].iter().all(|&at| table.is_whole(at)))
            || (table.names.is_empty() && looks_like_edges(table, &numeric))
        {
            job.note(format!(
                "the rows look like the edges of a graph, but its node numbers are read as \
                 coordinates; for a graph, give each row a length as its third number, and pass \
                 {INPUT_SPARSE}"
            ));
            return Ok(numeric);
        }
    }
    let columns = leave_out_others(table, &names, &numeric, purpose, job);
    let Some(&first) = columns.first() else {
        return Err(Fault::new(match purpose {
            Purpose::Points => {
                format!("{} holds no points: no column has coordinates", table.noun())
            }
            _ => format!("{} holds no numbers", table.noun()),
        }));
    };
    if purpose == Purpose::Points || (purpose != Purpose::Stack && columns.len() == 1) {
        note_pooled_groups(table, &names, &columns, key, purpose, job);
    }
    refuse_bare_index(table, &columns)?;
    if purpose == Purpose::Points {
        note_doubtful_coordinates(table, &names, &columns, job);
    }
    if table.names.is_empty() || names.is_in_run(first) || purpose == Purpose::Stack {
        note_unnamed(table, &columns, purpose, job);
    }
    Ok(columns)
}

/// The `numeric` columns that the purpose uses, with a note on the rest.
fn leave_out_others(
    table: &Numbers,
    names: &Names,
    numeric: &[usize],
    purpose: Purpose,
    job: &mut Job,
) -> Vec<usize> {
    let meaning = |column: usize| Meaning::of(table, names, column);
    let (mut used, mut others): (Vec<usize>, Vec<usize>) =
        numeric.iter().partition(|&&column| purpose.uses(meaning(column)));
    // Whatever a clock is called, and in whatever language, it leads the table and runs evenly.
    if let [first, second, ..] = used[..]
        && purpose != Purpose::Points
        && !table.names.is_empty()
        && !names.is_in_run(first)
        && rises_evenly(table, first)
        && !rises_evenly(table, second)
    {
        others.push(used.remove(0));
        others.sort_unstable();
    }
    // A table is given for its values. If nothing but a clock or a lone coordinate would be left,
    // then those are in a column with an unlucky name, such as `target` or a runner's `time`.
    let is_value = |&column: &usize| match (purpose, &used[..], meaning(column)) {
        (Purpose::Points, [], Meaning::Label) => true,
        (Purpose::Points, [_], Meaning::Label) => !table.is_whole(column),
        (Purpose::Points, ..) => false,
        (_, [], _) => others.len() == 1 || !rises_evenly(table, column),
        (_, &[only], Meaning::Time) => rises_evenly(table, only) && !rises_evenly(table, column),
        _ => false,
    };
    let kept = others.iter().rposition(is_value);
    let last =
        others.len().checked_sub(1).filter(|_| used.is_empty() && purpose != Purpose::Points);
    if let Some(kept) = kept.or(last).map(|at| others.remove(at)) {
        if purpose != Purpose::Points {
            others.append(&mut used);
        }
        used.push(kept);
        [&mut used, &mut others].into_iter().for_each(|columns| columns.sort_unstable());
    }
    if !others.is_empty() {
        let mut labels: Vec<String> =
            others.iter().take(LISTED).map(|&at| table.label(at)).collect();
        labels.extend((others.len() > LISTED).then(|| format!("{} more", others.len() - LISTED)));
        let (noun, labels, picking) = (purpose.noun(), labels.join(", "), table.picking(&[]));
        job.note(format!("left out as no {noun}: {labels}; {picking} picks others"));
    }
    used
}

/// A column that is left out, and whose labels repeat may tell several clouds or series apart.
fn note_pooled_groups(
    table: &Numbers,
    names: &Names,
    columns: &[usize],
    key: Option<usize>,
    purpose: Purpose,
    job: &mut Job,
) {
    // After a cloud's coordinates, such a column is the class of each point.
    let end = if purpose == Purpose::Points { columns[0] } else { table.width };
    for column in (0..end).filter(|&column| Some(column) != key && column != columns[0]) {
        let is_time = purpose != Purpose::Points && names.is_time(column);
        if is_time || table.is_frames_index(column) || !table.divides(column, [key, None]) {
            continue;
        }
        let outcome = match purpose {
            Purpose::Points => {
                "pooled in one cloud; to get a cloud for each, make it the column named `cloud`"
            }
            _ => "joined in one series; to get a series for each, give each a file of its own",
        };
        job.note(format!(
            "{} repeats its values, but its groups are {outcome}",
            table.label(column)
        ));
    }
}

/// Notes the coordinates that may be none: a count of the rows, a time, or a column that stands
/// apart from the axes.
fn note_doubtful_coordinates(table: &Numbers, names: &Names, columns: &[usize], job: &mut Job) {
    let counts = |&column: &usize| {
        !matches!(names.get(column), "x" | "y" | "z") && table.counts_rows(column)
    };
    let counter = columns.iter().copied().find(counts);
    let counter = counter.filter(|_| columns.len() > 1 && table.rows() > 2);
    if let Some(counter) = counter {
        let rest: Vec<usize> = columns.iter().copied().filter(|&at| at != counter).collect();
        job.note(format!(
            "{} counts the rows but is used as a coordinate; {} leaves it out",
            table.label(counter),
            table.picking(&rest)
        ));
    }
    let is_doubtful = |&column: &usize| {
        // `All` is the margin of a pandas pivot table.
        let is_odd = names.is_beside_axes(column)
            || (names.axes.is_empty()
                && (names.may_be_label(column) || names.get(column) == "all"))
            || Meaning::of(table, names, column) != Meaning::Measurement;
        is_odd && Some(column) != counter
    };
    let (doubtful, rest): (Vec<usize>, Vec<usize>) = columns.iter().copied().partition(is_doubtful);
    if let [first, more @ ..] = &doubtful[..] {
        let used = match more.len() {
            0 => "is used as a coordinate".to_owned(),
            more => format!("and {more} more are used as coordinates"),
        };
        job.note(format!(
            "{} {used}; {} picks the others, and a column named `cloud` splits the rows into clouds",
            table.label(*first),
            table.picking(&rest)
        ));
    }
}
