//! Beyond the paper: the error of each preset, beside that of a kernel estimate.

use persiwave_plot::chart::{Canvas, Color, Key, Marker, legend};
use persiwave_wavelet::{Estimator, Preset};

use crate::context::Context;
use crate::laws::{self, CELLS, Law, Trial};
use crate::section::{Section, grouped, of_runs, signed};
use crate::{Error, kernel};

const PRESETS: [Preset; 3] = [Preset::Auto, Preset::Theorem, Preset::Published];
const NAMES: [&str; 4] = ["auto", "theorem", "published", "kernel"];
const KERNEL: usize = 3;
/// Bandwidths are powers of this, in cells. The search starts at the power [`FIRST_BANDWIDTH`].
const BANDWIDTH_STEP: f64 = 1.15;
const FIRST_BANDWIDTH: i32 = 7;

pub(crate) fn section(context: &Context) -> Result<Section, Error> {
    let sizes = &context.sizes;
    let mut section = Section::new(
        format!(
            "The relative L² error of the H1 masses on {CELLS} × {CELLS} cells: {}. \
             The expected diagram of `triangles` has a closed form. \
             For the other laws it is the mean of the diagrams that the run did not use, whose own \
             noise is subtracted. Averaging over cells flatters `theorem` and `published`, as at τ = 0 \
             they are spikes on far smaller ones. The Gaussian kernel is reflected in the diagonal, \
             and is given the truth to pick the best bandwidth for each sample; `auto` sees only the \
             data.",
            of_runs(sizes.trials)
        ),
        "",
    );
    let (mut panels, mut shown) = (Vec::new(), Vec::new());
    for law in Law::ALL {
        let pool = law.pool(context)?;
        let measure = |_| pool.rows(&sizes.errors, sizes.trials, |trial| errors(context, trial));
        let rows = context.stage(&format!("Errors: {}", law.name()), 1, measure)?.concat();
        let curves = [0, 1, 2, 3].map(|value| laws::curve(&rows, value));
        let ratio = |&n: &usize| {
            let mut pairs = curves[0].0.iter().zip(&curves[KERNEL].0);
            let pair = pairs.find(|(auto, _)| auto.n == n);
            signed(pair.map_or(f64::NAN, |(auto, kernel)| auto.mean / kernel.mean))
        };
        let row = [law.name().to_owned()].into_iter().chain(sizes.errors.iter().map(ratio));
        shown.push(Vec::from_iter(row));
        let named = NAMES.iter().zip(&curves);
        let rows = named.flat_map(|(name, curve)| {
            curve.0.iter().map(move |at| format!("{name},{}", at.fields()))
        });
        let suffix = if law == Law::Triangles { String::new() } else { format!("-{}", law.name()) };
        section.table(&suffix, "estimator,N,error,least,most", rows);
        panels.push(super::errors::against_size(&curves).title(law.title()).framed());
    }
    let corner = "The error of `auto` over the kernel's, at N".to_owned();
    let header = sizes.errors.iter().map(|&n| grouped(n as f64));
    section.show([corner].into_iter().chain(header), shown);
    let entries = NAMES.into_iter().enumerate().map(|(i, name)| {
        let words = name.replace("kernel", "Reflected kernel, best bandwidth");
        (Key::Curve(Marker::series(i), Color::series(i)), words.into())
    });
    section.figure("", Canvas::grid(panels, 2).above(legend(entries, 4)));
    Ok(section)
}

/// The error of each of [`NAMES`].
fn errors(context: &Context, trial: &Trial) -> Result<Vec<f64>, Error> {
    let of_preset = |preset: Preset| {
        let estimator = Estimator::new().preset(preset).monitor(context.monitor.silent());
        Ok(trial.error(&estimator.fit(trial.sample)?.masses(trial.grid)))
    };
    PRESETS.into_iter().map(of_preset).chain([Ok(best_kernel(trial))]).collect()
}

/// Walks along the bandwidths, in each direction, while the error falls.
fn best_kernel(trial: &Trial) -> f64 {
    let error = |power: i32| {
        let bandwidth = BANDWIDTH_STEP.powi(power) * trial.grid.step().0;
        trial.error(&kernel::reflected(&trial.counts, trial.grid, bandwidth))
    };
    let mut least = error(FIRST_BANDWIDTH);
    for direction in [1, -1] {
        for next in (1..=20).map(|steps| error(FIRST_BANDWIDTH + direction * steps)) {
            if next >= least {
                break;
            }
            least = next;
        }
    }
    least
}
