//! The measured results of `docs/statistics.md`, as Markdown tables.
//!
//! `cargo bench -p persiwave-learn -- [accuracy] [size] [power] [places] [rounding] [coverage]`
//! runs the parts named, or all of them.

#[path = "../tests/learn/laws.rs"]
mod laws;

use std::time::Instant;

use persiwave_core::{Diagram, Monitor, PointCloud};
use persiwave_cubical::Cubical;
use persiwave_learn::orbit_density::{GRID, NEIGHBOURS};
use persiwave_learn::{Bootstrap, PermutationTest, Region, Trainer};
use persiwave_rips::{Dtm, Rips};
use persiwave_samplers::{Sampler, Shape, Triangles};
use rand::SeedableRng;
use rand::seq::index::sample;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Seeds from here on played no part in the design.
const FRESH: u64 = 1_000_000;
/// The held-out orbits of each class.
const TESTS: usize = 300;

fn main() -> Result {
    let mut names: Vec<String> = std::env::args().skip(1).collect();
    // `cargo test --all-targets` runs this program too, without the flag.
    if !names.iter().any(|name| name == "--bench") {
        return Ok(());
    }
    names.retain(|name| !name.starts_with('-'));
    let parts = [
        ("accuracy", accuracy as fn() -> Result),
        ("size", size),
        ("power", power),
        ("places", places),
        ("rounding", rounding),
        ("coverage", coverage),
    ];
    for (name, run) in parts {
        if names.is_empty() || names.iter().any(|wanted| wanted == name) {
            println!("\n## {name}\n");
            run()?;
        }
    }
    Ok(())
}

fn orbits(r: f64, points: usize, count: usize, seed: u64) -> Result<Vec<Diagram>> {
    let sampler = Sampler::new(Shape::Orbit).r(r).points(points).seed(seed);
    Ok(Rips::new().max_dim(1).diagrams(&sampler.clouds(0..count)?)?)
}

fn percent(hits: usize, trials: usize) -> String {
    format!("{:.1}%", 100.0 * hits as f64 / trials as f64)
}

/// The cubical diagrams of the distance to measure, as in `persiwave reproduce`.
fn densities(clouds: &[PointCloud]) -> Result<Vec<Diagram>> {
    let images = clouds.par_iter().map(|cloud| Dtm::new(NEIGHBOURS).on_grid(cloud, GRID));
    Ok(Cubical::new().diagrams(&images.collect::<std::result::Result<Vec<_>, _>>()?)?)
}

/// The held-out and cross-validated accuracy, the mean probability given, and the seconds in all.
fn classify(classes: [f64; 5], training: usize, density: bool, seed: u64) -> Result<[f64; 4]> {
    let start = Instant::now();
    let (mut clouds, mut tests) = (Vec::new(), Vec::new());
    for (r, seed) in classes.into_iter().zip(seed..) {
        let sampler = Sampler::new(Shape::Orbit).r(r).seed(seed);
        clouds.extend(sampler.clouds(0..training)?);
        tests.extend(sampler.clouds(training..training + TESTS)?);
    }
    let split = clouds.len();
    clouds.extend(tests);
    let mut diagrams = vec![("rips", Rips::new().diagrams(&clouds)?)];
    if density {
        diagrams.push(("density", densities(&clouds)?));
    }
    let (train, test): (Vec<_>, Vec<_>) =
        diagrams.iter().map(|(name, all)| ((*name, &all[..split]), (*name, &all[split..]))).unzip();
    let labels = classes.map(|r| vec![r.to_string(); training]).concat();
    let classifier = Trainer::new().train_joint(&train, &labels)?;
    let predictions = classifier.predict_all(&test, &Monitor::default())?;
    let seconds = start.elapsed().as_secs_f64();

    let right = predictions.iter().enumerate().filter(|(i, p)| p.class == i / TESTS).count();
    let claimed: f64 = predictions.iter().map(|p| p.probability()).sum();
    let validated = classifier.cross_validation().ok_or("no cross-validation")?.accuracy();
    let each = 100.0 / predictions.len() as f64;
    Ok([right as f64 * each, 100.0 * validated, claimed * each, seconds])
}

/// Held-out accuracy on five data sets of each kind, beside what the classifier claims for itself.
fn accuracy() -> Result {
    println!("| Data | Set | Held out | Cross-validated | Mean probability | Seconds |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for (name, first, training, density, seeds) in [
        ("ORBIT5K, Rips and density", 2.5, 700, true, FRESH),
        ("ORBIT5K, Rips", 2.5, 700, false, FRESH),
        ("Paper's classes, Rips and density", 2.0, 100, true, FRESH + 100),
        ("Paper's classes, Rips", 2.0, 100, false, FRESH + 100),
    ] {
        let row = |set: &str, [a, b, c, seconds]: [f64; 4]| {
            println!("| {name} | {set} | {a:.1}% | {b:.1}% | {c:.1}% | {seconds:.1} |");
        };
        let mut means = [0.0; 4];
        for set in 0..5 {
            let found = classify([first, 3.5, 4.0, 4.1, 4.3], training, density, seeds + 5 * set)?;
            row(&(set + 1).to_string(), found);
            means.iter_mut().zip(found).for_each(|(mean, value)| *mean += value / 5.0);
        }
        row("mean", means);
    }
    Ok(())
}

