//! Values on a grid: series, images and volumes.

use crate::Error;
use crate::limits::MAX_AXES;

/// An array of one to three axes, with at least one value and no NaN. Values may be infinite.
///
/// They are in row-major order, as in NumPy: the last index runs fastest.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    shape: Vec<usize>,
    values: Vec<f64>,
    is_finite: bool,
}

impl Image {
    /// The most axes.
    pub const MAX_AXES: usize = MAX_AXES;

    /// Takes the length of each axis, and the values in row-major order.
    pub fn new(shape: impl Into<Vec<usize>>, values: Vec<f64>) -> Result<Self, Error> {
        let shape = shape.into();
        if !(1..=MAX_AXES).contains(&shape.len()) {
            return Err(Error::Axes { axes: shape.len() });
        }
        if shape.contains(&0) {
            return Err(Error::NoValues { shape });
        }
        if shape.iter().try_fold(1, |size: usize, &n| size.checked_mul(n)) != Some(values.len()) {
            return Err(Error::ImageShape { values: values.len(), shape });
        }
        // A search that cannot stop early is vectorised.
        let is_finite = values.iter().fold(true, |all, value| all & (value.abs() < f64::INFINITY));
        let nan = if is_finite { None } else { values.iter().position(|value| value.is_nan()) };
        let image = Self { shape, values, is_finite };
        match nan {
            Some(place) => Err(Error::NotANumber { pixel: image.pixel(place) }),
            None => Ok(image),
        }
    }

    /// The length of each axis.
    #[inline]
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// All values, in row-major order.
    #[inline]
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Whether no value is infinite.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.is_finite
    }

    /// The array indices of the value at this place in [`values`](Self::values). Panics if there is
    /// no such value.
    pub fn pixel(&self, mut place: usize) -> Vec<usize> {
        assert!(place < self.values.len(), "the image has no value {place}");
        let mut pixel = self.shape.clone();
        for index in pixel.iter_mut().rev() {
            (*index, place) = (place % *index, place / *index);
        }
        pixel
    }
}
