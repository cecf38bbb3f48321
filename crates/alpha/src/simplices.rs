//! Lists the edges and triangles of the filtration with their radii, so that it can be drawn.

use persiwave_core::{Monitor, PointCloud};

use crate::Error;
use crate::complex::Complex;
use crate::frame::Frame;
use crate::radii::Radii;

/// A simplex's points in increasing order, and the radius at which it enters.
type Entry = (Vec<usize>, f64);

/// The edges and the triangles of a small cloud's filtration, each in order of arrival. The radii
/// are those of the bars, bit for bit.
#[doc(hidden)]
pub fn simplices(cloud: &PointCloud, monitor: &Monitor) -> Result<[Vec<Entry>; 2], Error> {
    let frame = Frame::new(cloud)?;
    let complex = Complex::new(&frame, monitor)?;
    let radii = Radii::new(&complex, monitor)?;
    Ok([(1, radii.edges), (2, radii.triangles)].map(|(dim, squares)| {
        let entry =
            |(number, square)| (complex.simplex(dim, number), frame.restored(square, false));
        let mut entries = Vec::from_iter((0..).zip(squares).map(entry));
        entries.sort_by(|a, b| a.1.total_cmp(&b.1));
        entries
    }))
}
