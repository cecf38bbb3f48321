//! Figure 8: the time to compute the estimate, against N.

use std::hint::black_box;
use std::time::Instant;

use persiwave_plot::chart::{
    Axis, Canvas, Color, Key, Marker, Panel, Point, Stroke, extent, legend,
};
use persiwave_wavelet::Preset;

use super::rates::fit_stroke;
use crate::context::Context;
use crate::dataset::Dataset;
use crate::section::{Section, grouped};
use crate::verdict::{Claim, Test};
use crate::{Error, paper};

const REPEATS: usize = 7;
/// How many times faster than N log₂ N the number of steps may grow.
const TOLERANCE: f64 = 1.25;

pub(crate) fn section(context: &Context) -> Result<Section, Error> {
    let mut section = Section::new(
        format!(
            "The time to fit an estimator to N torus diagrams and compute all its coefficients, on \
             one thread: the least of {REPEATS} tries. Only `theorem` gains levels with N, which is \
             where the paper's factor log₂ N comes from. The dashed line is the paper's law, through \
             the first time."
        ),
        format!(
            "A time of a few milliseconds changes with whatever else the machine is doing, so the \
             verdict rests on a count of steps: one for each bar at each level down to the \
             estimate's finest. A step adds to a fixed number of coefficients at most, so the count \
             bounds the work up to a constant. The claim is supported if it grows by at most \
             {TOLERANCE} times as much as N log₂ N, from the least N to the greatest."
        ),
    );
    let dataset = Dataset::torus(context, 1)?;
    let mut first = vec![
        "Time at the least N".to_owned(),
        format!("about {} s for 50 diagrams", paper::SECONDS),
    ];
    let mut growths = vec![
        "Growth of the time over a tenfold N".to_owned(),
        format!("{:.1} times", paper::TIME_RATIO),
    ];
    let mut panels = Vec::new();
    for (preset, suffix) in [(Preset::Published, ""), (Preset::Theorem, "-theorem")] {
        let rows = measure(context, &dataset, preset)?;
        let ([few, least, fewest], [many, most, steps]) = (rows[0], rows[rows.len() - 1]);
        let (growth, predicted) = (steps / fewest, law(many) / law(few));
        let text = format!(
            "From N = {few} to {many}, N log₂ N grows by a factor of {predicted:.1}, and the steps of \
             `{preset}` by {growth:.1}, to {}.",
            grouped(steps)
        );
        let test = Test::at_size(context.is_full(), growth <= TOLERANCE * predicted);
        section.claim(Claim::Cost, [test], text);
        let times = Vec::from_iter(rows.iter().map(|&[n, time, _]| [n, time]));
        first.push(format!("{least:.2} ms for {few} diagrams"));
        growths.push(format!("{:.1} times", most / least));
        panels.push(panel(&times).title(preset.to_string()).framed());
        let row = |[n, time, steps]: &[f64; 3]| format!("{n},{time},{},{steps}", time / least);
        section.table(suffix, "N,milliseconds,relative,steps", rows.iter().map(row));
    }
    section.show(["Quantity", "The paper's", "`published`", "`theorem`"], [first, growths]);
    section.figure("", Canvas::grid(panels, 2));
    Ok(section)
}

fn law(n: f64) -> f64 {
    n * n.log2()
}

fn panel(times: &[Point]) -> Panel {
    let bound = times.iter().map(|&[n, _]| [n, times[0][1] * law(n) / law(times[0][0])]);
    let top = extent(times.iter().copied().chain(bound.clone()).map(|at| at[1])).end;
    let x = Axis::linear(0.0..1.04 * times[times.len() - 1][0]).label("$N$");
    let y = Axis::linear(0.0..1.08 * top).label("Time (ms)");
    let mut panel = Panel::new(x, y, [190.0, 150.0]).ruled();
    let color = Color::series(0);
    panel.line(times.iter().copied(), Stroke::new(color, 1.0));
    panel.scatter(times.iter().copied(), Marker::Disc, 1.9, color);
    panel.line(bound, fit_stroke(Color::INK));
    let entries = [
        (Key::Curve(Marker::Disc, color), "Measured".into()),
        (Key::Line(fit_stroke(Color::INK)), "$c$ $N$ log_{2} $N$".into()),
    ];
    panel.inset(legend(entries, 1), [0.03, 0.97]);
    panel
}

/// N, the milliseconds and the steps, at ten sample sizes.
fn measure(context: &Context, dataset: &Dataset, preset: Preset) -> Result<Vec<[f64; 3]>, Error> {
    let estimator = dataset.estimator(context, preset);
    let sizes = (1..=10).map(|i| (i * context.sizes.block() / 10).max(2));
    let sweep = || {
        let mut rows: Vec<_> = sizes.clone().map(|n| vec![n as f64, f64::INFINITY, 0.0]).collect();
        // Sweeping all sizes in each try spreads a slow spell of the machine evenly over them.
        for _ in 0..REPEATS {
            for (n, row) in sizes.clone().zip(&mut rows) {
                let start = Instant::now();
                let estimate = estimator.fit(dataset.sample(0, n))?;
                black_box(estimate.coefficients());
                row[1] = row[1].min(1000.0 * start.elapsed().as_secs_f64());
                row[2] = estimate.points() as f64 * f64::from(estimate.finest_level());
            }
        }
        Ok(rows)
    };
    let pieces =
        dataset.stage(context, &format!("Computing time and steps: {preset}"), 1, |_| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
            pool.map_err(|error| Error::Thread { cause: error.to_string() })?.install(sweep)
        })?;
    Ok(pieces[0].iter().map(|row| [row[0], row[1], row[2]]).collect())
}
