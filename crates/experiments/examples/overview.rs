//! Draws the picture at the top of the README, which shows it at half size.
//!
//! `cargo run --release -p persiwave-experiments --example overview -- overview.png`

use std::error::Error;

use persiwave_plot::chart::Canvas;
use persiwave_plot::{Figure, Format};
use persiwave_rips::Rips;
use persiwave_samplers::{Sampler, Shape};
use persiwave_wavelet::Estimator;

/// A cloud whose two holes are easy to see.
const SHOWN: usize = 6;

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("name the PNG to write")?;
    let clouds = Sampler::new(Shape::Orbit).r(4.3).clouds(0..2000)?;
    let diagrams = Rips::new().diagrams(&clouds)?;
    let estimate = Estimator::new().fit(&diagrams)?;

    let mut loops = Rips::new().features(&clouds[SHOWN])?;
    loops.retain(|feature| feature.dim == 1);
    loops.sort_by(|a, b| b.bar.persistence().total_cmp(&a.bar.persistence()));
    let edges = |k: usize| loops[k].edges();

    let cloud = Figure::cloud_with_cycles(&clouds[SHOWN], &[edges(0), edges(1)])?;
    let panels = vec![
        Canvas::of(cloud).heading("A cloud and its two longest-lived loops"),
        Canvas::of(Figure::diagram(&diagrams[SHOWN..=SHOWN])).heading("Its persistence diagram"),
        Canvas::of(Figure::estimate(&estimate)?).heading("The expected diagram of such clouds"),
    ];
    let png = Canvas::grid(panels, 3).figure().render(Format::Png);
    Ok(persiwave_io::write_atomic(path, |out| out.write_all(&png))?)
}
