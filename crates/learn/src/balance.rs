//! Where a group has more bars than the others, and where fewer.
//!
//! A map's value comes from a cell or a tent, which may be far wider than a cluster of bars. The
//! balance is as fine as the picture, and keeps that value off the places of which it is untrue.

use ndarray::Array2;
use persiwave_core::Diagram;
use serde::{Deserialize, Serialize};

use crate::footprint::{Footprint, SIDE};
use crate::plane::Plane;

/// Mean counts that differ by less than this share of the pooled mean are equal but for rounding.
const TIED: f64 = 1e-9;

/// On each pixel of a footprint with its eight neighbours, the sign of one group's mean count less
/// that of all other diagrams.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Balance {
    /// Rows from the lowest death, of `+`, `-` and `.`, without the dots at their ends.
    rows: Vec<String>,
}

impl Balance {
    /// The balance of each group. `weights` has a value for each diagram, group after group.
    pub(crate) fn each(
        footprint: &Footprint,
        plane: &Plane,
        groups: &[&[&Diagram]],
        mut weights: &[f64],
    ) -> Vec<Self> {
        let mean = |diagrams: &[&Diagram], weights: &[f64]| {
            let weighted = diagrams.iter().copied().zip(weights.iter().copied());
            footprint.near(plane, weighted) / weights.iter().sum::<f64>()
        };
        // A group's mean exceeds that of the others exactly where it exceeds the pooled mean.
        let pooled = mean(&groups.concat(), weights);
        let balance = |group: &&[&Diagram]| {
            let own = weights.split_off(..group.len()).expect("a weight for each diagram");
            Self::new(mean(group, own), &pooled)
        };
        groups.iter().map(balance).collect()
    }

    fn new(own: Array2<f64>, pooled: &Array2<f64>) -> Self {
        let symbol = |(own, pooled): (&f64, &f64)| match own - pooled {
            excess if excess > TIED * pooled => '+',
            excess if excess < -TIED * pooled => '-',
            _ => '.',
        };
        let rows = own.outer_iter().zip(pooled.outer_iter());
        let rows = rows.map(|(own, pooled)| String::from_iter(own.iter().zip(pooled).map(symbol)));
        Self { rows: rows.map(|row| row.trim_end_matches('.').to_owned()).collect() }
    }

    /// Whether a value has the sign of the balance at a birth and persistence.
    pub(crate) fn bears_out(&self, footprint: &Footprint, point: [f64; 2], value: f64) -> bool {
        let symbol = |[row, column]: [usize; 2]| self.rows[row].as_bytes().get(column);
        match footprint.pixel(point).and_then(symbol) {
            Some(b'+') => value > 0.0,
            Some(b'-') => value < 0.0,
            _ => false,
        }
    }

    pub(crate) fn is_valid(&self) -> bool {
        let row_fits = |row: &String| row.len() <= SIDE && row.chars().all(|c| "+-.".contains(c));
        self.rows.len() == SIDE && self.rows.iter().all(row_fits)
    }
}
