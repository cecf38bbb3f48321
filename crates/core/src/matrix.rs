//! Dense distance matrices, stored as their lower triangles.
//!
//! Real matrices are often slightly asymmetric, negative or nonzero on the diagonal. The
//! constructors mend such *flaws* if rounding can explain them, record them for a note, and refuse
//! anything larger.

use std::cell::LazyCell;
use std::fmt;

use crate::{Error, Note, PointCloud};

/// A flaw up to this share of the entries' size is put down to rounding. Distances made from inner
/// products are off by about √ε, which is 3e-4 in 32 bits.
const ROUNDING: f64 = 1e-3;

/// In 32-bit floats, a distance 1 - r from a correlation r can be off by this much, however small
/// the distances are.
const SINGLE_NOISE: f64 = 1e-6;

/// The allowance of `SINGLE_NOISE` is capped at this share of the largest distance.
const MOST_NOISE: f64 = 0.1;

/// A flaw up to this share of the entries' size is the rounding of 64 bits, and not worth a note.
const DOUBLE_NOISE: f64 = 1e-7;

/// A way to make a distance from a correlation r.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum CorrelationDistance {
    /// 1 - r: opposite variables are farthest apart.
    #[default]
    OneMinus,
    /// 1 - |r|: opposite variables coincide.
    OneMinusAbs,
    /// √(2(1 - r)): the Euclidean distance between the variables, centred and of length 1.
    Sqrt,
}

impl CorrelationDistance {
    /// Every variant.
    pub const ALL: &[Self] = &[Self::OneMinus, Self::OneMinusAbs, Self::Sqrt];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::OneMinus => "one-minus",
            Self::OneMinusAbs => "one-minus-abs",
            Self::Sqrt => "sqrt",
        }
    }

    fn of(self, r: f64) -> f64 {
        match self {
            Self::OneMinus => 1.0 - r,
            Self::OneMinusAbs => 1.0 - r.abs(),
            Self::Sqrt => (2.0 * (1.0 - r)).sqrt(),
        }
    }
}

/// The note on a matrix that was accepted with flaws: the largest of each kind, or 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Flaws {
    asymmetry: f64,
    diagonal: f64,
    negative: f64,
}

impl Flaws {
    /// Validates an entry as a distance. One that is negative by at most `noise` becomes 0, and is
    /// recorded as a flaw.
    fn mend(&mut self, i: usize, j: usize, value: f64, noise: f64) -> Result<f64, Error> {
        if (-noise..0.0).contains(&value) {
            self.negative = self.negative.max(-value);
            return Ok(0.0);
        }
        check_distance(i, j, value)
    }
}

impl Note for Flaws {}

impl fmt::Display for Flaws {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { asymmetry, diagonal, negative } = *self;
        let mut parts = Vec::new();
        if asymmetry > 0.0 {
            parts.push(format!(
                "the matrix is asymmetric by up to {asymmetry:.1e}; its lower triangle is used"
            ));
        }
        if diagonal.is_infinite() {
            parts.push("the diagonal is infinite, and is taken for 0".to_owned());
        } else if diagonal > 0.0 {
            parts.push(format!("the diagonal is off by up to {diagonal:.1e}, taken for rounding"));
        }
        if negative > 0.0 {
            parts.push(format!("distances down to -{negative:.1e} are taken for 0"));
        }
        f.write_str(&parts.join("; "))
    }
}

/// Symmetric, non-negative dissimilarities with a zero diagonal.
///
/// The triangle inequality is not required. An infinite entry is a missing edge.
#[derive(Clone, Debug, PartialEq)]
pub struct DistanceMatrix {
    lower: Vec<f64>,
    points: usize,
    flaws: Flaws,
}

#[allow(clippy::len_without_is_empty, reason = "a matrix is never empty")]
impl DistanceMatrix {
    /// Takes the entries below the diagonal by rows: d₁₀, d₂₀, d₂₁, ... An empty list gives a space
    /// of one point.
    ///
    /// An entry that is negative only by rounding becomes 0.
    pub fn from_lower(mut lower: Vec<f64>) -> Result<Self, Error> {
        let points = triangle_side(lower.len())?;
        let mut flaws = Flaws::default();
        // Only NaN, negative values and -0 have a larger bit pattern than +∞.
        if lower.iter().fold(false, |any, d| any | (d.to_bits() > f64::INFINITY.to_bits())) {
            let noise = noise(&lower);
            for (value, (i, j)) in lower.iter_mut().zip(pairs(points)) {
                *value = flaws.mend(i, j, *value, noise)?;
            }
        }
        Ok(Self { lower, points, flaws })
    }

