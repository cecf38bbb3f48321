//! Multiscale Haar features of diagrams.

use ndarray::Array2;
use persiwave_core::{Diagram, Monitor};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::file::{self, Stored, ensure};
use crate::plane::{Plane, Weighted};
use crate::rounding::{Dimension, Rounding};
use crate::{Error, absence, tents};

const MAX_LEVELS: usize = 7;

/// Options for a [`Vectorizer`].
#[derive(Clone, Debug)]
#[must_use]
pub struct HaarFeatures {
    levels: usize,
    pub(crate) dims: Option<Vec<usize>>,
    pub(crate) tolerance: Option<f64>,
    monitor: Monitor,
}

impl Default for HaarFeatures {
    fn default() -> Self {
        Self { levels: 4, dims: None, tolerance: None, monitor: Monitor::default() }
    }
}

impl HaarFeatures {
    /// Options with 4 levels, which use every dimension that has bars.
    pub fn new() -> Self {
        Self::default()
    }

    /// The finest level, at most 7. Level j cuts an axis into 2^j parts. There are features for
    /// every pair of a birth level j and a persistence level k with j + k ≤ `levels`.
    pub fn levels(self, levels: usize) -> Self {
        Self { levels, ..self }
    }

    /// Uses only these homology dimensions.
    pub fn dims(self, dims: impl IntoIterator<Item = usize>) -> Self {
        let dims = Some(dims.into_iter().collect());
        Self { dims, ..self }
    }

    /// Sets the tolerance for rounding: values that differ by no more are treated as equal, and
    /// bars no longer than it are left out. 0 takes every value as exact. By default it is inferred
    /// from the diagrams.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance: Some(tolerance), ..self }
    }

    /// Sets the monitor that receives the notes of [`fit`](Self::fit).
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Fits a vectorizer, whose cells follow the distribution of the bars of these diagrams.
    pub fn fit(&self, diagrams: &[Diagram]) -> Result<Vectorizer, Error> {
        let borrowed: Vec<&Diagram> = diagrams.iter().collect();
        let dims = absence::dims_used(&borrowed, self.dims.as_deref());
        let weighted: Vec<Weighted> = diagrams.iter().map(|diagram| (diagram, 1.0)).collect();
        let roundings = Rounding::by_dim(&borrowed, &dims, self.tolerance, &self.monitor)?;
        let dictionary = self.dictionary(&weighted, &roundings)?;
        if dictionary.planes.is_empty() {
            return Err(Error::NoBars);
        }
        absence::report(&dims, diagrams, &self.monitor);
        Ok(Vectorizer(dictionary))
    }

    /// Fits the features to weighted diagrams. The result has no planes if there are no bars.
    pub(crate) fn dictionary(
        &self,
        diagrams: &[Weighted],
        dims: &[Dimension],
    ) -> Result<Dictionary, Error> {
        let levels = self.levels;
        Error::unless(levels <= MAX_LEVELS, "levels", levels as f64, "from 0 to 7")?;
        Ok(Dictionary { levels, planes: Plane::fit_all(diagrams, dims) })
    }
}

/// Turns any diagram into a vector of fixed length. Each feature is the square root of a soft count
/// of bars, in which a bar is weighted by a *tent*: a Haar scaling function averaged over shifts.
/// There are tents at every level, in every dimension that was fitted.
///
/// A bar beyond the fitted range counts at the nearest edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Vectorizer(pub(crate) Dictionary);

/// The tents of every plane and level. It is private so that only validated JSON can make one.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Dictionary {
    levels: usize,
    #[serde(rename = "charts")]
    pub(crate) planes: Vec<Plane>,
}

impl Vectorizer {
    /// The length of the vectors.
    pub fn features(&self) -> usize {
        self.0.features()
    }

    /// The homology dimensions that it reads.
    pub fn dims(&self) -> Vec<usize> {
        self.0.dims()
    }

