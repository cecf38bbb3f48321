//! Persistence diagrams.

use crate::{Error, limits};

/// The life of one homology class.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bar {
    /// The scale at which the class appears.
    pub birth: f64,
    /// The scale at which it is filled in; infinite if it never is.
    pub death: f64,
}

impl Bar {
    /// Death minus birth.
    #[inline]
    pub fn persistence(self) -> f64 {
        self.death - self.birth
    }

    /// Whether the class dies.
    #[inline]
    pub fn is_finite(self) -> bool {
        self.death.is_finite()
    }
}

/// Bars by homology dimension. Each has a finite birth and a later death.
///
/// Bars stay in the order given, and equality depends on that order: [`sort`](Self::sort) first to
/// compare diagrams as multisets. Equality ignores which dimensions [were
/// computed](Self::is_computed).
#[derive(Clone, Debug, Default)]
pub struct Diagram {
    /// The bars of each dimension. The last list is never empty, so that diagrams with the same
    /// bars compare equal.
    by_dim: Vec<Vec<Bar>>,
    /// The dimensions that were computed, if that is known.
    computed: Option<Vec<usize>>,
}

impl PartialEq for Diagram {
    fn eq(&self, other: &Self) -> bool {
        self.by_dim == other.by_dim
    }
}

impl Diagram {
    /// The highest homology dimension.
    pub const MAX_DIM: usize = limits::MAX_DIM;

    /// Collects `(dim, birth, death)` triples, as [`push`](Self::push) does.
    pub fn from_bars(bars: impl IntoIterator<Item = (usize, f64, f64)>) -> Result<Self, Error> {
        let mut diagram = Self::default();
        for (dim, birth, death) in bars {
            diagram.push(dim, birth, death)?;
        }
        Ok(diagram)
    }

    /// Adds a bar, unless its length is zero.
    #[inline]
    pub fn push(&mut self, dim: usize, birth: f64, death: f64) -> Result<(), Error> {
        if !(birth.is_finite() && birth <= death) {
            return Err(Error::Bar { birth, death });
        }
        if dim > Self::MAX_DIM {
            return Err(Error::Dimension { dim });
        }
        if birth < death {
            if self.by_dim.len() <= dim {
                self.by_dim.resize(dim + 1, Vec::new());
            }
            self.by_dim[dim].push(Bar { birth, death });
        }
        Ok(())
    }

    /// The bars of one dimension; empty if it has none.
    #[inline]
    pub fn bars(&self, dim: usize) -> &[Bar] {
        self.by_dim.get(dim).map_or(&[], Vec::as_slice)
    }

    /// Records that these dimensions were computed, and no others.
    #[must_use]
    pub fn with_computed(self, dims: impl IntoIterator<Item = usize>) -> Self {
        Self { computed: Some(dims.into_iter().collect()), ..self }
    }

    /// Whether a dimension was computed, so that having no bar there means something. `None` if
    /// that is unknown, as it is for the empty dimensions of a diagram from a file.
    pub fn is_computed(&self, dim: usize) -> Option<bool> {
        if !self.bars(dim).is_empty() {
            return Some(true);
        }
        self.computed.as_ref().map(|dims| dims.contains(&dim))
    }

    /// The highest dimension that has a bar.
    pub fn max_dim(&self) -> Option<usize> {
        self.by_dim.len().checked_sub(1)
    }

    /// Every bar with its dimension, lowest dimension first.
    pub fn iter(&self) -> impl Iterator<Item = (usize, Bar)> + Clone {
        let dims = self.by_dim.iter().enumerate();
        dims.flat_map(|(dim, bars)| bars.iter().map(move |&bar| (dim, bar)))
    }

    /// The number of bars in all dimensions.
    pub fn len(&self) -> usize {
        self.by_dim.iter().map(Vec::len).sum()
    }

    /// Whether there is no bar in any dimension.
    pub fn is_empty(&self) -> bool {
        self.by_dim.is_empty()
    }

    /// The Betti number at a scale: how many bars have birth ≤ `scale` < death.
    pub fn betti(&self, dim: usize, scale: f64) -> usize {
        self.bars(dim).iter().filter(|bar| bar.birth <= scale && scale < bar.death).count()
    }

    /// A copy with the bars of one dimension alone.
    pub fn only(&self, dim: usize) -> Self {
        let mut by_dim = Vec::new();
        if !self.bars(dim).is_empty() {
            by_dim.resize(dim, Vec::new());
            by_dim.push(self.bars(dim).to_vec());
        }
        let computed = self.is_computed(dim).map(|is| Vec::from_iter(is.then_some(dim)));
        Self { by_dim, computed }
    }

    /// Orders each dimension by birth, then by death.
    pub fn sort(&mut self) {
        for bars in &mut self.by_dim {
            bars.sort_unstable_by(|a, b| {
                a.birth.total_cmp(&b.birth).then(a.death.total_cmp(&b.death))
            });
        }
    }
}
