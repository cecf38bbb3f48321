//! The corners of STL's triangles, as text or binary.

use std::collections::HashSet;

use super::vertices::{Vertices, point};
use crate::Source;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::{Job, SPLIT};
use crate::text::Lines;

/// A binary file has a title of this many bytes, and then its number of triangles in four.
const TITLE: usize = 80;

/// A normal and three corners, each of three 4-byte floats, and two spare bytes.
const TRIANGLE: usize = 50;

/// The memory of a distinct corner: in a set that is being moved to a larger one, and as a point.
const CORNER_BYTES: f64 = 140.0;

/// The distinct corners. A file repeats a corner for each triangle that meets there, and it is kept
/// once, since copies would distort densities and nearest neighbours.
struct Corners {
    seen: HashSet<[u64; 3]>,
    vertices: Vertices,
}

impl Corners {
    fn new() -> Self {
        Self { seen: HashSet::new(), vertices: Vertices::with_dim(3) }
    }

    fn add(&mut self, corner: [f64; 3], job: &Job) -> Parsed<()> {
        if self.seen.len() == self.seen.capacity() {
            job.require(CORNER_BYTES * self.seen.len() as f64, SPLIT)?;
        }
        // Adding zero makes -0 and 0 the same bits.
        if self.seen.insert(corner.map(|x| (x + 0.0).to_bits())) {
            corner.into_iter().try_for_each(|x| self.vertices.push(x, job))?;
        }
        Ok(())
    }
}

/// The number of triangles that a binary file promises, and their bytes.
fn parts(bytes: &[u8]) -> Option<(u64, &[u8])> {
    let (count, body) = bytes.get(TITLE..)?.split_first_chunk()?;
    Some((u32::from_le_bytes(*count).into(), body))
}

/// Whether the file is binary STL. That has no magic bytes, and its title may even open with
/// `solid` as the text format does. So the file's length must fit its count, or its extension be
/// `.stl`.
pub(super) fn is_binary(source: &Source) -> bool {
    parts(source.bytes()).is_some_and(|(count, body)| {
        let is_utf16 = matches!(source.bytes(), [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
        (count > 0 && count * TRIANGLE as u64 == body.len() as u64)
            || (source.extension() == "stl" && source.bytes().contains(&0) && !is_utf16)
    })
}

pub(super) fn read_binary(bytes: &[u8], job: &mut Job) -> Parsed<Vertices> {
    let (count, body) = parts(bytes).unwrap_or_default();
    let (triangles, _) = body.as_chunks::<TRIANGLE>();
    let length = triangles.len() as u64;
    if length < count || body[count as usize * TRIANGLE..].iter().filter(|&&b| b != 0).count() > 2 {
        let cause = format!("the STL header promises {count} triangles but the file has {length}");
        return Err(Fault::new(cause));
    }
    let mut corners = Corners::new();
    for (number, triangle) in triangles[..count as usize].iter().enumerate() {
        let (floats, _) = triangle.as_chunks();
        for corner in &floats.as_chunks::<3>().0[1..] {
            let corner = corner.map(|bytes| f64::from(f32::from_le_bytes(bytes)));
            if !corner.iter().all(|x| x.is_finite()) {
                let cause =
                    format!("triangle {number} has the corner {corner:?}, which is not finite");
                return Err(Fault::new(cause));
            }
            corners.add(corner, job)?;
        }
    }
    Ok(corners.vertices)
}

pub(super) fn is_text(text: &str) -> bool {
    let mut words = Lines::new(text).with_content().flat_map(|l| l.text.split_whitespace().next());
    let mut is_next = |known: &[&str]| {
        words.next().is_some_and(|word| known.iter().any(|known| word.eq_ignore_ascii_case(known)))
    };
    is_next(&["solid"]) && is_next(&["facet", "endsolid"])
}

pub(super) fn read_text(text: &str, job: &mut Job) -> Parsed<Vertices> {
    const OTHERS: [&str; 5] = ["facet", "outer", "endloop", "endfacet", "color"];
    let (mut corners, mut solids, mut is_open) = (Corners::new(), 0, false);
    for line in Lines::new(text).with_content() {
        let mut words = line.text.split_whitespace();
        let keyword = words.next().unwrap_or_default();
        let is = |known: &str| keyword.eq_ignore_ascii_case(known);
        if is("vertex") {
            corners.add(point(line, words.by_ref(), 1)?, job)?;
            if words.next().is_some() {
                return Err(Fault::at(line.number, Some(4), "a vertex has only 3 coordinates"));
            }
        } else if is("solid") {
            (solids, is_open) = (solids + 1, true);
        } else if is("endsolid") || is("end") {
            is_open = false;
        } else if !OTHERS.into_iter().any(is) {
            let cause = format!("{} is not a keyword of STL", excerpt(keyword));
            return Err(Fault::at(line.number, None, cause));
        }
    }
    if is_open {
        return Err(Fault::new("the STL file is cut short: it has no endsolid"));
    }
    if solids > 1 {
        job.note(format!("the {solids} solids are read as one cloud"));
    }
    Ok(corners.vertices)
}
