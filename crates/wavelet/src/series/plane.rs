//! Values on the whole integer plane, held in blocks where they are not 0, and separable filters.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;

/// The width of a block. No filter reaches further from its middle.
pub(super) const SIDE: i64 = 16;
const WIDTH: usize = SIDE as usize;

/// A column and a row, of cells or of blocks.
pub(super) type Place = [i64; 2];
/// By row, and then by column.
pub(super) type Block = [[f64; WIDTH]; WIDTH];

#[derive(Default)]
pub(super) struct Plane(BTreeMap<Place, Box<Block>>);

/// A linear map of sequences, each of whose outputs weighs a run of the inputs.
pub(super) enum Filter {
    /// Output k weighs the inputs from 2k + 1 − L/2 on, as PyWavelets aligns L taps.
    Down(Vec<f64>),
    /// The transpose of that, halved: the weights for even outputs, and for odd ones.
    Up([Vec<f64>; 2]),
    /// Output k weighs the inputs from k − L/2 on.
    Level(Vec<f64>),
}

impl Filter {
    pub(super) fn up(taps: &[f64]) -> Self {
        let phase = |odd: usize| {
            let first = (odd + taps.len() / 2 + 1) % 2;
            taps[first..].iter().step_by(2).rev().map(|tap| tap / 2.0).collect()
        };
        Self::Up([phase(0), phase(1)])
    }

    /// The first input of an output, and the weights from there.
    #[inline]
    fn run(&self, output: i64) -> (i64, &[f64]) {
        match self {
            Self::Down(taps) => (2 * output + 1 - taps.len() as i64 / 2, taps),
            Self::Up(phases) => {
                let taps = &phases[(output & 1) as usize];
                ((output + 1 - taps.len() as i64) >> 1, taps)
            }
            Self::Level(taps) => (output - taps.len() as i64 / 2, taps),
        }
    }

    /// The inputs of a block of outputs.
    fn inputs(&self, block: i64) -> RangeInclusive<i64> {
        let (last, taps) = self.run(block * SIDE + SIDE - 1);
        self.run(block * SIDE).0..=last + taps.len() as i64 - 1
    }
}

/// The blocks that meet a rectangle of cells.
pub(super) fn blocks_meeting(
    [columns, rows]: [RangeInclusive<i64>; 2],
) -> impl Iterator<Item = Place> {
    let blocks =
        |cells: &RangeInclusive<i64>| cells.start().div_euclid(SIDE)..=cells.end().div_euclid(SIDE);
    blocks(&columns).flat_map(move |column| blocks(&rows).map(move |row| [column, row]))
}

/// The cells of a block, with their values.
pub(super) fn cells(place: Place, block: &Block) -> impl Iterator<Item = (Place, f64)> {
    let cell = move |i: i64| [place[0] * SIDE + i % SIDE, place[1] * SIDE + i / SIDE];
    (0..).map(cell).zip(block.as_flattened().iter().copied())
}

impl Plane {
    pub(super) fn add(&mut self, cell: Place, value: f64) {
        let block = self.0.entry(cell.map(|at| at.div_euclid(SIDE))).or_default();
        let [column, row] = cell.map(|at| at.rem_euclid(SIDE) as usize);
        block[row][column] += value;
    }

    pub(super) fn insert(&mut self, place: Place, block: Block) {
        if block.as_flattened().iter().any(|&value| value != 0.0) {
            self.0.insert(place, Box::new(block));
        }
    }

    pub(super) fn blocks(&self) -> usize {
        self.0.len()
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = (Place, f64)> {
        self.0.iter().flat_map(|(&place, block)| cells(place, block))
    }

    /// The blocks of the next coarser level that filters of so many taps may fill.
    pub(super) fn coarser(&self, taps: usize) -> BTreeSet<Place> {
        let reach = taps as i64 / 2;
        let outputs =
            |block: i64| (block * SIDE - reach + 1) >> 1..=(block * SIDE + SIDE + reach - 2) >> 1;
        self.0.keys().flat_map(|place| blocks_meeting(place.map(outputs))).collect()
    }

    /// Adds one block of the output of a filter along the rows and one along the columns. They are
    /// applied to the `value` of each cell.
    pub(super) fn filter(
        &self,
        [across, up]: [&Filter; 2],
        place: Place,
        value: impl Fn(f64) -> f64,
        sum: &mut Block,
    ) {
        let (columns, rows) = (across.inputs(place[0]), up.inputs(place[1]));
        let (left, bottom) = (*columns.start(), *rows.start());
        let width = columns.clone().count();
        let mut window = Vec::new();
        for from in blocks_meeting([columns.clone(), rows.clone()]) {
            let Some(block) = self.0.get(&from) else { continue };
            window.resize(width * rows.clone().count(), 0.0);
            let [x, y] = from.map(|at| at * SIDE);
            let (start, end) = (left.max(x), (x + SIDE).min(columns.end() + 1));
            for row in bottom.max(y)..(y + SIDE).min(rows.end() + 1) {
                let to = &mut window[(row - bottom) as usize * width + (start - left) as usize..];
                let from = &block[(row - y) as usize][(start - x) as usize..(end - x) as usize];
                to.iter_mut().zip(from).for_each(|(to, &from)| *to = value(from));
            }
        }
        if window.is_empty() {
            return;
        }
        let mut line = vec![0.0; width];
        for (row, sums) in (place[1] * SIDE..).zip(sum) {
            let (first, taps) = up.run(row);
            line.fill(0.0);
            for (tap, inputs) in
                taps.iter().zip(window[(first - bottom) as usize * width..].chunks(width))
            {
                line.iter_mut().zip(inputs).for_each(|(sum, input)| *sum += tap * input);
            }
            for (column, sum) in (place[0] * SIDE..).zip(sums) {
                let (first, taps) = across.run(column);
                let terms = taps.iter().zip(&line[(first - left) as usize..]);
                *sum += terms.map(|(tap, input)| tap * input).sum::<f64>();
            }
        }
    }
}
