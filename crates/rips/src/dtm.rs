//! The distance to measure (Chazal, Cohen-Steiner and Mérigot, 2011).

use persiwave_core::support::setting::GRID;
use persiwave_core::support::{Failure, batch};
use persiwave_core::{Image, Monitor, PointCloud, SpaceRef, SparseDistances};
use rayon::prelude::*;

use crate::sizes::Sizes;
use crate::space::{Coordinates, Keys};
use crate::task::require_for_points;
use crate::tree::{Tree, least_keys};
use crate::{Error, Metric, probe};

/// Places in one task, and between looks at the monitor.
const STRIDE: usize = 256;
/// How many times over the coordinates of the places are held.
const COPIES: usize = 6;

/// The distance to measure: the root mean square of the distances to a space's nearest few points.
///
/// It is small where points are dense, and unlike the distance to the nearest one, a few outliers
/// hardly change it.
///
/// ```
/// use persiwave_core::PointCloud;
/// use persiwave_rips::Dtm;
///
/// let cloud = PointCloud::from_points(&[[1.0], [7.0], [100.0]])?;
/// assert_eq!(Dtm::new(2).at(&cloud, &PointCloud::from_points(&[[0.0]])?)?, [5.0]);
/// # Ok::<(), persiwave_rips::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Dtm {
    neighbours: usize,
    metric: Metric,
    monitor: Monitor,
}

/// Where each of many spaces is measured.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Places<'a> {
    Own,
    At(&'a PointCloud),
    /// With so many points a side.
    Grid(usize),
}

impl Dtm {
    /// To so many nearest points, with Euclidean distances.
    pub fn new(neighbours: usize) -> Self {
        Self { neighbours, metric: Metric::Euclidean, monitor: Monitor::default() }
    }

