//! The linear map after which distances between feature vectors are measured.
//!
//! Most of what varies among diagrams may vary within each class too. Whitening by the pooled
//! scatter within classes, as in Fisher's discriminant, shrinks those directions. The scatter is
//! known only roughly from few examples, so a multiple of the identity is added to it (Friedman's
//! regularized discriminant analysis). Where a class has subtypes, their differences lie within it
//! too and must not shrink, so the features are also tried at their own scale.

use ndarray::{Array1, Array2};

use super::kernel;
use super::linear::{inverse_root, principal_subspace};
use super::sample::{LEAST_RANGE, Sample, spread};

/// The scatter is whitened on `WHITENED` principal components, and `COMPONENTS` are kept in the
/// end.
pub(super) const WHITENED: usize = 128;
pub(super) const COMPONENTS: usize = 64;

/// This share of the features' mean variance within classes is added to each one's, so that a tent
/// that few bars touch is not blown up.
const VARIANCE_FLOOR: f64 = 0.05;

/// The scatter is taken to be at least this share of the total, so that rounding cannot shape it.
const LEAST_SCATTER: f64 = 1e-4;

/// How distances are measured.
#[derive(Clone, Copy)]
pub(super) enum Metric {
    /// On the features as they are.
    Plain,
    /// On the features weighted by their relevance.
    Relevant,
    /// After whitening the scatter plus this multiple of its trace.
    Whitened(f64),
}

/// Computes the projection of one training set for each metric. The whitened metrics share one
/// scatter matrix, which is computed on first use.
pub(super) struct Projections<'a> {
    sample: &'a Sample,
    scatter: Option<Scatter>,
}

impl<'a> Projections<'a> {
    pub(super) fn new(sample: &'a Sample) -> Self {
        Self { sample, scatter: None }
    }

    /// The matrix that maps features to their leading principal components under a metric, scaled
    /// by the root mean square length of the centred examples.
    pub(super) fn get(&mut self, metric: Metric) -> Array2<f64> {
        let (sample, varying) = (self.sample, self.sample.varying());
        let scales = match metric {
            Metric::Plain => varying,
            Metric::Relevant => kernel::relevance(sample, &varying) * varying,
            Metric::Whitened(shrinkage) => {
                return self.scatter.get_or_insert_with(|| Scatter::new(sample)).whiten(shrinkage);
            }
        };
        let deviations = sample.deviations() * &scales;
        leading_components(&deviations, |axes| axes * scales)
    }
}

/// The map to the leading principal components of `points`, divided by their spread.
/// `from_features` composes it with the map that made those points from the features.
fn leading_components(
    points: &Array2<f64>,
    from_features: impl FnOnce(Array2<f64>) -> Array2<f64>,
) -> Array2<f64> {
    from_features(principal_subspace(points.view(), COMPONENTS)) / spread(points)
}

/// The scatter within classes of one training set, from which each whitening map is made.
struct Scatter {
    /// From features to the principal components of their scaled values.
    axes: Array2<f64>,
    /// The sample's deviations from its mean, on those axes.
    deviations: Array2<f64>,
    /// The covariance within classes on those axes, and its trace on all.
    within: Array2<f64>,
    trace: f64,
}

impl Scatter {
    fn new(sample: &Sample) -> Self {
        let residuals = sample.residuals();
        let scales = standardizing(&residuals, sample.varying());
        let scales = kernel::relevance(sample, &scales) * scales;
        let (residuals, deviations) = (residuals * &scales, sample.deviations() * &scales);
        let trace = spread(&residuals).powi(2) + LEAST_SCATTER * spread(&deviations).powi(2);
        let axes = principal_subspace(deviations.view(), WHITENED);
        let residuals = residuals.dot(&axes.t());
        Self {
            deviations: deviations.dot(&axes.t()),
            within: residuals.t().dot(&residuals) / residuals.nrows() as f64,
            axes: axes * scales,
            trace,
        }
    }

    fn whiten(&self, shrinkage: f64) -> Array2<f64> {
        let identity = Array2::<f64>::eye(self.within.nrows());
        let whitening = inverse_root(&self.within / self.trace + identity * shrinkage);
        let points = self.deviations.dot(&whitening.t());
        leading_components(&points, |axes| axes.dot(&whitening).dot(&self.axes))
    }
}

/// For each feature that varies, the reciprocal of its standard deviation within classes.
fn standardizing(residuals: &Array2<f64>, varying: Array1<f64>) -> Array1<f64> {
    let variances: Array1<f64> = residuals.columns().into_iter().map(|r| r.dot(&r)).collect();
    let variances = variances / residuals.nrows() as f64;
    let typical = variances.dot(&varying) / varying.sum().max(1.0);
    varying / (variances + VARIANCE_FLOOR * typical + LEAST_RANGE.powi(2)).sqrt()
}
