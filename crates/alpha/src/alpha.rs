//! The builder [`Alpha`]. It checks the options, runs each cloud through the computation, and
//! converts the resulting pairs to the user's units.

use persiwave_core::support::{batch, sort_by_key};
use persiwave_core::{Bar, CutOff, Diagram, Monitor, Pair, PointCloud};

use crate::complex::Complex;
use crate::frame::Frame;
use crate::{Error, Feature, Merged, persistence};

/// The memory of one feature, including its two lists of points as an allocator rounds them up.
const BYTES_PER_FEATURE: usize = size_of::<Feature>() + 2 * 48;

/// The pairs of one dimension, with their simplices by number.
type Pairs = Vec<Pair<u32>>;

/// Computes alpha persistence, which is Čech persistence, of clouds with 1, 2 or 3 coordinates.
#[derive(Clone, Debug)]
#[must_use]
pub struct Alpha {
    max_dim: usize,
    squared: bool,
    threshold: f64,
    monitor: Monitor,
}

impl Default for Alpha {
    fn default() -> Self {
        Self { max_dim: 2, squared: false, threshold: f64::INFINITY, monitor: Monitor::default() }
    }
}

impl Alpha {
    /// The defaults: H0 to H2 (higher homology is zero), scales as radii, and no threshold.
    pub fn new() -> Self {
        Self::default()
    }

    /// The highest homology dimension.
    pub fn max_dim(self, max_dim: usize) -> Self {
        Self { max_dim, ..self }
    }

    /// Whether the bars and the threshold are squared radii, as in GUDHI's `AlphaComplex`.
    pub fn squared(self, squared: bool) -> Self {
        Self { squared, ..self }
    }

    /// The last scale included, in the unit of the bars. Classes alive there get infinite bars.
    pub fn threshold(self, threshold: f64) -> Self {
        Self { threshold, ..self }
    }

    /// Progress, notes, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The diagram of one cloud.
    pub fn diagram(&self, cloud: &PointCloud) -> Result<Diagram, Error> {
        Ok(self.diagrams(std::slice::from_ref(cloud))?.remove(0))
    }

    /// The diagrams of many clouds, computed in parallel. The threads share the memory budget.
    pub fn diagrams(&self, clouds: &[PointCloud]) -> Result<Vec<Diagram>, Error> {
        let diagrams = self.each(clouds, |frame, monitor| {
            let (_, pairs) = self.pairs(frame, monitor)?;
            let mut diagram = Diagram::default();
            for (dim, pairs) in pairs.into_iter().enumerate() {
                pairs
                    .iter()
                    .try_for_each(|pair| diagram.push(dim, pair.bar.birth, pair.bar.death))?;
            }
            Ok(diagram.with_computed(0..=self.max_dim))
        })?;
        CutOff::report(
            self.threshold,
            diagrams.len(),
            diagrams.iter().flat_map(Diagram::iter),
            &self.monitor,
        );
        Ok(diagrams)
    }

    /// The bars of [`diagram`](Self::diagram) in the same order, each with its birth and death
    /// simplices.
    pub fn features(&self, cloud: &PointCloud) -> Result<Vec<Feature>, Error> {
        Ok(self.features_of(std::slice::from_ref(cloud))?.remove(0))
    }

    /// The features of many clouds, computed in parallel.
    #[doc(hidden)]
    pub fn features_of(&self, clouds: &[PointCloud]) -> Result<Vec<Vec<Feature>>, Error> {
        let lists = self.each(clouds, |frame, monitor| {
            let (complex, pairs) = self.pairs(frame, monitor)?;
            let count: usize = pairs.iter().map(Vec::len).sum();
            let bytes = (complex.bytes + BYTES_PER_FEATURE * count) as f64;
            monitor.require(bytes, &format!("listing {count} features"), "use fewer points")?;
            let mut features = Vec::with_capacity(count);
            for (dim, pairs) in pairs.into_iter().enumerate() {
                monitor.check()?;
                features.extend(pairs.iter().map(|pair| Feature {
                    dim,
                    bar: pair.bar,
                    birth_simplex: complex.simplex(dim, *pair.birth_cell()),
                    death_simplex: pair.death_cell().map(|&cell| complex.simplex(dim + 1, cell)),
                }));
            }
            Ok(features)
        })?;
        CutOff::report(
            self.threshold,
            lists.len(),
            lists.iter().flatten().map(|f| (f.dim, f.bar)),
            &self.monitor,
        );
        Ok(lists)
    }

    /// Checks the options and runs `work` on the frame of each cloud, in parallel.
    fn each<T: Send>(
        &self,
        clouds: &[PointCloud],
        work: impl Fn(&Frame<'_>, &Monitor) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        if self.threshold.is_nan() || self.threshold < 0.0 {
            return Err(Error::Threshold { threshold: self.threshold });
        }
        if self.max_dim > Diagram::MAX_DIM {
            return Err(persiwave_core::Error::Dimension { dim: self.max_dim }.into());
        }
        let outcome = batch("Alpha persistence", clouds, &self.monitor, |cloud, monitor| {
            let frame = Frame::new(cloud)?;
            Ok((work(&frame, monitor)?, frame.merges()))
        });
        let name = |index, source| Error::Input { index, source };
        let outcome =
            outcome.map_err(|failure| failure.among(clouds.len(), &self.monitor, name))?;
        if let clouds @ 1.. = outcome.iter().filter(|(_, merges)| *merges).count() {
            self.monitor.note(&Merged { clouds });
        }
        Ok(outcome.into_iter().map(|(result, _)| result).collect())
    }

    /// The complex and, for each dimension, its pairs of positive length, sorted and in the
    /// output's unit.
    fn pairs(&self, frame: &Frame<'_>, monitor: &Monitor) -> Result<(Complex, Vec<Pairs>), Error> {
        let mut complex = Complex::new(frame, monitor)?;
        let mut lists = Vec::from(persistence::pairs(&mut complex, self.max_dim, monitor)?);
        lists.truncate(self.max_dim + 1);
        for pairs in &mut lists {
            monitor.check()?;
            pairs.retain(|pair| pair.bar.birth < pair.bar.death);
            for Pair { bar: Bar { birth, death }, .. } in pairs.iter_mut() {
                (*birth, *death) = (self.scale(frame, *birth)?, self.scale(frame, *death)?);
            }
            pairs.retain(|pair| pair.bar.birth < pair.bar.death);
            sort_by_key(pairs, |pair| {
                let [birth, death] = [pair.bar.birth, pair.bar.death].map(f64::to_bits);
                (u128::from(birth) << 64 | u128::from(death), *pair.birth_cell())
            });
        }
        Ok((complex, lists))
    }

    /// Converts a squared radius in the frame's coordinates to the output's unit. A scale beyond
    /// the threshold becomes infinite.
    #[inline]
    fn scale(&self, frame: &Frame<'_>, square: f64) -> Result<f64, Error> {
        let (scale, squared) = (frame.restored(square, self.squared), self.squared);
        match scale {
            _ if scale > self.threshold => Ok(f64::INFINITY),
            _ if scale.is_normal() || !square.is_normal() => Ok(scale),
            f64::INFINITY => Err(Error::Overflow { squared }),
            _ => Err(Error::Underflow { squared }),
        }
    }
}
