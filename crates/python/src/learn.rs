//! The vectorizer, the classifier, the permutation test and the bootstrap.

use std::ops::Bound::{Included, Unbounded};
use std::path::PathBuf;

use persiwave_core::Diagram;
use persiwave_core::support::With;
use persiwave_io::Kind;
use persiwave_learn::{
    self as learn, Bootstrap, HaarFeatures, JointClassifier, LabelType, PermutationTest,
    Prediction, Region, Trainer, borrowed,
};
use pyo3::prelude::*;

use crate::arrays::{self, GivenDiagrams, Table};
use crate::error::Result;
use crate::files;
use crate::plot::Figure;
use crate::work::{self, Threads};

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Vectorizer(learn::Vectorizer);

#[pymethods]
impl Vectorizer {
    #[new]
    fn from_json(text: &str) -> Result<Self> {
        Ok(Self(learn::Vectorizer::from_json(text)?))
    }

    fn __getnewargs__(&self) -> (String,) {
        (self.0.to_json(),)
    }

    #[staticmethod]
    fn fit(
        py: Python<'_>,
        diagrams: GivenDiagrams<'_>,
        levels: usize,
        dims: Option<Vec<usize>>,
        tolerance: Option<f64>,
        threads: Threads,
    ) -> Result<Self> {
        let diagrams = arrays::diagrams(diagrams)?;
        let features = HaarFeatures::new()
            .levels(levels)
            .with(dims, HaarFeatures::dims)
            .with(tolerance, HaarFeatures::tolerance);
        work::run(py, threads, |monitor| Ok(Self(features.monitor(monitor).fit(&diagrams)?)))
    }

    fn features(&self) -> usize {
        self.0.features()
    }

    fn feature_names(&self) -> Vec<String> {
        self.0.feature_names()
    }

    fn transform<'py>(
        &self,
        py: Python<'py>,
        diagrams: GivenDiagrams<'_>,
        threads: Threads,
    ) -> Result<Table<'py>> {
        let diagrams = arrays::diagrams(diagrams)?;
        let values =
            work::run(py, threads, |monitor| Ok(self.0.transform_all(&diagrams, &monitor)?))?;
        Ok(arrays::table(py, values, self.0.features().max(1)))
    }
}

const LABEL_TYPES: [(&str, LabelType); 3] =
    [("boolean", LabelType::Boolean), ("integer", LabelType::Integer), ("float", LabelType::Float)];

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Training {
    labels: Vec<String>,
    label_type: String,
    weights: Vec<f64>,
    tolerance: Option<f64>,
    dims: Option<Vec<usize>>,
    seed: u64,
}

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Classifier(JointClassifier);

/// Converts the given diagrams. Each name comes with every sample's diagram of that name.
type GivenNamed<'py> = Vec<(String, GivenDiagrams<'py>)>;

fn named(given: GivenNamed<'_>) -> Result<Vec<(String, Vec<Diagram>)>> {
    let read = |(name, diagrams): (String, GivenDiagrams<'_>)| match arrays::diagrams(diagrams) {
        Err(error) if !name.is_empty() => Err(error.within(format_args!("{name:?}"))),
        diagrams => Ok((name, diagrams?)),
    };
    given.into_iter().map(read).collect()
}

#[pymethods]
impl Classifier {
    #[new]
    fn from_json(text: &str) -> Result<Self> {
        Ok(Self(JointClassifier::from_json(text)?))
    }

    fn to_json(&self) -> String {
        self.0.to_json()
    }

    fn __getnewargs__(&self) -> (String,) {
        (self.to_json(),)
    }

    /// Reads a classifier from a file, and returns it with the file's text.
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> Result<(Self, String)> {
        files::stored(py, &path, Kind::Classifier, |text| {
            let text = text.trim_start_matches('\u{feff}');
            JointClassifier::from_json(text).map(|inner| (Self(inner), text.to_owned()))
        })
    }

    #[staticmethod]
    fn train(
        py: Python<'_>,
        diagrams: GivenNamed<'_>,
        options: Training,
        threads: Threads,
    ) -> Result<Self> {
        let diagrams = named(diagrams)?;
        let Training { labels, label_type, weights, tolerance, dims, seed } = options;
        let label_type = LABEL_TYPES.iter().find(|known| known.0 == label_type);
        // Scoring is left to scikit-learn.
        let trainer = Trainer::new()
            .folds(0)
            .seed(seed)
            .with(dims, Trainer::dims)
            .with(tolerance, Trainer::tolerance)
            .with(label_type.map(|known| known.1), Trainer::label_type);
        work::run(py, threads, |monitor| {
            let trainer = trainer.monitor(monitor);
            Ok(Self(trainer.train_joint_weighted(&borrowed(&diagrams), &labels, &weights)?))
        })
    }

