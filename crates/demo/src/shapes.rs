//! The clouds that the page offers.

use persiwave_core::{Monitor, PointCloud};
use persiwave_rips::Rips;
use persiwave_samplers::{Sampler, Shape};

use crate::Error;

/// With more points, the complex is too slow to draw while the slider moves.
const MOST_POINTS: usize = 150;

/// Figure 2 of Häberle, Bravi and Monod (2024).
const FOURTEEN: [[f64; 2]; 14] = [
    [1.5, 0.5],
    [0.8, 0.8],
    [0.75, 1.25],
    [0.7, 1.7],
    [1.2, 2.2],
    [1.65, 2.25],
    [2.2, 2.1],
    [2.5, 1.5],
    [2.2, 0.8],
    [2.5, 1.2],
    [2.55, 0.45],
    [3.2, 0.55],
    [3.5, 1.0],
    [3.1, 1.5],
];

/// A cloud with the words that go with it.
pub(crate) struct Example {
    pub name: String,
    pub cloud: PointCloud,
    /// What to look for.
    pub hint: &'static str,
    /// What was done to the user's cloud.
    pub note: Option<String>,
    /// The diameter at which the slider starts. If `None`, it is chosen from the longest loop.
    pub opening: Option<f64>,
}

impl Example {
    fn new(name: &str, cloud: PointCloud, hint: &'static str) -> Self {
        Self { name: name.to_owned(), cloud, hint, note: None, opening: None }
    }

    /// The user's cloud, subsampled if it is large.
    pub(crate) fn own(name: &str, cloud: &PointCloud, monitor: &Monitor) -> Result<Self, Error> {
        let (all, dim) = (cloud.len(), cloud.dim());
        if !(2..=3).contains(&dim) {
            let name = name.to_owned();
            return Err(Error::Coordinates { name, dim });
        }
        let hint = "Long bars are features of your cloud; short ones may be noise.";
        if all <= MOST_POINTS {
            return Ok(Self::new(name, cloud.clone(), hint));
        }
        let (cloud, bound) = spread(cloud, MOST_POINTS, monitor)?;
        let note = format!(
            "{name} is subsampled to {} well-spread points of its {all}, which moves the diagram \
             by at most {} in bottleneck distance",
            cloud.len(),
            rounded_up(bound),
        );
        Ok(Self { note: Some(note), ..Self::new(name, cloud, hint) })
    }
}

pub(crate) fn built_in(seed: u64) -> Result<Vec<Example>, Error> {
    let sampler = |shape| Sampler::new(shape).seed(seed);
    // Few points show a shape only if they cover it evenly.
    let even = |dense: PointCloud, points| {
        spread(&dense, points, &Monitor::default()).map(|(cloud, _)| cloud)
    };
    let cluster = sampler(Shape::Circle).radius(0.01).noise(0.16).points(14);
    let clusters = [[0.0, 0.0], [1.5, 0.2], [0.5, 2.0]].into_iter().enumerate();
    let clusters = clusters.map(|(index, centre)| Ok((cluster.cloud(index)?, centre)));
    Ok(vec![
        Example::new(
            "Two rings",
            even(two_rings(seed, 0, 0.05)?, 48)?,
            "Two rings give two long bars. The wider ring lives longer.",
        ),
        Example {
            opening: Some(1.02),
            ..Example::new(
                "3 points",
                PointCloud::from_points(&[[0.0, 0.0], [1.0, 0.0], [0.5, 0.85]])?,
                "Balls that touch in pairs can leave a gap. Rips fills it at once, and alpha sees a loop.",
            )
        },
        Example::new(
            "14 points",
            PointCloud::from_points(&FOURTEEN)?,
            "Few enough to check by hand. Which edge closes each loop?",
        ),
        Example::new(
            "Noisy circle",
            sampler(Shape::Circle).points(70).noise(0.15).cloud(0)?,
            "The circle is the long bar. Noise makes loops too, but they die young.",
        ),
        Example::new(
            "Clusters",
            placed(&clusters.collect::<Result<Vec<_>, Error>>()?)?,
            "Three clusters give three long bars among the pieces.",
        ),
        Example::new(
            "Sphere",
            even(sampler(Shape::Sphere).cloud(0)?, 60)?,
            "Every loop on a sphere soon fills in, but the void inside it lasts.",
        ),
        Example::new(
            "Torus",
            even(sampler(Shape::Torus).tube(0.9).noise(0.0).cloud(0)?, 140)?,
            "Two loops outlive the rest, as a torus can be circled in two ways.",
        ),
    ])
}