/// Prints how often the test rejects at level 0.05. `groups` takes a seed.
fn rejections(
    name: &str,
    trials: usize,
    groups: impl Fn(u64) -> Result<[Vec<Diagram>; 2]>,
) -> Result {
    let (mut rejected, mut sizes) = (0, [0, 0]);
    for seed in (FRESH + 1000..).take(trials) {
        let [a, b] = groups(seed)?;
        let test = PermutationTest::new().permutations(199).seed(seed);
        rejected += usize::from(test.compare(&a, &b)?.p_value() <= 0.05);
        sizes = [a.len(), b.len()];
    }
    let ([a, b], rate) = (sizes, percent(rejected, trials));
    println!("| {name} | {a} and {b} | {trials} | {rate} |");
    Ok(())
}

/// How often groups of one law are called different.
fn size() -> Result {
    println!("| Groups | Sizes | Trials | Rejected at 0.05 |\n| --- | --- | --- | --- |");
    for (a, b) in [(8, 8), (50, 50), (5, 100)] {
        rejections("`triangles`, both", 2000, |seed| {
            let sampler = Triangles::new().seed(seed + 10_000 * a as u64);
            Ok([sampler.diagrams(0..a)?, sampler.diagrams(a..a + b)?])
        })?;
    }
    rejections("Orbits of 200 points, r = 4.3, both", 1000, |seed| {
        let mut a = orbits(4.3, 200, 30, seed)?;
        Ok([a.split_off(15), a])
    })
}

/// How often r = 4.1 is told from 4.3.
fn power() -> Result {
    println!("| Groups | Sizes | Trials | Rejected at 0.05 |\n| --- | --- | --- | --- |");
    for (count, trials) in [(100, 20), (10, 100)] {
        rejections("Orbits, r = 4.1 and 4.3", trials, |seed| {
            let group = |r, offset| orbits(r, 1000, count, seed + offset * count as u64);
            Ok([group(4.1, 10_000)?, group(4.3, 20_000)?])
        })?;
    }
    Ok(())
}

/// How often a comparison rejects, lists a region, and says something untrue of a place.
fn places() -> Result {
    const TRIALS: usize = 100;
    println!("| Laws | Sizes | Rejected | Lists a region | Wrong region | Wrong outline |");
    println!("| --- | --- | --- | --- | --- | --- |");
    for (index, (name, pair)) in (0..).zip(laws::PAIRS) {
        for (first, [a, b]) in [(0, [20, 20]), (500, [40, 10])] {
            let mut hits = [0; 4];
            for seed in (2 * FRESH + 1000 * index + first..).take(TRIALS) {
                let [a, b] = laws::groups(pair, [a, b], seed);
                let found = PermutationTest::new().permutations(199).seed(seed).compare(&a, &b)?;
                let events = [
                    found.p_value() <= 0.05,
                    !found.differences(0.05)?.is_empty(),
                    laws::lists_a_wrong_region(pair, &found),
                    laws::outlines_a_wrong_place(pair, &found),
                ];
                hits.iter_mut().zip(events).for_each(|(hits, event)| *hits += usize::from(event));
            }
            let rates = hits.map(|hits| percent(hits, TRIALS)).join(" | ");
            println!("| {name} | {a} and {b} | {rates} |");
        }
    }
    Ok(())
}

/// Ten diagrams, each of 32 of the 36 points of a square lattice, with every coordinate changed.
fn lattices(seed: u64, change: impl Fn(f64) -> f64) -> Result<Vec<Diagram>> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let diagram = |_| {
        let indices = sample(&mut rng, 36, 32).into_iter().flat_map(|i| [i / 6, i % 6]);
        let cloud = PointCloud::new(indices.map(|i| change(i as f64 / 7.0)).collect(), 2)?;
        Ok(Rips::new().max_dim(2).diagram(&cloud)?)
    };
    (0..10).map(diagram).collect()
}

/// The diagrams with every birth and death changed.
fn changed(diagrams: &[Diagram], change: impl Fn(f64) -> f64) -> Result<Vec<Diagram>> {
    let diagram = |diagram: &Diagram| {
        let bars = diagram.iter().map(|(dim, bar)| (dim, change(bar.birth), change(bar.death)));
        Ok(Diagram::from_bars(bars)?)
    };
    diagrams.iter().map(diagram).collect()
}

