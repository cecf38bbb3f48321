//! Many random diagrams average to a density, and a few wavelets hold it.
//!
//! The integral of this density over a region is the number of bars that a new diagram can be
//! expected to have there. The estimator keeps only the Haar wavelets that stand τ standard
//! deviations above the noise. Coefficients go, but the mass stays.
//!
//! Try 20 clouds, and then 2,000. How does the picture change?

use std::fs;

use persiwave::plot::Figure;
use persiwave::rips::Rips;
use persiwave::samplers::{Sampler, Shape};
use persiwave::wavelet::Estimator;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sampler = Sampler::new(Shape::Torus).points(200).noise(0.1);
    let diagrams = Rips::new().diagrams(&sampler.clouds(0..300)?)?;

    println!(" τ  coefficients  loops per cloud");
    for tau in [1.0, 2.0, 3.0, 5.0, 10.0] {
        let estimate = Estimator::new().tau(tau).fit(&diagrams)?;
        let (kept, mass) = (estimate.coefficients().kept, estimate.mass());
        println!("{tau:2}  {kept:12}  {mass:15.2}");
    }

    // Left to itself, the estimator takes τ = 3.
    let estimate = Estimator::new().fit(&diagrams)?;
    fs::write("density.svg", Figure::estimate(&estimate)?.svg())?;
    println!("\ndensity.svg has τ = {}", estimate.tau());
    println!("Its island, far above the diagonal, is the hole of the torus.");
    Ok(())
}
