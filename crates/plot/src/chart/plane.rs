//! Draws the birth-death plane, and heat maps of values on a grid over it.

use persiwave_core::Grid;
use persiwave_wavelet::Estimate;

use super::{Axis, Canvas, Color, Gradient, Image, Item, Panel, Stroke, Text, extent};

/// An estimate's mean density over each cell. Where its terms cancel up to rounding, that is 0.
pub fn densities(estimate: &Estimate, grid: &Grid) -> Vec<f64> {
    let ((width, height), rounding) = (grid.step(), 1e-9 / estimate.diagrams() as f64);
    let density = |mass: f64| {
        if mass.abs() < rounding { 0.0 } else { mass / width / height }
    };
    estimate.masses(grid).into_iter().map(density).collect()
}

/// How values become colours. Zero is always left blank.
#[derive(Clone, Debug)]
pub struct Shading {
    gradient: Gradient,
    pub(crate) scale: Axis,
}

impl Shading {
    /// The colour of a negative density.
    pub const NEGATIVE: Color = Color([0xf0, 0xa8, 0xc8, 255]);

    /// Linear, unless most of the positive values would then be too pale to tell apart; in that
    /// case logarithmic, over at most six decades.
    pub fn density(values: impl IntoIterator<Item = f64>) -> Self {
        let mut positive: Vec<f64> = values.into_iter().filter(|&x| x > 0.0).collect();
        positive.sort_unstable_by(f64::total_cmp);
        let quantile = |share: f64| positive[(share * (positive.len() - 1) as f64) as usize];
        let scale = if positive.is_empty() {
            Axis::linear(0.0..1.0)
        } else if quantile(1.0) > 100.0 * quantile(0.5) {
            Axis::log(quantile(0.05).max(quantile(1.0) * 1e-6)..quantile(1.0))
        } else {
            Axis::linear(0.0..quantile(1.0))
        };
        Self { gradient: Gradient::Amount, scale }
    }

    /// Linear, and symmetric about zero.
    pub fn signed(values: impl IntoIterator<Item = f64>) -> Self {
        let top = extent(values.into_iter().map(f64::abs)).end;
        Self { gradient: Gradient::Signed, scale: Axis::linear(-top..top) }
    }

    pub fn bar(&self, label: impl Into<Text>, height: f64) -> Canvas {
        self.gradient.bar(&self.scale.clone().label(label), height)
    }

    fn color(&self, value: f64) -> Color {
        match self.gradient {
            _ if value == 0.0 => Color::CLEAR,
            Gradient::Amount if value < 0.0 => Self::NEGATIVE,
            gradient => gradient.at(self.scale.share(value)),
        }
    }
}

impl Panel {
    /// A square whose axes are birth and death.
    pub fn plane(births: Axis, deaths: Axis, side: f64) -> Self {
        Self::new(births.relative().label("Birth"), deaths.relative().label("Death"), [side; 2])
    }

    /// The plane with a value in each cell of a grid.
    pub fn heat(grid: &Grid, values: &[f64], shading: &Shading, side: f64) -> Self {
        let [births, deaths] = [grid.births(), grid.deaths()].map(Axis::linear);
        let mut panel = Self::plane(births, deaths, side);
        panel.shade(values, grid.columns(), shading);
        panel.diagonal();
        panel
    }

    /// Fills the panel with values, given row after row from the bottom.
    pub(crate) fn shade(&mut self, values: &[f64], columns: usize, shading: &Shading) {
        let rows = values.chunks(columns).rev();
        let image = Image {
            columns,
            rows: rows.len(),
            pixels: rows.flatten().map(|&value| shading.color(value)).collect(),
            size: self.size,
        };
        self.canvas.push(Item::Image([0.0; 2], image));
    }

    /// Draws the diagonal, and greys the half-plane below it, where no bar can lie.
    pub fn diagonal(&mut self) {
        let [left, right] = [0.0, 1.0].map(|share| self.x.value(share));
        let [bottom, top] = [0.0, 1.0].map(|share| self.y.value(share));
        let (from, to) = (left.max(bottom), right.min(top));
        if from < to {
            let ends = [[from, from], [to, to]];
            let below = [[right, to], [right, bottom], [from, bottom]];
            self.polygon(ends.into_iter().chain(below), Color([243, 243, 243, 255]));
            self.line(ends, Stroke::new(Color::GREY, 0.6));
        }
    }

    /// Draws the border between the cells that are inside a region and those that are not.
    pub fn outline(&mut self, grid: &Grid, inside: impl Fn(usize) -> bool, stroke: Stroke) {
        let (columns, rows) = (grid.columns(), grid.rows());
        let holds = |i: usize, j: usize| i < columns && j < rows && inside(j * columns + i);
        let (width, height) = grid.step();
        let node = |i: usize, j: usize| {
            [grid.births().start + i as f64 * width, grid.deaths().start + j as f64 * height]
        };
        let mut edges = Vec::new();
        for j in 0..=rows {
            for i in 0..=columns {
                if holds(i, j) != holds(i.wrapping_sub(1), j) {
                    edges.push([node(i, j), node(i, j + 1)]);
                }
                if holds(i, j) != holds(i, j.wrapping_sub(1)) {
                    edges.push([node(i, j), node(i + 1, j)]);
                }
            }
        }
        self.lines(edges, stroke);
    }
}
