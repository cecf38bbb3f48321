//! Random diagrams whose expected diagram is known.

use std::ops::Range;

use persiwave_core::{Diagram, Monitor};
use rand::Rng;
use rayon::prelude::*;

use crate::{Error, draw};

const MAX_BARS: usize = 20;

/// A generous estimate of a diagram's mean memory.
const BYTES_PER_DIAGRAM: f64 = 400.0;

/// Draws diagrams of H1 bars (b, d), with b ~ Beta(3, 1) and d − b ~ Beta(1, 3). The number of bars
/// is uniform from 0 to 20.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Triangles {
    seed: u64,
    monitor: Monitor,
}

impl Triangles {
    /// Seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// The seed of the whole sequence of diagrams.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The diagrams with these numbers.
    pub fn diagrams(&self, indices: Range<usize>) -> Result<Vec<Diagram>, Error> {
        self.monitor.require(
            BYTES_PER_DIAGRAM * indices.len() as f64,
            "the sample",
            "ask for fewer diagrams",
        )?;
        self.monitor.begin("Sampling", indices.len() as u64);
        let one = |index: usize| {
            self.monitor.advance(1)?;
            let rng = &mut draw::stream(self.seed, index);
            let bars = (0..rng.random_range(0..=MAX_BARS)).map(|_| {
                // The distribution functions are b³ and 1 − (1 − l)³.
                let birth = rng.random::<f64>().cbrt();
                (1, birth, birth + (1.0 - rng.random::<f64>().cbrt()))
            });
            Ok(Diagram::from_bars(bars)?)
        };
        indices.into_par_iter().map(one).collect()
    }

    /// The density of the expected diagram: 90 b² (1 − (d − b))² for b and d − b in [0, 1].
    /// Its mass is 10.
    pub fn density(birth: f64, death: f64) -> f64 {
        let (unit, persistence) = (0.0..=1.0, death - birth);
        if unit.contains(&birth) && unit.contains(&persistence) {
            90.0 * (birth * (1.0 - persistence)).powi(2)
        } else {
            0.0
        }
    }
}
