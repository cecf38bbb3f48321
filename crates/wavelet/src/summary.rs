//! The lines that describe an estimate.

use std::fmt;

use crate::{Estimate, Rule, auto};

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (tau, finest) = (self.tau(), self.finest_level());
        writeln!(
            f,
            "H{} estimate from {} with {}: mass {}",
            self.dim(),
            counted(self.diagrams(), "diagram"),
            counted(self.points(), "point"),
            rounded(self.mass()),
        )?;
        write!(f, "preset {}, radius {:?}, ", self.preset(), self.radius())?;
        if let Some(basis) = self.settings.basis {
            let layout = self.settings.layout(&basis, self.diagrams());
            let (first, last) = (layout.first_strip, layout.last_strip);
            write!(f, "strips {first}-{last}, finest level {finest}, tau {tau}")?;
            if tau > 0.0 {
                write!(f, " (rule {}, c {}", basis.rule, basis.c)?;
                if basis.rule == Rule::Theorem {
                    write!(f, ", p {}", basis.p)?;
                }
                write!(f, ")")?;
            }
        } else {
            let source = match (self.settings.tau, self.fit().cross_validated) {
                (Some(_), _) => "as given",
                (None, true) => "chosen by cross-validation",
                (None, false) => "the default: too few diagrams to cross-validate",
            };
            write!(f, "{} shifted grids, ", auto::GRIDS)?;
            write!(f, "finest level {finest}, tau {tau} ({source})")?;
        }
        let coefficients = self.coefficients();
        write!(
            f,
            "\n{} kept{}, against {} at tau 0 (compression {:.1}%)",
            counted(coefficients.kept, "coefficient"),
            self.settings.basis.map_or(" on the average grid", |_| ""),
            coefficients.unthresholded,
            100.0 * coefficients.compression(),
        )?;
        let uncovered = " outside the preset's strips and cells (--preset auto keeps every point)";
        for (count, noun, place) in [
            (self.infinite_bars(), "infinite bar", ""),
            (self.outside_points(), "point", " outside the radius"),
            (self.uncovered_points(), "point", uncovered),
        ] {
            if count > 0 {
                write!(f, "\nleft out: {}{place}", counted(count, noun))?;
            }
        }
        Ok(())
    }
}

fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// To six significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}
