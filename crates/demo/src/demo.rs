//! The builder [`Demo`], which computes the data of the page's four steps and joins them into a
//! page.

use persiwave_core::{Monitor, PointCloud};
use serde::Serialize;

use crate::expectation::Expectation;
use crate::filtration::Filtration;
use crate::images::{self, Flood};
use crate::orbits::Orbits;
use crate::shapes::{self, Example};
use crate::{Error, html};

/// Makes the teaching page.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Demo {
    cloud: Option<(String, PointCloud)>,
    seed: u64,
    monitor: Monitor,
}

/// A finished page.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Page {
    html: String,
    notes: Vec<String>,
}

/// All the data that the page's script draws. `page/data.js` has the same types.
#[derive(Serialize)]
struct Lesson {
    version: &'static str,
    /// The seed is text, since JavaScript's numbers have only 53 bits.
    seed: String,
    filtrations: Vec<Filtration>,
    images: Vec<Flood>,
    expectation: Expectation,
    orbits: Orbits,
}

impl Demo {
    /// The built-in shapes alone, with seed 0.
    pub fn new() -> Self {
        Self::default()
    }

    /// A cloud in the plane or in space, shown first and under this name. Of a large cloud, 150
    /// points are shown, and a [note](Page::notes) says how far that can move the diagram.
    pub fn cloud(self, name: impl Into<String>, cloud: PointCloud) -> Self {
        Self { cloud: Some((name.into(), cloud)), ..self }
    }

    /// The seed of all samples.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Progress, cancellation and the memory budget.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Computes everything that the page shows.
    pub fn page(&self) -> Result<Page, Error> {
        let (seed, monitor) = (self.seed, &self.monitor);
        let mut examples = Vec::new();
        if let Some((name, cloud)) = &self.cloud {
            examples.push(Example::own(name, cloud, monitor)?);
        }
        examples.extend(shapes::built_in(seed)?);
        let filtrations =
            examples.into_iter().map(|example| Filtration::new(example, &monitor.silent()));
        let filtrations = filtrations.collect::<Result<Vec<_>, _>>()?;
        let notes = filtrations.iter().flat_map(|one| one.notes.clone()).collect();
        let lesson = Lesson {
            version: env!("CARGO_PKG_VERSION"),
            seed: seed.to_string(),
            filtrations,
            images: images::built_in(seed, &monitor.silent())?,
            expectation: Expectation::new(seed, monitor)?,
            orbits: Orbits::new(seed, monitor)?,
        };
        Ok(Page { html: html::page(&lesson), notes })
    }
}

impl Page {
    /// The whole page, with its data, style and script.
    pub fn html(&self) -> &str {
        &self.html
    }

    /// Notes on what was done to the user's cloud, such as subsampling. The page shows them too.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
