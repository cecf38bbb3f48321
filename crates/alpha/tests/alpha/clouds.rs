//! Seeded clouds, most of them degenerate.

use std::array::from_fn;
use std::f64::consts::TAU;

use persiwave_core::PointCloud;
use rand::Rng;
use rand_chacha::ChaCha8Rng;

type Point = [f64; 3];

/// Draws one point.
pub(crate) type Family = fn(&mut ChaCha8Rng) -> Point;

pub(crate) const FAMILIES: [(&str, Family); 18] = [
    ("uniform", |rng| rng.random()),
    ("short floats", |rng| from_fn(|_| f64::from(rng.random::<f32>() * rng.random::<f32>()))),
    ("a cube's corners", |rng| whole(rng, 2)),
    ("a lattice", |rng| whole(rng, 4)),
    ("tenths", |rng| whole(rng, 3).map(|x| 0.1 * (x + 1.0))),
    ("a turned lattice", |rng| turned(whole(rng, 3))),
    ("a far lattice", |rng| whole(rng, 4).map(|x| 1e15 - x)),
    ("an offset", |rng| from_fn(|_| 1e12 + rng.random::<f64>())),
    ("a sphere", |rng| polar(rng.random::<Point>().map(|x| x * TAU))),
    ("a globe", |rng| polar(whole(rng, 12).map(|x| x * TAU / 12.0))),
    ("an exact plane", |rng| tilted(whole(rng, 5))),
    ("a rounded plane", |rng| tilted(rng.random())),
    ("an exact line", |rng| tilted([whole(rng, 20)[0], 0.0, 0.0])),
    ("a rounded line", |rng| turned([rng.random(), 0.0, 0.0])),
    ("slivers", |rng| {
        let (turn, thickness) = (rng.random_range(0.0..TAU), 0.1_f64.powi(rng.random_range(5..18)));
        turned([turn.cos(), turn.sin(), thickness * rng.random::<f64>()])
    }),
    ("needles", |rng| {
        let (turn, width) = (rng.random_range(0.0..TAU), 0.1_f64.powi(rng.random_range(7..10)));
        [width * turn.cos(), width * turn.sin(), whole(rng, 2)[0]]
    }),
    ("clusters", |rng| {
        let width = 0.1_f64.powi(rng.random_range(3..16));
        turned(whole(rng, 2).map(|x| x + width * rng.random::<f64>()))
    }),
    ("heavy tails", |rng| {
        from_fn(|_| rng.random_range(-1.0..1.0) * 10_f64.powi(rng.random_range(-20..20)))
    }),
];

fn whole(rng: &mut ChaCha8Rng, side: i32) -> Point {
    from_fn(|_| f64::from(rng.random_range(0..side)))
}

fn polar([a, b, _]: Point) -> Point {
    [a.sin() * b.cos(), a.cos(), a.sin() * b.sin()]
}

fn tilted([x, y, _]: Point) -> Point {
    [x + 2.0 * y, 2.0 * x - y, 3.0 * x + 5.0 * y]
}

/// A rotation that rounds.
fn turned([x, y, z]: Point) -> Point {
    let (x, y) = (0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y);
    [x, 0.28 * y - 0.96 * z, 0.96 * y + 0.28 * z]
}

/// Keeps the first `dim` coordinates of each point.
pub(crate) fn draw(family: Family, points: usize, dim: usize, rng: &mut ChaCha8Rng) -> PointCloud {
    let coordinates = (0..points).flat_map(|_| family(rng).into_iter().take(dim));
    PointCloud::new(coordinates.collect(), dim).unwrap()
}

/// The whole points of a box.
pub(crate) fn grid(sides: [usize; 3]) -> Vec<Point> {
    let [a, b, c] = sides;
    (0..a * b * c).map(|i| [i % a, i / a % b, i / a / b].map(|x| x as f64)).collect()
}

pub(crate) fn mapped(cloud: &PointCloud, change: impl Fn(f64) -> f64) -> PointCloud {
    PointCloud::new(cloud.coordinates().iter().map(|&x| change(x)).collect(), cloud.dim()).unwrap()
}
