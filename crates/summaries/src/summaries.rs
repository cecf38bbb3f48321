//! A table of summaries.

use crate::{Error, Layout};

/// A table of summaries, with a row for each diagram, or a single row for an expected diagram. All
/// values are finite.
#[derive(Clone, Debug, PartialEq)]
pub struct Summaries {
    layout: Layout,
    values: Vec<f64>,
    is_expected: bool,
}

impl Summaries {
    /// Rebuilds a table from its layout and its [`values`](Self::values).
    #[doc(hidden)]
    pub fn new(layout: Layout, values: Vec<f64>, is_expected: bool) -> Result<Self, Error> {
        let columns = layout.width();
        if !values.len().is_multiple_of(columns) {
            return Err(Error::Shape { values: values.len(), columns });
        }
        match values.iter().position(|value| !value.is_finite()) {
            Some(at) => Err(Error::Overflow { row: at / columns }),
            None => Ok(Self { layout, values, is_expected }),
        }
    }

    /// What the columns mean.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The values, row after row.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Returns the [`values`](Self::values) without copying them.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The rows, in the order of the diagrams.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> + Clone {
        self.values.chunks_exact(self.layout.width())
    }

    /// Whether it is the summary of an expected diagram.
    pub fn is_expected(&self) -> bool {
        self.is_expected
    }

    /// The mean of the rows; zeros if there are none.
    pub fn mean(&self) -> Vec<f64> {
        let (mut sums, rows) = (vec![0.0; self.layout.width()], self.rows().len().max(1));
        for row in self.rows() {
            sums.iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
        }
        sums.into_iter().map(|sum| sum / rows as f64).collect()
    }
}