    /// Takes the entries above the diagonal by rows, as SciPy's `pdist` gives them.
    pub fn from_upper(upper: &[f64]) -> Result<Self, Error> {
        let n = triangle_side(upper.len())?;
        let entry = |(i, j): (usize, usize)| upper[j * (2 * n - j - 1) / 2 + i - j - 1];
        Self::from_lower(pairs(n).map(entry).collect())
    }

    /// Takes a whole matrix by rows.
    ///
    /// If mirrored entries differ by under 1e-3 of themselves or of the matrix's scale, the lower
    /// triangle is used and [`asymmetry`](Self::asymmetry) says by how much. More than that is an
    /// error. In finding the scale, a largest entry above 1 is skipped, as it may mean "no edge".
    ///
    /// The diagonal is zero up to rounding, or else infinite throughout, as in a graph without loops.
    pub fn from_square(values: &[f64]) -> Result<Self, Error> {
        let n = square_side(values.len())?;
        let at = |i: usize, j: usize| values[i * n + j];
        let mut diagonal = (0..n).map(|i| at(i, i).abs()).fold(0.0, f64::max);
        let is_loopless = n > 1 && (0..n).all(|i| at(i, i) == f64::INFINITY);
        if !is_loopless && (0..n).any(|i| at(i, i) != 0.0) {
            let noise = noise(values);
            if let Some(i) = (0..n).find(|&i| !(..=noise).contains(&at(i, i).abs())) {
                let correlations = (0..n).all(|k| (at(k, k) - 1.0).abs() <= ROUNDING)
                    && largest_below(f64::INFINITY, values) <= 1.0 + ROUNDING;
                return Err(Error::Diagonal { i, value: at(i, i), correlations });
            }
            if diagonal <= DOUBLE_NOISE / ROUNDING * noise {
                diagonal = 0.0;
            }
        }
        let mut lower = Vec::with_capacity(n * (n - 1) / 2);
        (0..n).for_each(|i| lower.extend_from_slice(&values[i * n..][..i]));
        let mut matrix = Self::from_lower(lower)?;
        matrix.flaws.diagonal = diagonal;
        if is_symmetric(values, n) {
            return Ok(matrix);
        }
        let noise = LazyCell::new(|| noise(values));
        for (i, j) in pairs(n).filter(|&(i, j)| at(i, j) != at(j, i)) {
            let gap = (matrix.get(i, j) - matrix.flaws.mend(j, i, at(j, i), *noise)?).abs();
            if gap >= ROUNDING * at(i, j).max(at(j, i)) && gap > *noise {
                return Err(Error::Asymmetric { i: j, j: i, ij: at(j, i), ji: at(i, j) });
            }
            matrix.flaws.asymmetry = matrix.flaws.asymmetry.max(gap);
        }
        Ok(matrix)
    }

