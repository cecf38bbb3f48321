//! The *frame*: the coordinates in which a cloud is triangulated and its radii are computed.
//!
//! Constant axes are dropped, and the rest are multiplied by a power of two, so that the geometric
//! predicates neither overflow nor underflow.

use persiwave_core::PointCloud;
use persiwave_spatial::delaunay::{plane, space};

use crate::Error;

/// The largest coordinate is scaled to this binary exponent.
const EXPONENT: i32 = 190;
const _: () = assert!(2.0 * two_to(EXPONENT) <= space::LARGEST.min(plane::LARGEST));
/// The smallest nonzero magnitude of a scaled coordinate that the triangulations accept.
const LEAST: f64 = space::LEAST.max(plane::LEAST);
/// If two floats differ and one is above this, their difference is so large that moving a
/// coordinate by `LEAST` is lost in rounding.
const RESOLVED: f64 = LEAST * two_to(2 * f64::MANTISSA_DIGITS as i32 + 8);

const fn two_to(exponent: i32) -> f64 {
    f64::from_bits(((exponent + f64::MAX_EXP - 1) as u64) << (f64::MANTISSA_DIGITS - 1))
}

/// A cloud and the map to its frame. The scale is a power of two, so it changes no digit.
pub(crate) struct Frame<'a> {
    cloud: &'a PointCloud,
    axes: Vec<usize>,
    /// The scale is the product of these two, since it may be beyond the range of one float.
    factors: [f64; 2],
    inverses: [f64; 2],
    /// A scaled coordinate below this counts as 0.
    least: f64,
}

impl<'a> Frame<'a> {
    pub(crate) fn new(cloud: &'a PointCloud) -> Result<Self, Error> {
        if cloud.dim() > 3 {
            return Err(Error::Coordinates { coordinates: cloud.dim() });
        }
        let along = |axis: usize| cloud.points().map(move |point| point[axis]);
        let varies = |&axis: &usize| along(axis).any(|x| x != cloud.point(0)[axis]);
        let axes: Vec<usize> = (0..cloud.dim()).filter(varies).collect();
        let (mut least, mut largest) = (f64::INFINITY, f64::MIN_POSITIVE);
        for &axis in &axes {
            for size in along(axis).map(f64::abs) {
                least = if size < least && size > 0.0 { size } else { least };
                largest = if size > largest { size } else { largest };
            }
        }
        let biased = (largest.to_bits() >> (f64::MANTISSA_DIGITS - 1)) as i32;
        let shift = EXPONENT - (biased - (f64::MAX_EXP - 1));
        let factors = [two_to(shift / 2), two_to(shift - shift / 2)];
        let mut frame =
            Self { cloud, axes, factors, inverses: factors.map(f64::recip), least: LEAST };
        if frame.scaled(least) < LEAST && !frame.is_resolved() {
            frame.least = RESOLVED;
        }
        Ok(frame)
    }

    /// Whether distinct points had to be merged, because they differ only in tiny coordinates.
    pub(crate) fn merges(&self) -> bool {
        self.least > LEAST
    }

    /// Whether distinct points stay distinct when coordinates below `RESOLVED` are taken for 0. If
    /// so, taking those below `LEAST` for 0 changes no bar.
    fn is_resolved(&self) -> bool {
        let coarse = |at: [f64; 3]| at.map(|x| if x.abs() < RESOLVED { 0 } else { x.to_bits() });
        let mut points: Vec<_> = self.points().map(coarse).zip(0..).collect();
        points.sort_unstable();
        points
            .array_windows()
            .all(|[(p, i), (q, j)]| p != q || self.cloud.point(*i) == self.cloud.point(*j))
    }

    /// How many axes vary.
    pub(crate) fn dim(&self) -> usize {
        self.axes.len()
    }

    fn scaled(&self, x: f64) -> f64 {
        x * self.factors[0] * self.factors[1]
    }

    /// The points in input order, padded with zeros.
    pub(crate) fn points<const DIM: usize>(&self) -> impl ExactSizeIterator<Item = [f64; DIM]> {
        self.cloud.points().map(|point| {
            std::array::from_fn(|k| {
                let x = self.axes.get(k).map_or(0.0, |&axis| self.scaled(point[axis]));
                if x.abs() < self.least { 0.0 } else { x }
            })
        })
    }

    /// Converts a squared radius in the frame to the cloud's own unit: to a squared radius if
    /// `squared`, and otherwise to a radius.
    #[inline]
    pub(crate) fn restored(&self, square: f64, squared: bool) -> f64 {
        let unscaled = |x: f64| x * self.inverses[0] * self.inverses[1];
        if squared { unscaled(unscaled(square)) } else { unscaled(square.sqrt()) }
    }
}
