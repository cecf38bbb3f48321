//! A persistence diagram says at which scales a cloud has pieces and loops.
//!
//! Join any two points that are at most ε apart, and fill in every triangle. Take the corners of a
//! 3 × 4 rectangle: the short sides arrive at ε = 3, the long sides close a loop at 4, and the
//! diagonals fill it in at 5.
//!
//! Try adding the centre, `[1.5, 2.0]`. Is there still a loop?

use persiwave::PointCloud;
use persiwave::rips::Rips;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let corners = PointCloud::from_points(&[[0.0, 0.0], [3.0, 0.0], [3.0, 4.0], [0.0, 4.0]])?;
    let diagram = Rips::new().diagram(&corners)?;

    for (dim, bar) in diagram.iter() {
        let kind = ["piece", "loop"][dim];
        println!("a {kind} lives from {} to {}", bar.birth, bar.death);
    }

    // A Betti number counts the bars that are alive at one scale.
    println!("\nscale  pieces  loops");
    for scale in [2.0, 3.0, 4.0, 5.0] {
        let (pieces, loops) = (diagram.betti(0, scale), diagram.betti(1, scale));
        println!("{scale:5}  {pieces:6}  {loops:5}");
    }
    Ok(())
}
