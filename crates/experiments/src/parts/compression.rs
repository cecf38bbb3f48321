//! Table 1: how many numbers describe each estimate of the torus.

use persiwave_core::Diagram;
use persiwave_plot::chart::{Axis, Color, Key, Marker, Panel, Stroke, Text, extent, legend};
use persiwave_wavelet::Preset;
use rayon::prelude::*;

use crate::context::Context;
use crate::curve::Curve;
use crate::dataset::Dataset;
use crate::section::{Section, grouped};
use crate::verdict::{Claim, Test};
use crate::{Error, paper};

/// How far a count may be from the paper's, as a share of it.
const COUNT_TOLERANCE: f64 = 0.1;
/// How far a compression rate may be from the paper's, in percentage points.
const RATE_TOLERANCE: f64 = 3.0;
/// The greatest rate, as the paper's text rounds it.
const CLAIMED_RATE: f64 = 99.0;

/// The support, then the coefficients at each τ, for three sample sizes.
pub(super) type Table = [[f64; 3]; 5];

pub(crate) fn section(context: &Context) -> Result<Section, Error> {
    let (sizes, dataset) = (&context.sizes, Dataset::torus(context, context.sizes.runs)?);
    let bars = dataset.bars();
    let padding = match dataset.is_sampled() {
        true => String::new(),
        false => format!(" and {} rows of padding", grouped(dataset.padding())),
    };
    let mut section = Section::new(
        format!(
            "The distinct points in the support of the empirical mean, and the nonzero coefficients \
             of the `published` estimator, averaged over {} runs on the torus. The compression rate \
             is the share of the coefficients at τ = 0 that thresholding drops. The paper's support \
             is exactly {} points for each diagram, as the rows of a padded array would be. We count \
             distinct bars, and a diagram here has {} bars{padding} on average. {}",
            sizes.runs,
            grouped(paper::TABLE[0][0] / 100.0),
            grouped(bars),
            dataset.coverage(),
        ),
        format!(
            "The claim is supported if the greatest rate is at most {RATE_TOLERANCE} percentage points \
             below {CLAIMED_RATE}%, and every thresholded estimate has fewer coefficients than the \
             mean has points. A count agrees if it is within {}% of the paper's, and a rate if it is \
             within {RATE_TOLERANCE} percentage points.",
            100.0 * COUNT_TOLERANCE
        ),
    );
    let ours = tabulate(&mut section, context, &dataset, "Coefficients")?;
    if ours[1].contains(&0.0) || ours[2][2] == 0.0 {
        let text = "Some estimates of the torus are empty, so there is no compression to judge.";
        section.claim(Claim::Compression, [], text);
        return Ok(section);
    }

    let thresholded = || (2..5).flat_map(|row| (0..3).map(move |i| (row, i)));
    let span = extent(thresholded().map(|(row, i)| rate(&ours, row, i)));
    let is_smaller = thresholded().all(|(row, i)| ours[row][i] < ours[0][i]);
    let text = format!(
        "On the torus, thresholds of 5 to 15 drop {:.1}% to {:.1}% of the coefficients. At N = {} that \
         leaves {} to {} numbers, where the mean has {} points.",
        span.start,
        span.end,
        sizes.tabulated[2],
        grouped(ours[4][2]),
        grouped(ours[2][2]),
        grouped(ours[0][2]),
    );
    let is_high = span.end >= CLAIMED_RATE - RATE_TOLERANCE;
    let tests = [is_high, is_smaller].map(|passed| Test::at_size(context.is_full(), passed));
    section.claim(Claim::Compression, tests, text);

    let gap = |(row, i)| (rate(&ours, row, i) - rate(&paper::TABLE, row, i)).abs();
    let agree = Vec::from_iter(thresholded().map(|cell| gap(cell) <= RATE_TOLERANCE));
    section.compare_at_full_size(context, &agree, "compression rates are near the paper's.");
    let pairs = ours.as_flattened().iter().zip(paper::TABLE.as_flattened());
    let agree = Vec::from_iter(pairs.map(|(a, b)| (a / b - 1.0).abs() <= COUNT_TOLERANCE));
    let (most, stored) = (10.0 * bars * paper::BAR_COEFFICIENTS, paper::COEFFICIENTS_AT_10[0]);
    if let Some(counts) =
        section.compare_at_full_size(context, &agree, "counts are near the paper's.")
    {
        counts.cause = (dataset.is_sampled() && most < stored).then(|| {
            format!(
                "The authors' diagrams have more bars: ten of ours can give about {} coefficients at \
                 most, and they count {}.",
                grouped(most),
                grouped(stored),
            )
        });
    }
    Ok(section)
}

/// Counts in a stage of this name, and adds the table and its picture beside the paper's.
pub(super) fn tabulate(
    section: &mut Section,
    context: &Context,
    dataset: &Dataset,
    stage: &str,
) -> Result<Table, Error> {
    let curves = counts(context, dataset, stage)?;
    let ours: Table = [0, 1, 2, 3, 4].map(|row| [0, 1, 2].map(|i| curves[row].0[i].mean));
    let list = |show: &dyn Fn(usize) -> String| [0, 1, 2].map(show).join(" / ");
    let tables = [&paper::TABLE, &ours];
    let counts = (0..5).map(|row| {
        let [theirs, ours] = tables.map(|table| list(&|i| grouped(table[row][i])));
        [name(row).replace('$', ""), theirs, ours]
    });
    let rates = (2..5).map(|row| {
        let [theirs, ours] = tables.map(|table| list(&|i| percent(rate(table, row, i))));
        [format!("Compression, τ = {}", paper::TAUS[row - 1]), theirs, ours]
    });
    let our_sizes = format!("Ours, N = {}", list(&|i| context.sizes.tabulated[i].to_string()));
    let header = ["Quantity", "The paper's, N = 100 / 300 / 500", &our_sizes];
    section.show(header, counts.chain(rates));

    let rows = curves.iter().enumerate().flat_map(|(row, curve)| {
        let fields = match row {
            0 => "support,0".to_owned(),
            _ => format!("coefficients,{}", paper::TAUS[row - 1]),
        };
        curve.0.iter().map(move |at| format!("{fields},{}", at.fields()))
    });
    section.table("", "quantity,tau,N,count,least,most", rows);
    draw(section, context, &curves);
    Ok(ours)
}

/// The percentage of the coefficients at τ = 0 that a row's threshold drops.
fn rate(table: &Table, row: usize, column: usize) -> f64 {
    100.0 * (1.0 - table[row][column] / table[1][column])
}

fn percent(rate: f64) -> String {
    if rate.is_nan() { "–".to_owned() } else { format!("{rate:.1}%") }
}

fn name(row: usize) -> String {
    match row {
        0 => "Support of the mean".to_owned(),
        _ => format!("Coefficients, $τ$ = {}", paper::TAUS[row - 1]),
    }
}

/// The table's rows.
fn counts(context: &Context, dataset: &Dataset, stage: &str) -> Result<Vec<Curve>, Error> {
    let sizes = &context.sizes;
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
    let runs = dataset.stage(context, stage, dataset.runs, |run| {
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
