//! The lines that describe an estimate.

use std::fmt;

use persiwave_core::support::count;

use crate::settings::Method;
use crate::{Caveat, Estimate, Rule};

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tau, finest) = (self.tau(), self.finest_level());
        let far = match self.far_points() {
            0 => String::new(),
            far => format!(" ({far} far from the rest)"),
        };
        writeln!(
            f,
            "H{} estimate from {} with {}{far}: mass {}",
            self.dim(),
            count(self.diagrams() as usize, "diagram"),
            count(self.points() as usize, "point"),
            rounded(self.mass()),
        )?;
        write!(f, "preset {}, ", self.preset())?;
        if let Some(wavelet) = self.settings.wavelet {
            write!(f, "wavelet {wavelet}, ")?;
        }
        write!(f, "radius {:?}, ", self.radius())?;
        if self.centre() != 0.0 {
            write!(f, "centre {:?}, ", self.centre())?;
        }
        if let Method::Fixed(scheme) = self.settings.method {
            let layout = self.settings.layout(&scheme, self.diagrams());
            let (first, last) = (layout.first_strip, layout.last_strip);
            write!(f, "strips {first}-{last}, finest level {finest}, tau {tau}")?;
            if tau > 0.0 {
                write!(f, " (rule {}, c {}", scheme.rule, scheme.c)?;
                if scheme.rule == Rule::Theorem {
                    write!(f, ", p {}", scheme.p)?;
                }
                write!(f, ")")?;
            }
        } else {
            let source = match (self.settings.tau, self.fit().cross_validated) {
                (Some(_), _) => "as given",
                // Only in stored models.
                (None, true) => "chosen by cross-validation",
                (None, false) => "the default",
            };
            write!(f, "finest level {finest}, tau {tau} ({source})")?;
        }
        let coefficients = self.coefficients();
        write!(
            f,
            "\n{} kept, against {} at tau 0 (compression {:.1}%)",
            count(coefficients.kept as usize, "coefficient"),
            coefficients.unthresholded,
            100.0 * coefficients.compression(),
        )?;
        if self.infinite_bars() > 0 {
            write!(f, "\nleft out: {}", count(self.infinite_bars() as usize, "infinite bar"))?;
        }
        for caveat in self.caveats() {
            if !f.alternate() && !matches!(caveat, Caveat::Far { .. }) {
                write!(f, "\n{caveat}")?;
            }
        }
        Ok(())
    }
}

/// To six significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