    /// A name for each feature, in order. `H1_b2.3_p1.0` is birth tent 3 of level 2 times
    /// persistence tent 0 of level 1, and `H0inf_b0.0` counts infinite bars.
    pub fn feature_names(&self) -> Vec<String> {
        let mut names = Vec::new();
        self.0.visit(&Diagram::default(), |plane, [j, k], counts| {
            let dim = plane.dim;
            names.extend(counts.indexed_iter().map(|((b, p), _)| match plane.finite {
                true => format!("H{dim}_b{j}.{b}_p{k}.{p}"),
                false => format!("H{dim}inf_b{j}.{b}"),
            }));
        });
        names
    }

    /// The vector of one diagram.
    pub fn transform(&self, diagram: &Diagram) -> Vec<f64> {
        self.0.transform(diagram)
    }

    /// Computes the vectors of many diagrams in parallel, and returns them concatenated. The
    /// monitor gets a note if the diagrams seem to lack a dimension that the vectorizer uses.
    pub fn transform_all(
        &self,
        diagrams: &[Diagram],
        monitor: &Monitor,
    ) -> Result<Vec<f64>, Error> {
        absence::report(&self.dims(), diagrams, monitor);
        table(diagrams.len(), self.features(), monitor, |i| self.transform(&diagrams[i]))
    }

    /// The vectorizer as JSON, of format `persiwave-vectorizer`.
    pub fn to_json(&self) -> String {
        file::write(&self.0)
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        file::read(json).map(Self)
    }
}

impl Dictionary {
    pub(crate) fn features(&self) -> usize {
        self.transform(&Diagram::default()).len()
    }

    pub(crate) fn dims(&self) -> Vec<usize> {
        let mut dims: Vec<usize> = self.planes.iter().map(|plane| plane.dim).collect();
        dims.dedup();
        dims
    }

    pub(crate) fn transform(&self, diagram: &Diagram) -> Vec<f64> {
        let mut features = Vec::new();
        self.visit(diagram, |_, _, counts| features.extend(counts.iter().map(|n| n.sqrt())));
        features
    }

    /// Gives a diagram's counts at each pair of levels, in the order of the features.
    fn visit(&self, diagram: &Diagram, mut take: impl FnMut(&Plane, [usize; 2], &Array2<f64>)) {
        for plane in &self.planes {
            let finest = tents::counts(plane, self.levels, diagram);
            for (j, strips) in tents::pyramid(finest, 0).into_iter().enumerate() {
                let pyramid = tents::pyramid(strips, 1);
                for (k, counts) in pyramid.iter().enumerate().take(self.levels - j + 1) {
                    take(plane, [j, k], counts);
                }
            }
        }
    }
}

/// Computes `vector` for each sample in parallel, and returns the results as a row-major table.
pub(crate) fn table(
    samples: usize,
    features: usize,
    monitor: &Monitor,
    vector: impl Fn(usize) -> Vec<f64> + Sync,
) -> Result<Vec<f64>, Error> {
    let bytes = 8.0 * features as f64 * samples as f64;
    monitor.require(bytes, "the table of features", "use fewer diagrams or dimensions")?;
    monitor.begin("Vectorizing", samples as u64);
    let mut table = vec![0.0; features * samples];
    table.par_chunks_mut(features.max(1)).enumerate().try_for_each(|(sample, row)| {
        row.copy_from_slice(&vector(sample));
        monitor.advance(1)
    })?;
    Ok(table)
}

/// The vectors of a sample's diagrams, end to end.
pub(crate) fn joined<'a>(pairs: impl Iterator<Item = (&'a Dictionary, &'a Diagram)>) -> Vec<f64> {
    pairs.flat_map(|(dictionary, diagram)| dictionary.transform(diagram)).collect()
}

impl Stored for Dictionary {
    const FORMAT: &'static str = "persiwave-vectorizer";
    const VERSION: u64 = 2;

    fn validate(&self) -> Result<(), String> {
        ensure(self.levels <= MAX_LEVELS, "levels must be at most 7")?;
        let key = |plane: &Plane| (plane.dim, !plane.finite);
        ensure(
            !self.planes.is_empty() && self.planes.is_sorted_by(|a, b| key(a) < key(b)),
            "there must be charts, distinct and in order of dimension, finite bars first",
        )?;
        self.planes.iter().try_for_each(Plane::validate)
    }
}
