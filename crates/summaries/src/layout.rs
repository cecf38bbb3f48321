//! A summary with every setting fixed, and its value on one diagram.

use persiwave_core::{Bar, Monitor};

use crate::{Axis, Error, Kind, curves, entropy, image};

/// The number of bars that are processed between two checks for cancellation.
const STRIDE: usize = 1024;

/// Describes the columns of a table of summaries: the kind of summary, its settings, and where it
/// is sampled.
#[derive(Clone, Debug, PartialEq)]
pub struct Layout {
    pub(crate) dim: usize,
    pub(crate) form: Form,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Image { births: Axis, persistences: Axis, bandwidth: f64, power: f64 },
    Landscape { scales: Axis, layers: usize },
    Silhouette { scales: Axis, power: f64 },
    Betti { scales: Axis },
    Entropy,
    EntropyCurve { scales: Axis, normalized: bool },
}

/// The summary of one diagram.
pub(crate) enum Row {
    Values(Vec<f64>),
    /// The summary is a ratio whose denominator is 0.
    Undefined,
}

impl Layout {
    /// The kind of summary.
    pub fn kind(&self) -> Kind {
        match self.form {
            Form::Image { .. } => Kind::Image,
            Form::Landscape { .. } => Kind::Landscape,
            Form::Silhouette { .. } => Kind::Silhouette,
            Form::Betti { .. } => Kind::Betti,
            Form::Entropy => Kind::Entropy,
            Form::EntropyCurve { .. } => Kind::EntropyCurve,
        }
    }

    /// The homology dimension.
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// The scales at which a curve is sampled, or `None` for an image or the entropy. A landscape's
    /// row holds its layers one after another, the highest first.
    pub fn scales(&self) -> Option<&Axis> {
        match &self.form {
            Form::Landscape { scales, .. }
            | Form::Silhouette { scales, .. }
            | Form::Betti { scales }
            | Form::EntropyCurve { scales, .. } => Some(scales),
            Form::Image { .. } | Form::Entropy => None,
        }
    }

    /// The birth axis and the persistence axis of an image, or `None` for other kinds. Within a row
    /// of the table, the birth varies fastest.
    pub fn pixels(&self) -> Option<[&Axis; 2]> {
        match &self.form {
            Form::Image { births, persistences, .. } => Some([births, persistences]),
            _ => None,
        }
    }

    /// The standard deviation of an image's Gaussian.
    pub fn bandwidth(&self) -> Option<f64> {
        match self.form {
            Form::Image { bandwidth, .. } => Some(bandwidth),
            _ => None,
        }
    }

    /// The exponent to which a bar's persistence is raised to give its weight, in an image or a
    /// silhouette.
    pub fn power(&self) -> Option<f64> {
        match self.form {
            Form::Image { power, .. } | Form::Silhouette { power, .. } => Some(power),
            _ => None,
        }
    }

    /// The number of values in a row.
    pub fn width(&self) -> usize {
        let count = |axis: &Axis| axis.samples().len();
        match &self.form {
            Form::Image { births, persistences, .. } => count(births) * count(persistences),
            Form::Landscape { scales, layers } => count(scales) * layers,
            _ => self.scales().map_or(1, count),
        }
    }

    /// A name for each value: `t0.5` at the scale 0.5, `k2_t0.5` in a landscape's second layer,
    /// `b0.5_p0.1` at a birth and a persistence, or `entropy`.
    pub fn columns(&self) -> Vec<String> {
        let mut columns = Vec::with_capacity(self.width());
        match (&self.form, self.scales().map(Axis::names)) {
            (Form::Image { births, persistences, .. }, _) => {
                let births = births.names();
                for p in persistences.names() {
                    columns.extend(births.iter().map(|b| format!("b{b}_p{p}")));
                }
            }
            (&Form::Landscape { layers, .. }, Some(scales)) => {
                for k in 1..=layers {
                    columns.extend(scales.iter().map(|t| format!("k{k}_t{t}")));
                }
            }
            (_, Some(scales)) => columns.extend(scales.iter().map(|t| format!("t{t}"))),
            (_, None) => columns.push("entropy".to_owned()),
        }
        columns
    }

    /// Computes the summary of one diagram's bars. If `weights` are given, one for each finite bar,
    /// they replace the powers of the persistence.
    pub(crate) fn row(
        &self,
        bars: &[Bar],
        weights: Option<&[f64]>,
        monitor: &Monitor,
    ) -> Result<Row, Error> {
        let finite = || bars.iter().copied().filter(|bar| bar.is_finite()).enumerate();
        let weight = |i: usize, persistence: f64, power: f64| match weights {
            Some(weights) => weights[i],
            None => image::weight(persistence, power),
        };
        let lengths = || finite().map(|(_, bar)| bar.persistence());
        let mut row = vec![0.0; self.width()];
        // The denominator, for the kinds that are ratios.
        let mut total = 1.0;
        match &self.form {
            Form::Image { births, persistences, bandwidth, power } => {
                let point = |(i, bar): (usize, Bar)| {
                    [bar.birth, bar.persistence(), weight(i, bar.persistence(), *power)]
                };
                let (axes, mut factors) = ([births, persistences], Vec::new());
                for (i, block) in
                    Vec::from_iter(finite().map(point)).chunks(image::BLOCK).enumerate()
                {
                    image::add_gaussians(axes, *bandwidth, block, &mut factors, &mut row);
                    look(monitor, (i + 1) * image::BLOCK)?;
                }
            }
            Form::Landscape { scales, .. } => {
                each(finite(), monitor, |_, bar| curves::add_to_landscape(scales, bar, &mut row))?;
            }
            Form::Silhouette { scales, power } => {
                // Dividing by the longest persistence keeps the powers from overflowing, or all
                // underflowing.
                let longest = if *power == 0.0 { 1.0 } else { lengths().fold(0.0, f64::max) };
                total = 0.0;
                each(finite(), monitor, |i, bar| {
                    let weight = weight(i, bar.persistence() / longest, *power);
                    total += weight;
                    curves::add_tent(scales, bar, weight, &mut row);
                })?;
                row.iter_mut().for_each(|value| *value /= total);
            }
            Form::Betti { scales } => row = curves::betti(scales, bars),
            Form::Entropy => {
                let mut terms = Vec::from_iter(lengths());
                total = entropy::to_terms(&mut terms);
                row[0] = entropy::sum(&terms);
            }
            Form::EntropyCurve { scales, normalized } => {
                let mut terms = Vec::from_iter(lengths());
                total = entropy::to_terms(&mut terms);
                each(finite(), monitor, |i, bar| {
                    curves::add_while_alive(scales, bar, terms[i], &mut row)
                })?;
                if *normalized && total.is_finite() {
                    total = row.iter().sum();
                    row.iter_mut().for_each(|value| *value /= total);
                }
            }
        }
        if total.is_infinite() {
            // The shares were rounded to 0, which must not pass for a result.
            row.fill(f64::NAN);
        }
        Ok(if total == 0.0 { Row::Undefined } else { Row::Values(row) })
    }
}

#[inline]
fn each(
    mut bars: impl Iterator<Item = (usize, Bar)>,
    monitor: &Monitor,
    mut add: impl FnMut(usize, Bar),
) -> Result<(), Error> {
    bars.try_for_each(|(i, bar)| {
        add(i, bar);
        look(monitor, i + 1)
    })
}

/// Checks for cancellation after every [`STRIDE`] bars.
#[inline]
fn look(monitor: &Monitor, done: usize) -> Result<(), Error> {
    if done.is_multiple_of(STRIDE) {
        monitor.check()?;
    }
    Ok(())
}
