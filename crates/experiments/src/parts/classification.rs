//! Beyond the paper: a classifier trained on some orbits and scored on others.

use persiwave_core::{Diagram, PointCloud, SpaceRef};
use persiwave_cubical::Cubical;
use persiwave_learn::Trainer;
use persiwave_learn::orbit_density::{GRID, NEIGHBOURS};
use persiwave_plot::chart::Canvas;
use persiwave_rips::{Dtm, Places};

use super::matrix;
use crate::context::Context;
use crate::section::{Section, grouped, plus_minus};
use crate::stage::Rows;
use crate::verdict::{Claim, Test};
use crate::{Error, paper, samples};

const ORBIT5K: [f64; 5] = [2.5, 3.5, 4.0, 4.1, 4.3];

/// What each classifier reads, and the suffix of its table. Each reads one more diagram.
const INPUTS: [(&str, &str); 2] = [("Rips", ""), ("Rips and density", "-density")];

pub(crate) fn section(context: &Context) -> Result<Section, Error> {
    let mut section = Section::new(
        format!(
            "The wavelet classifier, on the H0 and H1 Rips diagrams of orbits, and then with a \
             second diagram of each orbit: the cubical H0 and H1 of its distance to measure, with \
             {NEIGHBOURS} neighbours on a {GRID} × {GRID} grid. Those two numbers were chosen on \
             other orbits, and the classifier's settings are chosen within the training orbits.\n\
             The matrices count test orbits that it has never seen. ORBIT5K is the usual \
             benchmark, which has r = 2.5 where the paper has 2. Each accuracy is given with its \
             binomial standard error."
        ),
        "",
    );
    let (mut panels, mut tables, mut shown) = (Vec::new(), [Vec::new(), Vec::new()], Vec::new());
    for (name, title, classes, split) in [
        ("paper", "The paper's classes", paper::CLASSES, context.sizes.paper_split),
        ("ORBIT5K", "ORBIT5K", ORBIT5K, context.sizes.orbit5k_split),
    ] {
        let stage = format!("Classifiers: {name}");
        let counts = context.stage(&stage, 1, |_| confusions(context, classes, split))?;
        let [train, test] = split.map(|orbits| orbits as f64);
        let mut row = vec![title.to_owned(), train.to_string(), grouped(5.0 * test)];
        for (input, counts) in counts[0].chunks(5).enumerate() {
            let accuracy = (0..5).map(|i| counts[i][i]).sum::<f64>() / (5.0 * test);
            // A score without a single miss has the error of one with a miss, and not none.
            let doubtful = accuracy.clamp(1.0 / (5.0 * test), 1.0 - 1.0 / (5.0 * test));
            let error = (doubtful * (1.0 - doubtful) / (5.0 * test)).sqrt();
            let [accuracy, error] = [accuracy, error].map(|share| 100.0 * share);
            let score = format!("{accuracy:.1}%{}", plus_minus(error, 1));
            if (name, input) == ("paper", 0) {
                let text = format!(
                    "A classifier on wavelet features of H0 and H1, trained on {train} orbits of \
                     each class, is right on {score} of {} new orbits. The test is to pass \
                     chance, 20%, by three standard errors.",
                    row[2]
                );
                let test = Test::at_size(context.is_full(), accuracy - 3.0 * error > 20.0);
                section.claim(Claim::Separation, [test], text);
            }
            row.push(score);

            let axis = matrix::classes(classes.into_iter());
            let axes = [axis.clone().label("Predicted $r$"), axis.label("True $r$")];
            let entry = |i: usize, j: usize| (counts[i][j] / test, counts[i][j].to_string());
            let title = format!("{title}, {}: {accuracy:.1}%", INPUTS[input].0);
            panels.push(matrix::panel(axes, [5, 5], entry).title(title).framed());
            for (truth, counts) in classes.iter().zip(counts) {
                let line = |(guess, count)| format!("{name},{truth},{guess},{count}");
                tables[input].extend(classes.iter().zip(counts).map(line));
            }
        }
        shown.push(row);
    }
    let header = ["Classes", "Orbits of each to train on", "Test orbits"];
    section.show(header.into_iter().chain(INPUTS.map(|input| input.0)), shown);
    section.figure("", Canvas::grid(panels, 2));
    for ((_, suffix), rows) in INPUTS.into_iter().zip(tables) {
        section.table(suffix, "classes,r,predicted_r,orbits", rows);
    }
    Ok(section)
}

/// For each input, the test orbits counted by their true class and then by the predicted one.
fn confusions(context: &Context, classes: [f64; 5], split: [usize; 2]) -> Result<Rows, Error> {
    let mut named = ["rips", "density"].map(|name| (name, Vec::new(), Vec::new()));
    for r in classes {
        let clouds = samples::orbit_clouds(context, r, split[0] + split[1])?;
        let diagrams = [samples::rips(context, &clouds)?, densities(context, &clouds)?];
        for ((_, training, tests), mut diagrams) in named.iter_mut().zip(diagrams) {
            tests.extend(diagrams.split_off(split[0]));
            training.extend(diagrams);
        }
    }
    let training = named.each_ref().map(|(name, training, _)| (*name, training.as_slice()));
    let tests = named.each_ref().map(|(name, _, tests)| (*name, tests.as_slice()));
    let labels = classes.map(|r| vec![r.to_string(); split[0]]).concat();
    let trainer = Trainer::new().folds(0).seed(context.seed).monitor(context.monitor.clone());
    let mut counts = vec![vec![0.0; 5]; 5 * INPUTS.len()];
    for (input, counts) in counts.chunks_mut(5).enumerate() {
        let classifier = trainer.train_joint(&training[..=input], &labels)?;
        let predictions = classifier.predict_all(&tests[..=input], &context.monitor)?;
        for (i, prediction) in predictions.into_iter().enumerate() {
            counts[i / split[1]][prediction.class] += 1.0;
        }
    }
    Ok(counts)
}

fn densities(context: &Context, clouds: &[PointCloud]) -> Result<Vec<Diagram>, Error> {
    let (spaces, monitor) = (Vec::from_iter(clouds.iter().map(SpaceRef::from)), &context.monitor);
    let images = Dtm::new(NEIGHBOURS).monitor(monitor.clone()).images(&spaces, Places::Grid(GRID));
    Ok(Cubical::new().monitor(monitor.clone()).diagrams(&images?)?)
}
