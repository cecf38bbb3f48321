//! The folder `data` of the authors' repository, whose diagrams stand in for our samples.

use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use persiwave_core::support::setting::QUICK_ON;
use persiwave_core::{Bar, Diagram, Monitor};
use persiwave_io::support::Stack;
use persiwave_samplers::Shape;

use crate::Error;
use crate::paper::CLASSES;
use crate::sizes::Sizes;

/// The paper's four sets of diagrams.
pub(crate) const SETS: [Shape; 4] =
    [Shape::Torus, Shape::DoubleTorus, Shape::Clustered, Shape::Orbit];

/// H1 diagrams, sampled or read.
#[derive(Debug, Default)]
pub(crate) struct Diagrams {
    pub(crate) diagrams: Vec<Diagram>,
    /// For each diagram of a file, its rows of dimension 1 on the diagonal, as (value, rows).
    pub(crate) padding: Vec<Vec<(f64, f64)>>,
    /// A hash of all that was read, which keys the stages made from it.
    pub(crate) content: Option<u64>,
}

/// The sets that were found in a folder.
#[derive(Debug, Default)]
pub(crate) struct Data {
    found: Vec<Found>,
    /// A set can take most of a gigabyte, so only the one in use is held.
    held: Mutex<Option<(Shape, Arc<Diagrams>)>>,
}

#[derive(Debug)]
struct Found {
    shape: Shape,
    /// The file, as the report names it.
    name: String,
    /// One array, or one for each class of orbits; none if no part of the run needs the set.
    stacks: Vec<Stack>,
}

impl Data {
    /// Finds the sets, and checks the headers of those `needed`, before any work is done.
    pub(crate) fn open(folder: &Path, sizes: &Sizes, needed: &[Shape]) -> Result<Self, Error> {
        let name = folder.display().to_string();
        fs::read_dir(folder).map_err(|cause| persiwave_io::Error::Read { name, cause })?;
        let mut found = Vec::new();
        for shape in SETS {
            let Some((name, places)) = locate(folder, shape) else { continue };
            let least = if shape == Shape::Orbit { sizes.orbits[0] } else { sizes.reference() };
            let mut stacks = Vec::new();
            for (path, member) in places.iter().filter(|_| needed.contains(&shape)) {
                let stack = Stack::open(path, member.as_deref())?;
                if stack.diagrams() < least {
                    let cause = format!("it has {} diagrams, and the run needs", stack.diagrams());
                    return Err(stack.fault(&format!("{cause} {least}")).into());
                }
                stacks.push(stack);
            }
            found.push(Found { shape, name, stacks });
        }
        if found.is_empty() {
            return Err(Error::NoData { path: folder.to_owned() });
        }
        Ok(Self { found, held: Mutex::default() })
    }

    fn set(&self, shape: Shape) -> Option<&Found> {
        self.found.iter().find(|found| found.shape == shape)
    }

    /// The name of a set's file, if it was found.
    pub(crate) fn file(&self, shape: Shape) -> Option<&str> {
        self.set(shape).map(|found| found.name.as_str())
    }

    /// The arrays of a set that was found and is needed.
    pub(crate) fn stacks(&self, shape: Shape) -> &[Stack] {
        self.set(shape).map_or(&[], |found| &found.stacks)
    }

    /// For each set, its name and where its diagrams come from. Empty if no folder was given.
    pub(crate) fn sources(&self) -> Vec<[String; 2]> {
        let source = |shape: Shape| match self.set(shape) {
            Some(Found { name, stacks, .. }) if stacks.is_empty() => {
                format!("found in {name}, but no part of this run uses it")
            }
            Some(Found { name, .. }) => format!("read from {name}"),
            None => "not in the folder; our own samples stand in".to_owned(),
        };
        let sets = SETS.into_iter().filter(|_| !self.found.is_empty());
        sets.map(|shape| [title(shape).to_owned(), source(shape)]).collect()
    }

    /// The set if it is held, and otherwise what `read` gives.
    pub(crate) fn held(
        &self,
        shape: Shape,
        read: impl FnOnce() -> Result<Diagrams, Error>,
    ) -> Result<Arc<Diagrams>, Error> {
        self.keep_only(Some(shape));
        let mut held = self.held.lock().unwrap_or_else(PoisonError::into_inner);
        let set = match held.take() {
            Some((_, set)) => set,
            None => Arc::new(read()?),
        };
        *held = Some((shape, Arc::clone(&set)));
        Ok(set)
    }

