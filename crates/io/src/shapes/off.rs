//! The vertices of Geomview's OFF files, whose keyword is `[ST][C][N][4][n]OFF`.

use persiwave_core::support::setting::COLUMNS;

use super::vertices::{Vertices, picks_axes};
use crate::error::{Fault, Parsed, excerpt};
use crate::job::Job;
use crate::text::{Line, Lines};

pub(super) fn recognise(first_line: &str) -> bool {
    prefix(first_line).is_some()
}

pub(super) fn is_binary(bytes: &[u8]) -> bool {
    let first = bytes[..bytes.len().min(80)].split(|&byte| byte == b'\n').next();
    let first = String::from_utf8_lossy(first.unwrap_or_default());
    recognise(&first) && words(&first).nth(1) == Some("BINARY")
}

/// Whether the text is OFF without its optional keyword: the counts on its first line must fit the
/// lines that follow.
pub(super) fn lacks_keyword(text: &str) -> bool {
    let mut lines = Lines::new(text).with_content();
    let first = words(lines.next().map_or("", |line| line.text));
    let counts: Result<Vec<u32>, _> = first.take(4).map(str::parse).collect();
    matches!(counts.as_deref(), Ok(&[points @ 1..=u32::MAX, faces, _])
        if u64::from(points) + u64::from(faces) == lines.count() as u64)
}

/// The letters before `OFF` in the keyword, if the line opens with one.
fn prefix(line: &str) -> Option<&str> {
    let keyword = words(line).next()?;
    let prefix = keyword.strip_suffix("OFF").or(keyword.strip_suffix("off"));
    let prefix = prefix.or(keyword.split_once("OFF").and_then(|(prefix, count)| {
        // Some collections of meshes run the count of vertices into the keyword.
        count.parse::<usize>().is_ok().then_some(prefix)
    }))?;
    let known = prefix.chars().all(|c| "STCN4n".contains(c));
    known.then_some(prefix)
}

/// What the keyword and the counts say.
struct Header<'a> {
    prefix: &'a str,
    /// Only nOFF has one.
    dim: Option<usize>,
    points: usize,
    faces: usize,
    edges: usize,
}

impl<'a> Header<'a> {
    fn parse(lines: &mut impl Iterator<Item = Line<'a>>) -> Parsed<Self> {
        let (mut letters, mut sizes) = (None, Vec::new());
        let has_dim = |letters: Option<&str>| letters.is_some_and(|letters| letters.contains('n'));
        // The counts of vertices and faces; that of edges after them is optional.
        while sizes.len() < 2 + usize::from(has_dim(letters)) {
            let line = lines.next().ok_or_else(|| Fault::new("the OFF header is cut short"))?;
            let mut rest = line.text;
            if letters.is_none() && recognise(rest) {
                letters = prefix(rest);
                rest = rest.split_once("OFF").or(rest.split_once("off")).unwrap_or_default().1;
            }
            for word in words(rest) {
                let fault = |what| {
                    Fault::at(
                        line.number,
                        None,
                        format!("{} in the OFF header is {what}", excerpt(word)),
                    )
                };
                if sizes.len() == 4 {
                    return Err(fault("a count too many"));
                }
                sizes.push(word.parse().map_err(|_| fault("not a count"))?);
            }
        }
        let dim = has_dim(letters).then(|| sizes.remove(0));
        let edges = sizes.get(2).copied().unwrap_or(0);
        Ok(Self {
            prefix: letters.unwrap_or_default(),
            dim,
            points: sizes[0],
            faces: sizes[1],
            edges,
        })
    }
}

pub(super) fn read(text: &str, job: &mut Job) -> Parsed<Vertices> {
    let mut lines = Lines::new(text).with_content().peekable();
    let Header { prefix, dim, points, faces, edges } = Header::parse(&mut lines)?;
    let is_homogeneous = prefix.contains('4');
    if is_homogeneous {
        job.note(
            "4OFF's last coordinate is used like the others, as in GUDHI, and does not divide them",
        );
    }
    let first = lines.peek().map_or(3, |line| words(line.text).count());
    let (dim, width) = match dim {
        None if prefix.is_empty() => (plain_dim(first, faces, job), Some(first)),
        _ => {
            let dim = dim.unwrap_or(3).saturating_add(is_homogeneous.into());
            // Normals, colours and texture coordinates follow the coordinates.
            (dim, Some(dim).filter(|_| !prefix.contains(['C', 'N', 'T'])))
        }
    };
    let mut vertices = Vertices::with_dim(dim);
    for found in 0..points {
        let cause = || format!("the header promises {points} vertices but the file has {found}");
        let line = lines.next().ok_or_else(|| Fault::new(cause()))?;
        let mut words = words(line.text);
        vertices.parse(line, words.by_ref(), 0, job)?;
        let found = dim + words.count();
        if let Some(width) = width.filter(|&width| width != found) {
            let cause = format!("the point has {found} coordinates, not {width}");
            return Err(Fault::at(line.number, Some(width.min(found)), cause));
        }
    }
    // A wrong count of vertices shows in what follows them.
    if let Some(line) = lines.peek() {
        let fault = |cause| Err(Fault::at(line.number, None, cause));
        if (faces, edges) == (0, 0) {
            return fault(format!(
                "the header promises {points} vertices and no faces, but more follows"
            ));
        }
        if faces > 0 && !is_face(line.text) {
            return fault(format!(
                "the header promises {points} vertices, but no face follows them"
            ));
        }
    }
    if let Some(found) = Some(lines.take(faces).count()).filter(|&found| found < faces) {
        job.note(format!(
            "the header promises {faces} faces, but {found} follow its {points} vertices"
        ));
    }
    Ok(vertices)
}

/// How many of a vertex's `numbers` are coordinates, under a plain `OFF`. There should be three,
/// but some meshes have colours after them, and GUDHI's older clouds have any dimension.
fn plain_dim(numbers: usize, faces: usize, job: &mut Job) -> usize {
    if numbers <= 3 || !picks_axes(job) {
        return numbers;
    }
    if faces > 0 || !job.options.columns.is_empty() {
        job.note(format!(
            "the numbers after x, y and z are left out; to keep them, pick 1-{numbers} with \
             {COLUMNS}"
        ));
        return 3;
    }
    job.note(format!(
        "all {numbers} numbers of a vertex are read as coordinates, as in GUDHI; \
         if colours or normals are among them, pick 1-3 with {COLUMNS}"
    ));
    numbers
}

/// A face is its number of corners, the number of each, and perhaps a colour.
fn is_face(line: &str) -> bool {
    let mut numbers = words(line).map(str::parse::<usize>);
    matches!(numbers.next(), Some(Ok(corners @ 1..)) if numbers.take(corners).all(|n| n.is_ok()))
}

/// Splits a line into words. Commas separate numbers in a line without spaces. Otherwise a comma
/// inside a word may be a decimal mark, and is kept.
fn words(line: &str) -> impl Iterator<Item = &str> {
    let line = line.split('#').next().unwrap_or_default().trim();
    let is_packed = line.contains(',') && !line.contains(char::is_whitespace);
    let words = line.split(move |c: char| c.is_whitespace() || (is_packed && c == ','));
    words.map(|word| word.trim_end_matches(',')).filter(|word| !word.is_empty())
}
