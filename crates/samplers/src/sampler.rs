//! The builder [`Sampler`], which checks its options and draws noisy clouds from a shape.

use std::iter::{repeat_with, successors};
use std::ops::Range;

use persiwave_core::support::setting::POINTS;
use persiwave_core::{Monitor, PointCloud};
use rand::Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use crate::{Error, Shape, draw, memory};

/// The defaults that [`Shape`] documents. Häberle, Bravi and Monod (2024) state noise as a
/// variance.
const TORUS_RADIUS: f64 = 2.0;
const TORUS_TUBE: f64 = 0.5;
const TORUS_VARIANCE: f64 = 0.5;
const CLUSTERS: usize = 4;
const CLUSTER_VARIANCE: f64 = 0.1;
const ORBIT_R: f64 = 4.3;

/// The limit on the real-valued options, which keeps squared distances finite.
const LARGEST: f64 = 1e100;

/// Draws point clouds from a [`Shape`]. Setting an option that the shape lacks is an error.
#[derive(Clone, Debug)]
#[must_use]
pub struct Sampler {
    shape: Shape,
    points: usize,
    seed: u64,
    noise: Option<f64>,
    radius: Option<f64>,
    tube: Option<f64>,
    clusters: Option<usize>,
    r: Option<f64>,
    start: Option<[f64; 2]>,
    monitor: Monitor,
}

impl Sampler {
    /// 1,000 points, seed 0, and the shape's defaults.
    pub fn new(shape: Shape) -> Self {
        Self {
            shape,
            points: 1000,
            seed: 0,
            noise: None,
            radius: None,
            tube: None,
            clusters: None,
            r: None,
            start: None,
            monitor: Monitor::default(),
        }
    }

    /// The number of points in each cloud.
    pub fn points(self, points: usize) -> Self {
        Self { points, ..self }
    }

    /// The seed of the whole sequence of clouds.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The standard deviation of the Gaussian noise on each coordinate.
    pub fn noise(self, noise: f64) -> Self {
        Self { noise: Some(noise), ..self }
    }

    /// The radius of the circle or sphere, or of a torus's core circle.
    pub fn radius(self, radius: f64) -> Self {
        Self { radius: Some(radius), ..self }
    }

    /// The radius of a torus's tube.
    pub fn tube(self, tube: f64) -> Self {
        Self { tube: Some(tube), ..self }
    }

    /// The number of clusters.
    pub fn clusters(self, clusters: usize) -> Self {
        Self { clusters: Some(clusters), ..self }
    }

    /// The parameter of the linked twisted map.
    pub fn r(self, r: f64) -> Self {
        Self { r: Some(r), ..self }
    }

    /// The first point of an orbit, in place of a random one.
    pub fn start(self, x: f64, y: f64) -> Self {
        Self { start: Some([x, y]), ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The cloud numbered `index`.
    pub fn cloud(&self, index: usize) -> Result<PointCloud, Error> {
        self.check(1)?;
        let rng = &mut draw::stream(self.seed, index);
        let (n, (radius, tube)) = (self.points, self.radii());
        let mut coordinates = match self.shape {
            Shape::Torus => take(n, repeat_with(|| draw::torus(rng, radius, tube))),
            Shape::DoubleTorus => take(n, repeat_with(|| draw::double_torus(rng, radius, tube))),
            Shape::Circle => take(n, repeat_with(|| draw::circle(rng, radius))),
            Shape::Sphere => take(n, repeat_with(|| draw::sphere(rng, radius))),
            Shape::Clustered => {
                let clusters = self.clusters.unwrap_or(CLUSTERS).min(n);
                let centres: Vec<[f64; 2]> = repeat_with(|| rng.random()).take(clusters).collect();
                take(n, (0..n).map(|i| centres[i * clusters / n]))
            }
            Shape::Orbit => {
                let (start, r) =
                    (self.start.unwrap_or_else(|| rng.random()), self.r.unwrap_or(ORBIT_R));
                take(n, successors(Some(start), |&point| Some(draw::linked_twist(point, r))))
            }
        };
        let noise = self.noise.unwrap_or(match self.shape {
            Shape::Torus | Shape::DoubleTorus => TORUS_VARIANCE.sqrt(),
            Shape::Clustered => CLUSTER_VARIANCE.sqrt(),
            Shape::Orbit | Shape::Circle | Shape::Sphere => 0.0,
        });
        if noise > 0.0 {
            for x in &mut coordinates {
                *x += noise * rng.sample::<f64, _>(StandardNormal);
            }
        }
        Ok(PointCloud::new(coordinates, self.shape.dim())?)
    }

    /// The clouds with these numbers, drawn in parallel.
    pub fn clouds(&self, indices: Range<usize>) -> Result<Vec<PointCloud>, Error> {
        self.check(indices.len())?;
        self.monitor.begin("Sampling", indices.len() as u64);
        let one = |index: usize| {
            self.monitor.advance(1)?;
            self.cloud(index)
        };
        indices.into_par_iter().map(one).collect()
    }

    fn radii(&self) -> (f64, f64) {
        let default = if self.is_toroidal() { TORUS_RADIUS } else { 1.0 };
        (self.radius.unwrap_or(default), self.tube.unwrap_or(TORUS_TUBE))
    }

    fn is_toroidal(&self) -> bool {
        matches!(self.shape, Shape::Torus | Shape::DoubleTorus)
    }

    fn check(&self, clouds: usize) -> Result<(), Error> {
        let shape = self.shape;
        for (option, given, applies) in [
            ("radius", self.radius.is_some(), !matches!(shape, Shape::Clustered | Shape::Orbit)),
            ("tube", self.tube.is_some(), self.is_toroidal()),
            ("clusters", self.clusters.is_some(), shape == Shape::Clustered),
            ("r", self.r.is_some(), shape == Shape::Orbit),
            ("start", self.start.is_some(), shape == Shape::Orbit),
        ] {
            if given && !applies {
                return Err(Error::Inapplicable { option, shape });
            }
        }
        let (radius, tube) = self.radii();
        let check = |option: &'static str,
                     value: Option<f64>,
                     holds: &dyn Fn(f64) -> bool,
                     rule: &'static str| match value {
            Some(value) if !holds(value) => Err(Error::Option { option, value, rule }),
            _ => Ok(()),
        };
        let positive = |x: f64| x > 0.0 && x <= LARGEST;
        check("points", Some(self.points as f64), &positive, "1 or more")?;
        check("clusters", self.clusters.map(|k| k as f64), &positive, "1 or more")?;
        check("noise", self.noise, &|x| x == 0.0 || positive(x), "from 0 to 1e100")?;
        check("radius", self.radius, &positive, "above 0 and at most 1e100")?;
        check("r", self.r, &positive, "above 0 and at most 1e100")?;
        check(
            "tube",
            self.is_toroidal().then_some(tube),
            &|x| x > 0.0 && x < radius,
            "above 0 and below the radius",
        )?;
        for x in self.start.into_iter().flatten() {
            check("start", Some(x), &|x| (0.0..1.0).contains(&x), "0 or more and below 1")?;
        }
        let bytes = memory::bytes(clouds, self.points, shape.dim() as f64);
        Ok(self.monitor.require(
            bytes,
            "the sample",
            format_args!("ask for fewer {POINTS} or clouds"),
        )?)
    }
}

fn take<const DIM: usize>(n: usize, points: impl Iterator<Item = [f64; DIM]>) -> Vec<f64> {
    let mut taken = Vec::with_capacity(n);
    taken.extend(points.take(n));
    taken.into_flattened()
}
