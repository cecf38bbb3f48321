//! The vertices of OFF and nOFF files.

use persiwave_core::PointCloud;

use super::cell::{complaint, number};
use super::lines::Lines;
use crate::Decimal;
use crate::error::{Fault, Parsed, excerpt};

/// The letters before `OFF` in the keyword, if the text opens with one.
pub(crate) fn prefix(text: &str) -> Option<&str> {
    let first = Lines::new(text).with_content().next()?;
    let keyword = words(first.text).next()?;
    let prefix = keyword.strip_suffix("OFF").or(keyword.strip_suffix("off"));
    let prefix = prefix.or(keyword.split_once("OFF").and_then(|(prefix, count)| {
        // Some collections of meshes run the count of vertices into the keyword.
        count.parse::<usize>().is_ok().then_some(prefix)
    }))?;
    let known = prefix.chars().all(|c| "STCN4n".contains(c));
    known.then_some(prefix)
}

pub(crate) fn read(text: &str, prefix: &str) -> Parsed<PointCloud> {
    if prefix.contains('4') {
        return Err(Fault::new("homogeneous coordinates (4OFF) are not read"));
    }
    let mut lines = Lines::new(text).with_content();
    let has_dim = prefix.contains('n');
    let mut sizes: Vec<usize> = Vec::new();
    let mut keyword = prefix.len() + 3;
    // The vertex and face counts; the edge count after them is optional.
    while sizes.len() < 2 + usize::from(has_dim) {
        let cut_short = || Fault::new("the OFF header is cut short");
        let line = lines.next().ok_or_else(cut_short)?;
        let rest = line.text.trim_start();
        for word in words(&rest[std::mem::take(&mut keyword)..]) {
            let cause = || format!("{} in the OFF header is not a count", excerpt(word));
            let size = word.parse();
            sizes.push(size.map_err(|_| Fault::at(line.number, None, cause()))?);
        }
    }
    let (mut dim, points, faces) = match has_dim {
        true => (Some(sizes[0]), sizes[1], sizes[2]),
        // Colours, normals and texture coordinates follow the three coordinates.
        false => ((!prefix.is_empty()).then_some(3), sizes[0], sizes[1]),
    };
    let has_extras = prefix.contains(['C', 'N', 'T']);
    let mut coordinates = Vec::new();
    for found in 0..points {
        let cause = || format!("the header promises {points} vertices but the file has {found}");
        let line = lines.next().ok_or_else(|| Fault::new(cause()))?;
        let row: Vec<&str> = words(line.text).collect();
        // GUDHI's older files have any number of coordinates under a plain `OFF`.
        let dim = *dim.get_or_insert(row.len());
        if row.len() < dim || (row.len() > dim && !has_extras) {
            let cause = format!("the vertex has {} coordinates, not {dim}", row.len());
            return Err(Fault::at(line.number, Some(row.len().min(dim)), cause));
        }
        for (column, &word) in row[..dim].iter().enumerate() {
            let value =
                number(word, Decimal::Point).filter(|x| x.is_finite() && !word.contains(','));
            let fault = || Fault::at(line.number, Some(column), complaint(word));
            coordinates.push(value.ok_or_else(fault)?);
        }
    }
    let edges = sizes.get(2 + usize::from(has_dim)).copied().unwrap_or(0);
    if let (Some(line), 0, 0) = (lines.next(), faces, edges) {
        let cause = format!("the header promises {points} vertices and no faces, but more follows");
        return Err(Fault::at(line.number, None, cause));
    }
    Ok(PointCloud::new(coordinates, dim.unwrap_or(3))?)
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split('#').next().unwrap_or_default().split_whitespace()
}
