//! Diagrams are enough to tell which rule made a cloud.
//!
//! Five values of r give five classes of orbit. A classifier learns from the counts of bars in Haar
//! cells, and is then scored on orbits that it has never seen. Guessing would get 20% right.
//!
//! Try `dims([1])` on the trainer. How much do the loops tell without the pieces?

use std::error::Error;
use std::ops::Range;

use persiwave::Diagram;
use persiwave::learn::Trainer;
use persiwave::rips::Rips;
use persiwave::samplers::{Sampler, Shape};

/// The diagrams and labels of the orbits with these numbers, in each class.
fn labelled(numbers: Range<usize>) -> Result<(Vec<Diagram>, Vec<String>), Box<dyn Error>> {
    let (mut orbits, mut labels) = (Vec::new(), Vec::new());
    for (r, seed) in [2.0, 3.5, 4.0, 4.1, 4.3].into_iter().zip(0..) {
        let sampler = Sampler::new(Shape::Orbit).r(r).seed(seed);
        orbits.extend(sampler.clouds(numbers.clone())?);
        labels.resize(orbits.len(), format!("r={r}"));
    }
    Ok((Rips::new().diagrams(&orbits)?, labels))
}

fn main() -> Result<(), Box<dyn Error>> {
    let (diagrams, labels) = labelled(0..70)?;
    // The score comes from fresh orbits, so no cross-validated one is needed.
    let classifier = Trainer::new().folds(0).train(&diagrams, &labels)?;

    let (unseen, truth) = labelled(70..100)?;
    let confusion = classifier.confusion(&unseen, &truth)?;
    println!("{confusion}");
    let (right, total) = (100.0 * confusion.accuracy(), confusion.total());
    println!("\n{right:.0}% right, of {total} unseen orbits");
    Ok(())
}
