//! Joins files or arrays that each hold one dimension of the same diagram, such as `H0.csv` and
//! `H1.csv`.
//!
//! Each file or array is a *part*. A part is *bare* if its rows give no dimension. The number in a
//! part's name may be a dimension or just count samples, so the word before it and the bars
//! themselves decide.

use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::path::is_separator;

use persiwave_core::support::count;
use persiwave_core::support::setting::{DIM, PARTS_DIAGRAMS, PARTS_DIMENSIONS, Value};
use persiwave_core::{Bar, Diagram};

use crate::Parts;
use crate::error::Fault;
use crate::options::Options;

/// Numbers that go beyond this more likely count samples than dimensions.
pub(crate) const HIGHEST_USUAL: usize = 3;

/// The start of the note that a part is read in another dimension than its name states.
pub(crate) const STATED: &str = "the name says dimension";

/// The diagrams of one file or array.
pub(crate) struct Part {
    pub(crate) diagrams: Vec<Diagram>,
    /// What a table calls each diagram, if it calls them by words; otherwise empty.
    pub(crate) names: Vec<String>,
    dims: Dims,
}

/// Where the dimensions of a part's bars come from.
#[derive(Clone, Copy, PartialEq)]
enum Dims {
    /// The part is bare, so its bars are in the reader's default dimension.
    Reader,
    Given,
    /// The part is an archive, whose own arrays have already been joined or kept apart.
    Settled,
}

/// What became of several parts.
pub(crate) struct Joined {
    pub(crate) diagrams: Vec<Diagram>,
    /// For each part, whether it was taken for a dimension.
    pub(crate) dimensions: Vec<bool>,
    /// The name of the first part that each note is about, and its text.
    pub(crate) notes: Vec<(String, String)>,
}

/// How surely the word before a number makes it a dimension.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Sign {
    /// `sample_1`
    None,
    /// `dgm1`, `out_1`
    Usual,
    /// `H1`, `dim_1`
    Sure,
}

/// The number in a name that may be a dimension.
struct Mark {
    sign: Sign,
    number: usize,
    /// The rest of the name, which the dimensions of one diagram share.
    family: String,
}

impl Part {
    /// `is_bare` says that the file or array gave no dimensions.
    pub(crate) fn new(diagrams: Vec<Diagram>, is_bare: bool) -> Self {
        Self { diagrams, names: Vec::new(), dims: if is_bare { Dims::Reader } else { Dims::Given } }
    }

    pub(crate) fn archive(diagrams: Vec<Diagram>) -> Self {
        Self { diagrams, names: Vec::new(), dims: Dims::Settled }
    }

    /// The note on a part that is read in another dimension than its name states.
    pub(crate) fn note_on_name(&self, name: &str, options: &Options) -> Option<String> {
        let (dim, used) = (stated_dim(name)?, options.bare_dim());
        (self.dims == Dims::Reader && dim != used).then(|| {
            format!(
                "{STATED} {dim}, but the bars are read as dimension {used}; \
                 pass {}, or {PARTS_DIMENSIONS} to go by each name",
                DIM.to(Value::Whole(dim as u64))
            )
        })
    }

    fn bars(&self) -> impl Iterator<Item = Bar> {
        self.diagrams.iter().flat_map(|diagram| diagram.iter().map(|(_, bar)| bar))
    }

    fn first_birth(&self) -> f64 {
        self.bars().map(|bar| bar.birth).fold(f64::INFINITY, f64::min)
    }

    fn eldest_lives(&self) -> bool {
        let first = self.first_birth();
        self.bars().any(|bar| bar.birth == first && bar.death == f64::INFINITY)
    }

    /// Whether this looks like H0, and the others like higher dimensions of the same diagram.
    fn is_h0_of(&self, others: &[&Self]) -> bool {
        let first = self.first_birth();
        // In H0 of a point cloud, all bars are born at once, and before any cycle.
        let is_flat =
            self.bars().all(|bar| bar.birth == first) && (first == 0.0 || self.bars().count() > 1);
        (is_flat && others.iter().all(|other| other.first_birth() > first))
            || (self.eldest_lives()
                && others.iter().all(|other| other.first_birth() >= first && !other.eldest_lives()))
    }

    fn can_be(&self, dim: usize) -> bool {
        self.dims == Dims::Reader
            || self.diagrams.iter().all(|diagram| diagram.len() == diagram.bars(dim).len())
    }
}

