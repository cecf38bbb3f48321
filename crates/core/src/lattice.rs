//! Recognises evenly spaced values, such as the grey levels of an image.
//!
//! Values lie on a *lattice* if the distances between them are whole multiples of one step. A
//! distance is never known exactly, so the caller gives each as the interval in which it lies.

/// The least and the greatest step that has a multiple in each of the intervals `distances`, or
/// `None` if no step has, or there is no interval.
///
/// The first interval must be positive, and is taken to be `first` steps long. Each later one
/// narrows the range of steps, unless that range still allows it several multiples; so give the
/// shortest first. To test one known step, start with the interval `[step, step]`.
pub fn lattice_steps(
    distances: impl IntoIterator<Item = [f64; 2]>,
    first: u32,
) -> Option<[f64; 2]> {
    let mut distances = distances.into_iter();
    let [mut least, mut greatest] = distances.next()?.map(|end| end / f64::from(first));
    for [low, high] in distances {
        let (fewest, most) = ((low / greatest).ceil(), (high / least).floor());
        if fewest > most {
            return None;
        }
        if fewest == most {
            (least, greatest) = (least.max(low / most), greatest.min(high / most));
        }
    }
    Some([least, greatest])
}