    /// Takes a whole matrix of correlations by rows: symmetric, from -1 to 1 and with a diagonal of
    /// 1, each to within 1e-3. The lower triangle is used.
    ///
    /// ```
    /// use persiwave_core::{CorrelationDistance, DistanceMatrix};
    ///
    /// let r = [1.0, -0.75, -0.75, 1.0];
    /// let matrix = DistanceMatrix::from_correlations(&r, CorrelationDistance::OneMinusAbs)?;
    /// assert_eq!(matrix.get(0, 1), 0.25);
    /// # Ok::<(), persiwave_core::Error>(())
    /// ```
    pub fn from_correlations(values: &[f64], distance: CorrelationDistance) -> Result<Self, Error> {
        let n = square_side(values.len())?;
        let at = |i: usize, j: usize| values[i * n + j];
        let mut flaws = Flaws::default();
        for (i, j) in (0..n).flat_map(|i| (0..n).map(move |j| (i, j))) {
            let lowest = if i == j { 1.0 } else { -1.0 };
            if !(lowest - ROUNDING..=1.0 + ROUNDING).contains(&at(i, j)) {
                return Err(Error::Correlation { i, j, value: at(i, j) });
            }
        }
        let worth_a_note = |flaw: f64| if flaw > DOUBLE_NOISE { flaw } else { 0.0 };
        for (i, j) in pairs(n) {
            let gap = (at(i, j) - at(j, i)).abs();
            if gap >= ROUNDING {
                return Err(Error::Asymmetric { i: j, j: i, ij: at(j, i), ji: at(i, j) });
            }
            flaws.asymmetry = flaws.asymmetry.max(worth_a_note(gap));
            flaws.negative = flaws.negative.max(worth_a_note(at(i, j) - 1.0));
        }
        flaws.diagonal = (0..n).map(|i| worth_a_note((at(i, i) - 1.0).abs())).fold(0.0, f64::max);
        let lower = pairs(n).map(|(i, j)| distance.of(at(i, j).clamp(-1.0, 1.0)));
        Ok(Self { flaws, ..Self::from_lower(lower.collect())? })
    }

    /// Whether a table of points would also pass for a matrix of distances.
    #[doc(hidden)]
    pub fn resembles(cloud: &PointCloud) -> bool {
        cloud.len() > 1
            && cloud.len() == cloud.dim()
            && Self::from_square(cloud.coordinates()).is_ok()
    }

    /// Whether a table of points would also pass for a matrix of correlations.
    #[doc(hidden)]
    pub fn resembles_correlations(cloud: &PointCloud) -> bool {
        let values = cloud.coordinates();
        cloud.len() > 1
            && cloud.len() == cloud.dim()
            // The unit vectors, whose table is the identity, are more likely points.
            && values.iter().any(|r| r.fract() != 0.0)
            && Self::from_correlations(values, CorrelationDistance::default()).is_ok()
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
        self.flaws.asymmetry
    }

    /// What the user should be told about the matrix that this was made from.
    #[doc(hidden)]
    pub fn note(&self) -> Option<impl Note + use<>> {
        (self.flaws != Flaws::default()).then_some(self.flaws)
    }
}

/// How far from 0 rounding may have moved an entry.
fn noise(values: &[f64]) -> f64 {
    let largest = largest_below(f64::INFINITY, values);
    // The largest entry may be a huge stand-in for "no edge", so the next one gives the size.
    let size = largest_below((1.0 - ROUNDING) * largest, values).max(largest.min(1.0));
    (ROUNDING * size).max(SINGLE_NOISE.min(MOST_NOISE * largest))
}

fn largest_below(bound: f64, values: &[f64]) -> f64 {
    values.iter().filter(|&&d| d < bound).fold(0.0, |a, &d| d.max(a))
}

/// Refuses NaN and negative values, and turns -0 into 0 so that distances sort by their bits.
pub(crate) fn check_distance(i: usize, j: usize, value: f64) -> Result<f64, Error> {
    if value >= 0.0 { Ok(value + 0.0) } else { Err(Error::Distance { i, j, value }) }
}

fn pairs(points: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..points).flat_map(|i| (0..i).map(move |j| (i, j)))
}

/// Tests for exact symmetry. It takes a few columns together, since reading one alone would miss
/// the cache at every entry.
fn is_symmetric(values: &[f64], n: usize) -> bool {
    const COLUMNS: usize = 32;
    (0..n).step_by(COLUMNS).all(|first| {
        let columns = first..n.min(first + COLUMNS);
        (first..n).all(|i| {
            columns.clone().fold(true, |all, j| all & (values[i * n + j] == values[j * n + i]))
        })
    })
}

fn square_side(values: usize) -> Result<usize, Error> {
    match values.isqrt() {
        0 => Err(Error::NoPoints),
        n if n * n == values => Ok(n),
        _ => Err(Error::MatrixShape { values, shape: "square" }),
    }
}

fn triangle_side(values: usize) -> Result<usize, Error> {
    let n = (2 * values).isqrt() + 1;
    if n * (n - 1) / 2 == values {
        Ok(n)
    } else {
        Err(Error::MatrixShape { values, shape: "triangle" })
    }
}
