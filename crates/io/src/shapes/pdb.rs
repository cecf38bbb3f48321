//! The atoms of the Protein Data Bank's files, whose fields have fixed columns (format 3.3).
//! AutoDock's PDBQT has the same records among its own.

use std::collections::HashMap;
use std::ops::Range;

use super::vertices::{Vertices, coordinate};
use crate::error::{Fault, Parsed};
use crate::job::{Job, SPLIT};
use crate::text::{Line, Lines, SAMPLE};

/// The records that files are seen to open with.
const OPENINGS: [&str; 12] = [
    "HEADER", "TITLE", "COMPND", "AUTHOR", "EXPDTA", "REMARK", "SEQRES", "HELIX", "CRYST1",
    "MODEL", "ATOM", "HETATM",
];

const NAME: Range<usize> = 12..16;

/// The letter that tells apart the alternate locations of a disordered atom.
const ALTERNATE: Range<usize> = 16..17;

/// The residue's name, such as `SER`.
const KIND: Range<usize> = 17..21;

/// The chain, the residue's number and its insertion code.
const RESIDUE: Range<usize> = 21..27;

const COORDINATES: [Range<usize>; 3] = [30..38, 38..46, 46..54];

/// What tells residues apart where a simulation has more chains than there are letters.
const SEGMENT: Range<usize> = 72..76;

/// X-PLOR and CHARMM give this coordinate, on every axis, to an atom whose location is unknown.
const NOWHERE: f64 = 9999.0;

/// The memory of an entry in each map of [`Alternates`], while the map moves to a larger one.
const ENTRY_BYTES: f64 = 600.0;

/// An atom's line has at least this many words, and a table's header `ATOM X Y Z` has fewer.
const ATOM_WORDS: usize = 6;

pub(super) fn recognise(text: &str) -> bool {
    let mut lines = Lines::new(text).with_content().peekable();
    let is_full = |line: Line| {
        line.text.split_ascii_whitespace().count() >= ATOM_WORDS && line.text.contains('.')
    };
    let is_aligned =
        |line: Line| COORDINATES.into_iter().all(|place| decimal(line, place).is_some());
    if lines.peek().is_some_and(|line| OPENINGS.iter().any(|record| line.text.starts_with(record)))
    {
        return lines.any(|line| is_atom(line) && is_full(line));
    }
    lines.take(SAMPLE).any(|line| is_atom(line) && is_aligned(line))
}

/// Tracks the first location of each atom of a model, so that its alternates can be dropped. They
/// may follow at once, or in a later block.
#[derive(Default)]
struct Alternates<'a> {
    letters: HashMap<[&'a str; 4], &'a str>,
    /// The first name and letter of each residue, whose alternates may be different amino acids.
    kinds: HashMap<[&'a str; 2], [&'a str; 2]>,
}

impl<'a> Alternates<'a> {
    fn is_first(&mut self, line: Line<'a>, job: &Job) -> Parsed<bool> {
        if self.letters.len() == self.letters.capacity()
            || self.kinds.len() == self.kinds.capacity()
        {
            let entries = self.letters.len().max(self.kinds.len());
            job.require(ENTRY_BYTES * entries as f64, SPLIT)?;
        }
        let [name, letter, kind, residue, segment] =
            [NAME, ALTERNATE, KIND, RESIDUE, SEGMENT].map(|place| field(line, place));
        // PDBQT has a charge in the segment's columns.
        let segment = if segment.contains('.') { "" } else { segment };
        if !letter.is_empty() {
            let first = self.kinds.entry([segment, residue]).or_insert([kind, letter]);
            if first[0] != kind && first[1] != letter {
                return Ok(false);
            }
        }
        Ok(*self.letters.entry([segment, residue, kind, name]).or_insert(letter) == letter)
    }
}

