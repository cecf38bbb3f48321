//! The *level* at which each pixel enters: its value, negated for superlevel sets. The methods read
//! only levels, so they need to handle only sublevel sets.

/// Turns values into levels, which rise as the filtration grows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levels<'a> {
    pub(crate) values: &'a [f64],
    sign: f64,
}

impl<'a> Levels<'a> {
    pub(crate) fn new(values: &'a [f64], superlevel: bool) -> Self {
        Self { values, sign: if superlevel { -1.0 } else { 1.0 } }
    }

    /// The level of a value. An infinite value of either sign is an absent pixel, and gets +∞.
    #[inline(always)]
    pub(crate) fn of(self, value: f64) -> f64 {
        let level = self.sign * value;
        if level == f64::NEG_INFINITY { f64::INFINITY } else { level }
    }

    /// The level of the pixel with this flat index.
    #[inline(always)]
    pub(crate) fn at(self, place: usize) -> f64 {
        self.of(self.values[place])
    }
}
