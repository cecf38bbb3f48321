//! How large the experiments are.

/// The sizes of one reproduction.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Sizes {
    /// The points in each cloud.
    pub(crate) points: usize,
    /// The runs that a convergence curve averages.
    pub(crate) runs: usize,
    /// The sample sizes N of a convergence curve, increasing. Runs take disjoint blocks of the last.
    pub(crate) samples: Vec<usize>,
    /// The number M of diagrams in the reference, in such blocks.
    pub(crate) blocks: usize,
    /// The cells along a side of the grid on which losses are measured.
    pub(crate) grid: usize,
    /// The sample sizes of Table 1.
    pub(crate) tabulated: [usize; 3],
    /// The sample sizes of Figure 14.
    pub(crate) orbits: [usize; 2],
    /// The training and the test orbits of each of the paper's classes.
    pub(crate) paper_split: [usize; 2],
    /// The same for ORBIT5K.
    pub(crate) orbit5k_split: [usize; 2],
    /// The sample sizes at which errors are measured, increasing. Only `triangles` needs no reference,
    /// so the other laws stop short of half the `pool`.
    pub(crate) errors: Vec<usize>,
    /// The diagrams of such a law.
    pub(crate) pool: usize,
    /// The most runs at each of those sizes.
    pub(crate) trials: usize,
    /// The sample sizes for the wavelet families, increasing, and the thresholds at the last.
    pub(crate) families: Vec<usize>,
    pub(crate) thresholds: Vec<f64>,
}

impl Sizes {
    /// The paper's sizes.
    pub(crate) fn full() -> Self {
        Self {
            points: 1000,
            runs: 10,
            samples: (10..=500).step_by(10).collect(),
            blocks: 20,
            grid: 80,
            tabulated: [100, 300, 500],
            orbits: [100, 10],
            paper_split: [100, 300],
            orbit5k_split: [700, 300],
            errors: vec![10, 30, 100, 300, 1000, 3000, 10_000],
            pool: 2500,
            trials: 5,
            families: vec![10, 100, 1000],
            thresholds: vec![2.5, 3.0, 4.0, 7.0, 15.0],
        }
    }

    pub(crate) fn quick() -> Self {
        Self {
            runs: 3,
            samples: vec![10, 15, 20, 30, 40, 60, 80],
            blocks: 5,
            tabulated: [20, 50, 80],
            orbits: [30, 10],
            paper_split: [40, 20],
            orbit5k_split: [60, 20],
            errors: vec![5, 20],
            pool: 120,
            trials: 1,
            families: vec![5, 20],
            thresholds: vec![2.0, 4.0],
            ..Self::full()
        }
    }

    /// The largest sample size.
    pub(crate) fn block(&self) -> usize {
        self.samples[self.samples.len() - 1]
    }

    /// The number M of diagrams in the reference.
    pub(crate) fn reference(&self) -> usize {
        self.blocks * self.block()
    }
}
