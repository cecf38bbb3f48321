//! A few outliers fill a hole, unless they are made to enter late.
//!
//! Rips persistence trusts every point, so stray ones inside a circle cut its loop short. The
//! distance to measure is large where points are sparse. As a weight, it holds the strays back.
//!
//! Try more outliers. How many neighbours does it then take to keep the loop?

use persiwave::PointCloud;
use persiwave::rips::Rips;
use persiwave::samplers::{Sampler, Shape};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let circle = Sampler::new(Shape::Circle).points(300).noise(0.03).cloud(0)?;
    let strays = Sampler::new(Shape::Circle).radius(0.3).points(12).noise(0.3).cloud(0)?;
    let both = PointCloud::new([circle.coordinates(), strays.coordinates()].concat(), 2)?;

    println!("The life of the longest loop\n\n{:24} {:>6} {:>13}", "", "clean", "with outliers");
    for (name, rips) in [("Rips", Rips::new()), ("weighted, 20 neighbours", Rips::new().dtm(20))] {
        let diagrams = rips.diagrams(&[circle.clone(), both.clone()])?;
        let life =
            |i: usize| diagrams[i].bars(1).iter().map(|bar| bar.persistence()).fold(0.0, f64::max);
        println!("{name:24} {:6.2} {:13.2}", life(0), life(1));
    }
    Ok(())
}
