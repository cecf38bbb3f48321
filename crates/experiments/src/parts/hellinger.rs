//! Figure 14: Hellinger distances between the classes of orbits, with a same-class control.

use persiwave_plot::chart::{Axis, Canvas, Color, Gradient, Key, Marker, Panel, Stroke, legend};

use super::matrix;
use super::separation::{self, Distances, LEVELS, RADII, Sample, TAUS};
use crate::Error;
use crate::context::Context;
use crate::curve::{Curve, Spread};
use crate::paper::{self, CLASSES};
use crate::section::{Section, signed};
use crate::verdict::{Claim, Test};

/// How far the mean distance may be from the paper's.
const TOLERANCE: f64 = 0.1;

pub(crate) fn section(context: &Context) -> Result<Section, Error> {
    let (radius, samples) = separation::measure(context)?;
    let halves = match samples.iter().find(|sample| !sample.has_control) {
        Some(Sample { n, .. }) => format!(" The files have too few orbits for it at N = {n}."),
        None => String::new(),
    };
    let mut section = Section::new(
        format!(
            "Hellinger distances between the `published` estimates of five classes of orbits. The \
             paper gives no R and the authors' repository has no script for this figure, so R = \
             {radius:.2} comes from the data. Negative densities count as 0. The column beside each \
             matrix is a control that the paper lacks: the distance between two independent samples of \
             one class.{halves}\nThe second picture gives both for histograms of every level, as means \
             with their ranges: as cells shrink, any two samples drift towards distance 1. The third \
             tries other radii at τ = 0, leaving out the bars beyond them. {}",
            other_radii(&samples),
        ),
        format!(
            "The distances show that the classes differ if the least of them exceeds every distance \
             within a class. They are near the paper's if their mean is within {TOLERANCE} of its mean. \
             A pair is apart if its distance exceeds that within each of its two classes."
        ),
    );
    let (mut panels, mut shown, mut agree) = (Vec::new(), Vec::new(), Vec::new());
    let (mut rows, mut level_rows, mut radius_rows) = (Vec::new(), Vec::new(), Vec::new());
    for sample in &samples {
        let n = sample.n;
        for (i, (distances, tau)) in sample.by_tau.iter().zip(TAUS).enumerate() {
            let (theirs, between) = (papers(n, i), distances.between(n));
            agree.extend(theirs.map(|theirs| (between.mean - theirs.mean).abs() <= TOLERANCE));
            let apart = sample.has_control.then(|| format!("{} of 10", distances.pairs_apart()));
            let [theirs, between, within] =
                [theirs, Some(between), Some(distances.within(n))].map(describe);
            let apart = apart.unwrap_or_else(|| describe(None));
            shown.push([format!("N = {n}, τ = {tau}"), theirs, between, within, apart]);
            panels.push(matrices(distances, format!("$N$ = {n}, $τ$ = {tau}")));
            rows.extend(distances.rows(format!("{n},{tau}")));
        }
        for (distances, level) in sample.by_level.iter().zip(LEVELS) {
            level_rows.extend(distances.rows(format!("{n},{level}")));
        }
        for (distances, radius) in sample.by_radius.iter().zip(RADII) {
            radius_rows.extend(distances.rows(format!("{n},{radius}")));
        }
        if sample.has_control {
            judge(&mut section, sample);
        }
    }
    let header = [
        "Mean (range)",
        "The paper's",
        "Ours, between classes",
        "Ours, within a class",
        "Pairs apart",
    ];
    section.show(header, shown);
    section.compare_at_full_size(
        context,
        &agree,
        "mean distances between classes are near the paper's.",
    );

    let scale = Axis::linear(0.0..1.0).label("Hellinger distance");
    let bar = Gradient::Amount.bar(&scale, 5.0 * matrix::CELL);
    section.figure("", Canvas::grid(panels, 2).beside(bar));
    section.figure("-levels", against_level(&samples));
    section.figure("-radii", against_radius(&samples));
    section.table("", "N,tau,r,other_r,distance", rows);
    section.table("-levels", "N,level,r,other_r,distance", level_rows);
    section.table("-radii", "N,R,r,other_r,distance", radius_rows);
    Ok(section)
}

/// The paper's distances at a sample size and one of [`TAUS`], if it has them.
fn papers(n: usize, tau: usize) -> Option<Spread> {
    let size = [100, 10].into_iter().position(|size| size == n)?;
    Some(Spread::new(n, &paper::HELLINGER[2 * size + tau]))
}

fn describe(spread: Option<Spread>) -> String {
    match spread.filter(|spread| spread.mean.is_finite()) {
        Some(x) => format!("{:.2} ({:.2} to {:.2})", x.mean, x.least, x.most),
        None => "–".to_owned(),
    }
}

