//! Point clouds, stored as one flat list of finite coordinates.

use crate::Error;
use crate::error::check_size;

/// One or more points, each with the same number of finite coordinates.
#[derive(Clone, Debug, PartialEq)]
pub struct PointCloud {
    coordinates: Vec<f64>,
    dim: usize,
}

#[allow(clippy::len_without_is_empty, reason = "a cloud is never empty")]
impl PointCloud {
    /// Takes the coordinates point after point, `dim` to a point.
    pub fn new(coordinates: Vec<f64>, dim: usize) -> Result<Self, Error> {
        let values = coordinates.len();
        if values == 0 {
            return Err(Error::NoPoints);
        }
        if !values.is_multiple_of(dim) {
            return Err(Error::Shape { values, dim });
        }
        check_size(values / dim)?;
        match coordinates.iter().position(|x| !x.is_finite()) {
            Some(at) => {
                Err(Error::Coordinate { point: at / dim, axis: at % dim, value: coordinates[at] })
            }
            None => Ok(Self { coordinates, dim }),
        }
    }

    /// Takes one array for each point.
    pub fn from_points<const DIM: usize>(points: &[[f64; DIM]]) -> Result<Self, Error> {
        Self::new(points.as_flattened().to_vec(), DIM)
    }

    /// The number of points.
    #[inline]
    pub fn len(&self) -> usize {
        self.coordinates.len() / self.dim
    }

    /// The number of coordinates of each point.
    #[inline]
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// The coordinates of point `i`. Panics if there is no such point.
    #[inline]
    pub fn point(&self, i: usize) -> &[f64] {
        &self.coordinates[i * self.dim..][..self.dim]
    }

    /// The points in order.
    pub fn points(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.coordinates.chunks_exact(self.dim)
    }

    /// The points with these indices, in the order given.
    pub fn select(&self, indices: &[usize]) -> Result<Self, Error> {
        if let Some(&vertex) = indices.iter().find(|&&i| i >= self.len()) {
            return Err(Error::Vertex { vertex, points: self.len() });
        }
        Self::new(indices.iter().flat_map(|&i| self.point(i)).copied().collect(), self.dim)
    }

    /// All coordinates, point after point.
    #[inline]
    pub fn coordinates(&self) -> &[f64] {
        &self.coordinates
    }

    /// Gives up the coordinates, point after point, without a copy.
    pub fn into_coordinates(self) -> Vec<f64> {
        self.coordinates
    }
}
