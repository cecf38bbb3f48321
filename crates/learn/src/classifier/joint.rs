//! The classifier of samples that have several named diagrams.

use persiwave_core::{Diagram, Grid, Monitor};
use rayon::prelude::*;

use super::confusion::Confusion;
use super::model::{Input, Model};
use super::prediction::Prediction;
use crate::vectorizer::joined;
use crate::{Error, LabelType, absence, file, named, plane};

/// Predicts the class of a sample that has several diagrams, such as one for each filtration. Each
/// diagram has a name, and each name has its own features and evidence maps.
///
/// It also opens the file of a [`Classifier`](crate::Classifier), whose one diagram has the name "".
///
/// ```
/// use persiwave_core::{Diagram, Monitor};
/// use persiwave_learn::Trainer;
///
/// let loops = |deaths: [f64; 4]| deaths.map(|death| Diagram::from_bars([(1, 0.0, death)]).unwrap());
/// let (outline, shading) = (loops([1.0, 2.0, 1.0, 2.0]), loops([5.0, 6.0, 50.0, 60.0]));
/// let samples = [("outline", &outline[..]), ("shading", &shading[..])];
///
/// let classifier = Trainer::new().train_joint(&samples, &["pale", "pale", "dark", "dark"])?;
/// let predictions = classifier.predict_all(&samples, &Monitor::default())?;
/// assert_eq!(classifier.classes()[predictions[3].class], "dark");
/// # Ok::<(), persiwave_learn::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct JointClassifier {
    model: Model,
    cross_validation: Option<Confusion>,
}

impl JointClassifier {
    pub(super) fn new(model: Model) -> Self {
        let counts = model.cross_validation.clone();
        Self {
            cross_validation: counts.map(|counts| Confusion::new(&model.classes, counts)),
            model,
        }
    }

    /// The names of a sample's diagrams, in the order of training.
    pub fn names(&self) -> Vec<&str> {
        self.model.names()
    }

    /// The labels, in the order in which training first met them.
    pub fn classes(&self) -> &[String] {
        &self.model.classes
    }

    /// The type of the labels, as given to [`Trainer::label_type`](crate::Trainer::label_type).
    pub fn label_type(&self) -> LabelType {
        self.model.label_type
    }

    /// Predicts the classes of many samples in parallel. `diagrams` pairs each of the
    /// [`names`](Self::names), in any order, with the diagram of that name of every sample.
    pub fn predict_all(
        &self,
        diagrams: &[(&str, &[Diagram])],
        monitor: &Monitor,
    ) -> Result<Vec<Prediction>, Error> {
        let samples = named::samples(diagrams)?;
        let given = |name: &str| Some(diagrams.iter().find(|named| named.0 == name)?.1);
        let ordered: Option<Vec<&[Diagram]>> = self.names().into_iter().map(given).collect();
        let Some(ordered) = ordered.filter(|ordered| ordered.len() == diagrams.len()) else {
            return Err(self.other_names(diagrams.iter().map(|named| named.0)));
        };
        for (input, diagrams) in self.model.inputs.iter().zip(&ordered) {
            absence::report(
                &input.vectorizer.dims(),
                diagrams,
                &named::noting(&input.name, monitor),
            );
        }
        monitor.begin("Predicting", samples as u64);
        let one = |sample: usize| {
            monitor.advance(1)?;
            Ok(self.predict(ordered.iter().map(|diagrams| &diagrams[sample])))
        };
        (0..samples).into_par_iter().map(one).collect()
    }

    /// Predicts the class of one sample, whose diagrams come in the order of
    /// [`names`](Self::names).
    pub(super) fn predict<'a>(&'a self, sample: impl Iterator<Item = &'a Diagram>) -> Prediction {
        let dictionaries = self.model.inputs.iter().map(|input| &input.vectorizer);
        Prediction::new(self.model.machine.scores(&joined(dictionaries.zip(sample))))
    }

    /// As [`Classifier::cross_validation`](crate::Classifier::cross_validation).
    pub fn cross_validation(&self) -> Option<&Confusion> {
        self.cross_validation.as_ref()
    }

    /// A line of text that describes the features and the hyperparameters that training chose.
    pub fn settings(&self) -> String {
        format!("{} Haar features {}", self.model.features(), self.model.machine)
    }

    /// The dimensions that have an [`evidence`](Self::evidence) map for this name. The list is
    /// empty if the name is unknown.
    pub fn dims(&self, name: &str) -> Vec<usize> {
        let input = self.input(name);
        input.map(|input| plane::finite_dims(&input.vectorizer.planes)).unwrap_or_default()
    }

    /// As [`Classifier::grid`](crate::Classifier::grid), for the diagrams of this name.
    pub fn grid(&self, name: &str, dim: usize, side: usize) -> Result<Grid, Error> {
        let input = self.input(name)?;
        let (_, plane, evidence) = plane::finite(&input.vectorizer.planes, &input.evidence, dim)?;
        evidence.footprint.grid(plane, side)
    }

    /// Like [`Classifier::evidence`](crate::Classifier::evidence), for the diagrams of this name.
    /// All maps are on one scale, so they also show which of a sample's diagrams indicates a class.
    pub fn evidence(
        &self,
        name: &str,
        class: usize,
        dim: usize,
        grid: &Grid,
    ) -> Result<Vec<f64>, Error> {
        let (input, classes) = (self.input(name)?, self.classes().len());
        let (_, plane, evidence) = plane::finite(&input.vectorizer.planes, &input.evidence, dim)?;
        evidence.paint(plane, class, grid).ok_or(Error::UnknownClass { class, classes })
    }

    /// The classifier as JSON. Reading it back gives the same predictions, bit for bit.
    pub fn to_json(&self) -> String {
        file::write(&self.model)
    }

    /// Reads the JSON of a [`Classifier`](crate::Classifier) or of a `JointClassifier`.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        file::read(json).map(Self::new)
    }

    fn input(&self, name: &str) -> Result<&Input, Error> {
        let found = self.model.inputs.iter().find(|input| input.name == name);
        found.ok_or_else(|| self.other_names([name]))
    }

    fn other_names<'a>(&self, found: impl IntoIterator<Item = &'a str>) -> Error {
        Error::OtherNames {
            expected: self.names().into_iter().map(String::from).collect(),
            found: found.into_iter().map(String::from).collect(),
        }
    }
}
