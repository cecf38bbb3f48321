//! Each group's mean count in a cell, and how sure the sign of their difference is.

use persiwave_core::{Diagram, Monitor};
use rayon::prelude::*;

use super::cells::{Bins, Cell};
use super::table::POISSON_VARIANCE;
use crate::Error;
use crate::plane::Plane;

/// Counts whose variance is below this share of their mean are spread over most of a group's
/// diagrams.
const STEADY: f64 = 0.5;

/// The counts of one cell. Each field has a value for each group.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tally {
    sizes: [f64; 2],
    means: [f64; 2],
    variances: [f64; 2],
}

impl Tally {
    /// The tally of each of some cells of one plane.
    pub(super) fn each(
        cells: &[Cell],
        (plane, bins): (&Plane, &Bins),
        groups: [&[&Diagram]; 2],
        monitor: &Monitor,
    ) -> Result<Vec<Self>, Error> {
        // Sums of whole numbers do not depend on how the threads share the diagrams.
        let zeros = || vec![[0_u128; 2]; cells.len()];
        let add = |mut sums: Vec<[u128; 2]>, diagram: &&Diagram| {
            monitor.check()?;
            let counter = bins.counter(plane, diagram);
            for ([sum, squares], cell) in sums.iter_mut().zip(cells) {
                let count = counter(cell) as u128;
                (*sum, *squares) = (*sum + count, *squares + count * count);
            }
            Ok::<_, Error>(sums)
        };
        let join = |a: Vec<[u128; 2]>, b: Vec<[u128; 2]>| {
            Ok(a.iter().zip(b).map(|(a, b)| [a[0] + b[0], a[1] + b[1]]).collect())
        };
        let [a, b] =
            groups.map(|group| group.par_iter().try_fold(zeros, add).try_reduce(zeros, join));
        let sizes = groups.map(|group| group.len() as f64);
        let tally = |sums: [[u128; 2]; 2]| {
            let variance = |group: usize| {
                let ([sum, squares], n) = (sums[group], sizes[group]);
                (n as u128 * squares - sum * sum) as f64 / (n * (n - 1.0).max(1.0))
            };
            let means = [0, 1].map(|group| sums[group][0] as f64 / sizes[group]);
            Self { sizes, means, variances: [0, 1].map(variance) }
        };
        Ok(a?.into_iter().zip(b?).map(|(a, b)| tally([a, b])).collect())
    }

    /// The group with the higher mean.
    pub(super) fn leader(&self) -> usize {
        usize::from(self.means[1] > self.means[0])
    }

    /// Welch's t for the first group's mean count less the second's. `plane` is the tally of all
    /// the bars of its plane.
    ///
    /// It is taken of the means and of their roots, and the stronger counts. The plain scale suits
    /// a bar that is added to every diagram, and the roots suit a variance that grows with the
    /// mean.
    pub(super) fn t(&self, plane: &Self) -> f64 {
        let Self { sizes, means: [a, b], mut variances } = *self;
        let floor = POISSON_VARIANCE / sizes[0].min(sizes[1]);
        let error = |[x, y]: [f64; 2]| ((x + floor) / sizes[0] + (y + floor) / sizes[1]).sqrt();
        if a == b {
            return 0.0;
        }
        // A group without bars is taken to be as dispersed as the other.
        let leader = self.leader();
        let mut dispersions =
            [0, 1].map(|i| self.dispersion(i).or(self.dispersion(leader)).unwrap_or(0.0));
        let (behind, burst) = (1 - leader, self.burst(plane));
        dispersions[behind] = dispersions[behind].max(burst);
        variances[behind] = variances[behind].max(burst * a.max(b));
        let plain = (a - b) / error(variances);
        // By the delta method, the root of a count has a quarter of its dispersion as its variance.
        let rooted = (a.sqrt() - b.sqrt()) / error(dispersions.map(|dispersion| dispersion / 4.0));
        if plain.abs() > rooted.abs() { plain } else { rooted }
    }

    /// The variance of a group's counts over their mean, if it has a bar.
    fn dispersion(&self, group: usize) -> Option<f64> {
        (self.means[group] > 0.0).then(|| self.variances[group] / self.means[group])
    }

    /// The bars that a burst of the group that is behind would bring here, if it were not behind.
    ///
    /// A group may have most of its bars in a few diagrams. These miss some cells by chance, and
    /// the counts there look both low and steady. The plane's total shows the size of such bursts.
    fn burst(&self, plane: &Self) -> f64 {
        let (leader, behind) = (self.leader(), 1 - self.leader());
        if self.dispersion(behind).is_some_and(|dispersion| dispersion < STEADY) {
            return 0.0;
        }
        let share = self.means[leader] / plane.means[plane.leader()];
        share * plane.dispersion(behind).map_or(0.0, |dispersion| (dispersion - 1.0).max(0.0))
    }

    /// How far the leader of a larger cell falls short, in this part of it, of its share of all
    /// that cell's bars. This is the binomial deviance, and 0 if it has that share or more.
    pub(super) fn shortfall(&self, whole: &Self) -> f64 {
        let leader = whole.leader();
        let bars = |tally: &Self| [leader, 1 - leader].map(|i| tally.means[i] * tally.sizes[i]);
        let (found, all) = (bars(self), bars(whole));
        let expected = all.map(|bars| bars * (found[0] + found[1]) / (all[0] + all[1]));
        if found[1] <= expected[1] {
            return 0.0;
        }
        let term = |i: usize| found[i] * (found[i] / expected[i]).ln();
        2.0 * (0..2).filter(|&i| found[i] > 0.0).map(term).sum::<f64>()
    }
}
