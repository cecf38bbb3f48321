//! Where the bars of one dimension lie, so that maps say nothing about empty regions.

use ndarray::Array2;
use persiwave_core::{Diagram, Grid};
use serde::{Deserialize, Serialize};

use crate::Error;
use crate::plane::{Plane, Weighted};

/// The window is cut into this many pixels a side.
pub(crate) const SIDE: usize = 96;

/// A pixel is marked if, with its eight neighbours, it holds more than this many bars per diagram
/// of some group, or more than this share of the group's bars.
const LEAST_MASS: f64 = 0.01;
const LEAST_SHARE: f64 = 0.0005;

/// The window holds all but this share of each group's diagrams, and may reach this share of their
/// range beyond them.
const OUTLIERS: f64 = 0.03;
const SLACK: f64 = 0.25;

/// The room above the last death, and the width of a single column, as shares of the window.
const HEADROOM: f64 = 0.02;
const COLUMN: f64 = 0.1;

/// A square window of the birth-death plane, and the pixels of it that are near bars.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Footprint {
    start: f64,
    end: f64,
    /// Rows from the lowest death, with `#` for a marked pixel and `.` for any other.
    rows: Vec<String>,
}

impl Footprint {
    /// The footprint of some groups of diagrams, on a plane of finite bars fitted to them.
    pub(crate) fn new(plane: &Plane, groups: &[&[&Diagram]]) -> Self {
        let [earliest, first] = reach(plane, groups, |[birth, _]| -birth).map(|x| -x);
        let [latest, last] = reach(plane, groups, |[birth, length]| birth + length);
        let slack = SLACK * (last - first);
        let (start, end) = (earliest.max(first - slack), latest.min(last + slack));
        // Readers expect an axis to start at 0, unless that wastes most of it.
        let start = if start <= end / 2.0 { start.min(0.0) } else { start };
        let mut footprint = Self { start, end: end + HEADROOM * (end - start), rows: Vec::new() };

        let mut marked = Array2::from_elem((SIDE, SIDE), false);
        for group in groups {
            let near = footprint.near(plane, group.iter().map(|&diagram| (diagram, 1.0)));
            let points = group.iter().flat_map(|diagram| plane.points(diagram));
            let bars = points.filter_map(|point| footprint.pixel(point)).count();
            let least = (LEAST_MASS * group.len() as f64).min(LEAST_SHARE * bars as f64);
            marked.zip_mut_with(&near, |marked, &near| *marked |= near > least);
        }
        let symbols = marked.mapv(|marked| if marked { '#' } else { '.' });
        footprint.rows = symbols.outer_iter().map(String::from_iter).collect();
        footprint
    }

    /// The weight of the bars on each pixel and its eight neighbours.
    pub(crate) fn near<'a>(
        &self,
        plane: &Plane,
        diagrams: impl Iterator<Item = Weighted<'a>>,
    ) -> Array2<f64> {
        let mut counts = Array2::<f64>::zeros((SIDE + 2, SIDE + 2));
        for (diagram, weight) in diagrams {
            for [row, column] in plane.points(diagram).filter_map(|point| self.pixel(point)) {
                counts[[row + 1, column + 1]] += weight;
            }
        }
        let block = |(row, column)| (0..9).map(|i| counts[[row + i / 3, column + i % 3]]).sum();
        Array2::from_shape_fn((SIDE, SIDE), block)
    }

    /// The side of a pixel.
    pub(crate) fn step(&self) -> f64 {
        (self.end - self.start) / SIDE as f64
    }

    /// A grid on the window: square, or a single column if all bars are born together.
    pub(crate) fn grid(&self, plane: &Plane, side: usize) -> Result<Grid, Error> {
        let window = self.start..self.end;
        Ok(match plane.birth.knots[..] {
            [birth] => Grid::new(birth..birth + COLUMN * (self.end - self.start), window, 1, side)?,
            _ => Grid::square(window, side)?,
        })
    }

    /// Evaluates a function of birth and persistence on the cells of a grid that are near bars.
    pub(crate) fn paint<T: Default>(
        &self,
        plane: &Plane,
        grid: &Grid,
        of: impl Fn([f64; 2]) -> T,
    ) -> Vec<T> {
        let marked = |&point: &[f64; 2]| {
            self.pixel(point).is_some_and(|[row, column]| self.rows[row].as_bytes()[column] == b'#')
        };
        let value = |cell| point_of(plane, grid, cell).filter(marked).map_or_else(T::default, &of);
        (0..grid.cells()).map(value).collect()
    }

    pub(crate) fn is_valid(&self) -> bool {
        let row_fits = |row: &String| row.len() == SIDE && row.chars().all(|c| "#.".contains(c));
        self.start <= self.end && self.rows.len() == SIDE && self.rows.iter().all(row_fits)
    }

    /// The row and the column of a birth and persistence, if it is in the window.
    pub(crate) fn pixel(&self, [birth, length]: [f64; 2]) -> Option<[usize; 2]> {
        let along = |value: f64| {
            let share = (value - self.start) / (self.end - self.start);
            (0.0..1.0).contains(&share).then_some((share * SIDE as f64) as usize)
        };
        Some([along(birth + length)?, along(birth)?])
    }
}

/// The greatest value over all bars, and the greatest without each group's outlying diagrams.
fn reach(plane: &Plane, groups: &[&[&Diagram]], value: fn([f64; 2]) -> f64) -> [f64; 2] {
    let mut reach = [f64::NEG_INFINITY; 2];
    for group in groups {
        let greatest = |diagram: &&Diagram| plane.points(diagram).map(value).reduce(f64::max);
        let mut values: Vec<f64> = group.iter().filter_map(greatest).collect();
        values.sort_unstable_by(|a, b| b.total_cmp(a));
        if let Some(&typical) = values.get((OUTLIERS * values.len() as f64) as usize) {
            reach = [reach[0].max(values[0]), reach[1].max(typical)];
        }
    }
    reach
}

/// The birth and persistence that stand for a cell of a grid, if it meets the plane's ranges.
fn point_of(plane: &Plane, grid: &Grid, cell: usize) -> Option<[f64; 2]> {
    let ((left, bottom), (width, height)) = (grid.corner(cell), grid.step());
    let (birth, death) = grid.centre(cell);
    let ((b0, b1), (p0, p1)) = (plane.birth.range(), plane.persistence.range());
    // Clamping keeps a range that is thinner than a cell, as in H0, from slipping through.
    let birth = birth.clamp(b0, b1);
    let length = (death - birth).clamp(p0, p1);
    let inside = (left..left + width).contains(&birth)
        && (bottom..=bottom + height).contains(&(birth + length));
    inside.then_some([birth, length])
}
