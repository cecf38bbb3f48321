//! The page's first step: a cloud's Rips and alpha complexes at every *stop*, or position, of the
//! scale slider. The page calls a connected component a *piece*.

use std::ops::RangeInclusive;

use persiwave_core::{Monitor, PointCloud};
use serde::Serialize;

use crate::complex::{self, Class, Complex};
use crate::shapes::Example;
use crate::{Error, alpha, rips};

/// The slider has at most this many steps, and at least two fifths as many.
const MOST_STEPS: f64 = 400.0;
/// The slider's end, as a multiple of the last finite death.
const OVERSHOOT: f64 = 1.1;
/// The range of last finite deaths for which the page's arithmetic neither overflows nor
/// underflows.
const SCALES: RangeInclusive<f64> = 1e-300..=1e300;
/// The least radius of the view, as a share of the slider's range, so that a lone point has room.
const LEAST_REACH: f64 = 0.25;
/// The share of its life at which a bar is shown: a piece just before it merges, and a loop while
/// it is still wide open.
const PIECE_AGE: f64 = 0.98;
const LOOP_AGE: f64 = 0.25;

#[derive(Serialize)]
pub(crate) struct Filtration {
    name: String,
    hint: &'static str,
    pub notes: Vec<String>,
    points: Vec<Vec<f64>>,
    /// The centre of the bounding box, and the distance from there to the farthest point.
    centre: Vec<f64>,
    reach: f64,
    /// Rips, then alpha unless it refuses the cloud.
    complexes: Vec<Drawing>,
    /// A frame for each stop, at equal steps from diameter 0.
    stops: Vec<Frame>,
    /// The stop at which the slider starts.
    start: usize,
}

/// A complex up to the slider's end. Its bars are in its own unit.
#[derive(Serialize)]
struct Drawing {
    per_diameter: f64,
    vertices: usize,
    /// In order of arrival.
    edges: Vec<[usize; 2]>,
    triangles: Vec<[usize; 3]>,
    /// By dimension, longest first.
    bars: Vec<Bar>,
}

/// The counts of every complex at one diameter of the balls. The complexes share the frame, so that
/// switching between them leaves the balls as they are.
#[derive(Serialize)]
struct Frame {
    diameter: f64,
    counts: Vec<Counts>,
}

#[derive(Serialize)]
struct Counts {
    edges: usize,
    triangles: usize,
    /// How many of the triangles are drawn.
    drawn: usize,
    betti: Vec<usize>,
}

#[derive(Serialize)]
struct Bar {
    dim: usize,
    birth: f64,
    death: Option<f64>,
    /// In dimension 0, the points of the piece just before it dies.
    piece: Vec<usize>,
    /// In dimension 1, the edges of a representative.
    cycle: Vec<[usize; 2]>,
    creator: Vec<usize>,
    destroyer: Vec<usize>,
    /// A frame in which the bar is alive. It is stored because a short bar may live between two
    /// stops.
    alive: Frame,
}

impl Filtration {
    pub(crate) fn new(example: Example, monitor: &Monitor) -> Result<Self, Error> {
        let cloud = &example.cloud;
        let mut notes = Vec::from_iter(example.note);
        let mut complexes = vec![rips::complex(cloud, monitor)?];
        if let Some(scale) = complexes[0].last_death().filter(|last| !SCALES.contains(last)) {
            let name = example.name;
            return Err(Error::Scale { name, scale });
        }
        match alpha::complex(cloud, monitor) {
            Ok(alpha) => complexes.push(alpha),
            Err(persiwave_alpha::Error::Core(error)) => return Err(error.into()),
            Err(refusal) => {
                notes.push(format!("{} is shown without alpha: {refusal}", example.name))
            }
        }
        for complex in &mut complexes {
            complex.classes.sort_by(|a, b| {
                let longer = b.pair.bar.persistence().total_cmp(&a.pair.bar.persistence());
                a.dim.cmp(&b.dim).then(longer)
            });
        }

        let last = complexes.iter().filter_map(Complex::last_death).reduce(f64::max);
        let diameters = round_steps(OVERSHOOT * last.unwrap_or(1.0));
        let end = diameters[diameters.len() - 1];
        let frame = |diameter: f64| {
            let counts = complexes.iter().map(|one| Counts::new(one, diameter, cloud.dim()));
            Frame { diameter, counts: counts.collect() }
        };
        let drawing = |complex: &Complex| {
            let (edges, triangles) = complex.at(end);
            let bar = |class| Bar::new(class, complex, cloud.len(), end, frame);
            Drawing {
                per_diameter: complex.per_diameter,
                vertices: complex.vertices,
                edges: edges.iter().map(|edge| edge.ends).collect(),
                triangles: triangles.iter().map(|triangle| triangle.corners).collect(),
                bars: complex.classes.iter().map(bar).collect(),
            }
        };
        let loops = Vec::from_iter(complexes[0].bars(1));
        let opening = example.opening.unwrap_or_else(|| opening(&loops, end));
        let centre = centre(cloud);
        let distances = cloud.points().map(|p| complex::distance(p, &centre));
        Ok(Self {
            name: example.name,
            hint: example.hint,
            notes,
            points: cloud.points().map(<[f64]>::to_vec).collect(),
            reach: distances.fold(0.0, f64::max).max(LEAST_REACH * end),
            centre,
            complexes: complexes.iter().map(drawing).collect(),
            start: diameters.partition_point(|&diameter| diameter < opening),
            stops: diameters.into_iter().map(frame).collect(),
        })
    }
}

