//! Distances between all pairs of points.

use crate::Error;

/// Asymmetry up to this share of the largest entry is put down to rounding.
const ROUNDING: f64 = 1e-3;

/// Symmetric, non-negative dissimilarities with a zero diagonal.
///
/// The triangle inequality is not required. An infinite entry is a missing edge.
#[derive(Clone, Debug, PartialEq)]
pub struct DistanceMatrix {
    lower: Vec<f64>,
    points: usize,
    asymmetry: f64,
}

#[allow(clippy::len_without_is_empty, reason = "a matrix is never empty")]
impl DistanceMatrix {
    /// Takes the entries below the diagonal by rows: d₁₀, d₂₀, d₂₁, ... None at all is one point.
    pub fn from_lower(mut lower: Vec<f64>) -> Result<Self, Error> {
        let points = triangle_side(lower.len())?;
        for (value, (i, j)) in lower.iter_mut().zip(pairs(points)) {
            *value = check_distance(i, j, *value)?;
        }
        Ok(Self { lower, points, asymmetry: 0.0 })
    }

    /// Takes the entries above the diagonal by rows, as SciPy's `pdist` gives them.
    pub fn from_upper(upper: &[f64]) -> Result<Self, Error> {
        let n = triangle_side(upper.len())?;
        let entry = |(i, j): (usize, usize)| upper[j * (2 * n - j - 1) / 2 + i - j - 1];
        Self::from_lower(pairs(n).map(entry).collect())
    }

    /// Takes a whole matrix by rows.
    ///
    /// If mirrored entries differ by under 1e-3 of the largest entry, the lower triangle is used
    /// and [`asymmetry`](Self::asymmetry) says by how much. More than that is an error.
    pub fn from_square(values: &[f64]) -> Result<Self, Error> {
        let n = values.len().isqrt();
        if n == 0 {
            return Err(Error::NoPoints);
        }
        if n * n != values.len() {
            return Err(Error::MatrixShape { values: values.len(), shape: "square" });
        }
        let at = |i: usize, j: usize| values[i * n + j];
        let largest = values.iter().filter(|d| d.is_finite()).fold(0.0, |a, &d| d.max(a));
        // Distances made from inner products leave about √ε on the diagonal. The largest entry
        // alone would be a poor scale, since it may be a huge stand-in for "no edge".
        let is_zero = |d: f64| d.abs() <= 1e-7 * largest.min(1e3);
        if let Some(i) = (0..n).find(|&i| !is_zero(at(i, i))) {
            let correlations =
                (0..n).all(|k| (at(k, k) - 1.0).abs() < 1e-6) && largest < 1.0 + 1e-6;
            return Err(Error::Diagonal { i, value: at(i, i), correlations });
        }
        let mut matrix = Self::from_lower(pairs(n).map(|(i, j)| at(i, j)).collect())?;
        for (i, j) in pairs(n).filter(|&(i, j)| at(i, j) != at(j, i)) {
            let gap = (at(i, j) - check_distance(j, i, at(j, i))?).abs();
            if gap >= ROUNDING * largest {
                return Err(Error::Asymmetric { i: j, j: i, ij: at(j, i), ji: at(i, j) });
            }
            matrix.asymmetry = matrix.asymmetry.max(gap);
        }
        Ok(matrix)
    }

    /// The number of points.
    #[inline]
    pub fn len(&self) -> usize {
        self.points
    }

    /// The distance between two points. Panics if there is no such pair.
    #[inline]
    pub fn get(&self, i: usize, j: usize) -> f64 {
        if i == j { 0.0 } else { self.row(i.max(j))[i.min(j)] }
    }

    /// The distances from point `i` to the points before it. Panics if there is no such point.
    #[inline]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.lower[i * i.saturating_sub(1) / 2..][..i]
    }

    /// The largest difference between mirrored entries in the matrix that this was made from.
    pub fn asymmetry(&self) -> f64 {
        self.asymmetry
    }
}

/// Refuses NaN and negative values, and turns -0 into 0 so that distances sort by their bits.
pub(crate) fn check_distance(i: usize, j: usize, value: f64) -> Result<f64, Error> {
    if value >= 0.0 { Ok(value + 0.0) } else { Err(Error::Distance { i, j, value }) }
}

fn pairs(points: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..points).flat_map(|i| (0..i).map(move |j| (i, j)))
}

fn triangle_side(values: usize) -> Result<usize, Error> {
    let n = (2 * values).isqrt() + 1;
    if n * (n - 1) / 2 == values {
        Ok(n)
    } else {
        Err(Error::MatrixShape { values, shape: "triangle" })
    }
}
