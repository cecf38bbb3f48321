//! A level that rises through an image finds its basins and its rings.
//!
//! Dark pixels enter first. A dark spot is born at its darkest pixel and dies at the pass to an
//! older one, and a dark ring is born when it closes and dies at the brightest pixel inside.
//!
//! Try `.superlevel(true)`. Which bar does the inside of the ring become?

use std::fs;

use persiwave::Image;
use persiwave::cubical::Cubical;
use persiwave::plot::Figure;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (rows, columns) = (40, 64);
    let grey = |place: usize| {
        let (y, x) = ((place / columns) as f64, (place % columns) as f64);
        let ring = (-((x - 20.0).hypot(y - 20.0) - 12.0).powi(2) / 12.0).exp();
        let spot = (-(x - 50.0).hypot(y - 14.0).powi(2) / 40.0).exp();
        let grain = (1.7 * x).sin() * (2.3 * y).cos();
        (230.0 - 190.0 * ring - 140.0 * spot + 8.0 * grain).round()
    };
    let image = Image::new([rows, columns], (0..rows * columns).map(grey).collect())?;

    let mut features = Cubical::new().features(&image)?;
    features.sort_by(|a, b| b.bar.persistence().total_cmp(&a.bar.persistence()));
    println!("{} bars, of which the longest are:", features.len());
    for feature in features.iter().take(5) {
        let (bar, pixel) = (feature.bar, &feature.birth_pixel);
        println!("H{} from {:3} to {:3}, born at {pixel:?}", feature.dim, bar.birth, bar.death);
    }

    let bars =
        features.iter().map(|f| (f.dim, f.bar, &f.birth_pixel[..], f.death_pixel.as_deref()));
    fs::write("image.svg", Figure::image_with_bars(&image, bars, 3)?.svg())?;
    println!("\nimage.svg shows where the first three are born and die");
    Ok(())
}