/// Each model is a cloud.
pub(super) fn read(text: &str, job: &mut Job) -> Parsed<Vertices> {
    let lines = Lines::new(text).map(|line| Line { text: line.text.trim_start(), ..line });
    let is_disordered =
        lines.clone().any(|line| is_atom(line) && !field(line, ALTERNATE).is_empty());
    let (mut vertices, mut alternates) = (Vertices::with_dim(3), Alternates::default());
    let (mut has_alternates, mut has_others) = (false, false);
    for line in lines {
        if !is_atom(line) {
            if is_displaced(line) {
                return Err(Fault::at(line.number, None, "something stands before ATOM or HETATM"));
            }
            // PDBQT's ENDROOT, ENDBRANCH and END_RES close only a part of a molecule.
            let record = line.text.split(|c: char| !c.is_ascii_alphabetic() && c != '_').next();
            if matches!(record, Some("MODEL" | "ENDMDL" | "ENDMODEL" | "END")) {
                vertices.end_frame();
                alternates = Alternates::default();
            }
            note_record(line, job);
            continue;
        }
        let point = point(line)?;
        if point.iter().all(|&x| x == point[0] && x.floor() == NOWHERE) {
            job.note("the atoms at 9999 on every axis have no known place, and are left out");
        } else if is_disordered && !alternates.is_first(line, job)? {
            has_alternates = true;
        } else {
            has_others |= line.text.starts_with("HETATM");
            point.into_iter().try_for_each(|x| vertices.push(x, job))?;
        }
    }
    if has_alternates {
        job.note("of an atom's alternate locations, only the first is used");
    }
    if has_others {
        job.note("HETATM records, such as water and ligands, count as points");
    }
    Ok(vertices)
}

fn point(line: Line) -> Parsed<[f64; 3]> {
    let [x, y, z] = COORDINATES.map(|place| {
        let (first, last) = (place.start + 1, place.end);
        let word = decimal(line, place).ok_or_else(|| "no decimal number ends there".to_owned());
        word.and_then(coordinate).map_err(|cause| {
            let cause = format!("PDB has a coordinate in columns {first} to {last}, but {cause}");
            Fault::at(line.number, None, cause)
        })
    });
    Ok([x?, y?, z?])
}

/// Notes the records which say that there are more atoms than those listed.
fn note_record(line: Line, job: &mut Job) {
    let mut words = line.text.split_ascii_whitespace();
    match [words.next(), words.next(), words.next(), words.next()] {
        // A structure that is no crystal has a cell of 1 by 1 by 1, or of nothing.
        [Some("CRYST1"), Some(side), ..] if coordinate(side).is_ok_and(|side| side > 1.0) => {
            job.note("the unit cell is left out, so distances do not wrap around it");
        }
        // The 60th column is 1 if the copy's atoms are listed, and copy 1 is the molecule itself.
        [Some("MTRIX1"), Some(copy), ..] if copy != "1" && field(line, 59..60).is_empty() => {
            job.note("the copies of the molecule that MTRIX describes are left out");
        }
        [Some("REMARK"), Some("350"), Some("BIOMT1"), Some("2")] => {
            job.note("the copies that make up the biological assembly (BIOMT) are left out");
        }
        _ => {}
    }
}

fn field(line: Line<'_>, place: Range<usize>) -> &str {
    line.text.get(place.start..place.end.min(line.text.len())).unwrap_or_default().trim()
}

/// A decimal number that ends at the end of its field. One that does not may have slipped from its
/// columns, and would lose digits.
fn decimal(line: Line<'_>, place: Range<usize>) -> Option<&str> {
    line.text
        .get(place)
        .filter(|word| word.contains('.') && !word.ends_with(' '))
        .map(str::trim_start)
}

/// Whether an atom's record follows stray characters, such as the byte-order mark of a file that
/// was appended.
fn is_displaced(line: Line) -> bool {
    !line.text.starts_with(|c: char| c.is_ascii_alphabetic())
        && line.has_content()
        && ["ATOM  ", "HETATM"].iter().any(|record| line.text.contains(record))
}

fn is_atom(line: Line) -> bool {
    // A serial number past 99,999 may be spelled with letters or stars, right after HETATM.
    let is_serial = |rest: &str| {
        rest.starts_with(|c: char| c.is_whitespace() || c.is_ascii_digit() || c == '*')
    };
    line.text.starts_with("HETATM") || line.text.strip_prefix("ATOM").is_some_and(is_serial)
}
