//! Reads many files and folders at once under one memory budget, for the command line and Python.

use std::collections::hash_map::Entry;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use persiwave_core::support::batch;
use persiwave_core::{Diagram, Monitor};

use crate::bars::GUESSED;
use crate::diagrams::{self, EMPTY};
use crate::parts::{self, Part, STATED};
use crate::{Error, FileNote, Loaded, Reader, Source};

/// Reads the files and the folders' files in parallel, and keeps their order.
///
/// Together they must fit the monitor's budget. The error is the first bad file's on any number of
/// threads, and each distinct note goes to the monitor once.
pub fn read_files<T: Send>(
    paths: &[impl AsRef<Path>],
    monitor: &Monitor,
    read: impl Fn(&Source) -> Result<Loaded<T>, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let held = Arc::new(AtomicU64::new(0));
    let open = |file: &Path| Source::open_beside(file, monitor, &held);
    let loaded = each(&list(paths)?, monitor, |file| read(&open(file)?.among(&held)))?;
    tell(loaded.iter().flat_map(|loaded| &loaded.file_notes), monitor);
    Ok(loaded.into_iter().map(|loaded| loaded.value).collect())
}

/// The diagrams of files and folders, read as by [`read_files`] under the reader's monitor. Files
/// that are the dimensions of one diagram are joined.
pub fn read_diagrams(paths: &[impl AsRef<Path>], reader: &Reader) -> Result<Vec<Diagram>, Error> {
    Ok(read_named_diagrams(paths, reader)?.0)
}

/// As [`read_diagrams`], with a name for each diagram: the word in its table's column `diagram`, or
/// the path of a file that holds it alone. Any other diagram gets an empty name.
pub fn read_named_diagrams(
    paths: &[impl AsRef<Path>],
    reader: &Reader,
) -> Result<(Vec<Diagram>, Vec<String>), Error> {
    let (files, held) = (list(paths)?, AtomicU64::new(0));
    let named = files.iter().map(|file| (file.display().to_string(), file)).collect();
    joined(named, reader, &[], |file| {
        let source = Source::open_beside(file, &reader.options.monitor, &held)?;
        reader.run(&source, diagrams::read)
    })
}

/// As [`read_diagrams`], for files that are already open. The notes in `told` are not repeated.
pub fn diagrams_in(
    sources: &[Source],
    reader: &Reader,
    told: &[FileNote],
) -> Result<Vec<Diagram>, Error> {
    let named = sources.iter().map(|source| (source.name().to_owned(), source)).collect();
    Ok(joined(named, reader, told, |source| reader.run(source, diagrams::read))?.0)
}

fn joined<I: Sync>(
    mut inputs: Vec<(String, &I)>,
    reader: &Reader,
    told: &[FileNote],
    read: impl Fn(&I) -> Result<Loaded<Part>, Error> + Sync,
) -> Result<(Vec<Diagram>, Vec<String>), Error> {
    let monitor = &reader.options.monitor;
    let names: HashSet<String> = inputs.iter().map(|(name, _)| name.clone()).collect();
    // Perseus writes out_betti.txt beside out_0.txt, out_1.txt and so on.
    let is_betti = |(name, _): &mut (String, &I)| {
        let parts = name.rsplit_once("_betti.txt");
        parts.is_some_and(|(stem, rest)| names.contains(&format!("{stem}_0.txt{rest}")))
    };
    let left_out = |(name, _)| FileNote::new(name, "Perseus's Betti numbers are left out");
    let mut notes: Vec<FileNote> = inputs.extract_if(.., is_betti).map(left_out).collect();
    let loaded = each(&inputs, monitor, |(_, input)| read(input))?;
    let apart = |((name, _), loaded): (_, Loaded<Part>)| ((name, loaded.value), loaded.file_notes);
    let (named, lists): (Vec<_>, Vec<_>) = inputs.into_iter().zip(loaded).map(apart).unzip();
    let own_names = |(file, part): &(String, Part)| match part.diagrams.len() {
        _ if !part.names.is_empty() => part.names.clone(),
        1 => vec![file.clone()],
        count => vec![String::new(); count],
    };
    let mut names: Vec<String> = named.iter().flat_map(own_names).collect();
    let joined = monitor.spelling().apply(|| parts::join(named, &reader.options));
    let joined = joined.map_err(|(name, fault)| fault.named(&name))?;
    if joined.dimensions.contains(&true) {
        names = vec![String::new(); joined.diagrams.len()];
    }
    for (list, is_dimension) in lists.into_iter().zip(joined.dimensions) {
        let is_settled = |text: &str| [GUESSED, EMPTY].contains(&text) || text.starts_with(STATED);
        let holds = |note: &FileNote| !(is_dimension && is_settled(&note.text));
        notes.extend(list.into_iter().filter(holds));
    }
    notes.extend(joined.notes.into_iter().map(|(name, text)| FileNote::new(name, text)));
    tell(notes.iter().filter(|note| told.iter().all(|told| told.text != note.text)), monitor);
    Ok((joined.diagrams, names))
}

fn list(paths: &[impl AsRef<Path>]) -> Result<Vec<PathBuf>, Error> {
    Ok(paths.iter().map(Source::list).collect::<Result<Vec<_>, _>>()?.concat())
}

fn each<I: Sync, T: Send>(
    inputs: &[I],
    monitor: &Monitor,
    read: impl Fn(&I) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    // Each file is held to the whole budget: a thread's share would refuse one large file among
    // small ones.
    batch("Reading", inputs, monitor, |input, _| read(input)).map_err(|failure| failure.error)
}

/// Sends each distinct text once, with the number of other files that gave it.
fn tell<'a>(notes: impl Iterator<Item = &'a FileNote>, monitor: &Monitor) {
    let (mut distinct, mut places) = (Vec::<FileNote>::new(), HashMap::<&str, usize>::new());
    for note in notes {
        match places.entry(&note.text) {
            Entry::Occupied(place) => distinct[*place.get()].others += 1,
            Entry::Vacant(place) => {
                place.insert(distinct.len());
                distinct.push(note.clone());
            }
        }
    }
    distinct.iter().for_each(|note| monitor.note(note));
}
