//! What the six figures of loss against N share: their tables of rates, and the verdicts on those.

use persiwave_samplers::Shape;

use super::rates::{MISS, sound_fit};
use crate::context::Context;
use crate::curve::Curve;
use crate::dataset::Dataset;
use crate::fit::log_log_slope;
use crate::losses::Losses;
use crate::paper;
use crate::protocol::Protocol;
use crate::section::{Section, grouped, plus_minus, share, signed};
use crate::series::{Method, Series};
use crate::verdict::{Claim, Test};

/// How far an exponent or a slope may be from the one that it is held against.
const TOLERANCE: f64 = 0.1;
/// The standard errors by which a slope must pass in a quick run. Its three runs leave two degrees of
/// freedom, for which the 5% point of Student's t is 2.9.
const ERRORS: f64 = 3.0;

/// A section with the numbers of the curves `drawn`, and findings on those `judged`.
pub(super) fn section(
    context: &Context,
    (dataset, losses): (&Dataset, &Losses),
    claim: Claim,
    subject: &str,
    [drawn, judged]: [&[Series]; 2],
) -> Section {
    let late = late_start(context);
    let noise = match context.is_full() {
        true => "and plays no part in the verdict".to_owned(),
        false => format!("and in a quick run each slope must pass by {ERRORS} of those"),
    };
    let mut section = Section::new(
        format!(
            "{subject}\n{} Under `theorem`, the dotted line is the leading term of the paper's bound. \
             Its constant is unknown, so c is the least that keeps it above our curve, and only its \
             slope is evidence.\n{}",
            lines(dataset),
            reference(dataset),
        ),
        format!(
            "A curve keeps up if its slope, and its late slope from N = {late} on, are each at most \
             {TOLERANCE} flatter than the bound's. A ± is the standard error over the runs, by the \
             jackknife, {noise}. The authors' curves run from N = 10 to 500, and are \
             late from 100. Our rate is near theirs if b is within {TOLERANCE} before rounding; for the \
             empirical mean, if the slope is. A b in brackets is of a fit that misses its curve."
        ),
    );
    let row = |&series: &Series| {
        let both = |[slope, late]: [f64; 2]| format!("{} / {}", signed(slope), signed(late));
        let [b, slope, late] = paper::rates(losses.shape, series);
        let [published, theorem] = Protocol::ALL.map(|p| both(slopes(context, losses, p, series)));
        let (bound, theirs) = (both(bound_slopes(context, series)), both([slope, late]));
        [series.name(), bound, theorem, published, theirs, exponent(losses, series), signed(b)]
    };
    let header = [
        "Slope / late slope",
        "The bound",
        "`theorem`",
        "`published`",
        "The authors'",
        "Our b",
        "Their b",
    ];
    section.show(header, judged.iter().map(row));

    let wavelets = Vec::from_iter(judged.iter().copied().filter(|s| s.method != Method::Mean));
    for protocol in [Protocol::Theorem, Protocol::Published] {
        judge(&mut section, context, losses, claim, protocol, &wavelets);
    }
    let (means, wavelets) =
        judged.iter().partition::<Vec<&Series>, _>(|s| s.method == Method::Mean);
    for (group, words) in [
        (wavelets, "exponents b of the Haar estimator are near the authors'."),
        (means, "slopes of the empirical mean are near the authors'."),
    ] {
        let agree = Vec::from_iter(group.into_iter().map(|&series| is_near(losses, series)));
        if !agree.is_empty() {
            section.compare_at_full_size(context, &agree, words);
        }
    }
    files(&mut section, losses, "", &Protocol::ALL, drawn);
    section
}

/// How to read the curves, and the lines beside them under `published`.
pub(super) fn lines(dataset: &Dataset) -> String {
    format!(
        "Curves are means of {} runs, and bands span the runs. Under `published`, the dashed line is \
         our fit of the paper's model, left out if it misses the curve by more than a factor of {MISS}. \
         The dotted line is the fit to the authors' losses, moved to start where our curve does.",
        dataset.runs
    )
}

/// What the losses are measured against.
pub(super) fn reference(dataset: &Dataset) -> String {
    let padding = match dataset.padding() {
        0.0 => String::new(),
        rows => format!(
            " As in the authors' script, `published` also counts the {} rows that pad an average \
             diagram, in the reference and in the empirical mean.",
            grouped(rows)
        ),
    };
    let radius = match dataset.is_sampled() && dataset.shape == Shape::Clustered {
        true => {
            " The `published` rates depend on that choice. With the authors' 0.2 in its place, all \
             seven curves of this process keep up at full size and seed 0, and most lie farther from \
             theirs."
        }
        false => "",
    };
    format!(
        "The reference is the mean of {} diagrams of {} bars on average. {}{padding}{radius}",
        grouped(dataset.diagrams().len() as f64),
        grouped(dataset.bars()),
        dataset.coverage(),
    )
}

/// Our b under `published`, for a table.
pub(super) fn exponent(losses: &Losses, series: Series) -> String {
    let fit = losses.fit(Protocol::Published, series);
    match sound_fit(losses, series) {
        _ if !fit.slope.is_finite() => signed(f64::NAN),
        Some(_) => signed(fit.b),
        None => format!("({})", signed(fit.b)),
    }
}

