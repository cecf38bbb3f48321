//! Linear and logarithmic axes, and the choice of their ticks. A position along an axis is a
//! *share* of its length: 0 at the low end and 1 at the high end.

use std::ops::Range;

use super::Text;

/// If an axis starts this many times its length from 0, its tick labels would be long, so
/// `Axis::relative` counts them from an offset.
const OFFSET: f64 = 1e4;

/// From the least to the greatest of the finite values; 0 to 1 if there are none.
pub fn extent(values: impl IntoIterator<Item = f64>) -> Range<f64> {
    let finite = values.into_iter().filter(|x| x.is_finite());
    let (low, high) =
        finite.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)));
    if low <= high { low..high } else { 0.0..1.0 }
}

/// A linear or logarithmic scale with its label.
#[derive(Clone, Debug)]
pub struct Axis {
    /// The ends, as common logarithms if `log`.
    low: f64,
    high: f64,
    log: bool,
    /// What is subtracted from the values in the labels of the ticks.
    origin: f64,
    ticks: Option<Vec<(f64, Text)>>,
    label: Option<Text>,
}

impl Axis {
    /// A linear axis over `range`, which is widened if it is too short to divide into ticks.
    pub fn linear(range: Range<f64>) -> Self {
        let (mut low, mut high) = (bounded(range.start), bounded(range.end));
        let size = low.abs().max(high.abs());
        if high - low <= (size * 1e-13).max(1e-300) {
            let margin = if size > 1e-290 { size / 2.0 } else { 0.5 };
            (low, high) = (bounded(low - margin), bounded(high + margin));
        }
        Self { low, high, log: false, origin: 0.0, ticks: None, label: None }
    }

    pub fn log(range: Range<f64>) -> Self {
        let [low, high] = [range.start, range.end].map(logarithm);
        Self { log: true, ..Self::linear(low..high) }
    }

    /// One unit for each name, with the name at its middle.
    pub fn named(names: impl IntoIterator<Item = Text>) -> Self {
        let ticks: Vec<_> = (0..).map(|i| f64::from(i) + 0.5).zip(names).collect();
        Self::linear(0.0..ticks.len() as f64).marked(ticks)
    }

    /// Widens both ends by a share of the length.
    pub fn padded(self, share: f64) -> Self {
        let margin = self.half() * (2.0 * share);
        Self { low: bounded(self.low - margin), high: bounded(self.high + margin), ..self }
    }

    /// Raises the high end by a share of the length.
    pub(crate) fn extended(self, share: f64) -> Self {
        let low = self.low;
        Self { low, ..self.padded(share) }
    }

    pub fn label(self, label: impl Into<Text>) -> Self {
        let label = Some(label.into());
        Self { label, ..self }
    }

    /// If the values have a large offset, counts them from a round number that the label names.
    pub(crate) fn relative(self) -> Self {
        let length = self.high - self.low;
        if self.log || self.ticks.is_some() || self.low.abs() < OFFSET * length {
            return self;
        }
        // Margins put the low end a little under the round number that the data starts from.
        let start = self.low + length / 10.0;
        let rounded = |power: i32| {
            let digits = (start / 10_f64.powi(power)).floor();
            format!("{digits}e{power}").parse().unwrap_or(start)
        };
        let powers = length.log10().floor() as i32..=start.abs().log10() as i32;
        let origin = powers.rev().map(rounded).find(|&origin| origin >= self.low - length);
        Self { origin: origin.unwrap_or(0.0), ..self }
    }

    /// An axis over another range that keeps this axis's ticks, at most about `most`, and gains
    /// none.
    pub(crate) fn stretched(self, range: Range<f64>, most: f64) -> Self {
        let ticks = self.ticks(most).into_iter().map(|(share, text)| (self.value(share), text));
        Self { origin: self.origin, ..Self::linear(range) }.marked(ticks.collect())
    }

    /// The label, followed by the offset that the ticks are counted from, if there is one.
    pub(super) fn caption(&self) -> Option<Text> {
        let label = self.label.clone()?;
        if self.origin == 0.0 {
            return Some(label);
        }
        let (sign, size) = (if self.origin > 0.0 { '−' } else { '+' }, self.origin.abs());
        Some(label.followed_by(format!(" {sign} {}", number(size)).into()))
    }

    /// Marks these values in place of round ones.
    pub fn marked(self, ticks: Vec<(f64, Text)>) -> Self {
        let ticks = Some(ticks);
        Self { ticks, ..self }
    }

    /// Puts ticks at these values, each labelled with the value itself.
    pub fn at(self, values: impl IntoIterator<Item = f64>) -> Self {
        let ticks = values.into_iter().map(|x| (x, x.to_string().into()));
        self.marked(ticks.collect())
    }