    /// How distances are computed from coordinates.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Its value at each of the space's own points, which is the first of its nearest.
    pub fn of<'a>(&self, space: impl Into<SpaceRef<'a>>) -> Result<Vec<f64>, Error> {
        self.of_with(space.into(), &Sizes::TUNED)
    }

    /// Its value at any points, such as those of a grid.
    pub fn at(&self, cloud: &PointCloud, places: &PointCloud) -> Result<Vec<f64>, Error> {
        self.check(cloud.len())?;
        if places.dim() != cloud.dim() {
            return Err(Error::Places { cloud: cloud.dim(), at: places.dim() });
        }
        require_for_points(cloud.len(), cloud.dim(), &self.monitor)?;
        let bytes = (COPIES * size_of_val(places.coordinates())) as f64;
        self.monitor.require(bytes, "the distance to measure", "measure at fewer points")?;
        // Together, they are scaled alike.
        let both =
            PointCloud::new([cloud.coordinates(), places.coordinates()].concat(), cloud.dim())?;
        let both = Coordinates::all(&both, self.metric).map_err(|mut error| match &mut error {
            Error::NoDirection { point } | Error::NoVariance { point } if *point >= cloud.len() => {
                *point -= cloud.len();
                Error::Place(Box::new(error))
            }
            _ => error,
        })?;
        self.among(&both, cloud.len(), cloud.len(), &Sizes::TUNED)
    }

    /// Its values on a grid with `side` evenly spaced points along each axis, from the cloud's least
    /// coordinate to its largest. The image's axes are the cloud's, in order.
    pub fn on_grid(&self, cloud: &PointCloud, side: usize) -> Result<Image, Error> {
        let dim = cloud.dim();
        if dim > Image::MAX_AXES || side < 2 {
            return Err(Error::Grid { coordinates: dim, side });
        }
        let bytes = (side as f64).powi(dim as i32) * (COPIES * size_of_val(cloud.point(0))) as f64;
        self.monitor.require(bytes, "the grid", format_args!("set a lower {GRID}"))?;
        let ticks = |axis: usize| {
            let values = cloud.points().map(|point| point[axis]);
            let (low, high) =
                values.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
            let shares = (0..side).map(|i| i as f64 / (side - 1) as f64);
            shares.map(|share| low * (1.0 - share) + high * share).collect()
        };
        let ticks: Vec<Vec<f64>> = (0..dim).map(ticks).collect();
        let coordinate = |at: usize| {
            let (place, axis) = (at / dim, at % dim);
            ticks[axis][place / side.pow((dim - 1 - axis) as u32) % side]
        };
        let places =
            PointCloud::new((0..side.pow(dim as u32) * dim).map(coordinate).collect(), dim)?;
        Ok(Image::new(vec![side; dim], self.at(cloud, &places)?)?)
    }

    /// Its values on many spaces, computed in parallel. All but those of a grid have one axis.
    #[doc(hidden)]
    pub fn images(
        &self,
        spaces: &[SpaceRef<'_>],
        places: Places<'_>,
    ) -> Result<Vec<Image>, Failure<Error>> {
        let values = |space: &SpaceRef<'_>| match (places, space) {
            (Places::At(places), _) => places.len() as f64,
            (Places::Grid(side), SpaceRef::Points(cloud)) => {
                (side as f64).powi(cloud.dim().min(Image::MAX_AXES) as i32)
            }
            _ => space.len() as f64,
        };
        let bytes = spaces.iter().map(values).sum::<f64>() * size_of::<f64>() as f64;
        self.monitor
            .require(bytes, "the result", "measure fewer clouds, or at fewer points")
            .map_err(|error| Failure { index: 0, error: error.into() })?;
        batch("Distance to measure", spaces, &self.monitor, |&space, share| {
            let dtm = self.clone().monitor(share.clone());
            let values = match (places, space) {
                (Places::Own, _) => dtm.of(space)?,
                (Places::At(places), SpaceRef::Points(cloud)) => dtm.at(cloud, places)?,
                (Places::Grid(side), SpaceRef::Points(cloud)) => return dtm.on_grid(cloud, side),
                _ => return Err(Error::PlacesAmongDistances),
            };
            Ok(Image::new([values.len()], values)?)
        })
    }

    pub(crate) fn of_with(&self, space: SpaceRef<'_>, sizes: &Sizes) -> Result<Vec<f64>, Error> {
        let n = space.len();
        self.check(n)?;
        let values = match space {
            SpaceRef::Points(cloud) => {
                require_for_points(n, cloud.dim(), &self.monitor)?;
                return self.among(&Coordinates::all(cloud, self.metric)?, n, 0, sizes);
            }
            SpaceRef::Distances(matrix) => {
                let row =
                    |a, keys: &mut Vec<f64>| Keys::Matrix(matrix).append_row(a as u32, n, keys);
                self.each(n, row, |key| key)?
            }
            SpaceRef::Sparse(graph) => {
                let rows = rows(graph, &self.monitor)?;
                self.each(n, |a, keys| keys.extend_from_slice(&rows[a]), |key| key)?
            }
            _ => unreachable!("the workspace's crates are released together"),
        };
        match values.iter().position(|value| value.is_infinite()) {
            Some(point) => Err(Error::FewNeighbours { point, neighbours: self.neighbours }),
            None => Ok(values),
        }
    }

    fn check(&self, points: usize) -> Result<(), Error> {
        match self.neighbours {
            0 => Err(Error::NoNeighbours),
            neighbours if neighbours > points => Err(Error::FewPoints { neighbours, points }),
            _ => Ok(()),
        }
    }

    /// To the first `n` of the points, at those from `first` on.
    fn among(
        &self,
        points: &Coordinates,
        n: usize,
        first: usize,
        sizes: &Sizes,
    ) -> Result<Vec<f64>, Error> {
        let (places, length) = (points.len() - first, |key: f64| points.length(key));
        let search = |tree: &Tree, place: usize, keys: &mut Vec<f64>| {
            least_keys(tree, points.point((first + place) as u32), self.neighbours, keys)
        };
        let prunes = |tree: &Tree| {
            let trial = |place: usize| search(tree, place, &mut Vec::new());
            probe::looked_at(places, sizes, trial) <= sizes.local.tree_shares.0 * n as f64
        };
        let tree = self
            .metric
            .has_boxes()
            .then(|| Tree::new(&points.select(&Vec::from_iter(0..n as u32)), sizes.width));
        let values = match tree.filter(prunes) {
            Some(tree) => {
                self.each(places, |place, keys| _ = search(&tree, place, keys), length)?
            }
            None => {
                let row = |place, keys: &mut Vec<f64>| {
                    Keys::Points(points).append_row((first + place) as u32, n, keys)
                };
                self.each(places, row, length)?
            }
        };
        values.iter().all(|value| value.is_finite()).then_some(values).ok_or(Error::Overflow)
    }

    /// `find` lists a place's keys, its least among them. The value is infinite if they are too few.
    fn each(
        &self,
        places: usize,
        find: impl Fn(usize, &mut Vec<f64>) + Sync,
        length: impl Fn(f64) -> f64 + Sync,
    ) -> Result<Vec<f64>, Error> {
        let (mut values, count) = (vec![f64::INFINITY; places], self.neighbours);
        self.monitor.begin("Distance to measure", places as u64);
        values.par_chunks_mut(STRIDE).enumerate().try_for_each(|(part, values)| {
            let mut keys = Vec::new();
            for (value, place) in values.iter_mut().zip(part * STRIDE..) {
                keys.clear();
                find(place, &mut keys);
                if keys.len() >= count {
                    keys.select_nth_unstable_by_key(count - 1, |key| key.to_bits());
                    // In order, so that points with the same distances get the same value.
                    keys[..count].sort_unstable_by_key(|key| key.to_bits());
                    keys[..count].iter_mut().for_each(|key| *key = length(*key));
                    *value = root_mean_square(&keys[..count]);
                }
            }
            self.monitor.advance(values.len() as u64)
        })?;
        Ok(values)
    }
}

/// The lengths increase. They are divided by the last, so that no square overflows or vanishes.
fn root_mean_square(lengths: &[f64]) -> f64 {
    let longest = lengths[lengths.len() - 1];
    if longest == 0.0 || longest.is_infinite() {
        return longest;
    }
    let squares: f64 = lengths.iter().map(|length| (length / longest).powi(2)).sum();
    longest * (squares / lengths.len() as f64).sqrt()
}

/// Each point's distances to itself and its neighbours.
fn rows(graph: &SparseDistances, monitor: &Monitor) -> Result<Vec<Vec<f64>>, Error> {
    require_for_points(graph.len(), 0, monitor)?;
    let mut rows = vec![vec![0.0]; graph.len()];
    for (i, j, length) in graph.edges() {
        rows[i].push(length);
        rows[j].push(length);
    }
    Ok(rows)
}
