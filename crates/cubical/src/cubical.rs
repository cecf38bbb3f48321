//! The builder [`Cubical`]. It sends each array to the method for series or to that for images and
//! volumes, and sorts the resulting bars.

use std::slice;

use persiwave_core::support::{Pieces, batch};
use persiwave_core::{Bar, Diagram, Image, Monitor};

use crate::levels::Levels;
use crate::no_data::NoData;
use crate::record::{Located, Record, sorted};
use crate::task::{MAX_PIXELS, Task};
use crate::{AbsentExtremes, Cells, Error, Feature, morse, series};

/// The bytes of a [`Feature`], with the two small lists that it owns, and of its record.
const FEATURE_BYTES: usize = size_of::<Feature>() + 2 * 32 + size_of::<Located>();

/// Computes cubical persistence of series, images and volumes.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Cubical {
    cells: Cells,
    superlevel: bool,
    max_dim: Option<usize>,
    monitor: Monitor,
}

impl Cubical {
    /// The defaults: sublevel sets, pixels as top cells, and every dimension below the number of
    /// axes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether the values belong to the top cells or to the vertices.
    pub fn cells(self, cells: Cells) -> Self {
        Self { cells, ..self }
    }

    /// Whether the highest values enter first. The diagram is then that of the negated values.
    pub fn superlevel(self, superlevel: bool) -> Self {
        Self { superlevel, ..self }
    }

    /// The highest homology dimension.
    pub fn max_dim(self, max_dim: usize) -> Self {
        Self { max_dim: Some(max_dim), ..self }
    }

    /// Progress, notes, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// The diagram of one array.
    pub fn diagram(&self, image: &Image) -> Result<Diagram, Error> {
        Ok(self.diagrams(slice::from_ref(image))?.remove(0))
    }

    /// The diagrams of many arrays, computed in parallel. The threads share the memory budget.
    pub fn diagrams(&self, images: &[Image]) -> Result<Vec<Diagram>, Error> {
        self.each(images, |image, task| {
            let mut diagram = Diagram::default();
            for (dim, bars) in records::<Bar>(image, task)?.into_iter().enumerate() {
                for piece in sorted(bars) {
                    task.monitor.check()?;
                    piece.iter().try_for_each(|bar| diagram.push(dim, bar.birth, bar.death))?;
                }
            }
            let no_data = NoData::find(image, diagram.iter().map(|(_, bar)| bar), self.superlevel);
            Ok((diagram.with_computed(0..=computed_dim(image, task.max_dim)), no_data))
        })
    }

    /// The bars of [`diagram`](Self::diagram) in the same order, each with the pixels at which it
    /// is born and dies.
    pub fn features(&self, image: &Image) -> Result<Vec<Feature>, Error> {
        Ok(self.features_of(slice::from_ref(image))?.remove(0))
    }

    /// The features of many arrays, computed in parallel.
    #[doc(hidden)]
    pub fn features_of(&self, images: &[Image]) -> Result<Vec<Vec<Feature>>, Error> {
        self.each(images, |image, task| {
            let by_dim = records::<Located>(image, task)?;
            let count = by_dim.iter().map(Pieces::count).sum();
            task.require(count * FEATURE_BYTES)?;
            let mut features = Vec::with_capacity(count);
            for (dim, records) in by_dim.into_iter().enumerate() {
                for piece in sorted(records) {
                    task.monitor.check()?;
                    features.extend(piece.into_iter().map(|pair| Feature {
                        dim,
                        bar: pair.bar,
                        birth_pixel: image.pixel(*pair.birth_cell() as usize),
                        death_pixel: pair.death_cell().map(|&at| image.pixel(at as usize)),
                    }));
                }
            }
            let bars = features.iter().map(|feature| feature.bar);
            let no_data = NoData::find(image, bars, self.superlevel);
            Ok((features, no_data))
        })
    }

    fn each<T: Send>(
        &self,
        images: &[Image],
        work: impl Fn(&Image, Task<'_>) -> Result<(T, Option<NoData>), Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        if let Some(dim) = self.max_dim.filter(|&dim| dim > Diagram::MAX_DIM) {
            return Err(persiwave_core::Error::Dimension { dim }.into());
        }
        let outcome = batch("Cubical persistence", images, &self.monitor, |image, monitor| {
            let levels = Levels::new(image.values(), self.superlevel);
            let max_dim = self.max_dim.unwrap_or(image.shape().len() - 1);
            work(image, Task { levels, cells: self.cells, max_dim, monitor })
        });
        let name = |index, source| Error::Input { index, source };
        let outcome =
            outcome.map_err(|failure| failure.among(images.len(), &self.monitor, name))?;
        if let Some(note) = AbsentExtremes::find(images, self.superlevel) {
            self.monitor.note(&note);
        }
        if let Some(note) = outcome.iter().find_map(|(_, no_data)| *no_data) {
            self.monitor.note(&note);
        }
        Ok(outcome.into_iter().map(|(result, _)| result).collect())
    }
}

/// The highest dimension that the diagram marks as computed. A column of values, or an image that
/// was flattened, has no loops whatever it shows. Its H1 is left unmarked, so that whoever uses it
/// is warned.
fn computed_dim(image: &Image, max_dim: usize) -> usize {
    let axes = image.shape().iter().filter(|&&length| length > 1).count();
    let is_flat = axes < image.shape().len().max(2);
    if is_flat { max_dim.min(axes.saturating_sub(1)) } else { max_dim }
}

/// The unsorted records of each dimension.
fn records<R: Record>(image: &Image, task: Task<'_>) -> Result<Vec<Pieces<R>>, Error> {
    if image.values().len() > MAX_PIXELS {
        return Err(Error::TooLarge);
    }
    // Dropping an axis of length 1 changes neither the homology nor any pixel's flat index.
    let long: Vec<usize> = image.shape().iter().copied().filter(|&length| length > 1).collect();
    match long[..] {
        [a, b, c] => morse::records([a, b, c], task),
        [a, b] => morse::records([a, b], task),
        _ => Ok(vec![series::records(task)?]),
    }
}
