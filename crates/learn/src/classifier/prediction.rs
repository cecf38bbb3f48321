//! What a classifier says of a sample.

use crate::machine::{likeliest, probabilities};

/// The predicted class of one sample, with the probabilities of all classes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// The likeliest class, as an index into [`Classifier::classes`](crate::Classifier::classes).
    pub class: usize,
    /// The probability of each class, if classes are as common as they were in training.
    pub probabilities: Vec<f64>,
    /// The score of each class. The probabilities are their softmax.
    pub scores: Vec<f64>,
}

impl Prediction {
    pub(super) fn new(scores: Vec<f64>) -> Self {
        let probabilities = probabilities(&scores);
        Self { class: likeliest(&probabilities), probabilities, scores }
    }

    /// The probability of the likeliest class.
    pub fn probability(&self) -> f64 {
        self.probabilities[self.class]
    }
}