fn judge(section: &mut Section, sample: &Sample) {
    let (n, plain) = (sample.n, &sample.by_tau[0]);
    let shows = |distances: &Distances| {
        let (between, within) = (distances.between(n), distances.within(n));
        (between.mean + within.mean).is_finite() && between.least > within.most
    };
    let passed = Vec::from_iter(sample.by_tau.iter().map(shows));
    let failing = TAUS.iter().zip(&passed).filter(|(_, passed)| !**passed);
    let failing = Vec::from_iter(failing.map(|(tau, _)| tau.to_string())).join(" and ");
    let conclusion = match failing.as_str() {
        "" => "The two ranges do not overlap, with or without thresholding".to_owned(),
        taus => {
            format!(
                "The ranges overlap at τ = {taus}, so these distances do not show that all five differ"
            )
        }
    };
    let text = format!(
        "At N = {n} and τ = 0, two classes are {} apart, and two samples of one class {}. {conclusion}.",
        describe(Some(plain.between(n))),
        describe(Some(plain.within(n))),
    );
    let tests = passed.into_iter().map(|passed| Test::at_size(papers(n, 0).is_some(), passed));
    // The control is the cause, and the text has given it.
    section.claim(Claim::Separation, tests, text).cause = Some(String::new());
}

/// Whether another R would give the paper's distances, which rise with N.
fn other_radii(samples: &[Sample]) -> String {
    let (many, few) = (&samples[0], &samples[samples.len() - 1]);
    let mean = |sample: &Sample, i: usize| sample.by_radius[i].between(sample.n).mean;
    let rising = (0..RADII.len()).filter(|&i| mean(many, i) > mean(few, i)).count();
    let [at_100, at_10] = [0, 2].map(|row| signed(Spread::new(0, &paper::HELLINGER[row]).mean));
    format!(
        "The paper's mean distance rises from {at_10} at N = 10 to {at_100} at N = 100. Ours rises from \
         N = {} to {} at {} of these {} radii.",
        few.n,
        many.n,
        if rising == 0 { "none".to_owned() } else { rising.to_string() },
        RADII.len(),
    )
}

fn matrices(distances: &Distances, title: String) -> Canvas {
    let classes = matrix::classes(CLASSES.into_iter());
    let entry = |distance: f64| (distance, signed(distance));
    let axes = [classes.clone().label("$r$"), classes.clone().label("$r$")];
    let between = matrix::panel(axes, [5, 5], |i, j| match i == j {
        true => (0.0, "0".to_owned()),
        false => entry(distances.at(i, j)),
    });
    let axes = [Axis::named(["Same $r$".into()]), classes.marked(Vec::new())];
    let within = matrix::panel(axes, [5, 1], |i, _| entry(distances.at(i, i)));
    between.title(title).framed().beside(within.framed())
}

fn distance_panel(x: Axis) -> Panel {
    let y = Axis::linear(0.0..1.0).padded(0.03);
    let y = y.at([0.0, 0.25, 0.5, 0.75, 1.0]).label("Hellinger distance");
    Panel::new(x.padded(0.04), y, [200.0, 140.0]).ruled()
}

fn against_level(samples: &[Sample]) -> Canvas {
    let style = |i: usize| (Marker::series(i), Color::series(i));
    let panel = |sample: &Sample| {
        let x = Axis::linear(*LEVELS.start() as f64..*LEVELS.end() as f64);
        let mut panel = distance_panel(x.at(LEVELS.step_by(2).map(|l| l as f64)).label("Level"));
        for (i, spread) in [Distances::between, Distances::within].into_iter().enumerate() {
            let levels = sample.by_level.iter().zip(LEVELS);
            let spreads = levels.map(|(distances, level)| spread(distances, level));
            let curve = Curve(spreads.filter(|spread| spread.mean.is_finite()).collect());
            curve.draw(&mut panel, style(i).0, style(i).1);
        }
        panel.title(format!("$N$ = {}", sample.n)).framed()
    };
    let names = ["Between classes", "Same class, independent sample"];
    let entries = [0, 1].map(|i| (Key::Curve(style(i).0, style(i).1), names[i].into()));
    let panels = samples.iter().filter(|sample| sample.has_control).map(panel);
    Canvas::grid(panels.collect(), 2).above(legend(entries, 2))
}

fn against_radius(samples: &[Sample]) -> Canvas {
    let ends = [RADII[0], RADII[RADII.len() - 1]];
    let x = Axis::log(ends[0]..ends[1]).at([0.2, 0.5, 1.0, 2.0, 5.0]).label("$R$");
    let (mut panel, mut entries) = (distance_panel(x), Vec::new());
    for (i, sample) in [(2, &samples[0]), (3, &samples[samples.len() - 1])] {
        let (n, marker, color) = (sample.n, Marker::series(i), Color::series(i));
        let means =
            sample.by_radius.iter().zip(RADII).map(|(d, radius)| [radius, d.between(n).mean]);
        let means = means.filter(|point| point[1].is_finite());
        panel.line(means.clone(), Stroke::new(color, 1.0));
        panel.scatter(means, marker, 1.9, color);
        entries.push((Key::Curve(marker, color), format!("Ours, $N$ = {n}").into()));
        if let Some(theirs) = papers(n, 0) {
            let dotted = Stroke::new(color, 1.2).dotted();
            panel.line(ends.map(|radius| [radius, theirs.mean]), dotted);
            entries.push((Key::Line(dotted), format!("The paper's, $N$ = {n}").into()));
        }
    }
    panel.title("Mean distance between classes").framed().beside(legend(entries, 1))
}
