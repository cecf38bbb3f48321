//! Options for training, and the nested cross-validation.

use ndarray::Array2;
use persiwave_core::{Diagram, Monitor};
use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::evidence::Evidence;
use super::model::{Input, MAX_CLASSES, Model};
use super::{Classifier, Confusion, JointClassifier, check_labels};
use crate::machine::{Machine, Sample, likeliest};
use crate::named::{self, Named};
use crate::plane::Plane;
use crate::rounding::{Dimension, Rounding};
use crate::twins::Twins;
use crate::vectorizer::{self, Dictionary};
use crate::{Error, HaarFeatures, LabelType, absence, random};

/// Trains a [`Classifier`] or a [`JointClassifier`]. It chooses its own settings, from the training
/// data alone.
#[derive(Clone, Debug)]
#[must_use]
pub struct Trainer {
    features: HaarFeatures,
    folds: usize,
    seed: u64,
    label_type: LabelType,
    monitor: Monitor,
}

/// Weights are raised to at least this fraction of the largest, so that no class's sums underflow.
const LEAST_WEIGHT: f64 = 1e-12;

#[derive(Clone, Copy)]
struct Example {
    /// The index of the sample among those given.
    sample: usize,
    class: usize,
    weight: f64,
}

/// The data that all fits of one training share. None of it depends on which sample has which
/// label.
struct Task<'a> {
    classes: usize,
    diagrams: &'a [Named<'a>],
    /// For each name, the dimensions in use.
    dims: Vec<Vec<Dimension>>,
}

impl Task<'_> {
    fn vector(&self, dictionaries: &[Dictionary], example: &Example) -> Vec<f64> {
        let diagrams = self.diagrams.iter().map(|named| &named.1[example.sample]);
        vectorizer::joined(dictionaries.iter().zip(diagrams))
    }
}

impl Default for Trainer {
    fn default() -> Self {
        Self {
            features: HaarFeatures::new(),
            folds: 5,
            seed: 0,
            label_type: LabelType::Text,
            monitor: Monitor::default(),
        }
    }
}

impl Trainer {
    /// A trainer with 5 folds and seed 0, which uses every dimension that has bars.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of folds in [`Classifier::cross_validation`]. Each fold repeats the whole
    /// training, and 0 skips cross-validation. This setting does not affect the predictions.
    pub fn folds(self, folds: usize) -> Self {
        Self { folds, ..self }
    }

    /// The seed of the shuffle that assigns samples to folds.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses only these homology dimensions.
    pub fn dims(self, dims: impl IntoIterator<Item = usize>) -> Self {
        let features = self.features.dims(dims);
        Self { features, ..self }
    }

    /// Sets the tolerance for rounding: values that differ by no more are treated as equal, and
    /// bars no longer than it are left out. 0 takes every value as exact. By default it is inferred
    /// from the diagrams.
    pub fn tolerance(self, tolerance: f64) -> Self {
        let features = self.features.tolerance(tolerance);
        Self { features, ..self }
    }

    /// Records the type of the labels in the classifier and its file, so that a caller can convert
    /// them back from text. The default is text.
    pub fn label_type(self, label_type: LabelType) -> Self {
        Self { label_type, ..self }
    }

    /// Sets the monitor, which receives progress and notes, can cancel the work, and limits memory.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Trains on diagrams with one label each.
    pub fn train(
        &self,
        diagrams: &[Diagram],
        labels: &[impl AsRef<str>],
    ) -> Result<Classifier, Error> {
        self.train_weighted(diagrams, labels, &vec![1.0; diagrams.len()])
    }

    /// Trains with a weight for each diagram. Only the ratios of weights matter.
    ///
    /// A diagram of weight 0 is ignored, and so is a class whose diagrams all have weight 0. A
    /// diagram of weight 2 counts twice in every mean and loss. Unlike two copies, though, it lies
    /// in a single fold and counts once in [`Classifier::cross_validation`].
    pub fn train_weighted(
        &self,
        diagrams: &[Diagram],
        labels: &[impl AsRef<str>],
        weights: &[f64],
    ) -> Result<Classifier, Error> {
        self.train_joint_weighted(&[("", diagrams)], labels, weights).map(Classifier)
    }

    /// Trains on samples that have several diagrams. `diagrams` pairs each name with the diagram of
    /// that name of every sample, in the order of the labels.
    pub fn train_joint(
        &self,
        diagrams: &[(&str, &[Diagram])],
        labels: &[impl AsRef<str>],
    ) -> Result<JointClassifier, Error> {
        self.train_joint_weighted(diagrams, labels, &vec![1.0; labels.len()])
    }

