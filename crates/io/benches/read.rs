//! The speed of reading plain CSV on one thread, at the usual size and at ten times that.

use std::hint::black_box;
use std::time::Instant;

use persiwave_core::{Diagram, PointCloud};
use persiwave_io::{CloudFormat, DiagramFormat, Reader, Source};

/// Numbers that need all their digits, as computed ones do.
fn numbers(count: usize, start: usize) -> impl Iterator<Item = f64> {
    (start..start + count).map(|i| (i as f64).sin())
}

fn report(name: &str, bytes: Vec<u8>, read: impl Fn(&Source)) {
    let megabytes = bytes.len() as f64 / 1e6;
    let source = Source::new(name, bytes);
    let once = |_| {
        let start = Instant::now();
        read(&source);
        start.elapsed().as_secs_f64()
    };
    let best = (0..3).map(once).fold(f64::INFINITY, f64::min);
    println!(
        "{name:<16} {megabytes:>6.1} MB {best:>7.3} s {:>6.0} MB/s",
        megabytes / best
    );
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for count in [500, 5000] {
        let cloud = |i: usize| PointCloud::new(numbers(3000, 3000 * i).collect(), 3);
        let clouds: Vec<_> = (0..count).map(cloud).collect::<Result<_, _>>()?;
        let mut bytes = Vec::new();
        CloudFormat::Csv.write(&mut bytes, &clouds)?;
        report(&format!("{count} clouds"), bytes, |source| {
            assert!(black_box(Reader::new().clouds(source)).is_ok_and(|read| read.value == clouds));
        });

        let diagram =
            |i: usize| Diagram::from_bars(numbers(1500, 1500 * i).map(|x| (1, x, x.exp())));
        let diagrams: Vec<_> = (0..count).map(diagram).collect::<Result<_, _>>()?;
        let mut bytes = Vec::new();
        DiagramFormat::Csv.write(&mut bytes, &diagrams)?;
        report(&format!("{count} diagrams"), bytes, |source| {
            assert!(
                black_box(Reader::new().diagrams(source)).is_ok_and(|read| read.value == diagrams)
            );
        });
    }
    Ok(())
}
