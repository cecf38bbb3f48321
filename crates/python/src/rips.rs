//! Spaces and their Rips persistence.

use numpy::PyReadonlyArray1;
use persiwave_core::{self as core, DistanceMatrix, SpaceRef, SparseDistances};
use pyo3::prelude::*;

use crate::arrays::{self, Given, Table};
use crate::error::Result;
use crate::work::{self, Threads};
use crate::{notes, spelling};

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Space(pub(crate) core::Space);

#[pymethods]
impl Space {
    /// `if_distances` is what to pass if the points are really a matrix, or `None` for no such doubt.
    #[staticmethod]
    fn points(py: Python<'_>, points: Given<'_>, if_distances: Option<&str>) -> Result<Self> {
        let cloud = arrays::cloud(&points)?;
        if let Some(cure) = if_distances.filter(|_| DistanceMatrix::resembles(&cloud)) {
            let doubt = "the table looks like a distance matrix, but is taken for points";
            notes::warn(py, format!("{doubt}; pass {cure}"))?;
        }
        if let Some(cure) = if_distances.filter(|_| DistanceMatrix::resembles_correlations(&cloud))
        {
            let doubt = "the table looks like correlations, but is taken for points";
            notes::warn(py, format!("{doubt}; for 1 - r, subtract it from 1 and pass {cure}"))?;
        }
        Ok(Self(cloud.into()))
    }

    #[staticmethod]
    fn square(py: Python<'_>, matrix: Given<'_>) -> Result<Self> {
        Self::noted(py, DistanceMatrix::from_square(matrix.as_slice()?)?)
    }

    #[staticmethod]
    fn lower(py: Python<'_>, entries: PyReadonlyArray1<'_, f64>) -> Result<Self> {
        Self::noted(py, DistanceMatrix::from_lower(entries.as_slice()?.to_vec())?)
    }

    #[staticmethod]
    fn upper(py: Python<'_>, entries: PyReadonlyArray1<'_, f64>) -> Result<Self> {
        Self::noted(py, DistanceMatrix::from_upper(entries.as_slice()?)?)
    }

    #[staticmethod]
    fn sparse(
        points: usize,
        rows: PyReadonlyArray1<'_, usize>,
        columns: PyReadonlyArray1<'_, usize>,
        distances: PyReadonlyArray1<'_, f64>,
    ) -> Result<Self> {
        let pairs = rows.as_slice()?.iter().zip(columns.as_slice()?);
        let entries = pairs.zip(distances.as_slice()?);
        let entries = entries.map(|((&i, &j), &distance)| (i, j, distance));
        Ok(Self(SparseDistances::new(points, entries)?.into()))
    }
}

impl Space {
    fn noted(py: Python<'_>, matrix: DistanceMatrix) -> Result<Self> {
        if let Some(note) = matrix.note() {
            notes::warn(py, spelling::in_python(note))?;
        }
        Ok(Self(matrix.into()))
    }

    pub(crate) fn len(&self) -> usize {
        SpaceRef::from(&self.0).len()
    }

    fn threads(&self, asked: Threads) -> Threads {
        work::threads_for([self.len()].into_iter(), asked)
    }
}

/// A space that Python owns, as an item of a batch.
struct Lent<'a>(&'a Space);

impl<'a> From<&'a Lent<'_>> for SpaceRef<'a> {
    fn from(lent: &'a Lent<'_>) -> Self {
        (&lent.0.0).into()
    }
}

/// Dimension, birth, death, birth simplex, death simplex and cycle.
type Feature = (usize, f64, f64, Vec<usize>, Option<Vec<usize>>, Cycle);
type Cycle = Vec<(usize, usize, u32)>;

#[pyclass(frozen, module = "persiwave._native")]
pub(crate) struct Rips {
    rips: persiwave_rips::Rips,
    max_dim: usize,
    threads: Threads,
}

#[pymethods]
impl Rips {
    #[new]
    fn new(
        max_dim: usize,
        threshold: f64,
        field: u32,
        metric: &str,
        threads: Threads,
    ) -> Result<Self> {
        let rips = persiwave_rips::Rips::new()
            .max_dim(max_dim)
            .threshold(threshold)
            .field(field)
            .metric(metric.parse()?);
        Ok(Self { rips, max_dim, threads })
    }

    fn weights(&self, weights: PyReadonlyArray1<'_, f64>) -> Result<Self> {
        Ok(Self { rips: self.rips.clone().weights(weights.as_slice()?), ..*self })
    }

    fn ablations(&self) -> Vec<(&'static str, Self)> {
        let each = self.rips.ablations().into_iter();
        each.map(|(name, rips)| (name, Self { rips, ..*self })).collect()
    }

    fn dtm(&self, neighbours: usize) -> Self {
        Self { rips: self.rips.clone().dtm(neighbours), ..*self }
    }

    fn diagrams<'py>(
        &self,
        py: Python<'py>,
        spaces: Vec<Py<Space>>,
    ) -> Result<Vec<Vec<Table<'py>>>> {
        let spaces: Vec<_> = spaces.iter().map(|space| Lent(space.get())).collect();
        let threads = work::threads_for(spaces.iter().map(|space| space.0.len()), self.threads);
        let diagrams = work::run(py, threads, |monitor| {
            Ok(self.rips.clone().monitor(monitor).diagrams(&spaces)?)
        })?;
        Ok(arrays::bars(py, diagrams, self.max_dim))
    }

    fn features(&self, py: Python<'_>, space: &Space) -> Result<Vec<Feature>> {
        let features = work::run(py, space.threads(self.threads), |monitor| {
            Ok(self.rips.clone().monitor(monitor).features(&space.0)?)
        })?;
        let plain = |f: persiwave_rips::Feature| {
            let (birth, death) = (f.bar.birth, f.bar.death);
            (f.dim, birth, death, f.birth_simplex, f.death_simplex, f.cycle)
        };
        Ok(features.into_iter().map(plain).collect())
    }

    /// The chosen points, the covering radius and the error bound.
    fn subsample(
        &self,
        py: Python<'_>,
        space: &Space,
        points: usize,
    ) -> Result<(Vec<usize>, f64, f64)> {
        work::run(py, space.threads(self.threads), |monitor| {
            let rips = self.rips.clone().monitor(monitor);
            let chosen = rips.subsample(&space.0, points)?;
            Ok((chosen.indices, chosen.covering_radius, chosen.error_bound))
        })
    }
}
