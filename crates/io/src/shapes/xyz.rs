//! Chemists' XYZ files. Each frame is a count, a line of comment, and a line for each atom.

use super::extended::{self, Properties};
use super::vertices::{Vertices, coordinate};
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::text::{Line, Lines};

const LATTICE: &str = "the lattice is left out, so distances do not wrap around it";

pub(super) fn recognise(text: &str) -> bool {
    let mut lines = Lines::new(text).skip_while(|line| !line.has_content());
    let is_atom = |line: Line| {
        let mut words = line.text.split_ascii_whitespace();
        // The element is a symbol or a number.
        let is_element =
            |word: &str| word.starts_with(char::is_alphabetic) || word.parse::<u32>().is_ok();
        words.next().is_some_and(is_element) && words.take(3).flat_map(coordinate).count() == 3
    };
    lines.next().is_some_and(|line| count(line).is_some())
        && (lines.next().is_some_and(|comment| Properties::of(comment.text).is_some())
            || lines.next().is_some_and(is_atom))
}

pub(super) fn read(text: &str, job: &mut Job) -> Parsed<Vertices> {
    let (mut vertices, mut lines) = (Vertices::with_dim(3), Lines::new(text));
    while let Some(top) = lines.find(|line| line.has_content()) {
        // ASE can write the lattice after the atoms.
        if top.text.trim_start().starts_with("VEC") {
            job.note(LATTICE);
            continue;
        }
        let fault = |cause: String| Fault::at(top.number, None, cause);
        let Some(atoms) = count(top) else {
            let found = excerpt(top.text.trim());
            return Err(fault(format!("a frame starts with its number of atoms, not {found}")));
        };
        let comment = lines.next().map_or("", |line| line.text);
        if extended::value(comment, "Lattice").is_some() {
            job.note(LATTICE);
        }
        let properties = Properties::of(comment).transpose();
        let properties = properties.map_err(|cause| Fault::at(top.number + 1, None, cause))?;
        let mut has_more = false;
        for found in 0..atoms {
            let cause = || format!("the frame promises {atoms} atoms but has {found}");
            let line = lines.find(|line| line.has_content()).filter(|&line| count(line).is_none());
            let line = line.ok_or_else(|| fault(cause()))?;
            match properties {
                // After other properties, a word too many or too few would move the coordinates.
                Some(Properties { skipped: skipped @ 2.., width }) => {
                    let words = extended::words(line.text);
                    let found = words.clone().take_while(|word| !word.starts_with('#')).count();
                    if found != width {
                        let cause =
                            format!("the line has {found} values, but Properties lists {width}");
                        return Err(Fault::at(line.number, None, cause));
                    }
                    vertices.parse(line, words, skipped, job)?;
                }
                Some(Properties { skipped, .. }) => {
                    vertices.parse(line, extended::words(line.text), skipped, job)?;
                }
                None => {
                    let mut words = line.text.split_ascii_whitespace();
                    vertices.parse(line, words.by_ref(), 1, job)?;
                    has_more = has_more || words.next().is_some_and(|x| coordinate(x).is_ok());
                }
            }
        }
        if has_more {
            job.note("x, y and z are taken to follow the element, and later numbers are left out");
        }
        vertices.end_frame();
    }
    Ok(vertices)
}

fn count(line: Line) -> Option<usize> {
    line.text.trim().parse().ok().filter(|&atoms| atoms > 0)
}
