//! Reads the diagrams of one file, in any format, and splits a table's rows into diagrams.

use persiwave_core::Diagram;
use persiwave_core::support::setting::{COLUMNS, GAPS_EMPTY, GAPS_SKIP};

use crate::bars::{Columns, GUESSED, not_bars};
use crate::binary::{self, Array};
use crate::content::Content;
use crate::error::{Fault, Parsed};
use crate::job::{ITEM_BYTES, Job};
use crate::numbers::{Numbers, Origin};
use crate::parts::{self, Part};
use crate::role::Role;
use crate::text::Layout;
use crate::text::intervals::{self, Intervals};
use crate::{DimColumn, Gaps, Parts, json};

pub(crate) const EMPTY: &str = "the file holds no bars, and counts as one empty diagram";

pub(crate) fn read(job: &mut Job) -> Parsed<Part> {
    match Content::of(job)? {
        Content::Json(text) => Ok(Part::new(json::diagrams(&text, job)?, false)),
        Content::Dipha(dipha) => Ok(Part::new(vec![dipha.diagram(job)?], false)),
        Content::Shape(shape) => Err(not_bars(&format!("{shape} holds points"))),
        Content::Text(text) => from_text(&text, job),
        Content::Arrays(arrays) => {
            let by_name = job.options.parts == Some(Parts::Dimensions);
            // A lone array is not joined here, so the file can still be one dimension among other
            // files.
            if let [array] = &arrays[..]
                && !(by_name && parts::stated_dim(&array.key).is_some())
            {
                let part = from_array(array, job)?;
                let note = part.note_on_name(&array.key, job.options);
                note.filter(|_| job.options.parts.is_none()).into_iter().for_each(|n| job.note(n));
                return Ok(part);
            }
            let named = |array: &Array| Ok((array.key.clone(), from_array(array, job)?));
            let named = arrays.iter().map(named).collect::<Parsed<_>>()?;
            let joined =
                parts::join(named, job.options).map_err(|(key, fault)| fault.within(key))?;
            if joined.dimensions.contains(&true) {
                job.notes.retain(|note| note != GUESSED);
            } else {
                binary::note_several(&arrays, job);
            }
            joined.notes.into_iter().for_each(|(_, note)| job.note(note));
            Ok(Part::archive(joined.diagrams))
        }
    }
}

pub(crate) fn locations(job: &mut Job) -> Parsed<Vec<(f64, f64)>> {
    let pairs = |table: Numbers, job: &mut Job| {
        let named = [Role::Birth, Role::Death].map(|role| role.find(&table.names));
        let columns = match (table.picked(job)?, named) {
            (Some(picked), _) => picked,
            (None, [Some(birth), Some(death)]) => vec![birth, death],
            (None, _) => table.value_columns(None, job),
        };
        match columns[..] {
            _ if table.rows() == 0 => Err(persiwave_core::Error::NoPoints.into()),
            [birth, death] => (0..table.rows())
                .map(|row| Ok((table.get(row, birth)?, table.get(row, death)?)))
                .collect(),
            _ => Err(Fault::new(format!(
                "two columns, birth and death, are needed; pick them with {COLUMNS}"
            ))),
        }
    };
    match Content::of(job)? {
        Content::Text(text) => pairs(Numbers::parse(&text, job)?, job),
        Content::Arrays(arrays) if arrays.len() == 1 => pairs(arrays[0].table()?.0, job),
        _ => Err(Fault::new("the file is not a table of births and deaths")),
    }
}

fn from_text(text: &str, job: &mut Job) -> Parsed<Part> {
    if intervals::is_headed(text) {
        return from_intervals(intervals::headed(text, job)?, job);
    }
    // A table of bars may have a column of coordinates such as "(3, 4)", and so look like a list of
    // intervals.
    let is_table = |job: &mut Job| {
        let layout = Layout::sniff(text, job);
        job.notes.clear();
        !job.options.columns.is_empty() || layout.is_ok_and(|layout| Role::name_bars(&layout.names))
    };
    if intervals::is_list(text) && !is_table(job) {
        return from_intervals(intervals::list(text, job)?, job);
    }
    let layout = Layout::sniff(text, job)?;
    // Empty standard input suggests that the command before it in a pipe failed.
    if text.is_empty() && job.source.is_stdin() {
        return Err(Fault::new("nothing was received"));
    }
    let blank = layout.is_blank();
    let table = Numbers::read(layout, job)?;
    if table.rows() == 0 {
        if !blank && Role::Birth.find_among_bars(&table.names).is_none() {
            return Err(Fault::new("the file holds neither bars nor their header"));
        }
        job.note(EMPTY);
        return Ok(Part::new(vec![Diagram::default()], Role::Dim.find(&table.names).is_none()));
    }
    let settled = (job.source.extension() == "pers").then_some(DimColumn::First);
    let columns = Columns::choose(&table, settled, job)?;
    from_table(&table, columns, job)
}

