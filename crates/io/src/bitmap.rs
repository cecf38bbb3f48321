//! GUDHI's bitmap text, after Perseus: a column of the number of axes, their lengths, and the
//! values.
//!
//! Nothing but the count of its values tells such a file from a series.

use persiwave_core::support::setting::HEADER_OFF;

use crate::error::{Fault, Parsed};
use crate::job::Job;

/// What turning the header off does.
const AS_SERIES: &str = "reads every line as a value of a series";

/// A first line above this is not taken for a number of axes, so the column is a series.
const MOST_AXES: f64 = 8.0;

/// A series may well start with small whole numbers. So a column whose count is well off is refused
/// only if its header promises more values than this, and one of its lengths exceeds all the
/// values.
const LARGE_PROMISE: f64 = 1000.0;

/// The array's shape, if the column is a bitmap. The file's first axis runs fastest, so it is the
/// array's last.
pub(crate) fn shape(column: &[f64], job: &mut Job) -> Parsed<Option<Vec<usize>>> {
    let is_whole = |x: &f64| x.fract() == 0.0;
    let parts = match column {
        [axes, rest @ ..] if is_whole(axes) && (1.0..=MOST_AXES).contains(axes) => {
            rest.split_at_checked(*axes as usize)
        }
        _ => None,
    };
    let Some((lengths, values)) = parts else { return Ok(None) };
    if !lengths.iter().all(|length| is_whole(length) && *length != 0.0) {
        return Ok(None);
    }
    let promised = lengths.iter().product::<f64>().abs();
    if promised != values.len() as f64 {
        return doubt(lengths, promised, values, job).map(|()| None);
    }
    if lengths.iter().any(|&length| length < 0.0) {
        return Err(Fault::new(format!(
            "a negative length makes this GUDHI's periodic bitmap, and periodic complexes are not \
             computed; drop the sign to cut it open, or {HEADER_OFF} {AS_SERIES}"
        )));
    }
    let shape: Vec<usize> = lengths.iter().rev().map(|&length| length as usize).collect();
    job.note(format!("read as GUDHI's bitmap text, of shape {shape:?}; {HEADER_OFF} {AS_SERIES}"));
    if values.contains(&-1.0) && values.iter().all(|x| is_whole(x) && *x >= -1.0) {
        job.note("-1 is read as a value, as in GUDHI; for Perseus's missing cube, write inf");
    }
    Ok(Some(shape))
}

/// Refuses or notes a column that may be a bitmap of an image or a volume with lines lost or added.
fn doubt(lengths: &[f64], promised: f64, values: &[f64], job: &mut Job) -> Parsed<()> {
    let found = values.len() as f64;
    if !matches!(lengths.len(), 2 | 3) || lengths.iter().any(|&n| n < 2.0) || found > 2.0 * promised
    {
        return Ok(());
    }
    let mismatch = format!(
        "as GUDHI's bitmap text, the first {} lines promise {promised} values, but {found} follow",
        lengths.len() + 1
    );
    let stands_out = lengths.iter().any(|length| values.iter().all(|value| value < length));
    if (promised - found).abs() <= 1.0 || (promised > LARGE_PROMISE && stands_out) {
        return Err(Fault::new(format!("{mismatch}; {HEADER_OFF} {AS_SERIES}")));
    }
    job.note(format!("read as a series: {mismatch}"));
    Ok(())
}