    /// Lets go of any other set.
    pub(crate) fn keep_only(&self, shape: Option<Shape>) {
        let mut held = self.held.lock().unwrap_or_else(PoisonError::into_inner);
        held.take_if(|(held, _)| Some(*held) != shape);
    }
}

/// How the report calls a set.
pub(crate) fn title(shape: Shape) -> &'static str {
    match shape {
        Shape::Torus => "Torus",
        Shape::DoubleTorus => "Double torus",
        Shape::Clustered => "Clustered process",
        _ => "Orbits",
    }
}

/// A file, and the array's name in it if it is an archive.
type Place = (PathBuf, Option<String>);

/// The name and the arrays of a set. Unpacked arrays come first, as the authors' script reads those.
fn locate(folder: &Path, shape: Shape) -> Option<(String, Vec<Place>)> {
    let stem = match shape {
        Shape::Torus => "torus.npy",
        Shape::DoubleTorus => "doubletorus.npy",
        Shape::Clustered => "clusteredprocess.npy",
        _ => "dynamicalsystem",
    };
    let (arrays, pattern) = match shape {
        Shape::Orbit => {
            let array = |r: f64| format!("PD_r_{}.npy", r.to_string().replace('.', ""));
            (CLASSES.map(array).into(), "PD_r_*.npy")
        }
        _ => (vec![stem.to_owned()], stem),
    };
    // Some programs unpack an archive into a folder of its name.
    let unpacked = [(folder.to_owned(), String::new()), (folder.join(stem), format!("{stem}/"))];
    for (inside, prefix) in unpacked {
        let paths = arrays.iter().map(|array| inside.join(array));
        if paths.clone().any(|path| path.is_file()) {
            return Some((prefix + pattern, paths.map(|path| (path, None)).collect()));
        }
    }
    let name = format!("{stem}.zip");
    let path = folder.join(&name);
    let members = arrays.into_iter().map(|array| (path.clone(), Some(array)));
    path.is_file().then(|| (name, members.collect()))
}

/// The H1 bars of the first `count` diagrams of each array, one array after another.
pub(crate) fn read(stacks: &[Stack], count: usize, monitor: &Monitor) -> Result<Diagrams, Error> {
    let rows: f64 = stacks.iter().map(|stack| count as f64 * stack.rows() as f64).sum();
    let bytes = rows * size_of::<Bar>() as f64;
    monitor.require(bytes, "reading the authors' diagrams", format_args!("use {QUICK_ON}"))?;
    let (mut set, mut hasher) = (Diagrams::default(), DefaultHasher::new());
    for stack in stacks {
        stack.read(count, monitor, |rows| {
            let (mut diagram, mut padding) = (Diagram::default(), Vec::new());
            for (row, &numbers) in rows.iter().enumerate() {
                add(&mut diagram, &mut padding, numbers).map_err(|cause| (row, cause))?;
            }
            let bars = diagram.bars(1).iter().map(|bar| (bar.birth, bar.death));
            hasher.write_usize(bars.len());
            hasher.write_usize(padding.len());
            for (x, y) in bars.chain(padding.iter().copied()) {
                hasher.write_u64(x.to_bits());
                hasher.write_u64(y.to_bits());
            }
            // The copy has no spare capacity, which could double the memory.
            set.diagrams.push(diagram.only(1));
            set.padding.push(padding);
            Ok(())
        })?;
        if set.diagrams.iter().rev().take(count).all(Diagram::is_empty) {
            return Err(stack.fault("it has no bars of dimension 1").into());
        }
    }
    Ok(Diagrams { content: Some(hasher.finish()), ..set })
}

fn add(
    diagram: &mut Diagram,
    padding: &mut Vec<(f64, f64)>,
    [birth, death, dim]: [f64; 3],
) -> Result<(), String> {
    if f64::from(dim as u32) != dim {
        return Err(format!("{dim} is not a dimension; the columns are birth, death, dimension"));
    }
    if !(birth.is_finite() && birth <= death) {
        return Err(persiwave_core::Error::Bar { birth, death }.to_string());
    }
    match padding.last_mut() {
        _ if dim != 1.0 => {}
        _ if death.is_infinite() => return Err("a loop never dies, so no grid holds it".to_owned()),
        _ if birth < death => diagram.push(1, birth, death).map_err(|error| error.to_string())?,
        Some((value, rows)) if *value == birth => *rows += 1.0,
        _ => padding.push((birth, 1.0)),
    }
    Ok(())
}
