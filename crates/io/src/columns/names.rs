//! What the name of a column suggests about it, before its values are looked at.

use std::collections::HashMap;

use crate::role::{LABELS, TIMES, plain};

/// What may stand before the name of an axis.
const PLACES: &[&str] =
    &["pos", "position", "coord", "coords", "point", "centroid", "center", "centre", "location"];

const COLOURS: &[&str] = &["red", "green", "blue", "rgb", "rgba", "color", "colors", "colour"];

/// What a scanner measures at a point in space.
const SCANNED: &[&str] = &[
    "alpha",
    "nx",
    "ny",
    "nz",
    "normal",
    "normals",
    "normalx",
    "normaly",
    "normalz",
    "intensity",
    "reflectance",
    "confidence",
    "scalar",
];

/// What rows are sorted into. Each may also name a measurement, such as an audio sample.
const GROUPS: &[&str] = &[
    "batch",
    "category",
    "cloud",
    "cluster",
    "condition",
    "diagnosis",
    "digit",
    "fold",
    "group",
    "image",
    "outcome",
    "participant",
    "patient",
    "replicate",
    "sample",
    "series",
    "species",
    "split",
    "subject",
    "trial",
];

/// Names of a time that are none as a part of another, such as `step_length`.
const STEPS: &[&str] = &["t", "epoch", "frame", "step", "seconds", "sec", "ms"];

/// What numbered pixels or features are called, without their digits.
const STEMS: &[&str] = &[
    "", "attr", "c", "col", "column", "dim", "f", "feat", "feature", "p", "pix", "pixel", "px",
    "t", "v", "val", "value", "var", "x",
];

/// A run of numbered columns under any other name must be this long to set the rest apart.
const LONG_RUN: usize = 8;

/// Parts of a date, which go round and so need not rise.
const CALENDAR: &[&str] = &["year", "quarter", "month", "week", "day", "hour", "minute", "second"];

/// The names of the two ends of an edge.
const ENDS: [[&str; 2]; 6] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["node1", "node2"],
    ["node_1", "node_2"],
    ["tail", "head"],
];

/// The names of a table's columns, in lower case and without units. Empty if it has no header.
pub(super) struct Names {
    plain: Vec<String>,
    /// The columns named x, y and perhaps z, also as in `pos_x` or `x_um`. None without x and y.
    pub(super) axes: Vec<usize>,
    /// Whether each column is one of a numbered run, such as `pixel0`, `pixel1`, and so on. Empty
    /// unless most columns are.
    numbered: Vec<bool>,
    has_rgb: bool,
}

impl Names {
    /// Only the names of `columns` can make axes or a numbered run.
    pub(super) fn new(names: &[String], columns: &[usize]) -> Self {
        let plain: Vec<String> = names.iter().map(|name| plain(name)).collect();
        let has_rgb =
            ["r", "g", "b"].iter().all(|&channel| plain.iter().any(|name| name == channel));
        Self { axes: axes(&plain, columns), numbered: numbered(&plain, columns), has_rgb, plain }
    }

    pub(super) fn get(&self, column: usize) -> &str {
        self.plain.get(column).map_or("", String::as_str)
    }

    pub(super) fn is_beside_axes(&self, column: usize) -> bool {
        !self.axes.is_empty() && !self.axes.contains(&column)
    }

    pub(super) fn is_in_run(&self, column: usize) -> bool {
        self.numbered.get(column) == Some(&true)
    }

    pub(super) fn is_beside_run(&self, column: usize) -> bool {
        self.numbered.get(column) == Some(&false)
    }

    /// A colour or a normal. Beside x and y alone, what a scanner measures may be a height.
    pub(super) fn is_attribute(&self, column: usize) -> bool {
        let name = self.get(column);
        let is_channel = self.has_rgb && matches!(name, "r" | "g" | "b" | "a");
        let is_scanned = self.axes.len() > 2 && has_word(name, SCANNED);
        self.is_beside_axes(column) && (is_channel || is_scanned || has_word(name, COLOURS))
    }

