//! The note that tells the user that some bars are infinite only because of a threshold.

use std::fmt;

use crate::words::count;
use crate::{Bar, Monitor, Note};

/// A note that classes were still alive at the threshold, and so got infinite bars.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CutOff {
    /// The threshold.
    pub threshold: f64,
    /// The number of such bars in each dimension, over all the diagrams.
    pub bars: Vec<usize>,
}

impl CutOff {
    /// Sends the note if the threshold cut off any bar. `all` yields the bars of all the diagrams,
    /// each with its dimension, and `diagrams` is how many diagrams there are.
    #[doc(hidden)]
    pub fn report(
        threshold: f64,
        diagrams: usize,
        all: impl Iterator<Item = (usize, Bar)>,
        monitor: &Monitor,
    ) {
        if threshold.is_infinite() {
            return;
        }
        let mut bars = vec![0_usize];
        for (dim, _) in all.filter(|(_, bar)| !bar.is_finite()) {
            bars.resize(bars.len().max(dim + 1), 0);
            bars[dim] += 1;
        }
        // Each space has one infinite H0 bar even without a threshold, so that one is not counted.
        bars[0] = bars[0].saturating_sub(diagrams);
        if bars.iter().any(|&cut| cut > 0) {
            monitor.note(&Self { threshold, bars });
        }
    }
}

impl Note for CutOff {}

impl fmt::Display for CutOff {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dims = self.bars.iter().enumerate().filter(|&(_, &bars)| bars > 0);
        let dims: Vec<_> = dims.map(|(dim, &bars)| count(bars, &format!("H{dim} bar"))).collect();
        // Debug has an exponent for extreme values, and a needless ".0" for whole ones.
        let threshold = format!("{:?}", self.threshold);
        write!(
            f,
            "the threshold {} cut off {}: a bar still alive there has death inf",
            threshold.trim_end_matches(".0"),
            dims.join(", ")
        )
    }
}
