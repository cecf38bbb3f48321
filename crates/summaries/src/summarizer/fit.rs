//! From options and bars to a layout.

use persiwave_core::Bar;
use persiwave_core::support::setting::RESOLUTION;

use super::{Ends, Summarizer};
use crate::error::require;
use crate::layout::Form;
use crate::{Axis, Caveat, Error, Kind, Layout, Trim};

/// GUDHI's defaults.
const CURVE_SAMPLES: usize = 100;
const IMAGE_SAMPLES: usize = 20;
const LAYERS: usize = 5;
/// The bandwidths in an image's longer side, so that one is about a pixel of the default image.
const BANDWIDTHS: f64 = 20.0;
/// About the memory that a column takes, with its name.
const COLUMN_BYTES: f64 = 128.0;
/// The share of a value by which arithmetic in 64 bits may have moved it.
const DOUBLE: f64 = 16.0 * f64::EPSILON;
/// The same for tools that compute in 32 bits, or print six digits.
const SINGLE: f64 = 1e-5;
/// After a large offset real differences are that small too, so no more than this share of a bar's
/// length is put down to them.
const SLIGHT: f64 = 1e-3;
/// Under a given bandwidth, only a range this much narrower is taken for a tie, so no value changes.
const UNSEEN: f64 = 1e-9;

impl Summarizer {
    pub(super) fn layout<'a>(
        &self,
        dim: usize,
        bars: impl Iterator<Item = &'a Bar> + Clone,
    ) -> Result<Layout, Error> {
        self.check()?;
        if let Some(layout) = &self.like {
            return Ok(layout.clone());
        }
        let (power, layers) = (self.power.unwrap_or(0.0), self.layers.unwrap_or(LAYERS));
        let default = if self.kind == Kind::Image { IMAGE_SAMPLES } else { CURVE_SAMPLES };
        let [across, up] = self.resolution.unwrap_or([default; 2]);
        let rows = match self.kind {
            Kind::Image => up,
            Kind::Landscape => layers,
            _ => 1,
        };
        let columns = self.at.as_ref().map_or(across, Vec::len) as f64 * rows as f64;
        self.monitor.require(
            COLUMN_BYTES * columns,
            "a summary",
            format_args!("lower {RESOLUTION}"),
        )?;

        let bars = bars.filter(|bar| self.kind == Kind::Betti || bar.is_finite());
        let has_open_end = match self.kind {
            Kind::Image => self.birth.contains(&None) || self.persistence.contains(&None),
            Kind::Entropy => false,
            _ => self.at.is_none() && self.range.contains(&None),
        };
        if has_open_end && bars.clone().next().is_none() {
            self.monitor.note(&Caveat::NothingToFit);
        }
        let most = self.bandwidth.map_or(f64::INFINITY, |bandwidth| UNSEEN * bandwidth);
        let is_tie = |length: f64| length <= most && bars.clone().all(|b| length <= rounding(b));
        let scales = || -> Result<Axis, Error> {
            if let Some(samples) = &self.at {
                return Ok(Axis::listed(samples.clone()));
            }
            let life = |b: &Bar| [b.birth, if b.is_finite() { b.death } else { b.birth }];
            let trim = Trim::of(self.range[0].is_none(), self.range[1].is_none());
            let range = fitted("range", self.range, bars.clone().map(life), is_tie)?;
            Ok(Axis::even(range, self.trim.unwrap_or(trim), across))
        };
        let form = match self.kind {
            Kind::Image => {
                let births = bars.clone().map(|bar| [bar.birth; 2]);
                let b = fitted("birth", self.birth, births, is_tie)?;
                let lengths = bars.clone().map(|bar| [bar.persistence(); 2]);
                let p = fitted("persistence", self.persistence, lengths, is_tie)?;
                // The image of a single point takes its scale from the persistence, or from the
                // birth if the persistence is only its rounding error.
                let point = if p[1].abs() > DOUBLE * b[1].abs() { p[1] } else { b[1] };
                let sides = [(b[1] - b[0]).max(p[1] - p[0]), point.abs()];
                let side = sides.into_iter().find(|&side| side > 0.0).unwrap_or(1.0);
                Form::Image {
                    births: Axis::even(b, Trim::Neither, across),
                    persistences: Axis::even(p, Trim::Neither, up),
                    bandwidth: self.bandwidth.unwrap_or(side / BANDWIDTHS),
                    power,
                }
            }
            Kind::Landscape => Form::Landscape { scales: scales()?, layers },
            Kind::Silhouette => Form::Silhouette { scales: scales()?, power },
            Kind::Betti => Form::Betti { scales: scales()? },
            Kind::Entropy => Form::Entropy,
            Kind::EntropyCurve => {
                Form::EntropyCurve { scales: scales()?, normalized: self.normalized }
            }
        };
        Ok(Layout { dim, form })
    }

    fn check(&self) -> Result<(), Error> {
        let (kind, is_set) = (self.kind, |ends: Ends| ends != [None; 2]);
        let (is_image, is_curve) =
            (kind == Kind::Image, !matches!(kind, Kind::Image | Kind::Entropy));
        let options = [
            ("dim", self.dim.is_some(), true),
            ("resolution", self.resolution.is_some(), is_image || is_curve),
            ("range", is_set(self.range), is_curve),
            ("trim", self.trim.is_some(), is_curve),
            ("at", self.at.is_some(), is_curve),
            ("layers", self.layers.is_some(), kind == Kind::Landscape),
            ("birth", is_set(self.birth), is_image),
            ("persistence", is_set(self.persistence), is_image),
            ("bandwidth", self.bandwidth.is_some(), is_image),
            ("power", self.power.is_some(), is_image || kind == Kind::Silhouette),
            ("normalized", self.normalized, kind == Kind::EntropyCurve),
        ];
        for (option, _, applies) in options.into_iter().filter(|&(_, is_given, _)| is_given) {
            if !applies {
                return Err(Error::Unused { option, kind: kind.name() });
            }
            require(self.like.is_none(), option, "left out, as the layout fixes it")?;
        }
        if let Some([across, up]) = self.resolution {
            require(across.min(up) > 0, "resolution", "1 or more")?;
            require(is_image || across == up, "resolution", "one number for a curve")?;
        }
        if let Some(at) = &self.at {
            let is_spaced = self.resolution.is_some() || is_set(self.range) || self.trim.is_some();
            require(!is_spaced, "at", "given without a resolution, a range or a trim")?;
            let increases =
                at.first().is_some_and(|t| !t.is_nan()) && at.is_sorted_by(|a, b| a < b);
            require(increases, "at", "one or more increasing scales")?;
        }
        require(self.layers != Some(0), "layers", "1 or more")?;
        let is_positive = |value: f64| value > 0.0 && value.is_finite();
        require(self.bandwidth.is_none_or(is_positive), "bandwidth", "finite and above 0")?;
        require(self.power.is_none_or(|p| p == 0.0 || is_positive(p)), "power", "0 or more")
    }
}

