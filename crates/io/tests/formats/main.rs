//! Files as people have them, and what is made of them. The scripts here made those in `files/`
//! whose names do not say `v1`; those are samples of our own formats, never to be changed.

mod atomic;
mod binary;
mod clouds;
mod columns;
mod diagrams;
mod distances;
mod foreign;
mod gzip;
mod images;
mod labels;
mod many;
mod netpbm;
mod round_trip;
mod shapes;
mod tiff;

use std::fmt::Debug;

use persiwave_core::{Monitor, PointCloud};
use persiwave_io::{Error, Source};

fn file(name: &str) -> Source {
    Source::open(format!("tests/formats/files/{name}"), &Monitor::default()).unwrap()
}

fn text(content: impl Into<Vec<u8>>) -> Source {
    Source::new("a.csv", content)
}

fn cloud() -> PointCloud {
    PointCloud::from_points(&[
        [0.5, 1234.25, -3.0],
        [1.5, 2.125, 4.0],
        [2.0, 0.001, 7.75],
        [3.5, 1.0, 2.0],
    ])
    .unwrap()
}

#[track_caller]
fn refused<T: Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{words:?} is not in {message:?}");
}
