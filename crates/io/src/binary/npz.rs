//! NumPy's `.npz` archives: zip files of `.npy` arrays.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use persiwave_core::support::setting::ARRAY;

use super::npy::{Array, holds_other_things};
use crate::error::{Fault, Parsed, excerpt};
use crate::job::{Job, NUMBER_BYTES};

/// The budget is checked each time this many bytes are unpacked.
const CHUNK: u64 = 1 << 20;

/// The most arrays that a message names.
const LISTED: usize = 8;

/// The arrays in the archive's order.
pub(super) fn read(job: &mut Job) -> Parsed<Vec<Array>> {
    let mut archive = ZipArchive::new(Cursor::new(job.source.bytes())).map_err(damaged)?;
    let wanted = job.options.array.as_deref();
    let (mut arrays, mut names, mut held) = (Vec::new(), Vec::new(), 0.0);
    let mut others = Vec::new();
    for index in 0..archive.len() {
        let mut entry = archive.by_index(index).map_err(damaged)?;
        let file = String::from_utf8_lossy(entry.name_raw()).into_owned();
        if matches!(file.as_str(), "[Content_Types].xml" | "content.xml") {
            return Err(Fault::new("the file is a workbook; save it as CSV"));
        }
        let name = file.strip_suffix(".npy").filter(|_| !file.starts_with("__MACOSX"));
        let Some(name) = name else { continue };
        names.push(excerpt(name));
        if wanted.is_some_and(|wanted| wanted != name && wanted != file) {
            continue;
        }
        if name == "format" && wanted.is_none() {
            return Err(Fault::new(
                "the file is a SciPy sparse matrix; save its rows i, j, distance as a table",
            ));
        }
        // The size that the archive claims may be too low, so the budget is also checked as the
        // bytes come.
        job.require(held + entry.size() as f64, format_args!("pick one array with {ARRAY}"))?;
        let mut bytes = Vec::new();
        while entry.by_ref().take(CHUNK).read_to_end(&mut bytes).map_err(damaged)? > 0 {
            job.require(
                held + 2.0 * bytes.len() as f64,
                format_args!("pick one array with {ARRAY}"),
            )?;
        }
        let label = format!("array {}", excerpt(name));
        let array = Array::parse(&label, &bytes, job);
        match array.map_err(|fault| fault.within(format!("{label} ({ARRAY} picks another)"))) {
            Ok(mut array) => {
                held += NUMBER_BYTES * array.values.len() as f64;
                array.key = name.to_owned();
                arrays.push(array);
            }
            Err(fault) if holds_other_things(&bytes) => others.push((label, fault)),
            Err(fault) => return Err(fault),
        }
    }
    // Labels and settings are often saved beside the data.
    if arrays.iter().any(|array| array.rank() > 1) {
        let is_aside = |array: &mut Array| array.rank() < 2 && !array.values.is_empty();
        for array in arrays.extract_if(.., is_aside) {
            job.note(format!("{} is not a table and is left out", array.name));
        }
        for (label, _) in others {
            job.note(format!("{label} does not hold real numbers and is left out"));
        }
    } else if let Some((_, fault)) = others.into_iter().next() {
        return Err(fault);
    }
    if arrays.is_empty() {
        return Err(Fault::new(match wanted {
            Some(wanted) => format!("there is no array {} among {}", excerpt(wanted), list(&names)),
            None => "the archive holds no .npy arrays; unpack it first".to_owned(),
        }));
    }
    Ok(arrays)
}

/// Notes that an archive's arrays are read as separate inputs, if there are several.
pub(crate) fn note_several(arrays: &[Array], job: &mut Job) {
    if let count @ 2.. = arrays.len() {
        let names: Vec<String> = arrays.iter().map(|array| excerpt(&array.key)).collect();
        let names = list(&names);
        job.note(format!("{count} arrays are read one after another ({names}); {ARRAY} picks one"));
    }
}

fn list(names: &[String]) -> String {
    names[..names.len().min(LISTED)].join(", ") + if names.len() > LISTED { ", …" } else { "" }
}

pub(super) fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("the archive cannot be read: {error}"))
}
