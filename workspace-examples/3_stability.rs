//! Moving the points a little moves the diagram a little.
//!
//! The bottleneck distance matches the bars of two diagrams, to each other or to the diagonal, and
//! takes the longest move. If no point moves by more than δ, no distance changes by more than 2δ,
//! and the stability theorem says that the bottleneck distance is at most 2δ too.
//!
//! Try `p(1.0)`, the Wasserstein distance, which adds up all the moves. Does the bound still hold?

use persiwave::rips::Rips;
use persiwave::samplers::{Sampler, Shape};
use persiwave::transport::Transport;
use persiwave::{Measure, PointCloud};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let cloud = Sampler::new(Shape::Circle).points(200).noise(0.1).cloud(0)?;
    let before = Measure::of(&Rips::new().diagram(&cloud)?, 1);
    let bottleneck = Transport::bottleneck();

    println!("   δ  distance    2δ");
    for delta in [0.01, 0.02, 0.05, 0.1, 0.2] {
        // Point i takes a step of length δ, at an angle of i radians.
        let step = |(point, i): (&[f64], u32)| {
            let (sin, cos) = f64::from(i).sin_cos();
            [point[0] + delta * cos, point[1] + delta * sin]
        };
        let moved: Vec<_> = cloud.points().zip(0..).map(step).collect();
        let diagram = Rips::new().diagram(&PointCloud::from_points(&moved)?)?;

        let distance = bottleneck.distance(&before, &Measure::of(&diagram, 1))?;
        println!("{delta:.2}  {distance:8.4}  {:.2}", 2.0 * delta);
    }
    Ok(())
}
