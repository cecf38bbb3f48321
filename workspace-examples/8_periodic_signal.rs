//! A period in a signal is a loop in its delay embedding.
//!
//! Pairs (x(t), x(t + delay)) of a periodic signal go round and round one curve. Cut into windows,
//! a signal shows when it is periodic: this one is a chaotic hum, then a tone, then the hum again.
//!
//! Try other delays. Why does half the period hide the loop?

use std::f64::consts::TAU;

use persiwave::PointCloud;
use persiwave::alpha::Alpha;
use persiwave::samplers::Embedding;

const PERIOD: f64 = 40.0;
const WINDOW: usize = 200;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut chaos: f64 = 0.3;
    let value = |time: usize| {
        chaos = 4.0 * chaos * (1.0 - chaos);
        let tone =
            if (600..1200).contains(&time) { (TAU * time as f64 / PERIOD).sin() } else { 0.0 };
        tone + 0.4 * (chaos - 0.5)
    };
    // A series is a cloud with one coordinate, in the order of time.
    let series = PointCloud::new((0..1800).map(value).collect(), 1)?;

    let clouds = Embedding::new().dimension(2).delay(10).window(WINDOW).clouds(&series)?;
    println!(" time  the life of the longest loop");
    for (window, diagram) in Alpha::new().diagrams(&clouds)?.iter().enumerate() {
        let life = diagram.bars(1).iter().map(|bar| bar.persistence()).fold(0.0, f64::max);
        println!("{:5}  {life:.2} {}", window * WINDOW, "#".repeat((50.0 * life).ceil() as usize));
    }
    Ok(())
}
