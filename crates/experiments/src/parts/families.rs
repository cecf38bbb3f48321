//! Beyond the paper: its closing question, of what smoother wavelets than Haar's would do.

use persiwave_plot::chart::{Axis, Canvas, Color, Key, Marker, Point, Stroke, extent, legend};
use persiwave_wavelet::Estimator;
use rayon::prelude::*;

use super::errors;
use crate::Error;
use crate::context::Context;
use crate::laws::{self, Law, Trial};
use crate::section::{Section, grouped, of_runs};

const WAVELETS: [&str; 4] = ["haar", "db2", "sym4", "coif1"];
/// The threshold of the curves against N, in standard deviations of the noise.
const TAU: f64 = 3.0;
/// The most runs at each N.
const RUNS: usize = 3;

pub(crate) fn section(context: &Context) -> Result<Section, Error> {
    let sizes = &context.sizes;
    let (largest, runs) = (sizes.families[sizes.families.len() - 1], sizes.trials.min(RUNS));
    let mut section = Section::new(
        format!(
            "One expansion in each wavelet, which keeps the coefficients above τ standard \
             deviations of their noise. The error is as in `accuracy`. The first figure has \
             τ = {TAU}, and shows {}. The second has one \
             sample of N = {}, and τ from {} at the right to {} at the left. The coefficients cover \
             the points and their mirror image in the diagonal. Haar's are the same on \
             both sides; those of the others differ, and gain from being averaged.",
            of_runs(runs),
            grouped(largest as f64),
            sizes.thresholds[0],
            sizes.thresholds[sizes.thresholds.len() - 1],
        ),
        "",
    );
    let (mut by_size, mut by_kept) = (Vec::new(), Vec::new());
    let (mut size_rows, mut kept_rows) = (Vec::new(), Vec::new());
    let mut shown = Vec::new();
    for law in Law::ALL {
        let (pool, name) = (law.pool(context)?, law.name());
        let stage =
            context.stage(&format!("Wavelet families: {name}"), 2, |piece| match piece {
                0 => pool.rows(&sizes.families, runs, |trial| measure(context, trial, &[TAU])),
                _ => pool.rows(&[largest], 1, |trial| measure(context, trial, &sizes.thresholds)),
            })?;

        let [kept, curves] =
            [0, 1].map(|value| [0, 1, 2, 3].map(|i| laws::curve(&stage[0], 2 * i + value)));
        let mut results = [name, "–", "–", "–", "–"].map(str::to_owned);
        for (i, wavelet) in WAVELETS.iter().enumerate() {
            for (at, kept) in curves[i].0.iter().zip(&kept[i].0) {
                size_rows.push(format!("{name},{wavelet},{},{:.0}", at.fields(), kept.mean));
                if at.n == largest {
                    results[1 + i] = format!("{:.3} ({})", at.mean, grouped(kept.mean));
                }
            }
        }
        shown.push(results);
        by_size.push(errors::against_size(&curves).title(law.title()).framed());

        let points: &[Point] = stage[1][0][1..].as_chunks().0;
        let range =
            |axis: usize| extent(points.iter().map(|point| point[axis]).filter(|&x| x > 0.0));
        let mut panel = errors::panel(Axis::log(range(0)).label("Coefficients kept"), range(1));
        for (i, line) in points.chunks(sizes.thresholds.len()).enumerate() {
            let shown = Vec::from_iter(line.iter().copied().filter(|point| point[1] > 0.0));
            panel.line(shown.clone(), Stroke::new(Color::series(i), 1.0));
            panel.scatter(shown, Marker::series(i), 1.9, Color::series(i));
            for (tau, [kept, error]) in sizes.thresholds.iter().zip(line) {
                kept_rows.push(format!("{name},{},{tau},{kept},{error:e}", WAVELETS[i]));
            }
        }
        by_kept.push(panel.title(law.title()).framed());
    }
    for (suffix, panels) in [("", by_size), ("-coefficients", by_kept)] {
        let key = |(i, name): (usize, &str)| {
            (Key::Curve(Marker::series(i), Color::series(i)), name.into())
        };
        let entries = WAVELETS.into_iter().enumerate().map(key);
        section.figure(suffix, Canvas::grid(panels, 2).above(legend(entries, 4)));
    }
    let corner = format!("Error (coefficients) at N = {}", grouped(largest as f64));
    section.show([corner.as_str()].into_iter().chain(WAVELETS), shown);
    section.table("", "law,wavelet,N,error,least,most,coefficients", size_rows);
    section.table("-coefficients", "law,wavelet,tau,coefficients,error", kept_rows);
    Ok(section)
}

/// For each wavelet and then each threshold, the coefficients kept and the error.
fn measure(context: &Context, trial: &Trial, taus: &[f64]) -> Result<Vec<f64>, Error> {
    let cases = WAVELETS.iter().flat_map(|wavelet| taus.iter().map(move |&tau| (wavelet, tau)));
    let one = |(wavelet, tau): (&&str, f64)| {
        let estimator = Estimator::new().wavelet(wavelet.parse()?).tau(tau);
        let estimate = estimator.monitor(context.monitor.silent()).fit(trial.sample)?;
        Ok([estimate.coefficients().kept as f64, trial.error(&estimate.masses(trial.grid))])
    };
    let pairs: Result<Vec<_>, Error> = Vec::from_iter(cases).into_par_iter().map(one).collect();
    Ok(pairs?.concat())
}
