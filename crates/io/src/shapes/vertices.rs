//! Collects the points of a mesh or a molecule, and turns them into clouds. A *frame* is one cloud:
//! a step of an XYZ trajectory, or a model of a PDB file.

use persiwave_core::PointCloud;
use persiwave_core::support::setting::COLUMNS;

use crate::error::{Fault, Parsed, excerpt};
use crate::job::{ITEM_BYTES, Job, NUMBER_BYTES, SPLIT};
use crate::numbers::{Numbers, Origin};
use crate::text::Line;
use crate::text::cell::{complaint, plain_number};

const AXES: [&str; 3] = ["x", "y", "z"];

/// The budget is checked once in this many values.
const CHECK_VALUES: usize = 1 << 16;

pub(super) struct Vertices {
    values: Vec<f64>,
    width: usize,
    /// A name for each column, or empty if they have none.
    names: Vec<String>,
    /// Where each finished frame ends among the values.
    ends: Vec<usize>,
}

impl Vertices {
    pub(super) fn named(names: Vec<String>) -> Self {
        Self { values: Vec::new(), width: names.len(), names, ends: Vec::new() }
    }

    pub(super) fn with_dim(width: usize) -> Self {
        let axes = AXES.get(..width).unwrap_or_default();
        Self { width, ..Self::named(axes.iter().map(|&axis| axis.to_owned()).collect()) }
    }

    #[inline]
    pub(super) fn push(&mut self, value: f64, job: &Job) -> Parsed<()> {
        if self.values.len().is_multiple_of(CHECK_VALUES) {
            let frames = ITEM_BYTES * self.ends.len() as f64;
            job.require(NUMBER_BYTES * self.values.len() as f64 + frames, SPLIT)?;
        }
        self.values.push(value);
        Ok(())
    }

    /// Adds a point from the words of a line, of which `skipped` come before its coordinates.
    pub(super) fn parse<'a>(
        &mut self,
        line: Line,
        words: impl Iterator<Item = &'a str>,
        skipped: usize,
        job: &Job,
    ) -> Parsed<()> {
        let mut words = words.skip(skipped);
        for found in 0..self.width {
            self.push(next(line, &mut words, skipped, found, self.width)?, job)?;
        }
        Ok(())
    }

    /// Ends a cloud, if it has points.
    pub(super) fn end_frame(&mut self) {
        if self.values.len() > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(self.values.len());
        }
    }

    /// A cloud for each frame, from the columns that the user picked, or else from x, y and z.
    pub(super) fn clouds(mut self, job: &mut Job) -> Parsed<Vec<PointCloud>> {
        self.end_frame();
        let Self { values, width, names, ends } = self;
        if ends.is_empty() {
            return Err(persiwave_core::Error::NoPoints.into());
        }
        let table =
            Numbers { values: values.into(), width, names, origin: Origin::Array("vertex", None) };
        let columns = match table.picked(job)? {
            Some(picked) => picked,
            None if table.names.is_empty() => (0..width).collect(),
            None => axes(&table.names, job)?,
        };
        let mut start = 0;
        let frame = |&end: &usize| {
            let rows = table.values[std::mem::replace(&mut start, end)..end].chunks_exact(width);
            let mut coordinates = Vec::with_capacity(rows.len() * columns.len());
            rows.for_each(|row| coordinates.extend(columns.iter().map(|&column| row[column])));
            Ok(PointCloud::new(coordinates, columns.len())?)
        };
        ends.iter().map(frame).collect()
    }
}

/// Whether the user picked no columns, or only some of x, y and z by name.
pub(super) fn picks_axes(job: &Job) -> bool {
    let is_axis = |name: &String| AXES.iter().any(|axis| axis.eq_ignore_ascii_case(name));
    job.options.columns.iter().all(is_axis)
}

/// The three coordinates that follow `skipped` words, which have been taken already.
pub(super) fn point<'a>(
    line: Line,
    mut words: impl Iterator<Item = &'a str>,
    skipped: usize,
) -> Parsed<[f64; 3]> {
    let mut take = |found| next(line, &mut words, skipped, found, 3);
    Ok([take(0)?, take(1)?, take(2)?])
}

/// The next coordinate of a point that has `width` of them, after `found`.
#[inline]
fn next<'a>(
    line: Line,
    words: &mut impl Iterator<Item = &'a str>,
    skipped: usize,
    found: usize,
    width: usize,
) -> Parsed<f64> {
    let fault = |cause| Fault::at(line.number, Some(skipped.saturating_add(found)), cause);
    let missing = || fault(format!("the point has {found} coordinates, not {width}"));
    coordinate(words.next().ok_or_else(missing)?).map_err(fault)
}

pub(super) fn coordinate(word: &str) -> Result<f64, String> {
    match plain_number(word) {
        Some(value) if value.is_finite() => Ok(value),
        Some(value) => Err(format!("{value} is not a coordinate, which must be finite")),
        None => Err(complaint(word)),
    }
}

fn axes(names: &[String], job: &mut Job) -> Parsed<Vec<usize>> {
    let find = |axis: &&str| names.iter().position(|name| name.eq_ignore_ascii_case(axis));
    let columns: Vec<usize> = AXES.iter().filter_map(find).collect();
    let others = (0..names.len()).filter(|column| !columns.contains(column));
    let others = others.map(|column| excerpt(&names[column])).collect::<Vec<_>>().join(", ");
    if columns.is_empty() {
        return Err(Fault::new(format!(
            "the vertices have no x, y or z; pick among {others} with {COLUMNS}"
        )));
    }
    if !others.is_empty() {
        job.note(format!("left out as no coordinate: {others}; {COLUMNS} picks others"));
    }
    Ok(columns)
}