/// Joins the parts that are the dimensions of one diagram, which takes the position of the first of
/// them. An error comes with the name of the part at fault.
pub(crate) fn join(
    parts: Vec<(String, Part)>,
    options: &Options,
) -> Result<Joined, (String, Fault)> {
    let mut marks: Vec<Option<Mark>> = parts
        .iter()
        .map(|(name, part)| mark(name).filter(|_| part.dims != Dims::Settled))
        .collect();
    let notes = match options.parts {
        Some(Parts::Diagrams) => {
            marks.fill_with(|| None);
            Vec::new()
        }
        Some(Parts::Dimensions) => {
            number_in_order(&parts, &mut marks);
            Vec::new()
        }
        None => keep_convincing(&parts, &mut marks, options),
    };
    let dimensions = marks.iter().map(Option::is_some).collect();
    let mut diagrams = Vec::new();
    let mut families: HashMap<String, (Range<usize>, Vec<usize>)> = HashMap::new();
    for ((name, part), mark) in parts.into_iter().zip(marks) {
        let Some(Mark { number: dim, family, .. }) = mark else {
            diagrams.extend(part.diagrams);
            continue;
        };
        let (places, dims) = families.entry(family).or_insert_with(|| {
            let start = diagrams.len();
            diagrams.resize(start + part.diagrams.len(), Diagram::default());
            (start..diagrams.len(), Vec::new())
        });
        let flaw = if dim > Diagram::MAX_DIM || dims.contains(&dim) {
            Some(format!("{dim} is too high or comes twice"))
        } else if !part.can_be(dim) {
            Some("it holds bars of another dimension".to_owned())
        } else if places.len() != part.diagrams.len() {
            let held = count(part.diagrams.len(), "diagram");
            Some(format!("it holds {held}, and another dimension holds {}", places.len()))
        } else {
            None
        };
        if let Some(flaw) = flaw {
            let cause = format!(
                "this cannot be dimension {dim}: {flaw}; {PARTS_DIAGRAMS} keeps the parts apart"
            );
            return Err((name, Fault::new(cause)));
        }
        dims.push(dim);
        for (whole, one) in diagrams[places.clone()].iter_mut().zip(&part.diagrams) {
            for (_, bar) in one.iter() {
                whole
                    .push(dim, bar.birth, bar.death)
                    .expect("a bar of a diagram, in a checked dimension");
            }
        }
    }
    for (places, dims) in families.into_values() {
        for diagram in &mut diagrams[places] {
            *diagram = std::mem::take(diagram).with_computed(dims.iter().copied());
        }
    }
    Ok(Joined { diagrams, dimensions, notes })
}

/// Names without a number are counted from 0 in each folder.
fn number_in_order(parts: &[(String, Part)], marks: &mut [Option<Mark>]) {
    let mut counts = HashMap::new();
    for ((name, _), mark) in parts
        .iter()
        .zip(marks)
        .filter(|((_, part), mark)| mark.is_none() && part.dims != Dims::Settled)
    {
        let folder = &name[..file_start(name)];
        let number = *counts.entry(folder).and_modify(|count| *count += 1).or_insert(0);
        *mark = Some(Mark { sign: Sign::None, number, family: folder.to_owned() });
    }
}

