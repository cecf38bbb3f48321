//! The classifier: training, prediction, maps and its file.

mod confusion;
mod evidence;
mod joint;
mod model;
mod prediction;
mod trainer;

use persiwave_core::{Diagram, Grid, Monitor};

pub use self::confusion::Confusion;
pub use self::joint::JointClassifier;
pub use self::prediction::Prediction;
pub use self::trainer::Trainer;
use crate::{Error, LabelType};

/// Predicts the class of a diagram. A [`Trainer`] makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct Classifier(JointClassifier);

impl AsRef<JointClassifier> for Classifier {
    fn as_ref(&self) -> &JointClassifier {
        &self.0
    }
}

impl Classifier {
    /// The labels, in the order in which training first met them.
    pub fn classes(&self) -> &[String] {
        self.0.classes()
    }

    /// The type of the labels, as given to [`Trainer::label_type`].
    pub fn label_type(&self) -> LabelType {
        self.0.label_type()
    }

    /// Predicts the class of one diagram.
    pub fn predict(&self, diagram: &Diagram) -> Prediction {
        self.0.predict(std::iter::once(diagram))
    }

    /// Predicts the classes of many diagrams in parallel. The monitor gets a note if they seem to
    /// lack a dimension that the classifier uses.
    pub fn predict_all(
        &self,
        diagrams: &[Diagram],
        monitor: &Monitor,
    ) -> Result<Vec<Prediction>, Error> {
        self.0.predict_all(&[("", diagrams)], monitor)
    }

    /// The confusion matrix of nested cross-validation: each training diagram is classified after
    /// repeating all of training, including the choice of hyperparameters, without its fold. It is
    /// `None` if [`Trainer::folds`] was 0, or if some class had a single diagram.
    pub fn cross_validation(&self) -> Option<&Confusion> {
        self.0.cross_validation()
    }

    /// Classifies labelled diagrams, such as a test set, and returns the confusion matrix.
    pub fn confusion(
        &self,
        diagrams: &[Diagram],
        labels: &[impl AsRef<str>],
    ) -> Result<Confusion, Error> {
        check_labels(diagrams.len(), labels.len(), "a confusion matrix", 1)?;
        let classes = self.classes();
        let class = |label: &str| {
            let found = classes.iter().position(|class| class == label);
            found.ok_or_else(|| Error::UnknownLabel {
                label: label.to_owned(),
                classes: classes.to_vec(),
            })
        };
        let truth = labels.iter().map(|label| class(label.as_ref()));
        let truth = truth.collect::<Result<Vec<usize>, Error>>()?;
        let predictions = self.predict_all(diagrams, &Monitor::default())?;
        let predicted = predictions.iter().map(|prediction| prediction.class);
        Ok(Confusion::tally(classes, truth.into_iter().zip(predicted)))
    }

    /// A line of text that describes the features and the hyperparameters that training chose.
    pub fn settings(&self) -> String {
        self.0.settings()
    }

    /// The dimensions that have an [`evidence`](Self::evidence) map: those with finite training
    /// bars.
    pub fn dims(&self) -> Vec<usize> {
        self.0.dims("")
    }

    /// A grid of `side` × `side` cells that covers the training bars of a dimension. If they all
    /// have one birth, as in H0 of a Rips filtration, it has a single column.
    pub fn grid(&self, dim: usize, side: usize) -> Result<Grid, Error> {
        self.0.grid("", dim, side)
    }

    /// A map of the regions that indicate a class, with a value for each cell of `grid`. It is
    /// positive where more bars go with a higher probability of the class, negative where fewer do,
    /// and 0 far from any training bar.
    ///
    /// Values lie in [−1, 1]. For a perfect classifier, a value is the correlation between
    /// membership of the class and the square root of the local number of bars. Values shrink to 0
    /// for a classifier that has learnt nothing.
    pub fn evidence(&self, class: usize, dim: usize, grid: &Grid) -> Result<Vec<f64>, Error> {
        self.0.evidence("", class, dim, grid)
    }

    /// The classifier as JSON. Reading it back gives the same predictions, bit for bit.
    pub fn to_json(&self) -> String {
        self.0.to_json()
    }

    /// Reads what [`to_json`](Self::to_json) wrote.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let joint = JointClassifier::from_json(json)?;
        match &joint.names()[..] {
            [""] => Ok(Self(joint)),
            names => Err(Error::Joint { names: names.iter().map(|&name| name.into()).collect() }),
        }
    }
}

fn check_labels(
    diagrams: usize,
    labels: usize,
    task: &'static str,
    needed: usize,
) -> Result<(), Error> {
    if diagrams != labels {
        return Err(Error::Labels { diagrams, labels });
    }
    if diagrams < needed {
        return Err(Error::TooFewDiagrams { task, needed, found: diagrams });
    }
    Ok(())
}
