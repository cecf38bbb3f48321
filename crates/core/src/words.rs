//! Formats counts and sizes in bytes for messages.

use std::fmt::Display;

/// A number with its noun, as in "1 bar" and "2 bars".
pub fn count<N: Display + PartialEq + From<u8>>(number: N, noun: &str) -> String {
    let plural = if number == N::from(1) { "" } else { "s" };
    format!("{number} {noun}{plural}")
}

/// A size in decimal units, as in "12.5 MB".
pub(crate) fn bytes(count: f64) -> String {
    let mut value = count;
    for unit in ["bytes", "kB", "MB", "GB", "TB", "PB"] {
        if value < 1000.0 {
            let decimals = usize::from(value < 100.0 && unit != "bytes");
            return format!("{value:.decimals$} {unit}");
        }
        value /= 1000.0;
    }
    format!("{count:.1e} bytes")
}
