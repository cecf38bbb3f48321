//! A permutation test says whether two groups of diagrams differ, and where.
//!
//! If the groups were alike, shuffling the diagrams between them would change nothing. The p-value
//! is the share of shuffles that make them look at least as different as they do. Two groups from
//! the same source serve as a control: their p-value falls below 0.05 about one time in twenty.
//!
//! Try 5 orbits to a group. Can the test still tell?

use std::error::Error;
use std::fs;

use persiwave::Diagram;
use persiwave::learn::PermutationTest;
use persiwave::plot::Figure;
use persiwave::rips::Rips;
use persiwave::samplers::{Sampler, Shape};

/// The diagrams of 50 orbits of the linked twisted map, whose parameter r shapes their holes.
fn group(r: f64, seed: u64) -> Result<Vec<Diagram>, Box<dyn Error>> {
    let orbits = Sampler::new(Shape::Orbit).r(r).seed(seed).clouds(0..50)?;
    Ok(Rips::new().diagrams(&orbits)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let (first, control, other) = (group(4.1, 0)?, group(4.1, 1)?, group(4.3, 2)?);
    let test = PermutationTest::new().dims([1]);

    let alike = test.compare(&first, &control)?;
    println!("r = 4.1 against r = 4.1: p = {:.4}", alike.p_value());
    let unlike = test.compare(&first, &other)?;
    println!("r = 4.1 against r = 4.3: p = {:.4}", unlike.p_value());

    let figure = Figure::comparison(&unlike, ["r = 4.1", "r = 4.3"])?;
    fs::write("comparison.svg", figure.svg())?;
    println!("\ncomparison.svg shows where they differ");
    Ok(())
}
