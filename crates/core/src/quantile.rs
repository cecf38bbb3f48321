//! The quantile of a bootstrap distribution.

/// A level times a count may miss a whole number by rounding, as 0.68 × 300 does. A product that
/// exceeds a whole number by less than this share of itself is taken to be that number.
const SLACK: f64 = 1e-12;

/// The rule that takes the ⌈level × (B + 1)⌉-th least of B resampled values.
///
/// One more draw from their law is at most that value with a chance of `level` or more.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quantile {
    /// The rank of the chosen value among the sorted ones, counted from 0.
    rank: usize,
}

impl Quantile {
    /// `None` if the level is not between 0 and 1, or if `resamples` is too small to reach it.
    pub fn new(level: f64, resamples: usize) -> Option<Self> {
        let rank = (level * (resamples as f64 + 1.0) * (1.0 - SLACK)).ceil() as usize;
        (level < 1.0 && (1..=resamples).contains(&rank)).then(|| Self { rank: rank - 1 })
    }

    /// The quantile of one value for each resample.
    pub fn of(self, values: impl IntoIterator<Item = f64>) -> f64 {
        let mut values = Vec::from_iter(values);
        *values.select_nth_unstable_by(self.rank, f64::total_cmp).1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rank_is_that_of_exact_arithmetic() {
        for resamples in [19_usize, 99, 199, 999, 1000, 9999] {
            for thousandths in 1..1000 {
                let rank = (thousandths * (resamples + 1)).div_ceil(1000);
                let found = Quantile::new(thousandths as f64 / 1000.0, resamples);
                assert_eq!(found, (rank <= resamples).then(|| Quantile { rank: rank - 1 }));
            }
        }
        assert_eq!(Quantile::new(0.75, 3).unwrap().of([2.0, 7.0, -1.0]), 7.0);
        assert!([0.0, 1.0, -0.5, f64::NAN].iter().all(|&level| Quantile::new(level, 99).is_none()));
    }
}
