//! Drops the rows of totals and means that a spreadsheet puts under a table, which are not points.

use std::collections::HashSet;

use crate::error::excerpt;
use crate::job::Job;
use crate::numbers::Numbers;
use crate::text::Summary;

/// Leaves out the totals and means below a table, and notes any that stand among its rows.
pub(crate) fn drop_totals(table: &mut Numbers, job: &mut Job) {
    let cells = table.summaries();
    let is_total = |&(row, column): &(usize, usize)| {
        Summary::of(table.text(row, column)) == Some(Summary::Total)
    };
    let mut rows = table.rows();
    let mut labels = HashSet::new();
    let foot = cells.iter().rev().take_while(|&&(row, column)| {
        let is_next = row + 1 == rows && row > 0 && labels.insert(table.text(row, column));
        rows -= usize::from(is_next);
        is_next
    });
    let (above, foot) = cells.split_at(cells.len() - foot.count());
    // A label that other rows share, such as the grade "Average", is a class.
    let is_class = above.iter().any(|&(row, column)| labels.contains(table.text(row, column)));
    let label = |&(row, column): &(usize, usize)| excerpt(table.text(row, column));
    let is_dropped = !is_class && foot.iter().any(is_total);
    if let Some(cell) = above.iter().find(|cell| is_total(cell)) {
        job.note(format!(
            "a row labelled {} is used as a point; if it is none, remove it",
            label(cell)
        ));
    }
    if is_dropped {
        let labels: Vec<String> = foot.iter().map(label).collect();
        job.note(format!(
            "left out as no point: the row {}; under another label it is kept",
            labels.join(", the row ")
        ));
        table.truncate(rows);
    }
}
