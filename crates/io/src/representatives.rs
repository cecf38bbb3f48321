//! Writes bars with their simplices, pixels or cycles, as the diagram CSV with more columns, and
//! reads the cycles back.

use std::io::{self, Write};

use persiwave_core::Pair;

use crate::Number;
use crate::content::Content;
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::numbers::Numbers;
use crate::role::Role;

pub(crate) const COLUMNS: [&str; 5] =
    ["birth_simplex", "death_simplex", "cycle", "birth_pixel", "death_pixel"];

/// A bar, and the points that make it.
#[derive(Clone, Debug, PartialEq)]
pub struct Representative {
    /// The homology dimension.
    pub dim: usize,
    /// The bar, with the vertices of its two simplices or the indices of its two pixels.
    pub pair: Pair<Vec<usize>>,
    /// A cycle in the class, as `(from, to, coefficient)` terms; empty outside H1.
    pub cycle: Vec<(usize, usize, u32)>,
}

impl Representative {
    /// Writes one list for each diagram as CSV: a simplex as `3 7 9`, and, if `cycles` are wanted,
    /// a cycle as `3-7 3-9*2 7-9`, where `*2` is a coefficient. The file also reads as diagrams.
    pub fn write(out: &mut dyn Write, diagrams: &[Vec<Self>], cycles: bool) -> io::Result<()> {
        let columns = COLUMNS[..2 + usize::from(cycles)].join(",");
        Self::write_under(out, diagrams, &columns, cycles)
    }

    /// The same for bars of images, whose pixels' indices stand in place of the vertices.
    pub fn write_pixels(out: &mut dyn Write, diagrams: &[Vec<Self>]) -> io::Result<()> {
        Self::write_under(out, diagrams, &COLUMNS[3..].join(","), false)
    }

    fn write_under(
        out: &mut dyn Write,
        diagrams: &[Vec<Self>],
        columns: &str,
        cycles: bool,
    ) -> io::Result<()> {
        writeln!(out, "diagram,dim,birth,death,{columns}")?;
        for (index, bars) in diagrams.iter().enumerate() {
            if bars.is_empty() {
                writeln!(out, "{index},1,0,0,,{}", if cycles { "," } else { "" })?;
            }
            for item in bars {
                let (birth, death) = (Number(item.pair.bar.birth), Number(item.pair.bar.death));
                write!(out, "{index},{},{birth},{death}", item.dim)?;
                list(out, item.pair.birth_cell().iter().map(usize::to_string))?;
                list(out, item.pair.death_cell().into_iter().flatten().map(usize::to_string))?;
                if cycles {
                    list(out, item.cycle.iter().map(term))?;
                }
                writeln!(out)?;
            }
        }
        Ok(())
    }
}

fn term(&(from, to, coefficient): &(usize, usize, u32)) -> String {
    match coefficient {
        1 => format!("{from}-{to}"),
        _ => format!("{from}-{to}*{coefficient}"),
    }
}

fn list(out: &mut dyn Write, items: impl Iterator<Item = String>) -> io::Result<()> {
    write!(out, ",{}", items.collect::<Vec<_>>().join(" "))
}

pub(crate) fn cycles(job: &mut Job, diagram: usize) -> Parsed<Vec<Vec<[usize; 2]>>> {
    let absent = || Fault::new("the file holds no cycles; `persiwave rips --cycles` writes them");
    let Content::Text(text) = Content::of(job)? else {
        return Err(absent());
    };
    let table = Numbers::parse(&text, job)?;
    let [key, birth, death] =
        [Role::Diagram, Role::Birth, Role::Death].map(|role| role.find(&table.names));
    let cycle = table.names.iter().position(|name| name.eq_ignore_ascii_case(COLUMNS[2]));
    let (Some(key), Some(birth), Some(death), Some(cycle)) = (key, birth, death, cycle) else {
        return Err(absent());
    };
    let mut cycles = Vec::new();
    for row in 0..table.rows() {
        if table.whole(row, key, "a diagram's number")? != diagram {
            continue;
        }
        let edge = |word: &str| {
            let ends = word.split('*').next().and_then(|ends| ends.split_once('-'));
            let ends = ends.and_then(|(i, j)| Some([i.parse().ok()?, j.parse().ok()?]));
            let cause = || format!("{} is not an edge such as 3-7", excerpt(word));
            ends.ok_or_else(|| table.fault(row, Some(cycle), cause()))
        };
        let edges = table.text(row, cycle).split_whitespace().map(edge);
        let edges: Vec<[usize; 2]> = edges.collect::<Parsed<_>>()?;
        if !edges.is_empty() {
            cycles.push((table.get(row, death)? - table.get(row, birth)?, edges));
        }
    }
    cycles.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(cycles.into_iter().map(|(_, edges)| edges).collect())
}
