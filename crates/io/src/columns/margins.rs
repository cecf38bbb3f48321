//! The columns that hold no values in any kind of table: row labels, text and blank margins.

use std::collections::HashSet;

use crate::job::Job;
use crate::numbers::{Column, Numbers, Origin};

impl Numbers<'_> {
    /// The columns that hold values: all but `taken`, the row labels, text and blank margins.
    pub(crate) fn value_columns(&self, taken: Option<usize>, job: &mut Job) -> Vec<usize> {
        let survey = match &self.origin {
            Origin::Array(..) | Origin::Lines(_) => return (0..self.width).collect(),
            Origin::Frame(columns) => {
                columns.iter().map(|column| (false, matches!(column, Column::Text(_)))).collect()
            }
            Origin::Text(_) if self.rows() == 0 => vec![(false, false); self.width],
            Origin::Text(rows) => rows.survey(&self.values[..self.width]),
        };
        let quotes_labels = matches!(&self.origin, Origin::Text(rows) if rows.quotes_labels());
        let (mut columns, mut indices) = (Vec::new(), 0);
        for (column, &(empty, words)) in survey.iter().enumerate() {
            let name = self.names.get(column);
            let is_index = || match name {
                Some(name) => {
                    self.is_index(column, name, columns.is_empty())
                        || (indices == column && self.is_reread_index(column))
                }
                None => column == 0 && quotes_labels && self.counts_rows(column),
            };
            let reason = match column {
                _ if Some(column) == taken || self.is_frames_index(column) => continue,
                _ if empty && self.rows() > 1 && name.is_none_or(String::is_empty) => "is empty",
                _ if words => "holds text",
                _ if is_index() => {
                    indices += 1;
                    if self.divides(column, [taken, None]) { "holds labels" } else { "is an index" }
                }
                _ => {
                    columns.push(column);
                    continue;
                }
            };
            job.note(format!("{} {reason} and is left out", self.label(column)));
        }
        columns
    }

    fn has_name(&self, names: &[&str]) -> bool {
        self.names.iter().any(|name| names.contains(&name.as_str()))
    }

    fn is_index(&self, column: usize, name: &str, leads: bool) -> bool {
        const NAMES: &[&str] = &[
            "index",
            "idx",
            "id",
            "row",
            "rowid",
            "rownames",
            "row.names",
            "level_0",
            "...1",
            "#",
        ];
        let lower = name.to_lowercase();
        let whole = || self.is_whole(column);
        let is_column = |name: &String| matches!(&*name.to_lowercase(), "col" | "column");
        if lower == "row" && self.names.iter().any(is_column) {
            return false;
        }
        (leads && name.is_empty())
            || (lower.starts_with("unnamed: ") && (leads || whole()))
            || (NAMES.contains(&lower.as_str()) && whole())
    }

    /// R reads an unnamed index back as `X`, then `X.1` and so on, but `X` may be a coordinate.
    fn is_reread_index(&self, column: usize) -> bool {
        let has_other_x = match self.names[column].split_once('.') {
            None if self.names[column] == "X" => self.has_name(&["x", "V1", "X1", "X0"]),
            Some(("X", copy)) if copy.parse::<u8>().is_ok() => self.has_name(&["X"]),
            _ => return false,
        };
        if has_other_x {
            // Rows may have been picked or sorted since the index was made.
            let mut seen = HashSet::new();
            return self.column(column).all(|x| f64::from(x as u32) == x && seen.insert(x as u32));
        }
        let follows_index = column > 0 && column + 1 < self.width && !self.has_name(&["Y"]);
        follows_index && (self.counts_rows(column) || self.column(column).eq(self.column(0)))
    }
}