    fn label_type(&self) -> &'static str {
        let known = LABEL_TYPES.iter().find(|known| known.1 == self.0.label_type());
        known.map_or("text", |known| known.0)
    }

    fn classes(&self) -> &[String] {
        self.0.classes()
    }

    fn names(&self) -> Vec<&str> {
        self.0.names()
    }

    fn dims(&self, name: &str) -> Vec<usize> {
        self.0.dims(name)
    }

    fn settings(&self) -> String {
        self.0.settings()
    }

    /// Probabilities and scores.
    fn predict<'py>(
        &self,
        py: Python<'py>,
        diagrams: GivenNamed<'_>,
        threads: Threads,
    ) -> Result<(Table<'py>, Table<'py>)> {
        let diagrams = named(diagrams)?;
        let predictions = work::run(py, threads, |monitor| {
            Ok(self.0.predict_all(&borrowed(&diagrams), &monitor)?)
        })?;
        let table = |row: fn(&Prediction) -> &[f64]| {
            let values = predictions.iter().flat_map(row).copied();
            arrays::table(py, values.collect(), self.0.classes().len())
        };
        Ok((table(|one| &one.probabilities), table(|one| &one.scores)))
    }

    fn figure(&self, py: Python<'_>, top: Option<usize>) -> Result<Figure> {
        Figure::draw(py, || persiwave_plot::Figure::joint_classifier(&self.0, top))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct TestOptions {
    dims: Option<Vec<usize>>,
    permutations: usize,
    seed: u64,
    tolerance: Option<f64>,
}

/// Dimension, births, persistences, the two means, statistic and p-value.
type Difference = (usize, (f64, f64), (f64, f64), (f64, f64), f64, f64);

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Comparison(learn::Comparison);

#[pymethods]
impl Comparison {
    #[new]
    fn new(
        py: Python<'_>,
        a: GivenDiagrams<'_>,
        b: GivenDiagrams<'_>,
        options: TestOptions,
        threads: Threads,
    ) -> Result<Self> {
        let (a, b) = (arrays::diagrams(a)?, arrays::diagrams(b)?);
        let TestOptions { dims, permutations, seed, tolerance } = options;
        let test = PermutationTest::new()
            .permutations(permutations)
            .seed(seed)
            .with(dims, PermutationTest::dims)
            .with(tolerance, PermutationTest::tolerance);
        work::run(py, threads, |monitor| Ok(Self(test.monitor(monitor).compare(&a, &b)?)))
    }

    fn p_value(&self) -> f64 {
        self.0.p_value()
    }

    fn statistic(&self) -> f64 {
        self.0.statistic()
    }

    fn differences(&self, level: f64) -> Result<Vec<Difference>> {
        let plain = |d: learn::Difference| {
            let (births, lives) = (d.births.into_inner(), d.persistences.into_inner());
            (d.dim, births, lives, d.means.into(), d.statistic, d.p_value)
        };
        Ok(self.0.differences(level)?.into_iter().map(plain).collect())
    }

    fn figure(&self, py: Python<'_>, a: &str, b: &str) -> Result<Figure> {
        Figure::draw(py, || persiwave_plot::Figure::comparison(&self.0, [a, b]))
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub(crate) struct IntervalOptions {
    dim: usize,
    birth: [Option<f64>; 2],
    death: [Option<f64>; 2],
    persistence: [Option<f64>; 2],
    confidence: f64,
    resamples: usize,
    tolerance: Option<f64>,
    seed: u64,
}

/// The mean, and the lower and upper ends.
#[pyfunction]
pub(crate) fn interval(
    py: Python<'_>,
    diagrams: GivenDiagrams<'_>,
    options: IntervalOptions,
    threads: Threads,
) -> Result<(f64, f64, f64)> {
    let diagrams = arrays::diagrams(diagrams)?;
    let bounds = |[low, high]: [Option<f64>; 2]| {
        let end = |end: Option<f64>| end.map_or(Unbounded, Included);
        (end(low), end(high))
    };
    let region = Region::new(options.dim)
        .birth(bounds(options.birth))
        .death(bounds(options.death))
        .persistence(bounds(options.persistence));
    let bootstrap = Bootstrap::new()
        .confidence(options.confidence)
        .resamples(options.resamples)
        .seed(options.seed)
        .with(options.tolerance, Bootstrap::tolerance);
    work::run(py, threads, |monitor| {
        let found = bootstrap.monitor(monitor).interval(&diagrams, &region)?;
        Ok((found.mean, found.lower, found.upper))
    })
}
