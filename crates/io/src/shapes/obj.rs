//! The vertices of Wavefront's OBJ files.

use super::vertices::{Vertices, coordinate};
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::text::{Line, Lines, SAMPLE};

/// The statements of polygonal models, and the usual ones of curves and rendering.
const KEYWORDS: [&str; 22] = [
    "v", "vn", "vt", "vp", "f", "l", "p", "o", "g", "s", "mg", "mtllib", "usemtl", "usemap",
    "cstype", "deg", "curv", "curv2", "surf", "parm", "trim", "end",
];

/// The statements that list vertices by their numbers.
const ELEMENTS: [&str; 3] = ["f", "l", "p"];

/// Whether the text is OBJ: its first lines are all statements, and it has a vertex. A table may
/// label its rows with the same letters, so an element must also follow a vertex and have no
/// decimal numbers.
pub(super) fn recognise(text: &str) -> bool {
    let mut lines = Lines::new(text).with_content();
    let is_vertex = |line: Line| {
        words(line).next() == Some("v")
            && words(line).skip(1).take(3).flat_map(coordinate).count() == 3
    };
    let (mut vertices, mut is_continued) = (0, false);
    let is_statement = |line: Line| {
        let mut words = words(line);
        let keyword = words.next().unwrap_or_default();
        vertices += usize::from(keyword == "v");
        let is_sound =
            !ELEMENTS.contains(&keyword) || (vertices > 0 && words.all(|word| !word.contains('.')));
        std::mem::replace(&mut is_continued, line.text.ends_with('\\'))
            || (KEYWORDS.contains(&keyword) && is_sound)
    };
    lines.clone().take(SAMPLE).all(is_statement) && lines.any(is_vertex)
}

/// Reads the vertices. A weight or a colour may follow the three coordinates, and is left out.
pub(super) fn read(text: &str, job: &mut Job) -> Parsed<Vertices> {
    let mut vertices = Vertices::with_dim(3);
    let (mut is_continued, mut has_more) = (false, false);
    for line in Lines::new(text).with_content() {
        let mut words = words(line);
        match words.clone().next().filter(|_| !is_continued) {
            Some("v") => {
                vertices.parse(line, words.by_ref(), 1, job)?;
                has_more |= words.next().is_some();
            }
            Some(word) if !word.starts_with(char::is_alphabetic) => {
                let cause = format!("{} is not a statement of OBJ", excerpt(word));
                return Err(Fault::at(line.number, None, cause));
            }
            _ => {}
        }
        is_continued = line.text.ends_with('\\');
    }
    if has_more {
        job.note("the numbers after x, y and z are left out");
    }
    Ok(vertices)
}

fn words(line: Line<'_>) -> impl Iterator<Item = &str> + Clone {
    line.text.split_ascii_whitespace().take_while(|word| !word.starts_with('#'))
}
