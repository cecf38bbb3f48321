//! Long bars are shape, and short bars are noise.
//!
//! A noisy circle has many loops, but one lives far longer than the rest. Its representative cycle
//! shows where in the cloud it is.
//!
//! Try more noise. When does the circle stop standing out?

use std::fs;

use persiwave::plot::Figure;
use persiwave::rips::Rips;
use persiwave::samplers::{Sampler, Shape};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sampler = Sampler::new(Shape::Circle).points(200).noise(0.12);
    let cloud = sampler.cloud(0)?;

    // A feature is a bar together with the points behind it.
    let mut loops = Rips::new().features(&cloud)?;
    loops.retain(|feature| feature.dim == 1);
    loops.sort_by(|a, b| b.bar.persistence().total_cmp(&a.bar.persistence()));

    println!("{} loops, of which the longest-lived are:", loops.len());
    for feature in loops.iter().take(5) {
        let life = feature.bar.persistence();
        println!("{life:.3} {}", "#".repeat((50.0 * life).ceil() as usize));
    }

    let figure = Figure::cloud_with_cycles(&cloud, &[loops[0].edges()])?;
    fs::write("cycle.svg", figure.svg())?;
    println!("\ncycle.svg shows the first on the cloud");
    Ok(())
}
