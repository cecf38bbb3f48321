//! Compact encodings of dots and shaded maps, which keep the page small. They lose precision, so
//! they serve only for drawing.

use std::fmt::Write;

use persiwave_core::{Diagram, Grid, PointCloud};
use persiwave_wavelet::Estimate;
use serde::Serialize;

/// The letters for the shades, from the lowest value to the highest. `page/maps.js` reads them.
const SHADES: &[u8] = b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXY";
const BLANK: u8 = b'.';
const NEGATIVE: u8 = b'-';

/// Points in the plane as x, y, x, y, ..., rounded to four decimals.
#[derive(Serialize)]
pub(crate) struct Dots(Vec<f64>);

impl Dots {
    pub(crate) fn cloud(cloud: &PointCloud) -> Self {
        Self::new(cloud.coordinates().iter().copied())
    }

    /// The (birth, death) of each loop.
    pub(crate) fn loops(diagram: &Diagram) -> Self {
        Self::new(diagram.bars(1).iter().flat_map(|b| [b.birth, b.death]))
    }

    fn new(values: impl Iterator<Item = f64>) -> Self {
        Self(values.map(|x| (x * 1e4).round() / 1e4).collect())
    }
}

/// A shade for each cell of a grid. A run of equal shades is one letter and its length.
#[derive(Serialize)]
pub(crate) struct Map(String);

impl Map {
    /// On a logarithmic scale between two powers of ten, and blank below the first.
    pub(crate) fn density(densities: &[f64], [low, high]: [i32; 2]) -> Self {
        let floor = 10_f64.powi(low);
        Self::new(densities.iter().map(|&value| match value {
            _ if value >= floor => shade((value / floor).log10() / f64::from(high - low)),
            _ if value <= -floor => NEGATIVE,
            _ => BLANK,
        }))
    }

    /// On a linear scale from −1 to 1, and blank at 0.
    pub(crate) fn signed(values: impl Iterator<Item = f64>) -> Self {
        Self::new(values.map(|value| match value {
            0.0 => BLANK,
            _ => shade(value.midpoint(1.0)),
        }))
    }

    fn new(shades: impl Iterator<Item = u8>) -> Self {
        let mut text = String::new();
        for run in Vec::from_iter(shades).chunk_by(u8::eq) {
            text.push(run[0].into());
            if run.len() > 1 {
                let _ = write!(text, "{}", run.len());
            }
        }
        Self(text)
    }
}

/// The mean density on each cell.
pub(crate) fn densities(estimate: &Estimate, grid: &Grid) -> Vec<f64> {
    let (width, height) = grid.step();
    let masses = estimate.masses(grid).into_iter();
    masses.map(|mass| mass / (width * height)).collect()
}

fn shade(fraction: f64) -> u8 {
    SHADES[(fraction.clamp(0.0, 1.0) * (SHADES.len() - 1) as f64).round() as usize]
}

#[cfg(test)]
mod tests {
    use super::Map;

    #[test]
    fn shades_span_the_scale_and_runs_are_counted() {
        let densities = [0.0, 0.09, -0.01, 0.1, 1.0, 10.0, 1e9, -0.5];
        assert_eq!(Map::density(&densities, [-1, 1]).0, ".3azY2-");
        assert_eq!(Map::signed([-1.0, 0.0, 1e-9, 1.0].into_iter()).0, "a.zY");
    }
}
