//! The page's fourth step: five classes of orbit of the linked twisted map, and a classifier that
//! tells them apart.

use persiwave_core::{Grid, Monitor};
use persiwave_learn::Trainer;
use persiwave_rips::Rips;
use persiwave_samplers::{Sampler, Shape};
use persiwave_wavelet::Estimator;
use serde::Serialize;

use crate::Error;
use crate::picture::{self, Dots, Map};

/// The values of r in Häberle, Bravi and Monod (2024).
const CLASSES: [f64; 5] = [2.0, 3.5, 4.0, 4.1, 4.3];
/// The numbers of orbits in each class that are used for training, and that are held out.
const TRAINING: usize = 70;
const HELD_OUT: usize = 20;
/// The number of held-out orbits of each class that the reader can try. They are the first ones,
/// not chosen for the classifier's success.
const QUESTIONS: usize = 4;
/// The largest birth and death shown.
const WINDOW: f64 = 0.4;
const CELLS: usize = 160;
/// One threshold for all classes, so that their maps are smoothed alike.
const TAU: f64 = 3.0;
/// The powers of ten at the ends of the colour bar.
const DECADES: [i32; 2] = [1, 6];

#[derive(Serialize)]
pub(crate) struct Orbits {
    window: f64,
    decades: [i32; 2],
    training: usize,
    held_out: usize,
    classes: Vec<Class>,
    questions: Vec<Question>,
    /// Held-out orbits by true class, then by predicted class.
    confusion: Vec<Vec<usize>>,
    accuracy: f64,
}

#[derive(Serialize)]
struct Class {
    r: f64,
    orbit: Dots,
    density: Map,
    evidence: Map,
}

#[derive(Serialize)]
struct Question {
    orbit: Dots,
    loops: Dots,
    truth: usize,
    predicted: usize,
    probabilities: Vec<f64>,
}

impl Orbits {
    pub(crate) fn new(seed: u64, monitor: &Monitor) -> Result<Self, Error> {
        // Orbit i is of class i mod 5, so no two orbits share a starting point.
        let class_of = |i: usize| i % CLASSES.len();
        let (split, all) = (TRAINING * CLASSES.len(), (TRAINING + HELD_OUT) * CLASSES.len());
        let sampler = Sampler::new(Shape::Orbit).seed(seed);
        let clouds = (0..all).map(|i| sampler.clone().r(CLASSES[class_of(i)]).cloud(i));
        let clouds = clouds.collect::<Result<Vec<_>, _>>()?;
        let labels = Vec::from_iter((0..all).map(|i| CLASSES[class_of(i)].to_string()));
        let diagrams = Rips::new().monitor(monitor.clone()).diagrams(&clouds)?;

        let trainer = Trainer::new().folds(0).seed(seed).monitor(monitor.clone());
        let classifier = trainer.train(&diagrams[..split], &labels[..split])?;
        let confusion = classifier.confusion(&diagrams[split..], &labels[split..])?;

        let grid = Grid::square(0.0..WINDOW, CELLS)?;
        let estimator = Estimator::new().tau(TAU).monitor(monitor.silent());
        let density = |class: usize| {
            let own = diagrams[class..split].iter().step_by(CLASSES.len());
            let estimate = estimator.fit(&Vec::from_iter(own.cloned()))?;
            Ok(picture::densities(&estimate, &grid))
        };
        let densities = (0..CLASSES.len()).map(density);
        let densities = densities.collect::<Result<Vec<_>, Error>>()?;
        // Evidence is shown only in cells where some class's density reaches the colour bar.
        let floor = 10_f64.powi(DECADES[0]);
        let shown = |(cell, value): (usize, f64)| {
            let occupied = densities.iter().any(|density| density[cell] >= floor);
            if occupied { value } else { 0.0 }
        };
        let class = |class: usize| {
            let evidence = classifier.evidence(class, 1, &grid)?;
            Ok::<_, Error>(Class {
                r: CLASSES[class],
                orbit: Dots::cloud(&clouds[class]),
                density: Map::density(&densities[class], DECADES),
                evidence: Map::signed(evidence.into_iter().enumerate().map(shown)),
            })
        };

        // Sorting the questions by their random starting points shuffles the classes.
        let mut asked = Vec::from_iter(split..split + QUESTIONS * CLASSES.len());
        asked.sort_by(|&i, &j| clouds[i].point(0)[0].total_cmp(&clouds[j].point(0)[0]));
        let question = |i: usize| {
            let prediction = classifier.predict(&diagrams[i]);
            Question {
                orbit: Dots::cloud(&clouds[i]),
                loops: Dots::loops(&diagrams[i]),
                truth: class_of(i),
                predicted: prediction.class,
                probabilities: prediction.probabilities,
            }
        };
        let row = |truth| Vec::from_iter((0..CLASSES.len()).map(|c| confusion.count(truth, c)));
        Ok(Self {
            window: WINDOW,
            decades: DECADES,
            training: TRAINING,
            held_out: HELD_OUT,
            classes: (0..CLASSES.len()).map(class).collect::<Result<_, _>>()?,
            questions: asked.into_iter().map(question).collect(),
            confusion: (0..CLASSES.len()).map(row).collect(),
            accuracy: confusion.accuracy(),
        })
    }
}