/// The cloud numbered `index` from a large and a small circle that touch.
pub(crate) fn two_rings(seed: u64, index: usize, noise: f64) -> Result<PointCloud, Error> {
    let circle = Sampler::new(Shape::Circle).seed(seed).noise(noise);
    let large = circle.clone().points(100).cloud(2 * index)?;
    let small = circle.radius(0.6).points(60).cloud(2 * index + 1)?;
    placed(&[(large, [0.0, 0.0]), (small, [1.45, 0.7])])
}

/// The union of planar clouds, each moved by its offset.
fn placed(parts: &[(PointCloud, [f64; 2])]) -> Result<PointCloud, Error> {
    let moved = parts
        .iter()
        .flat_map(|(cloud, [x, y])| cloud.points().flat_map(move |p| [p[0] + x, p[1] + y]));
    Ok(PointCloud::new(moved.collect(), 2)?)
}

/// A greedy subsample, and a bound on the bottleneck distance from its diagram to the whole
/// cloud's.
fn spread(
    cloud: &PointCloud,
    points: usize,
    monitor: &Monitor,
) -> Result<(PointCloud, f64), Error> {
    let rips = Rips::new().monitor(monitor.clone());
    let subsample = rips.subsample(cloud, points)?;
    Ok((cloud.select(&subsample.indices)?, subsample.error_bound))
}

/// Formats a bound with three digits, rounded up so that it is still a bound.
fn rounded_up(bound: f64) -> String {
    let short = |x: f64| format!("{x:.2e}").parse().unwrap_or(x);
    let nearest: f64 = short(bound);
    let unit = 10_f64.powf(bound.log10().floor() - 2.0);
    let above = short(nearest + if nearest < bound { unit } else { 0.0 });
    format!("{above:?}").trim_end_matches(".0").to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn own(points: usize, dim: usize) -> Result<Example, Error> {
        let coordinates = (0..points * dim).map(|i| i as f64).collect();
        let cloud = PointCloud::new(coordinates, dim).unwrap();
        Example::own("line.csv", &cloud, &Monitor::default())
    }

    #[test]
    fn only_a_large_cloud_is_subsampled_and_that_is_noted() {
        let (small, large) = (own(150, 2).unwrap(), own(151, 2).unwrap());
        assert_eq!((small.cloud.len(), small.note), (150, None));
        assert_eq!(large.cloud.len(), 150);
        // The point left out is √8 from its neighbour, and the bound is twice that: 5.657.
        let note = large.note.unwrap();
        assert!(note.contains("of its 151") && note.contains("at most 5.66 "));
    }

    #[test]
    fn a_cloud_that_cannot_be_drawn_is_refused_with_the_cure() {
        let message = |dim| own(5, dim).err().unwrap().to_string();
        assert!(message(4).contains("`.columns()`") && message(4).contains("line.csv"));
        assert!(message(1).contains("column of zeros"));
    }

    #[test]
    fn a_rounded_bound_is_never_less() {
        let rounded = [0.0, 0.25, 0.12301, 9.991, 1.234e-30].map(rounded_up);
        assert_eq!(rounded, ["0", "0.25", "0.124", "10", "1.24e-30"]);
    }
}
