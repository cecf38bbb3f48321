//! Table 1: how many numbers describe each estimate of the torus.

use persiwave_core::Diagram;
use persiwave_plot::chart::{Axis, Color, Key, Marker, Panel, Stroke, Text, extent, legend};
use persiwave_wavelet::Preset;
use rayon::prelude::*;

use crate::context::Context;
use crate::curve::Curve;
use crate::samples::Dataset;
use crate::section::{Section, Verdict, grouped};
use crate::{Error, paper};

/// How far a count may be from the paper's, as a share of it.
const COUNT_TOLERANCE: f64 = 0.1;
/// How far a compression rate may be from the paper's, in percentage points.
const RATE_TOLERANCE: f64 = 3.0;

const FEWER_POINTS: &str = "The paper's table implies 4,569 points in a diagram. The H1 Rips diagram \
    of 1,000 points on its torus has about a ninth of that, so the table comes from other diagrams \
    than the text describes.";

pub(crate) fn section(context: &Context) -> Result<Section, Error> {
    let sizes = &context.sizes;
    let curves = counts(context)?;
    let mut section = Section::new(
        format!(
            "The points in the support of the empirical mean, and the nonzero coefficients of the \
             published estimator, averaged over {} runs on the torus. The compression rate is the \
             share of the coefficients at τ = 0 that thresholding drops.",
            sizes.runs
        ),
        format!(
            "A count agrees if it is within {}% of the paper's, and a compression rate if it is \
             within {RATE_TOLERANCE} percentage points.",
            100.0 * COUNT_TOLERANCE
        ),
    );
    let ours: Vec<[f64; 3]> = curves.iter().map(|c| [0, 1, 2].map(|i| c.0[i].mean)).collect();
    let list = |values: [f64; 3], show: &dyn Fn(f64) -> String| values.map(show).join(" / ");
    let sample = |sizes: [usize; 3]| list(sizes.map(|n| n as f64), &grouped);
    let same_sizes = Verdict::Agrees.at_full_size(context);
    if same_sizes != Verdict::Agrees {
        section.check("N", sample([100, 300, 500]), sample(sizes.tabulated), same_sizes);
    }
    let at = if context.is_full() { ", N = 100 / 300 / 500" } else { "" };
    for (row, (&ours, theirs)) in ours.iter().zip(paper::TABLE).enumerate() {
        let near = (0..3).all(|i| (ours[i] / theirs[i] - 1.0).abs() <= COUNT_TOLERANCE);
        section.check(
            format!("{}{at}", name(row).replace('$', "")),
            list(theirs, &grouped),
            list(ours, &grouped),
            Verdict::unless(near, FEWER_POINTS).at_full_size(context),
        );
    }
    for (row, tau) in (1..).zip(paper::TAUS).skip(1) {
        let rates =
            |table: &[[f64; 3]]| [0, 1, 2].map(|i| 100.0 * (1.0 - table[row][i] / table[1][i]));
        let (ours, theirs) = (rates(&ours), rates(&paper::TABLE));
        let near = (0..3).all(|i| (ours[i] - theirs[i]).abs() <= RATE_TOLERANCE);
        let percent = |rate: f64| format!("{rate:.1}%");
        section.check(
            format!("Compression, τ = {tau}"),
            list(theirs, &percent),
            list(ours, &percent),
            Verdict::unless(near, FEWER_POINTS).at_full_size(context),
        );
    }

    let rows = curves.iter().enumerate().flat_map(|(row, curve)| {
        let fields = match row {
            0 => "support,0".to_owned(),
            _ => format!("coefficients,{}", paper::TAUS[row - 1]),
        };
        curve.0.iter().map(move |at| format!("{fields},{}", at.fields()))
    });
    section.table("", "quantity,tau,N,count,least,most", rows);
    draw(&mut section, context, &curves);
    Ok(section)
}

fn name(row: usize) -> String {
    match row {
        0 => "Support of the mean".to_owned(),
        _ => format!("Coefficients, $τ$ = {}", paper::TAUS[row - 1]),
    }
}

/// The table's rows.
fn counts(context: &Context) -> Result<Vec<Curve>, Error> {
    let (sizes, dataset) = (&context.sizes, Dataset::torus(context, context.sizes.runs)?);
    let column = |sample: &[Diagram]| {
        let estimate = dataset.estimator(context, Preset::Published).fit(sample)?;
        let bars = sample.iter().flat_map(|diagram| diagram.bars(1));
        let mut support: Vec<_> =
            bars.map(|bar| [bar.birth, bar.death].map(f64::to_bits)).collect();
        support.sort_unstable();
        support.dedup();
        let mut counts = vec![support.len() as f64];
        for tau in paper::TAUS {
            counts.push(estimate.with_tau(tau.into())?.coefficients().kept as f64);
        }
        Ok(counts)
    };
    let runs = context.stage("Coefficients", sizes.runs, |run| {
        let samples = sizes.tabulated.par_iter();
        samples.map(|&n| column(dataset.sample(run, n))).collect()
    })?;
    Ok((0..5).map(|row| Curve::new(&sizes.tabulated, &runs, row)).collect())
}

fn draw(section: &mut Section, context: &Context, curves: &[Curve]) {
    let sizes = context.sizes.tabulated.map(|n| n as f64);
    let theirs = if context.is_full() { &paper::TABLE[..] } else { &[] };
    let ours = Curve::range(curves);
    let range = extent(theirs.iter().flatten().copied().chain([ours.start, ours.end]));
    let x = Axis::linear(sizes[0]..sizes[2]).padded(0.06).at(sizes).label("$N$");
    let y = Axis::log(range).padded(0.06).label("Numbers stored");
    let mut panel = Panel::new(x, y, [200.0, 170.0]).ruled();
    let style = |row: usize| match row {
        0 => super::rates::MEAN,
        _ => (Marker::series(row - 1), Color::series(row - 1)),
    };
    let mut entries = Vec::new();
    for (row, curve) in curves.iter().enumerate() {
        let (marker, color) = style(row);
        curve.draw(&mut panel, marker, color);
        entries.push((Key::Curve(marker, color), Text::from(name(row))));
    }
    let dotted = |color| Stroke::new(color, 1.0).dotted();
    for (row, counts) in theirs.iter().enumerate() {
        panel.line([0, 1, 2].map(|i| [sizes[i], counts[i]]), dotted(style(row).1));
    }
    if !theirs.is_empty() {
        entries.push((Key::Line(dotted(Color::INK)), "The paper's".into()));
    }
    section.figure("", panel.framed().beside(legend(entries, 1)));
}
