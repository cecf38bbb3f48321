//! Times 50 of the paper's torus clouds from Rust, for comparison with the same call from Python.
//! Prints the time in seconds, and the number of H1 bars.

use std::error::Error;
use std::time::Instant;

use persiwave_rips::Rips;
use persiwave_samplers::{Sampler, Shape};

fn main() -> Result<(), Box<dyn Error>> {
    let clouds = Sampler::new(Shape::Torus).clouds(0..50)?;
    let start = Instant::now();
    let diagrams = Rips::new().diagrams(&clouds)?;
    let seconds = start.elapsed().as_secs_f64();
    println!("{seconds} {}", diagrams.iter().map(|diagram| diagram.bars(1).len()).sum::<usize>());
    Ok(())
}