/// Adds the CSV files of some curves and of their fits.
pub(super) fn files(
    section: &mut Section,
    losses: &Losses,
    suffix: &str,
    protocols: &[Protocol],
    drawn: &[Series],
) {
    let (mut points, mut fits) = (Vec::new(), Vec::new());
    for &protocol in protocols {
        for &series in drawn {
            let fields = format!("{},{}", protocol.name(), series.fields());
            let curve = losses.curve(protocol, series).0.iter();
            points.extend(curve.map(|at| format!("{fields},{}", at.fields())));
            let fit = losses.fit(protocol, series);
            let (a, b, has_log, slope) = (fit.a, fit.b, fit.has_log, fit.slope);
            fits.push(format!("{fields},{a:e},{b},{has_log},{slope}"));
        }
    }
    section.table(suffix, "protocol,estimator,tau,p,N,loss,least,most", points);
    let header = "protocol,estimator,tau,p,a,b,log_factor,slope";
    section.table(&format!("{suffix}-fits"), header, fits);
}

fn is_near(losses: &Losses, series: Series) -> bool {
    let fit = losses.fit(Protocol::Published, series);
    let [b, slope, _] = paper::rates(losses.shape, series);
    (if series.method == Method::Mean { fit.slope - slope } else { fit.b - b }).abs() <= TOLERANCE
}

fn judge(
    section: &mut Section,
    context: &Context,
    losses: &Losses,
    claim: Claim,
    protocol: Protocol,
    curves: &[Series],
) {
    let error = |series: Series, i: usize| {
        losses.error(protocol, series, |curve: &Curve| both_slopes(context, curve.means())[i])
    };
    let late_slope = |&series: &Series| {
        signed(slopes(context, losses, protocol, series)[1]) + &plus_minus(error(series, 1), 2)
    };
    let (mut tests, mut lagging, mut close) = (Vec::new(), Vec::new(), Vec::new());
    for &series in curves {
        let (ours, bound) =
            (slopes(context, losses, protocol, series), bound_slopes(context, series));
        let name = match series.method {
            Method::Wavelet { tau: tau @ 1.. } => format!("τ = {tau}"),
            _ => format!("p = {}", series.p),
        };
        let margin = if context.is_full() { 0.0 } else { ERRORS };
        let passes = lag([0, 1].map(|i| ours[i] + margin * error(series, i)), bound).is_none();
        tests.push(Test::at_size(context.is_full(), passes));
        if let Some(i) = lag(ours, bound) {
            let (kind, ours, bound) =
                (["slope", "late slope"][i], signed(ours[i]), signed(bound[i]));
            lagging.push(format!("{name} ({kind} {ours}, the bound's {bound})"));
        } else if !passes {
            close.push(name);
        }
    }
    let all = Vec::from_iter(curves.iter().map(late_slope)).join(", ");
    let listed = |words: &str, items: Vec<String>| match items.is_empty() {
        true => String::new(),
        false => format!(" {words}: {}.", items.join("; ")),
    };
    let behind = listed("Behind", lagging) + &listed("Within their noise of the limit", close);
    let name = protocol.name();
    let text = format!(
        "Under `{name}`, {} curves keep up. The late slopes are {all}.{behind}",
        share(&tests)
    );
    let pooled = format!("curves keep up with the bound under `{name}`");
    section.claim(claim, tests, text).pooled = Some(pooled);
}

/// Which of the two slopes is too flat for the bound's, the late one first. No slope counts as flat.
fn lag(ours: [f64; 2], bound: [f64; 2]) -> Option<usize> {
    [1, 0].into_iter().find(|&i| !ours[i].is_finite() || ours[i] > bound[i] + TOLERANCE)
}

/// The slope of a curve, and its late slope.
fn slopes(context: &Context, losses: &Losses, protocol: Protocol, series: Series) -> [f64; 2] {
    both_slopes(context, losses.curve(protocol, series).means())
}

fn bound_slopes(context: &Context, series: Series) -> [f64; 2] {
    let sizes = context.sizes.samples.iter().map(|&n| n as f64);
    both_slopes(context, sizes.map(|n| [n, series.bound(n)]).collect())
}

fn both_slopes(context: &Context, mut points: Vec<[f64; 2]>) -> [f64; 2] {
    let slope = log_log_slope(&points);
    points.retain(|&[n, _]| n >= late_start(context));
    [slope, log_log_slope(&points)]
}

/// The least N of the late slope, which shows what a steep start hides.
fn late_start(context: &Context) -> f64 {
    (context.sizes.block() / 5) as f64
}

#[cfg(test)]
mod tests {
    use persiwave_core::Monitor;

    use super::*;
    use crate::sizes::Sizes;

    #[test]
    fn a_curve_that_levels_off_lags_however_steep_its_start() {
        let context = &Context::new(0, Sizes::full(), &Monitor::default(), "unused".as_ref());
        let lag_of = |loss: fn(f64) -> f64, series| {
            let points = context.sizes.samples.iter().map(|&n| [n as f64, loss(n as f64)]);
            lag(both_slopes(context, points.collect()), bound_slopes(context, series))
        };
        let (plain, with_log) = (Series::wavelet(0, 2), Series::wavelet(5, 3));
        assert_eq!(lag_of(|n| 3.0 / n, plain), None);
        assert_eq!(lag_of(|n| n.powi(-3) + 1e-5, plain), Some(1));
        assert_eq!(lag_of(|n| n.powf(-0.3), plain), Some(1));
        assert_eq!(lag_of(|n| n.powf(-0.3), with_log), None);
        assert_eq!(lag_of(|n| n.max(100.0).powf(-0.45), plain), Some(0));
        assert_eq!(lag_of(|_| 0.0, plain), Some(1));
    }
}