/// How often the test rejects, and how well the classifier does, on independent groups of which
/// the second is rounded or really differs.
fn rounding() -> Result {
    const TRIALS: usize = 1000;
    const TRAININGS: usize = 40;
    let single = |x: f64| f64::from(x as f32);
    let six = |x: f64| format!("{x:.5e}").parse().expect("a number");
    type Group<'a> = &'a dyn Fn(u64) -> Result<Vec<Diagram>>;
    let exact: Group = &|seed| lattices(seed, |x| x);
    let far: Group = &|seed| changed(&Triangles::new().seed(seed).diagrams(0..50)?, |x| x + 1e3);
    let moved = |stretch: f64| move |seed| lattices(seed, |x| single(stretch * x + 50.0));
    let raised = |stretch: f64| move |seed| changed(&lattices(seed, |x| stretch * x)?, |x| x + 1e9);
    let rows: [(&str, Group, Group); 11] = [
        ("Lattices | The same law", exact, exact),
        ("Lattices | Clouds in 32 bits", exact, &|seed| lattices(seed, single)),
        ("Lattices | Clouds moved by 50, in 32 bits", exact, &moved(1.0)),
        ("Lattices | Clouds moved by 5, in six digits", exact, &|s| lattices(s, |x| six(x + 5.0))),
        ("Lattices | Diagrams in 32 bits", exact, &|seed| changed(&exact(seed)?, single)),
        ("Lattices | Diagrams in six digits", exact, &|seed| changed(&exact(seed)?, six)),
        ("`triangles` plus 1,000 | Diagrams in six digits", far, &|seed| changed(&far(seed)?, six)),
        ("Lattices | 0.01% wider", exact, &|seed| lattices(seed, |x| 1.0001 * x)),
        ("Lattices moved by 50, in 32 bits | 0.1% wider", &moved(1.0), &moved(1.001)),
        ("Lattices, diagrams plus 10⁹ | 0.01% wider", &raised(1.0), &raised(1.0001)),
        ("Lattices | Clouds moved by 500, in six digits", exact, &|s| {
            lattices(s, |x| six(x + 500.0))
        }),
    ];
    println!("| First group | Second group | Rejected at 0.05 | Cross-validated accuracy |");
    println!("| --- | --- | --- | --- |");
    for (name, first, second) in rows {
        let (mut rejected, mut accuracy) = (0, 0.0);
        for (trial, seed) in (FRESH + 5000..).step_by(2).take(TRIALS).enumerate() {
            let (a, b) = (first(seed)?, second(seed + 1)?);
            let test = PermutationTest::new().permutations(199).seed(seed);
            rejected += usize::from(test.compare(&a, &b)?.p_value() <= 0.05);
            if trial < TRAININGS {
                let labels = [vec!["a"; a.len()], vec!["b"; b.len()]].concat();
                let classifier = Trainer::new().train(&[a, b].concat(), &labels)?;
                accuracy += classifier.cross_validation().ok_or("no cross-validation")?.accuracy();
            }
        }
        let accuracy = 100.0 * accuracy / TRAININGS as f64;
        println!("| {name} | {} | {accuracy:.0}% |", percent(rejected, TRIALS));
    }
    Ok(())
}

/// How often 95% intervals hold the true count on `triangles`, where there are 10 bars on average
/// and P(birth < b) = b³ and P(persistence ≥ p) = (1 − p)³, independently.
fn coverage() -> Result {
    const TRIALS: usize = 2000;
    let all = || Region::new(1);
    println!("| Region | True count | N = 20 | N = 100 | N = 500 |");
    println!("| --- | --- | --- | --- | --- |");
    for (name, region, truth) in [
        ("All bars", all(), 10.0),
        ("Death below 1", all().death(..1.0), 5.0),
        (
            "Birth below 0.8, persistence from 0.2",
            all().birth(..0.8).persistence(0.2..),
            10.0 * 0.512 * 0.512,
        ),
        ("Persistence from 0.7", all().persistence(0.7..), 10.0 * 0.027),
        ("Persistence from 0.9", all().persistence(0.9..), 10.0 * 0.001),
    ] {
        print!("| {name} | {truth:.2} |");
        for n in [20, 100, 500] {
            let mut covered = 0;
            for seed in (FRESH + 10_000 * n as u64..).take(TRIALS) {
                let diagrams = Triangles::new().seed(seed).diagrams(0..n)?;
                let bootstrap = Bootstrap::new().resamples(399).seed(seed);
                let interval = bootstrap.interval(&diagrams, &region)?;
                covered += usize::from((interval.lower..=interval.upper).contains(&truth));
            }
            print!(" {} |", percent(covered, TRIALS));
        }
        println!();
    }
    Ok(())
}
