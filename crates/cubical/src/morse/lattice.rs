//! Numbers the array's vertices, with a border one vertex thick around them. The border gives every
//! pixel a full set of neighbours, so that no loop has to test for the array's ends.

use super::star::{Star, Step, reach};
use crate::Error;
use crate::task::MAX_PIXELS;

/// Numbers the vertices in row-major order. Axis 0 is the array's last.
#[derive(Clone, Debug)]
pub(super) struct Lattice<const N: usize> {
    /// The length of each axis, without the border.
    pub(super) sides: [usize; N],
    pub(super) strides: [usize; N],
    pub(super) vertices: usize,
    /// The offset from a vertex to its neighbour at each place; `star.rs` defines places.
    pub(super) offsets: [isize; 27],
    /// The distance from a vertex back to the first corner of the cell at each place.
    pub(super) corners: [usize; 27],
}

impl<const N: usize> Lattice<N> {
    pub(super) fn new(mut shape: [usize; N]) -> Result<Self, Error> {
        shape.reverse();
        let (mut strides, mut vertices) = ([0; N], 1_usize);
        for (stride, side) in strides.iter_mut().zip(shape) {
            (*stride, vertices) = (vertices, vertices.saturating_mul(side + 2));
        }
        if vertices > MAX_PIXELS {
            return Err(Error::TooLarge);
        }
        let (mut offsets, mut corners) = ([0; 27], [0; 27]);
        for place in 0..Star::<N>::PLACES {
            for (axis, &stride) in strides.iter().enumerate() {
                offsets[place as usize] += reach(place, axis) * stride as isize;
                corners[place as usize] += usize::from(reach(place, axis) < 0) * stride;
            }
        }
        Ok(Self { sides: shape, strides, vertices, offsets, corners })
    }

    /// The *span*: the most by which the numbers of two neighbouring vertices differ.
    pub(super) fn span(&self) -> usize {
        self.strides.iter().sum()
    }

    #[inline(always)]
    pub(super) fn offset(&self, step: Step) -> isize {
        (2 * isize::from(step.forward) - 1) * self.strides[step.axis] as isize
    }

    /// The flat index in the array of a vertex that is not in the border.
    #[inline(always)]
    pub(super) fn pixel(&self, vertex: usize) -> usize {
        let (mut rest, mut pixel) = (vertex as u32, 0);
        for axis in (0..N).rev() {
            let stride = if axis == 0 { 1 } else { self.strides[axis] as u32 };
            pixel = pixel * self.sides[axis] + (rest / stride) as usize - 1;
            rest %= stride;
        }
        pixel
    }

    /// The flat index in the array of a row's first pixel, unless the row is in the border.
    pub(super) fn row(&self, row: usize) -> Option<usize> {
        let first = row * self.strides[1] + 1;
        let is_inside = |axis: usize| {
            (1..=self.sides[axis]).contains(&(first / self.strides[axis] % (self.sides[axis] + 2)))
        };
        (first < self.vertices && (1..N).all(is_inside)).then(|| self.pixel(first))
    }
}