    pub(super) fn is_label(&self, column: usize) -> bool {
        LABELS.contains(&self.get(column))
    }

    /// A label if its values are few and whole, such as `group`, `true_class`, or `y` beside `x1`.
    pub(super) fn may_be_label(&self, column: usize) -> bool {
        let last_word = self.get(column).rsplit('_').next().unwrap_or_default();
        LABELS.contains(&last_word)
            || GROUPS.contains(&last_word)
            || (last_word == "y" && self.is_beside_run(column) && self.axes.is_empty())
    }

    /// One of several numbered labels or identifiers beside a run, such as `class_0` or `id2`.
    pub(super) fn is_numbered_label(&self, column: usize) -> bool {
        self.is_beside_run(column) && is_label_stem(&stem(self.get(column)))
    }

    pub(super) fn is_time(&self, column: usize) -> bool {
        let name = self.get(column);
        has_word(name, TIMES)
            || STEPS.contains(&name)
            || name.starts_with("t_")
            || self.is_calendar(column)
    }

    pub(super) fn is_calendar(&self, column: usize) -> bool {
        CALENDAR.contains(&self.get(column))
    }

    /// Whether the first two columns are named as the ends of edges.
    pub(super) fn are_of_edges(&self, columns: &[usize]) -> bool {
        matches!(*columns, [from, to, ..] if ENDS.contains(&[self.get(from), self.get(to)]))
    }
}

pub(super) fn has_word(name: &str, words: &[&str]) -> bool {
    name.split(['_', ':']).any(|word| words.contains(&word))
}

fn axes(names: &[String], columns: &[usize]) -> Vec<usize> {
    let find = |axis: &str| {
        let is_worded = |name: &str| match name.split_once('_') {
            Some((first, rest)) => first == axis || (rest == axis && PLACES.contains(&first)),
            None => false,
        };
        let mut named = columns.iter().filter_map(|&at| Some((at, names.get(at)?)));
        let bare = named.clone().find(|(_, name)| *name == axis);
        bare.or_else(|| named.find(|(_, name)| is_worded(name))).map(|(at, _)| at)
    };
    let axes: Vec<usize> = ["x", "y", "z"].into_iter().map_while(find).collect();
    if axes.len() > 1 { axes } else { Vec::new() }
}

fn stem(name: &str) -> String {
    name.replace(|c: char| c.is_ascii_digit() || c == '_', "")
}

fn is_label_stem(stem: &str) -> bool {
    LABELS.contains(&stem) || matches!(stem, "id" | "y")
}

/// Columns make a run if their names differ only in digits. Short runs of real names, as in `CO`
/// and `CO2` or the electrodes `F3` and `F4`, say nothing about the columns beside them.
fn numbered(names: &[String], columns: &[usize]) -> Vec<bool> {
    let stems: Vec<String> = names.iter().map(|name| stem(name)).collect();
    let mut sizes: HashMap<&str, usize> = HashMap::new();
    for stem in columns.iter().filter_map(|&column| stems.get(column)) {
        *sizes.entry(stem).or_default() += 1;
    }
    let longest = sizes.values().copied().max().unwrap_or(0);
    let is_run = |stem: &str| match sizes.get(stem).copied().unwrap_or(0) {
        // A run as long as any is data even under the name `y`, as in `x1, x2, y1, y2`.
        size if is_label_stem(stem) => size > 1 && size == longest,
        size => size >= LONG_RUN || (size > 1 && STEMS.contains(&stem)),
    };
    let numbered: Vec<bool> = stems.iter().map(|stem| is_run(stem)).collect();
    let members = columns.iter().filter(|&&column| numbered.get(column) == Some(&true)).count();
    if 2 * members > columns.len() { numbered } else { Vec::new() }
}
