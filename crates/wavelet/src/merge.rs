//! Merging and thresholding again, which are possible for an estimate made with τ = 0.

use std::sync::Arc;

use persiwave_core::Monitor;

use crate::estimate::Origin;
use crate::histogram::{self, Bin};
use crate::settings::{Method, Scheme, Settings};
use crate::{Error, Estimate};

impl Estimate {
    /// Combines the estimates of parts of the data into exactly the estimate of the whole.
    ///
    /// The parts must have τ = 0 and the same settings, none of which may depend on the number of
    /// diagrams. [`Counts`](crate::Counts) merge without these limits on τ and the levels.
    pub fn merge<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Result<Self, Error> {
        let parts: Vec<&Self> = parts.into_iter().collect();
        let (first, others) = parts.split_first().ok_or(Error::NoEstimates)?;
        let (settings, scheme) = (first.settings, first.histogram()?.0);
        let mut tally = first.tally;
        for part in others {
            part.histogram()?;
            tally = tally.plus(part.tally)?;
        }
        if !others.is_empty() && (scheme.strips.is_none() || settings.finest_level.is_none()) {
            let layout = settings.layout(&scheme, tally.diagrams);
            return Err(Error::Growing {
                diagrams: tally.diagrams,
                last_strip: layout.last_strip,
                finest_level: layout.finest_level,
            });
        }
        for part in others {
            settings.check_same(&part.settings)?;
        }
        Self::expand(settings, scheme, tally, sum(&parts)?, &Monitor::default())
    }

    /// Returns the estimate that the same diagrams would give with the threshold `tau`. This
    /// estimate must have been made with τ = 0.
    pub fn with_tau(&self, tau: f64) -> Result<Self, Error> {
        let (scheme, bins) = self.histogram()?;
        let settings = Settings { tau: Some(tau), ..self.settings };
        settings.check()?;
        Self::expand(settings, scheme, self.tally, bins.clone(), &Monitor::default())
    }

    pub(crate) fn histogram(&self) -> Result<(Scheme, &Arc<Vec<Bin>>), Error> {
        match &self.origin {
            Origin::Histogram(scheme, bins) if self.tau() == 0.0 => Ok((*scheme, bins)),
            _ if self.settings.method == Method::Auto => Err(Error::Tuned),
            _ => Err(Error::Thresholded { tau: self.tau() }),
        }
    }
}

/// Sums the histograms pairwise, so that the time is not quadratic in the number of parts.
fn sum(parts: &[&Estimate]) -> Result<Arc<Vec<Bin>>, Error> {
    if let [part] = parts {
        return Ok(part.histogram()?.1.clone());
    }
    let (left, right) = parts.split_at(parts.len() / 2);
    Ok(histogram::sum(&sum(left)?, &sum(right)?).into())
}
