//! The public interface to the distance to measure, for clouds, matrices and sparse distances.
//!
//! This file checks the options and the memory budget. `persiwave_spatial` computes the values.

use std::num::NonZero;

use persiwave_core::support::batch;
use persiwave_core::support::setting::GRID;
use persiwave_core::{Image, Monitor, PointCloud, SpaceRef, SparseDistances};
use persiwave_spatial::support::{Coordinates, Search, dtm_of_points, dtm_of_rows};

use crate::space::Keys;
use crate::task::require_for_points;
use crate::{Error, Metric};

/// The number of copies of the query points' coordinates that the memory estimate allows for.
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
    search: Search,
    monitor: Monitor,
}

/// The query points at which the distance to measure of each space is evaluated.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub enum Places<'a> {
    Own,
    At(&'a PointCloud),
    /// A grid with this many points along each axis.
    Grid(usize),
}

impl Dtm {
    /// The distance to measure with `neighbours` nearest points and the Euclidean metric.
    pub fn new(neighbours: usize) -> Self {
        Self {
            neighbours,
            metric: Metric::Euclidean,
            search: Search::Fastest,
            monitor: Monitor::default(),
        }
    }

    /// How distances are computed from coordinates.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, ..self }
    }

    /// Sets how the nearest points are found, so that tests reach each way.
    #[cfg(test)]
    pub(crate) fn search(self, search: Search) -> Self {
        Self { search, ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Evaluates it at each of the space's own points. A point counts as its own nearest neighbour.
    pub fn of<'a>(&self, space: impl Into<SpaceRef<'a>>) -> Result<Vec<f64>, Error> {
        self.of_space(space.into())
    }

    /// Evaluates the distance to measure of `cloud` at each point of `places`.
    pub fn at(&self, cloud: &PointCloud, places: &PointCloud) -> Result<Vec<f64>, Error> {
        self.check(cloud.len())?;
        if places.dim() != cloud.dim() {
            return Err(Error::Places { cloud: cloud.dim(), at: places.dim() });
        }
        require_for_points(cloud.len(), cloud.dim(), &self.monitor)?;
        let bytes = (COPIES * size_of_val(places.coordinates())) as f64;
        self.monitor.require(bytes, "the distance to measure", "measure at fewer points")?;
        // Joining the two clouds makes sure that both are scaled by the same power of two.
        let both =
            PointCloud::new([cloud.coordinates(), places.coordinates()].concat(), cloud.dim())?;
        let both = Coordinates::all(&both, self.metric.into()).map_err(Error::from).map_err(
            |mut error| match &mut error {
                Error::NoDirection { point } | Error::NoVariance { point }
                    if *point >= cloud.len() =>
                {
                    *point -= cloud.len();
                    Error::Place(Box::new(error))
                }
                _ => error,
            },
        )?;
        self.among(&both, cloud.len(), cloud.len())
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

    /// Evaluates it for many spaces in parallel. Each result is an image with one axis, unless
    /// `places` is a grid.
    #[doc(hidden)]
    pub fn images(&self, spaces: &[SpaceRef<'_>], places: Places<'_>) -> Result<Vec<Image>, Error> {
        let values = |space: &SpaceRef<'_>| match (places, space) {
            (Places::At(places), _) => places.len() as f64,
            (Places::Grid(side), SpaceRef::Points(cloud)) => {
                (side as f64).powi(cloud.dim().min(Image::MAX_AXES) as i32)
            }
            _ => space.len() as f64,
        };
        let bytes = spaces.iter().map(values).sum::<f64>() * size_of::<f64>() as f64;
        self.monitor.require(bytes, "the result", "measure fewer clouds, or at fewer points")?;
        let outcome = batch("Distance to measure", spaces, &self.monitor, |&space, share| {
            let dtm = self.clone().monitor(share.clone());
            let values = match (places, space) {
                (Places::Own, _) => dtm.of(space)?,
                (Places::At(places), SpaceRef::Points(cloud)) => dtm.at(cloud, places)?,
                (Places::Grid(side), SpaceRef::Points(cloud)) => return dtm.on_grid(cloud, side),
                _ => return Err(Error::PlacesAmongDistances),
            };
            Ok(Image::new([values.len()], values)?)
        });
        let name = |index, source| Error::Input { index, source };
        outcome.map_err(|failure| failure.among(spaces.len(), &self.monitor, name))
    }

    fn of_space(&self, space: SpaceRef<'_>) -> Result<Vec<f64>, Error> {
        let n = space.len();
        let neighbours = self.check(n)?;
        let values = match space {
            SpaceRef::Points(cloud) => {
                require_for_points(n, cloud.dim(), &self.monitor)?;
                return self.among(&Coordinates::all(cloud, self.metric.into())?, n, 0);
            }
            SpaceRef::Distances(matrix) => {
                let row =
                    |a, keys: &mut Vec<f64>| Keys::Matrix(matrix).append_row(a as u32, n, keys);
                dtm_of_rows(n, neighbours, &row, &self.monitor)?
            }
            SpaceRef::Sparse(graph) => {
                let rows = rows(graph, &self.monitor)?;
                dtm_of_rows(
                    n,
                    neighbours,
                    &|a, keys| keys.extend_from_slice(&rows[a]),
                    &self.monitor,
                )?
            }
            _ => unreachable!("the workspace's crates are released together"),
        };
        match values.iter().position(|value| value.is_infinite()) {
            Some(point) => Err(Error::FewNeighbours { point, neighbours: self.neighbours }),
            None => Ok(values),
        }
    }

    fn check(&self, points: usize) -> Result<NonZero<usize>, Error> {
        match self.neighbours {
            neighbours if neighbours > points => Err(Error::FewPoints { neighbours, points }),
            neighbours => NonZero::new(neighbours).ok_or(Error::NoNeighbours),
        }
    }

    /// The distance to measure of `points[..count]`, evaluated at `points[first..]`.
    fn among(&self, points: &Coordinates, count: usize, first: usize) -> Result<Vec<f64>, Error> {
        let neighbours = self.check(count)?;
        let values = dtm_of_points(points, [count, first], neighbours, self.search, &self.monitor)?;
        values.iter().all(|value| value.is_finite()).then_some(values).ok_or(Error::Overflow)
    }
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
