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
        let is_finite = is_finite(&values);
        Self::checked(shape.into(), values, is_finite)
    }

    /// Like [`new`](Self::new), but copies the values. Each chunk is checked as it is copied, while
    /// it is still in the cache.
    pub fn from_slice(shape: impl Into<Vec<usize>>, values: &[f64]) -> Result<Self, Error> {
        const PART: usize = 1024;
        let (mut copy, mut all_finite) = (Vec::with_capacity(values.len()), true);
        for part in values.chunks(PART) {
            copy.extend_from_slice(part);
            all_finite &= is_finite(part);
        }
        Self::checked(shape.into(), copy, all_finite)
    }

    fn checked(shape: Vec<usize>, values: Vec<f64>, is_finite: bool) -> Result<Self, Error> {
        if !(1..=MAX_AXES).contains(&shape.len()) {
            return Err(Error::Axes { axes: shape.len() });
        }
        if shape.contains(&0) {
            return Err(Error::NoValues { shape });
        }
        if shape.iter().try_fold(1, |size: usize, &n| size.checked_mul(n)) != Some(values.len()) {
            return Err(Error::ImageShape { values: values.len(), shape });
        }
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

    /// Converts a flat index into [`values`](Self::values) to one index for each axis. Panics if
    /// there is no such value.
    pub fn pixel(&self, mut place: usize) -> Vec<usize> {
        assert!(place < self.values.len(), "the image has no value {place}");
        let mut pixel = self.shape.clone();
        for index in pixel.iter_mut().rev() {
            (*index, place) = (place % *index, place / *index);
        }
        pixel
    }
}

/// Whether all values are finite. Adding 1 to a float's exponent carries into the sign bit only for
/// infinity and NaN. Unlike a search that can stop early, this loop becomes vector code.
fn is_finite(values: &[f64]) -> bool {
    let carry = |value: &f64| value.abs().to_bits() + f64::MIN_POSITIVE.to_bits();
    values.iter().fold(0, |any, value| any | carry(value)) >> 63 == 0
}