    /// Like [`train_joint`](Self::train_joint), with a weight for each sample as in
    /// [`train_weighted`](Self::train_weighted).
    pub fn train_joint_weighted(
        &self,
        diagrams: &[(&str, &[Diagram])],
        labels: &[impl AsRef<str>],
        weights: &[f64],
    ) -> Result<JointClassifier, Error> {
        Error::unless(self.folds != 1, "folds", 1.0, "0, or 2 or more")?;
        check_labels(named::samples(diagrams)?, labels.len(), "training", 2)?;
        let (classes, examples) = self.deal(labels, weights)?;
        if let Some(twins) = Twins::find(&classes) {
            self.monitor.note(&twins);
        }
        if let Some(label) = self.label_type.misfit(&classes) {
            return Err(Error::LabelType { label: label.clone(), label_type: self.label_type });
        }
        let dims = diagrams.iter().map(|&named| self.dimensions(named, &classes, &examples));
        let task = Task { classes: classes.len(), diagrams, dims: dims.collect::<Result<_, _>>()? };
        let dictionaries = self.dictionaries(&examples, &task)?;
        match dictionaries.iter().position(|d| d.planes.is_empty()).map(|i| diagrams[i].0) {
            Some("") => return Err(Error::NoBars),
            Some(name) => return Err(Error::NoNamedBars { name: name.to_owned() }),
            None => {}
        }

        let lone = examples.chunk_by(|a, b| a.class == b.class).any(|class| class.len() == 1);
        let folds = if lone { 0 } else { self.folds.min(examples.len()) };
        self.monitor.begin("Training", (folds as u64 + 1) * Machine::STEPS);
        let (machine, probabilities) = self.fit(&examples, &task, &dictionaries)?;
        let weights: Vec<f64> = examples.iter().map(|example| example.weight).collect();
        let input = |(vectorizer, &(name, diagrams)): (Dictionary, &Named)| {
            let groups = by_class(diagrams, &examples);
            let groups = Vec::from_iter(groups.iter().map(Vec::as_slice));
            let evidence = |plane: &Plane| {
                plane.finite.then(|| Evidence::new(plane, &groups, &weights, &probabilities))
            };
            let evidence = vectorizer.planes.par_iter().map(evidence).collect();
            Input { name: name.to_owned(), vectorizer, evidence }
        };
        let inputs = dictionaries.into_iter().zip(diagrams).map(input).collect();

        let mut verdicts = Vec::new();
        for fold in 0..folds {
            verdicts.extend(self.hold_out(&examples, &task, |i| i % folds == fold)?);
        }
        let confusion = Confusion::tally(&classes, verdicts.into_iter());
        Ok(JointClassifier::new(Model {
            classes,
            label_type: self.label_type,
            cross_validation: (folds > 0).then_some(confusion.counts),
            inputs,
            machine,
        }))
    }

    /// Returns the classes, and the examples of positive weight, sorted by class and shuffled
    /// within each. Taking every k-th example therefore gives a stratified fold.
    fn deal(
        &self,
        labels: &[impl AsRef<str>],
        weights: &[f64],
    ) -> Result<(Vec<String>, Vec<Example>), Error> {
        if weights.len() != labels.len() {
            return Err(Error::Weights { diagrams: labels.len(), weights: weights.len() });
        }
        if let Some(diagram) = weights.iter().position(|w| !(0.0..f64::INFINITY).contains(w)) {
            return Err(Error::Weight { diagram, weight: weights[diagram] });
        }
        let present: Vec<usize> = (0..labels.len()).filter(|&i| weights[i] > 0.0).collect();
        let largest =
            present.iter().map(|&i| weights[i]).reduce(f64::max).ok_or(Error::NoWeight)?;
        let (classes, truth) = number(&present.iter().map(|&i| &labels[i]).collect::<Vec<_>>())?;
        let example = |(i, class): (usize, usize)| {
            let weight = (weights[i] / largest).max(LEAST_WEIGHT);
            Example { sample: i, class, weight }
        };
        let mut examples: Vec<Example> = present.into_iter().zip(truth).map(example).collect();
        examples.shuffle(&mut random::stream(self.seed, 0));
        examples.sort_by_key(|example| example.class);
        Ok((classes, examples))
    }

    /// Chooses the dimensions to use for one name, infers their rounding, and sends the notes on
    /// them.
    fn dimensions(
        &self,
        (name, diagrams): Named,
        classes: &[String],
        examples: &[Example],
    ) -> Result<Vec<Dimension>, Error> {
        let (groups, monitor) = (by_class(diagrams, examples), named::noting(name, &self.monitor));
        let diagrams = groups.concat();
        let dims = absence::dims_used(&diagrams, self.features.dims.as_deref());
        absence::report_classes(&dims, classes, &groups, &monitor);
        Rounding::by_dim(&diagrams, &dims, self.features.tolerance, &monitor)
    }