/// Keeps the marks whose numbers, taken together, look like dimensions, and clears the rest.
/// Returns the notes on what was decided.
fn keep_convincing(
    parts: &[(String, Part)],
    marks: &mut [Option<Mark>],
    options: &Options,
) -> Vec<(String, String)> {
    let mut notes = Vec::new();
    for sign in [Sign::None, Sign::Usual, Sign::Sure] {
        let marked = || {
            let all = parts.iter().zip(&*marks);
            all.filter_map(|(part, mark)| {
                Some((part, mark.as_ref().filter(|mark| mark.sign == sign)?))
            })
        };
        let numbers: BTreeSet<usize> = marked().map(|(_, mark)| mark.number).collect();
        let families: BTreeSet<&str> = marked().map(|(_, mark)| &*mark.family).collect();
        let (Some(&first), Some(&last), Some(((name, _), _))) =
            (numbers.first(), numbers.last(), marked().next())
        else {
            continue;
        };
        let is_series = numbers.len() > 1 && families.len() < marked().count();
        let are_bare = marked().all(|((_, part), _)| part.dims == Dims::Reader);
        let is_few = last <= HIGHEST_USUAL;
        let values_agree = || look_like_dimensions(marked().map(|((_, part), mark)| (part, mark)));
        let is_joined = is_series
            && match sign {
                Sign::Sure => {
                    marked().all(|((_, part), mark)| part.can_be(mark.number))
                        && (is_few || (first == 0 && (!are_bare || values_agree())))
                }
                Sign::Usual => are_bare && values_agree(),
                Sign::None => false,
            };
        if is_joined {
            let text = format!(
                "the numbers in the names are taken for the dimensions of one diagram; \
                        {PARTS_DIAGRAMS} makes each a diagram"
            );
            notes.push((name.clone(), text.to_owned()));
            continue;
        }
        let is_doubtful = match sign {
            Sign::Sure => true,
            Sign::Usual => first == 0 || is_few,
            Sign::None => first == 0 && is_few,
        };
        if is_series && are_bare && is_doubtful {
            let text = format!(
                "each of the numbered parts counts as a diagram; \
                        if they are the dimensions of one, pass {PARTS_DIMENSIONS}"
            );
            notes.push((name.clone(), text.to_owned()));
        } else {
            notes.extend(marked().find_map(|((name, part), _)| {
                Some((name.clone(), part.note_on_name(name, options)?))
            }));
        }
        marks.iter_mut().for_each(|mark| drop(mark.take_if(|mark| mark.sign == sign)));
    }
    notes
}

/// Whether in each family the part numbered 0 looks like the H0 of the others.
fn look_like_dimensions<'a>(marked: impl Iterator<Item = (&'a Part, &'a Mark)>) -> bool {
    let mut families: HashMap<&str, (Option<&Part>, Vec<&Part>)> = HashMap::new();
    for (part, mark) in marked {
        let (zeroth, others) = families.entry(&mark.family).or_default();
        match mark.number {
            0 => *zeroth = Some(part),
            1..=Diagram::MAX_DIM => others.push(part),
            _ => return false,
        }
    }
    families.values().all(|(zeroth, others)| zeroth.is_some_and(|part| part.is_h0_of(others)))
}

/// The dimension that a name clearly states, such as the 2 of `a_H2` or `dim2`.
pub(crate) fn stated_dim(name: &str) -> Option<usize> {
    let mark = mark(name).filter(|mark| mark.sign == Sign::Sure)?;
    (mark.number <= Diagram::MAX_DIM).then_some(mark.number)
}

/// The number in a name that is most surely a dimension; of equally sure ones, the last.
fn mark(name: &str) -> Option<Mark> {
    let mut at = file_start(name);
    let runs = name.as_bytes()[at..].chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let marks = runs.filter_map(|run| {
        at += run.len();
        let (before, after) = (&name[..at - run.len()], &name[at..]);
        let number = str::from_utf8(run).ok().filter(|_| run[0].is_ascii_digit())?.parse().ok()?;
        let sign = match last_word(before).to_lowercase().as_str() {
            _ if after.starts_with(char::is_alphabetic) => Sign::None,
            "h" | "dim" | "dimension" | "degree" => Sign::Sure,
            "dgm" | "dgms" | "out" | "output" => Sign::Usual,
            _ => Sign::None,
        };
        Some((sign, number, before, after))
    });
    let (sign, number, before, after) = marks.max_by_key(|&(sign, ..)| sign)?;
    Some(Mark { sign, number, family: format!("{before}\0{after}") })
}

/// The word at the end of a text: `H` in `run_H`, `run-H_` and `runH`, but nothing in `1h`.
fn last_word(text: &str) -> &str {
    let text = text.strip_suffix(['_', '-', ' ']).unwrap_or(text);
    let rest = text.trim_end_matches(char::is_alphabetic);
    let word = &text[rest.len()..];
    let is_hump = |&at: &usize| at > 0 && word[..at].ends_with(char::is_lowercase);
    match word.rfind(char::is_uppercase).filter(is_hump) {
        Some(hump) => &word[hump..],
        None if rest.ends_with(char::is_numeric) => "",
        None => word,
    }
}

fn file_start(name: &str) -> usize {
    name.rfind(is_separator).map_or(0, |at| at + 1)
}
