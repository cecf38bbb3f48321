//! The class of each diagram.

use persiwave_core::support::count;

use crate::Number;
use crate::content::Content;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::text::{Dialect, Lines};

/// The array of an archive that holds them.
pub(crate) const ARRAY: &str = "labels";
/// What heads their column, in any case.
const HEADERS: [&str; 5] = ["label", "labels", "class", "target", "y"];

pub(crate) fn read(job: &mut Job, diagrams: usize) -> Parsed<Vec<String>> {
    let labels = match Content::of(job)? {
        Content::Arrays(arrays) => {
            let array = &arrays[0];
            if !array.shape.contains(&array.values.len()) {
                return Err(Fault::new(format!(
                    "the labels have shape {:?}, but must be one row or column",
                    array.shape
                )));
            }
            if let Some(place) = array.values.iter().position(|label| label.is_nan()) {
                return Err(Fault::new(format!("label {place} is NaN")));
            }
            array.values.iter().map(|&label| Number(label).to_string()).collect()
        }
        Content::Text(text) => from_text(&text, diagrams, job)?,
        _ => return Err(Fault::new("the file holds no labels; give one on each line")),
    };
    if labels.len() != diagrams {
        let (labels, diagrams) = (count(labels.len(), "label"), count(diagrams, "diagram"));
        return Err(Fault::new(format!("the file has {labels} for {diagrams}")));
    }
    Ok(labels)
}

/// No line is a comment, since a label may start with any mark.
fn from_text(text: &str, diagrams: usize, job: &mut Job) -> Parsed<Vec<String>> {
    let is_filler = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '\x1a');
    let mut lines =
        Lines::new(text.trim_end_matches(is_filler)).skip_while(|line| line.text.trim().is_empty());
    let Some(first) = lines.clone().next() else {
        return Ok(Vec::new());
    };
    let separator =
        [b'\t', b';', b','].into_iter().find(|&mark| first.text.as_bytes().contains(&mark));
    let (dialect, mut cells) = (
        Dialect { separator: separator.unwrap_or(b','), decimal: crate::Decimal::Point },
        Vec::new(),
    );
    dialect.cells(first, &mut cells)?;
    let heads =
        |header: &&str| cells.iter().position(|cell| cell.text.eq_ignore_ascii_case(header));
    let (named, width) = (HEADERS.iter().find_map(heads), cells.len());
    if width > 1 && named.is_none() {
        return Err(Fault::at(
            first.number,
            None,
            "of several columns, one must be headed label or class",
        ));
    }
    // `y` may be a class, but no other header is likely one.
    let is_headed = named.is_some() && (width > 1 || cells[0].text.len() > 1);
    if is_headed || lines.clone().count() == diagrams + 1 {
        if named.is_none() {
            job.note(format!("the first line, {}, is taken for a header", excerpt(first.text)));
        }
        lines.next();
    }
    let column = named.unwrap_or(0);
    let mut labels = Vec::new();
    for line in lines {
        dialect.cells(line, &mut cells)?;
        if width > 1 && cells.iter().all(|cell| cell.text.is_empty()) {
            continue;
        }
        if cells.iter().skip(width).any(|cell| !cell.text.is_empty()) {
            return Err(Fault::at(
                line.number,
                Some(width),
                "the row is wider than the first; put the label in quotes",
            ));
        }
        let Some(cell) = cells.get(column).filter(|cell| !cell.text.is_empty()) else {
            return Err(Fault::at(line.number, Some(column), "the label is empty"));
        };
        labels.push(if cell.quoted {
            cell.text.replace("\"\"", "\"")
        } else {
            cell.text.to_owned()
        });
    }
    Ok(labels)
}
