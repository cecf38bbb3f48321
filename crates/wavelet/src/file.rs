//! The envelope of a stored value: JSON that opens with its format and version.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::Error;

/// The newest version.
pub(crate) const VERSION: u64 = 3;

#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

pub(crate) fn ensure(holds: bool, cause: &str) -> Result<(), String> {
    if holds { Ok(()) } else { Err(cause.to_owned()) }
}

pub(crate) fn write(file: &impl Serialize) -> String {
    serde_json::to_string(file).expect("structs of numbers and strings serialize") + "\n"
}

/// The header is read on its own, so that a newer file is refused as such, whatever it holds.
pub(crate) fn read<File: DeserializeOwned, Value>(
    text: &str,
    format: &'static str,
    convert: impl FnOnce(File) -> Result<Value, String>,
) -> Result<Value, Error> {
    let invalid = |cause: String| Error::File { format, cause };
    let malformed = |error: serde_json::Error| invalid(error.to_string());
    let text = text.trim_start_matches('\u{feff}');
    let header: Header = serde_json::from_str(text).map_err(malformed)?;
    if header.format != format {
        return Err(invalid(format!("its format is {:?}", header.format)));
    }
    match header.version {
        0 => Err(invalid("there is no version 0".to_owned())),
        1..=VERSION => convert(serde_json::from_str(text).map_err(malformed)?).map_err(invalid),
        version => Err(Error::NewerVersion { format, version, supported: VERSION }),
    }
}
