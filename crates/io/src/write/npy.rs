//! Writing `.npy` arrays.

use std::io::{self, Write};

use crate::binary::{NPY_MAGIC, NPY_SINGLE};

/// Writes `f64` values, with the last axis running fastest.
pub(super) fn write(
    out: &mut dyn Write,
    shape: &[usize],
    values: impl IntoIterator<Item = f64>,
) -> io::Result<()> {
    write_after("{'descr': '<f8', 'fortran_order': False, ", out, shape, values)
}

/// The same for one image, which must read back as a batch of one and not as a stack of its rows.
pub(super) fn write_single(
    out: &mut dyn Write,
    shape: &[usize],
    values: impl IntoIterator<Item = f64>,
) -> io::Result<()> {
    write_after(NPY_SINGLE, out, shape, values)
}

fn write_after(
    opening: &str,
    out: &mut dyn Write,
    shape: &[usize],
    values: impl IntoIterator<Item = f64>,
) -> io::Result<()> {
    let sizes: Vec<String> = shape.iter().map(usize::to_string).collect();
    let sizes = sizes.join(", ") + if shape.len() == 1 { "," } else { "" };
    let header = format!("{opening}'shape': ({sizes}), }}");
    // The format pads the header so that the data start at a multiple of 64 bytes.
    let length = (header.len() + 11).next_multiple_of(64) - 10;
    out.write_all(NPY_MAGIC)?;
    out.write_all(&[1, 0])?;
    out.write_all(&(length as u16).to_le_bytes())?;
    writeln!(out, "{header:0$}", length - 1)?;
    values.into_iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))
}
