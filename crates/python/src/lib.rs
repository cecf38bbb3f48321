//! The compiled half of the Python package, `persiwave._native`.
//!
//! It holds no mathematics. The Python half turns whatever a user passes into contiguous `float64`
//! arrays and checked integers; this half turns those into validated values, calls a library crate
//! without the GIL, and hands back arrays. `python/persiwave/_native.pyi` declares its types.

mod alpha;
mod arrays;
mod cubical;
mod dtm;
mod error;
mod files;
mod frames;
mod learn;
mod notes;
mod plot;
mod pools;
mod rips;
mod samplers;
mod spelling;
mod summaries;
mod transport;
mod wavelet;
mod work;

use pyo3::prelude::*;

// `pools` counts on the GIL to keep a fork out of its lock.
#[pymodule(gil_used = true)]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        alpha::Alpha,
        arrays::{check_dimension, with_infinities},
        cubical::Cubical,
        dtm::Dtm,
        files::{
            list_files, parse_diagrams, read_clouds, read_diagrams, read_distances, read_images,
            write_clouds, write_diagrams, write_file,
        },
        frames::{Frame, check_array},
        learn::{Classifier, Comparison, Vectorizer, interval},
        plot::Figure,
        rips::{Rips, Space},
        samplers::{embed, resample, sample, triangles},
        summaries::{Batch, Layout, plain_entropies},
        transport::{Measure, Transport, on_grid},
        wavelet::{Counts, Estimate},
        work::set_max_memory,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn command(py: Python<'_>, args: Vec<OsString>) -> u8 {
        py.detach(|| persiwave_cli::run(args))
    }
}