impl Counts {
    fn new(complex: &Complex, diameter: f64, dims: usize) -> Self {
        let (edges, triangles) = complex.at(diameter);
        let scale = complex.per_diameter * diameter;
        let betti = |dim| complex.bars(dim).filter(|b| (b.birth..b.death).contains(&scale)).count();
        Self {
            edges: edges.len(),
            triangles: triangles.last().map_or(0, |triangle| triangle.count),
            drawn: triangles.len(),
            betti: (0..dims).map(betti).collect(),
        }
    }
}

impl Bar {
    fn new(
        class: &Class,
        complex: &Complex,
        points: usize,
        end: f64,
        frame: impl Fn(f64) -> Frame,
    ) -> Self {
        let (birth, death) = (class.pair.bar.birth, class.pair.bar.death);
        let (piece, share) = if class.dim == 0 {
            let earlier = complex.edges.partition_point(|edge| edge.scale < death);
            (
                complex::piece(&complex.edges[..earlier], points, class.pair.birth_cell()[0]),
                PIECE_AGE,
            )
        } else {
            (Vec::new(), LOOP_AGE)
        };
        let scale = birth + share * (death.min(complex.per_diameter * end) - birth);
        Self {
            dim: class.dim,
            birth,
            death: death.is_finite().then_some(death),
            piece,
            cycle: class.cycle.clone(),
            creator: class.pair.birth_cell().clone(),
            destroyer: class.pair.death_cell().cloned().unwrap_or_default(),
            alive: frame(if scale < death { scale } else { birth } / complex.per_diameter),
        }
    }
}

/// The diameter at which the slider starts: the longest loop is born, and early noise is filled in.
/// `loops` come longest first, and `end` is the slider's end.
fn opening(loops: &[persiwave_core::Bar], end: f64) -> f64 {
    // As shares of the slider: the latest birth worth waiting for, the latest death of noise worth
    // waiting for, and the start if no loop is chosen.
    const LATE_BIRTH: f64 = 0.5;
    const LATE_NOISE: f64 = 0.6;
    const WITHOUT_LOOP: f64 = 0.15;
    // The share of its life that the longest loop has lived, at least.
    const YOUNG: f64 = 0.08;
    // This many of the longest loops count as features, as on a torus, and the rest as noise.
    const FEATURES: usize = 2;
    match loops.first() {
        Some(longest) if longest.birth < LATE_BIRTH * end => {
            let deaths = loops.iter().skip(FEATURES).map(|bar| bar.death);
            let young = longest.birth + YOUNG * longest.persistence();
            let earlier = deaths.filter(|&death| death < LATE_NOISE * end);
            earlier.fold(young, f64::max)
        }
        _ => WITHOUT_LOOP * end,
    }
}

/// From 0 to at least `end`, in steps of 1, 2 or 5 times a power of ten.
fn round_steps(end: f64) -> Vec<f64> {
    let exponent = (end / MOST_STEPS).log10().floor();
    // Parsed and not multiplied, so that the scale that the page prints is exactly the one it uses.
    let scale = |units: u32| format!("{units}e{exponent}").parse().unwrap_or(end);
    let reaches = |&step: &u32| scale(step) * MOST_STEPS >= end;
    let step = [1, 2, 5].into_iter().find(reaches).unwrap_or(10);
    let steps = (end / scale(step)).ceil().min(MOST_STEPS) as u32;
    (0..=steps).map(|i| scale(i * step)).collect()
}

fn centre(cloud: &PointCloud) -> Vec<f64> {
    let middle = |axis: usize| {
        let values = cloud.points().map(|point| point[axis]);
        let least = values.clone().fold(f64::INFINITY, f64::min);
        least.midpoint(values.fold(least, f64::max))
    };
    (0..cloud.dim()).map(middle).collect()
}

#[cfg(test)]
mod tests;