fn from_intervals(intervals: Intervals, job: &mut Job) -> Parsed<Part> {
    let Intervals { values, lines, diagrams, is_bare } = intervals;
    let names = ["diagram", "dim", "birth", "death"].map(String::from).to_vec();
    let table =
        Numbers { values: values.into(), width: names.len(), names, origin: Origin::Lines(lines) };
    let columns = Columns::in_order(&[1, 2, 3][usize::from(is_bare)..], DimColumn::First);
    job.require_items(diagrams, table.values.len())?;
    let mut diagrams = vec![Diagram::default(); diagrams];
    let owner = |row: usize| table.raw(row, 0) as usize;
    columns.expect("two or three columns").fill(&table, &mut diagrams, owner, job)?;
    Ok(Part::new(diagrams, is_bare))
}

fn from_array(array: &Array, job: &mut Job) -> Parsed<Part> {
    if let Some(count) = array.empty_layers() {
        job.require(count as f64 * ITEM_BYTES, "check the array's shape")?;
        return Ok(Part::new(vec![Diagram::default(); count], true));
    }
    let (table, layers) = array.table()?;
    let settled = (array.rank() == 3).then_some(DimColumn::Last);
    let columns = Columns::choose(&table, settled, job)?;
    let is_bare = columns.dim.is_none();
    if array.rank() < 3 {
        return from_table(&table, columns, job);
    }
    let rows = table.rows() / layers;
    job.require_items(layers, table.values.len())?;
    let mut diagrams = vec![Diagram::default(); layers];
    columns.fill(&table, &mut diagrams, |row| row / rows, job)?;
    Ok(Part::new(diagrams, is_bare))
}

fn from_table(table: &Numbers, columns: Columns, job: &mut Job) -> Parsed<Part> {
    let part = |diagrams| Part::new(diagrams, columns.dim.is_none());
    let Some(key) = columns.diagram else {
        let mut diagrams = vec![Diagram::default()];
        columns.fill(table, &mut diagrams, |_| 0, job)?;
        return Ok(part(diagrams));
    };
    let (groups, firsts) = table.groups(key, job)?;
    let mut diagrams = vec![Diagram::default(); firsts.len()];
    columns.fill(table, &mut diagrams, |row| groups[row], job)?;
    if table.raw(0, key).is_nan() {
        let mut part = part(diagrams);
        part.names = firsts.iter().map(|&row| table.text(row, key).to_owned()).collect();
        return Ok(part);
    }
    let numbers = firsts.iter().map(|&row| table.whole(row, key, "a diagram's number"));
    let numbers: Vec<usize> = numbers.collect::<Parsed<_>>()?;
    let mut numbered: Vec<(usize, Diagram)> = numbers.into_iter().zip(diagrams).collect();
    numbered.sort_by_key(|&(number, _)| number);
    fill_gaps(numbered, job).map(part)
}

/// Decides whether skipped diagram numbers stand for empty diagrams.
///
/// Filtering a table by dimension drops the diagrams that have no such bar, though they still count
/// in the sample size. Selecting some of a table's diagrams also leaves gaps, which stand for
/// nothing.
fn fill_gaps(numbered: Vec<(usize, Diagram)>, job: &mut Job) -> Parsed<Vec<Diagram>> {
    let (first, last) = (numbered[0].0, numbered[numbered.len() - 1].0);
    let skipped = (last - first + 1).saturating_sub(numbered.len());
    // A diagram that includes H0 is never empty, so gaps between such diagrams are a selection.
    let is_selection = first > 1 || numbered.iter().all(|(_, d)| !d.bars(0).is_empty());
    let start = match job.options.gaps {
        Some(Gaps::Empty) => Some(0),
        None if skipped > 0 && !is_selection => {
            job.note(format!(
                "skipped diagram numbers count as empty diagrams, {skipped} in all; \
                 {GAPS_SKIP} leaves them out"
            ));
            Some(first)
        }
        None if !is_selection && first == 0 => None,
        None if numbered.len() > 1 && (skipped > 0 || first > 0) => {
            job.note(format!(
                "{} diagrams are numbered from {first} to {last}; \
                 {GAPS_EMPTY} counts the missing numbers from 0 as empty diagrams",
                numbered.len()
            ));
            None
        }
        _ => None,
    };
    let Some(start) = start else {
        return Ok(numbered.into_iter().map(|(_, diagram)| diagram).collect());
    };
    job.require((last - start) as f64 * ITEM_BYTES, format_args!("pass {GAPS_SKIP}"))?;
    let mut diagrams = vec![Diagram::default(); last - start + 1];
    for (number, diagram) in numbered {
        diagrams[number - start] = diagram;
    }
    Ok(diagrams)
}
