//! Draws one point of each shape, and makes the random stream of each item.

use std::f64::consts::TAU;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// The generator for item `index`. Each item has its own stream, so that its value does not depend
/// on the other items or on the threads.
pub(crate) fn stream(seed: u64, index: usize) -> ChaCha8Rng {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    rng.set_stream(index as u64);
    rng
}

pub(crate) fn circle(rng: &mut impl Rng, radius: f64) -> [f64; 2] {
    let (sin, cos) = (TAU * rng.random::<f64>()).sin_cos();
    [radius * cos, radius * sin]
}

/// A uniform point on a sphere. Its height is uniform, by Archimedes' theorem.
pub(crate) fn sphere(rng: &mut impl Rng, radius: f64) -> [f64; 3] {
    let z = 2.0 * rng.random::<f64>() - 1.0;
    let [x, y] = circle(rng, radius * (1.0 - z * z).sqrt());
    [x, y, radius * z]
}

/// A uniform point on a torus, by rejection. The area element grows with the distance from the
/// axis, so draws are kept in proportion to that distance.
pub(crate) fn torus(rng: &mut impl Rng, radius: f64, tube: f64) -> [f64; 3] {
    loop {
        let [outward, z] = circle(rng, tube);
        if rng.random::<f64>() * (radius + tube) <= radius + outward {
            let [x, y] = circle(rng, radius + outward);
            return [x, y, z];
        }
    }
}

pub(crate) fn double_torus(rng: &mut impl Rng, radius: f64, tube: f64) -> [f64; 3] {
    loop {
        let centre = if rng.random() { radius } else { -radius };
        let [x, y, z] = torus(rng, radius, tube);
        let to_other_core = ((x + 2.0 * centre).hypot(y) - radius).hypot(z);
        if to_other_core >= tube {
            return [x + centre, y, z];
        }
    }
}

pub(crate) fn linked_twist([x, y]: [f64; 2], r: f64) -> [f64; 2] {
    let x = (x + r * y * (1.0 - y)).fract();
    [x, (y + r * x * (1.0 - x)).fract()]
}