/// How far rounding may have moved the ends of a bar.
fn rounding(bar: &Bar) -> f64 {
    if !bar.is_finite() {
        return DOUBLE * bar.birth.abs();
    }
    let size = bar.birth.abs().max(bar.death.abs());
    (SINGLE * size).min(SLIGHT * bar.persistence()).max(DOUBLE * size)
}

/// Fills the open ends from the hull of some intervals. With none, the range has length 1.
///
/// A range whose length `is_tie` gets none, or the summary would magnify rounding error.
fn fitted(
    option: &'static str,
    ends: Ends,
    intervals: impl Iterator<Item = [f64; 2]>,
    is_tie: impl Fn(f64) -> bool,
) -> Result<[f64; 2], Error> {
    let hull = |[low, high]: [f64; 2], [from, to]: [f64; 2]| {
        [if from < low { from } else { low }, if to > high { to } else { high }]
    };
    let found = if ends.contains(&None) { intervals.reduce(hull) } else { None };
    let low = ends[0].or(found.map(|hull| hull[0])).unwrap_or(ends[1].unwrap_or(1.0) - 1.0);
    let high = ends[1].or(found.map(|hull| hull[1])).unwrap_or(low + 1.0);
    if found.is_some() && is_tie((high - low).abs()) {
        // At the upper end, every bar of a curve has been born.
        Ok([ends[0].unwrap_or(high); 2])
    } else if low <= high && (high - low).is_finite() {
        Ok([low, high])
    } else {
        Err(Error::Range { option, low, high })
    }
}