    /// Fits the features of each name.
    fn dictionaries(&self, examples: &[Example], task: &Task) -> Result<Vec<Dictionary>, Error> {
        let dictionary = |(&(_, diagrams), dims): (&Named, &Vec<Dimension>)| {
            let weighted = examples.iter().map(|e| (&diagrams[e.sample], e.weight));
            self.features.dictionary(&Vec::from_iter(weighted), dims)
        };
        task.diagrams.iter().zip(&task.dims).map(dictionary).collect()
    }

    /// Vectorizes the examples and fits the kernel machine. Also returns each example's held-out
    /// probabilities.
    fn fit(
        &self,
        examples: &[Example],
        task: &Task,
        dictionaries: &[Dictionary],
    ) -> Result<(Machine, Array2<f64>), Error> {
        let shape = (examples.len(), dictionaries.iter().map(Dictionary::features).sum());
        let vector = |i: usize| task.vector(dictionaries, &examples[i]);
        let table = vectorizer::table(shape.0, shape.1, &self.monitor.silent(), vector)?;
        let table = Array2::from_shape_vec(shape, table).expect("one row a sample");
        let (truth, weights): (_, Vec<f64>) = examples.iter().map(|e| (e.class, e.weight)).unzip();
        Machine::fit(&Sample::new(table, truth, weights.into(), task.classes), &self.monitor)
    }

    /// The true and predicted classes of the examples held out, after training on the others.
    fn hold_out(
        &self,
        examples: &[Example],
        task: &Task,
        held: impl Fn(usize) -> bool,
    ) -> Result<Vec<(usize, usize)>, Error> {
        let part = |side: bool| -> Vec<Example> {
            let indices = (0..examples.len()).filter(|&i| held(i) == side);
            indices.map(|i| examples[i]).collect()
        };
        let (train, test) = (part(false), part(true));
        let dictionaries = self.dictionaries(&train, task)?;
        let has_bars = dictionaries.iter().any(|dictionary| !dictionary.planes.is_empty());
        let fitted = has_bars.then(|| self.fit(&train, task, &dictionaries)).transpose()?;
        // If all bars are in the held-out fold, nothing can be fitted, and the commonest class is
        // predicted.
        let mut totals = vec![0.0; task.classes];
        train.iter().for_each(|example| totals[example.class] += example.weight);
        let verdict = |example: &Example| {
            let class = match &fitted {
                Some((machine, _)) => {
                    likeliest(&machine.scores(&task.vector(&dictionaries, example)))
                }
                None => likeliest(&totals),
            };
            (example.class, class)
        };
        Ok(test.par_iter().map(verdict).collect())
    }
}

/// The diagrams of each class's examples.
fn by_class<'a>(diagrams: &'a [Diagram], examples: &[Example]) -> Vec<Vec<&'a Diagram>> {
    let classes = examples.chunk_by(|a, b| a.class == b.class);
    classes.map(|class| class.iter().map(|example| &diagrams[example.sample]).collect()).collect()
}

/// The distinct labels in order of appearance, and the index of each label among them.
fn number(labels: &[impl AsRef<str>]) -> Result<(Vec<String>, Vec<usize>), Error> {
    let (mut classes, mut indices) = (Vec::new(), std::collections::HashMap::new());
    let index = |label| {
        *indices.entry(label).or_insert_with(|| {
            classes.push(String::from(label));
            classes.len() - 1
        })
    };
    let truth = labels.iter().map(AsRef::<str>::as_ref).map(index).collect();
    match classes.len() {
        found @ ..2 => Err(Error::TooFewClasses { found }),
        2..=MAX_CLASSES => Ok((classes, truth)),
        found => Err(Error::TooManyClasses { found, limit: MAX_CLASSES }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// An update of a dependency must not change them unseen.
    #[test]
    fn a_seed_gives_the_folds_that_it_always_has() {
        let labels = ["a", "b"].repeat(5);
        let orders = [0, 7].map(|seed| {
            let (_, examples) = Trainer::new().seed(seed).deal(&labels, &[1.0; 10]).unwrap();
            Vec::from_iter(examples.iter().map(|example| example.sample))
        });
        assert_eq!(orders, [[8, 6, 2, 0, 4, 3, 5, 9, 1, 7], [4, 0, 2, 8, 6, 1, 7, 3, 9, 5]]);
    }
}
