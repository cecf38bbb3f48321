//! The page's second step: the sublevel sets of a few small images, at every level of a slider.

use persiwave_core::{Diagram, Image, Monitor};
use persiwave_cubical::{Cubical, Feature};
use persiwave_samplers::{Sampler, Shape};
use serde::Serialize;

use crate::Error;

/// Pixels along a side: few enough to tell apart on a phone.
const SIDE: usize = 29;
/// Values are whole numbers from 0 to this, so the slider stops at every birth and death.
const WHITE: u8 = 100;
/// The value of the background, far from any dip in the image.
const PLATEAU: f64 = 88.0;
/// The standard deviation of the noise.
const NOISE: f64 = 4.0;

/// A square image with its sublevel sets' bars. Pixels are top cells.
#[derive(Serialize)]
pub(crate) struct Flood {
    name: &'static str,
    hint: &'static str,
    /// The pixels' values, from the top row down.
    rows: Vec<Vec<u8>>,
    /// By dimension, longest first.
    bars: Vec<Bar>,
    /// One for each level from 0.
    stops: Vec<Level>,
    /// The level at which the slider starts.
    start: u8,
}

#[derive(Serialize)]
struct Level {
    /// The number of pixels at or below the level.
    pixels: usize,
    betti: [usize; 2],
}

#[derive(Serialize)]
struct Bar {
    dim: usize,
    birth: f64,
    death: Option<f64>,
    /// Row and column.
    birth_pixel: Vec<usize>,
    death_pixel: Option<Vec<usize>>,
}

pub(crate) fn built_in(seed: u64, monitor: &Monitor) -> Result<Vec<Flood>, Error> {
    // Points on a tiny circle are nearly 0, so their coordinates serve as seeded Gaussian noise.
    let noise = Sampler::new(Shape::Circle).radius(1e-9).noise(NOISE).points(SIDE * SIDE);
    let noise = noise.seed(seed).cloud(0)?;
    let noisy = painted(ring).zip(noise.points()).map(|(value, point)| value + point[0]);
    let hints = [
        "Each basin starts a piece. Where two meet, the shallower one dies.",
        "The ring closes over its highest pass, and its hole lasts until the peak inside is covered.",
        "Noise adds many short bars, but the ring's long bar hardly moves.",
    ];
    Ok(vec![
        Flood::new("Three basins", hints[0], 50, painted(basins), monitor)?,
        Flood::new("Ring", hints[1], 50, painted(ring), monitor)?,
        Flood::new("Ring with noise", hints[2], 50, noisy, monitor)?,
    ])
}

/// The values at the pixels' centres in the unit square, row by row.
fn painted(height: fn(f64, f64) -> f64) -> impl Iterator<Item = f64> {
    let centre = |index: usize| (index as f64 + 0.5) / SIDE as f64;
    (0..SIDE * SIDE).map(move |place| height(centre(place % SIDE), centre(place / SIDE)))
}

fn bell(distance: f64, width: f64) -> f64 {
    (-(distance / width).powi(2)).exp()
}

fn basins(x: f64, y: f64) -> f64 {
    let basins = [(0.22, 0.74, 80.0), (0.43, 0.33, 64.0), (0.84, 0.19, 48.0)];
    let depths = basins.map(|(a, b, depth)| depth * bell((x - a).hypot(y - b), 0.19));
    PLATEAU - depths.iter().sum::<f64>()
}

/// A moat that is deepest on the left.
fn ring(x: f64, y: f64) -> f64 {
    PLATEAU - (86.0 - 48.0 * x) * bell((x - 0.5).hypot(y - 0.5) - 0.29, 0.17)
}

impl Flood {
    fn new(
        name: &'static str,
        hint: &'static str,
        start: u8,
        heights: impl Iterator<Item = f64>,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let values = Vec::from_iter(heights.map(|height| (height.round() as u8).min(WHITE)));
        let image = Image::new([SIDE; 2], values.iter().copied().map(f64::from).collect())?;
        let mut features = Cubical::new().monitor(monitor.clone()).features(&image)?;
        features.sort_by(|a, b| {
            let longer = b.bar.persistence().total_cmp(&a.bar.persistence());
            a.dim.cmp(&b.dim).then(longer)
        });
        let bars = features.iter().map(|f| (f.dim, f.bar.birth, f.bar.death));
        let diagram = Diagram::from_bars(bars)?;
        let level = |level: u8| Level {
            pixels: values.iter().filter(|&&value| value <= level).count(),
            betti: [0, 1].map(|dim| diagram.betti(dim, level.into())),
        };
        let bar = |Feature { dim, bar, birth_pixel, death_pixel, .. }| {
            let death = bar.is_finite().then_some(bar.death);
            Bar { dim, birth: bar.birth, death, birth_pixel, death_pixel }
        };
        Ok(Self {
            name,
            hint,
            rows: values.chunks(SIDE).map(<[u8]>::to_vec).collect(),
            bars: features.into_iter().map(bar).collect(),
            stops: (0..=WHITE).map(level).collect(),
            start,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_image_shows_what_its_hint_says() {
        for seed in 0..5 {
            let [basins, ring, noisy] = &built_in(seed, &Monitor::default()).unwrap()[..] else {
                panic!("there are three images");
            };
            let opening = |flood: &Flood| flood.stops[usize::from(flood.start)].betti;
            assert_eq!((basins.bars.len(), opening(basins)), (3, [3, 0]));
            assert_eq!(opening(ring), [1, 1]);
            let long = |bar: &&Bar| bar.dim == 1 && bar.death.unwrap() - bar.birth > 7.0 * NOISE;
            assert_eq!([ring, noisy].map(|flood| flood.bars.iter().filter(long).count()), [1, 1]);
            assert!(noisy.bars.len() > 5 * ring.bars.len());
        }
    }
}
