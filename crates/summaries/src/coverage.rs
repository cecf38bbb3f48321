//! Whether a summary is sampled where the bars are. If not, its zeros would pass for a result.

use persiwave_core::Bar;

use crate::layout::Form;
use crate::{Axis, Caveat, Layout};

/// A pixel shows next to nothing of a bar that is more bandwidths away than this.
const SIGHT: f64 = 4.0;

impl Layout {
    /// What to say if there are finite bars, and the samples meet none of them.
    pub(crate) fn missed(&self, bars: impl Iterator<Item = Bar> + Clone) -> Option<Caveat> {
        let mut bars = bars.filter(|bar| bar.is_finite());
        if bars.clone().any(|bar| self.meets(bar)) {
            return None;
        }
        let span = |(first, last): (f64, f64), (b, d): (f64, f64)| (first.min(b), last.max(d));
        let (first, last) = bars.clone().map(|bar| (bar.birth, bar.death)).reduce(span)?;
        let negated = |bar: Bar| Bar { birth: -bar.death, death: -bar.birth };
        let is_negated = first < 0.0 && bars.any(|bar| self.meets(negated(bar)));
        Some(Caveat::Missed { first, last, is_negated })
    }

    fn meets(&self, bar: Bar) -> bool {
        let has_sample = |scales: &Axis, from: f64| scales.below(from) < scales.below(bar.death);
        match &self.form {
            Form::Image { births, persistences, bandwidth, .. } => {
                shows(births, bar.birth, *bandwidth)
                    && shows(persistences, bar.persistence(), *bandwidth)
            }
            // A tent is 0 at the bar's birth.
            Form::Landscape { scales, .. } | Form::Silhouette { scales, .. } => {
                has_sample(scales, bar.birth.next_up())
            }
            Form::Betti { scales } | Form::EntropyCurve { scales, .. } => {
                has_sample(scales, bar.birth)
            }
            Form::Entropy => true,
        }
    }
}

/// Whether a value lies along one side of an image, and in sight of a pixel.
fn shows(axis: &Axis, value: f64, bandwidth: f64) -> bool {
    let ([low, high], sight) = (axis.range(), SIGHT * bandwidth);
    let is_covered = low == high || (low..=high).contains(&value);
    is_covered && axis.below(value - sight) < axis.below((value + sight).next_up())
}
