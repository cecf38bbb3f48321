//! Delay embeddings of a series.

use persiwave_core::support::batch;
use persiwave_core::support::setting::{DIMENSION, STRIDE};
use persiwave_core::{Monitor, PointCloud};

use crate::{Error, memory};

/// Turns a series x into the points (x(t), x(t + d), x(t + 2d), ...) for a delay d. A period of the
/// series shows as a loop (Takens, 1981; Perea and Harer, 2015).
///
/// A series is given as a cloud with a point for each time. If those points have several
/// coordinates, they stay together, as in GUDHI's `TimeDelayEmbedding`.
///
/// ```
/// use persiwave_core::PointCloud;
/// use persiwave_samplers::Embedding;
///
/// let series = PointCloud::new(vec![1.0, 2.0, 3.0, 4.0], 1)?;
/// let clouds = Embedding::new().dimension(2).delay(2).clouds(&series)?;
/// assert_eq!(clouds, [PointCloud::from_points(&[[1.0, 3.0], [2.0, 4.0]])?]);
/// # Ok::<(), persiwave_samplers::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Embedding {
    dimension: usize,
    delay: usize,
    window: Option<usize>,
    stride: Option<usize>,
    monitor: Monitor,
}

impl Default for Embedding {
    fn default() -> Self {
        Self { dimension: 3, delay: 1, window: None, stride: None, monitor: Monitor::default() }
    }
}

impl Embedding {
    /// The defaults: three consecutive values make a point, and the whole series makes one cloud.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of time steps whose values make up one point.
    pub fn dimension(self, dimension: usize) -> Self {
        Self { dimension, ..self }
    }

    /// The delay d: the number of steps between consecutive values of a point.
    pub fn delay(self, delay: usize) -> Self {
        Self { delay, ..self }
    }

    /// Cuts the series into windows of this many steps, and embeds each by itself. Values after the
    /// last whole window are left out.
    pub fn window(self, window: usize) -> Self {
        Self { window: Some(window), ..self }
    }

    /// The steps from one window's start to the next; by default its length, so that none overlap.
    pub fn stride(self, stride: usize) -> Self {
        Self { stride: Some(stride), ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Checks the options, as [`clouds`](Self::clouds) does.
    pub fn check(&self) -> Result<(), Error> {
        let options = [
            ("dimension", Some(self.dimension)),
            ("delay", Some(self.delay)),
            ("stride", self.stride),
        ];
        if let Some(&(option, _)) = options.iter().find(|(_, value)| *value == Some(0)) {
            return Err(Error::Option { option, value: 0.0, rule: "1 or more" });
        }
        match self.window {
            None if self.stride.is_some() => Err(Error::StrideAlone),
            Some(window) if window < self.span() => {
                Err(Error::ShortWindow { window, span: self.span() })
            }
            _ => Ok(()),
        }
    }

    /// A cloud for each window.
    pub fn clouds(&self, series: &PointCloud) -> Result<Vec<PointCloud>, Error> {
        self.check()?;
        let (length, needed) = (series.len(), self.window.unwrap_or(self.span()));
        if length < needed {
            return Err(Error::ShortSeries { length, needed, is_window: self.window.is_some() });
        }
        let window = self.window.unwrap_or(length);
        let starts = (0..=length - window).step_by(self.stride.unwrap_or(window));
        let (starts, points) = (Vec::from_iter(starts), window - self.span() + 1);
        let width = self.dimension * series.dim();
        let bytes = memory::bytes(starts.len(), points, width as f64);
        self.monitor.require(
            bytes,
            "the embedding",
            format_args!("set a lower {DIMENSION} or a longer {STRIDE}"),
        )?;
        let one = |&start: &usize, _: &Monitor| {
            let mut coordinates = Vec::with_capacity(points * width);
            for time in start..start + points {
                (0..self.dimension)
                    .for_each(|k| coordinates.extend(series.point(time + k * self.delay)));
            }
            PointCloud::new(coordinates, width)
        };
        Ok(batch("Embedding", &starts, &self.monitor, one).map_err(|failure| failure.error)?)
    }

    /// The length of the stretch of the series that one point covers.
    fn span(&self) -> usize {
        (self.dimension - 1).saturating_mul(self.delay).saturating_add(1)
    }
}