    /// Where a value lies: 0 at the low end and 1 at the high end.
    pub fn share(&self, value: f64) -> f64 {
        let value = if self.log { logarithm(value) } else { value };
        (value / 2.0 - self.low / 2.0) / self.half()
    }

    /// The value at a share of the length.
    pub fn value(&self, share: f64) -> f64 {
        let value = self.low * (1.0 - share) + self.high * share;
        if self.log { 10_f64.powf(value) } else { value }
    }

    /// Half the length, which cannot overflow.
    pub(crate) fn half(&self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    /// At most about `most` ticks, as shares of the length with their labels.
    pub(crate) fn ticks(&self, most: f64) -> Vec<(f64, Text)> {
        let ticks = match &self.ticks {
            Some(ticks) => ticks.clone(),
            None if !self.log => {
                let ticks = round_numbers(self.low - self.origin, self.high - self.origin, most);
                ticks.into_iter().map(|(x, text)| (x + self.origin, text)).collect()
            }
            None if self.half() < 0.4 => round_numbers(self.value(0.0), self.value(1.0), most),
            None => self.decades(most),
        };
        let shares = ticks.into_iter().map(|(x, text)| (self.share(x), text));
        shares.filter(|(share, _)| inside(*share)).collect()
    }

    /// The unlabelled ticks between the powers of ten, as shares of the length.
    pub(super) fn minor_ticks(&self) -> Vec<f64> {
        if !self.log || self.half() > 4.0 {
            return Vec::new();
        }
        let multiples = |power: i32| (1..10).map(move |m| f64::from(m) * 10_f64.powi(power));
        let values = (self.low.floor() as i32..=self.high as i32).flat_map(multiples);
        let shares = values.map(|x| self.share(x));
        shares.filter(|&share| inside(share)).collect()
    }

    fn decades(&self, most: f64) -> Vec<(f64, Text)> {
        let decades = self.high - self.low;
        let multiples: &[i32] = match decades {
            _ if decades < (0.4 * most).clamp(1.2, 2.0) => &[1, 2, 5],
            ..2.0 => &[1, 3],
            _ => &[1],
        };
        let stride = (decades / most).ceil() as i32;
        let plain = self.low > -3.0 && self.high < 5.0;
        let mut ticks = Vec::new();
        for power in (self.low.floor() as i32..=self.high as i32).filter(|p| p % stride == 0) {
            for &multiple in multiples {
                let value = f64::from(multiple) * 10_f64.powi(power);
                let label = match (plain, multiple) {
                    (true, _) => format!("{value:.*}", (-power).max(0) as usize),
                    (false, 1) => format!("10^{{{power}}}"),
                    (false, _) => format!("{multiple}×10^{{{power}}}"),
                };
                ticks.push((value, label.replace('-', "−").into()));
            }
        }
        ticks
    }
}

/// The markup for a number, with a power of ten if that is shorter.
pub(crate) fn number(value: f64) -> String {
    let (plain, scientific) = (value.to_string(), format!("{value:e}"));
    let markup = match scientific.split_once('e') {
        Some((mantissa, power)) if mantissa.len() + power.len() + 3 < plain.len() => {
            format!("{mantissa}×10^{{{power}}}")
        }
        _ => plain,
    };
    markup.replace('-', "−")
}

fn bounded(x: f64) -> f64 {
    x.clamp(f64::MIN, f64::MAX)
}

fn logarithm(x: f64) -> f64 {
    x.clamp(f64::MIN_POSITIVE, f64::MAX).log10()
}

fn inside(share: f64) -> bool {
    (-1e-9..=1.0 + 1e-9).contains(&share)
}

/// Multiples of 1, 2 or 5 times a power of ten, with as many digits as tell them apart.
fn round_numbers(low: f64, high: f64, most: f64) -> Vec<(f64, Text)> {
    let rough = (high / 2.0 - low / 2.0) / (most.max(3.5) / 2.0);
    let floor = rough.log10().floor() as i32;
    let steps = [(1.0, floor), (2.0, floor), (5.0, floor)];
    let (multiple, power) = steps
        .into_iter()
        .find(|&(multiple, power)| multiple * 10_f64.powi(power) >= rough)
        .unwrap_or((1.0, floor + 1));
    let step = multiple * 10_f64.powi(power);
    let top = low.abs().max(high.abs()).log10().floor() as i32;
    let label = |value: f64| {
        if (-3..6).contains(&top) {
            format!("{value:.*}", (-power).max(0) as usize)
        } else if value == 0.0 {
            "0".to_owned()
        } else {
            let digits = (top - power).max(0) as usize;
            format!("{:.digits$}×10^{{{top}}}", value / 10_f64.powi(top))
        }
    };
    ((low / step).floor() as i64..=(high / step).ceil() as i64)
        .map(|i| i as f64 * step)
        .map(|value| (value, label(value).replace('-', "−").into()))
        .collect()
}
