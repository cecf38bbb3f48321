//! Times 50 of the paper's torus clouds from Rust, for comparison with the same call from Python.
//! Prints the best time in seconds, and the number of H1 bars.

use std::error::Error;
use std::time::Instant;

use persiwave_rips::Rips;
use persiwave_samplers::{Sampler, Shape};

fn main() -> Result<(), Box<dyn Error>> {
    let clouds = Sampler::new(Shape::Torus).clouds(0..50)?;
    let (mut best, mut bars) = (f64::INFINITY, 0);
    for _ in 0..7 {
        let start = Instant::now();
        let diagrams = Rips::new().diagrams(&clouds)?;
        best = best.min(start.elapsed().as_secs_f64());
        bars = diagrams.iter().map(|diagram| diagram.bars(1).len()).sum();
    }
    println!("{best} {bars}");
    Ok(())
}
