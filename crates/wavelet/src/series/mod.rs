//! Thresholded expansions in any [`Wavelet`], by the pyramid algorithm of Mallat (1989).
//!
//! The histogram is mirrored in the diagonal and expanded on the whole plane. Each sum of functions
//! is folded back into the square, which keeps its mass.

mod plane;
mod synthesis;

use persiwave_core::Monitor;
use persiwave_core::support::setting::FINEST_LEVEL;
use serde::{Deserialize, Serialize};

use self::plane::{Block, Filter, Place, Plane};
use crate::cell::Cell;
use crate::{Error, Wavelet};

/// A coefficient of less than this many points is rounding error.
const ROUNDING: f64 = 1e-9;
/// Which filter each of the three wavelets has along u and along v: 0 for low, 1 for high.
const KINDS: [[usize; 2]; 3] = [[1, 0], [0, 1], [1, 1]];

/// The coefficients kept. Each is a sum over the points, of a function that is ±1 for Haar.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Series {
    scaling: Band,
    /// For each level from that of the scaling functions to the one before the finest.
    wavelets: Vec<[Band; 3]>,
}

/// The coefficients of one function's translates.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Band {
    columns: Vec<i64>,
    rows: Vec<i64>,
    values: Vec<f64>,
}

/// The size that a coefficient must exceed.
pub(crate) enum Threshold<'a> {
    /// So many of its own standard deviations. Scaling functions are all kept.
    Noise(f64),
    /// By level, for wavelets and perhaps for scaling functions.
    ByLevel { size: &'a dyn Fn(u32) -> f64, scaling: bool },
}

impl Band {
    fn push(&mut self, [column, row]: Place, value: f64) {
        self.columns.push(column);
        self.rows.push(row);
        self.values.push(value);
    }

    fn entries(&self) -> impl Iterator<Item = (Place, f64)> {
        let places = self.columns.iter().zip(&self.rows).map(|(&column, &row)| [column, row]);
        places.zip(self.values.iter().copied())
    }
}

impl Series {
    /// The series of the points on cells of the level `finest`, and its size before the threshold.
    pub(crate) fn new(
        points: impl Iterator<Item = (Cell, f64)>,
        wavelet: Wavelet,
        [coarsest, finest]: [u32; 2],
        threshold: &Threshold,
        monitor: &Monitor,
    ) -> Result<(Self, u64), Error> {
        let require = |blocks: usize| {
            let bytes = (2 * blocks * size_of::<Block>()) as f64;
            monitor.require(bytes, "the estimate", format_args!("set a lower {FINEST_LEVEL}"))
        };
        let mut plane = Plane::default();
        for (i, (cell, count)) in points.enumerate() {
            debug_assert_eq!(cell.level, finest);
            let [column, row] = [cell.column(), cell.row()].map(i64::from);
            plane.add([column, row], count);
            plane.add([column, -1 - row], count);
            if i % 1024 == 0 {
                require(plane.blocks())?;
            }
        }
        let taps = [wavelet.low().to_vec(), wavelet.high()];
        let squares =
            taps.clone().map(|taps| Filter::Down(taps.iter().map(|tap| tap * tap).collect()));
        let filters = taps.map(Filter::Down);
        let (mut wavelets, mut nonzero) = (Vec::new(), 0);
        for level in (coarsest..finest).rev() {
            let (mut coarser, mut bands) = (Plane::default(), <[Band; 3]>::default());
            let places = plane.coarser(wavelet.low().len());
            require(places.len())?;
            for place in places {
                monitor.check()?;
                let filtered = |filters: &[Filter; 2], kind: [usize; 2], value: fn(f64) -> f64| {
                    let mut block = Block::default();
                    plane.filter(kind.map(|i| &filters[i]), place, value, &mut block);
                    block
                };
                coarser.insert(place, filtered(&filters, [0, 0], |x| x));
                for (band, kind) in bands.iter_mut().zip(KINDS) {
                    let least = match *threshold {
                        // The finer scaling coefficients are counts, and so their own variances.
                        Threshold::Noise(tau) => filtered(&squares, kind, f64::abs)
                            .map(|row| row.map(|variance| tau * variance.sqrt())),
                        Threshold::ByLevel { size, .. } => [[size(level); _]; _],
                    };
                    let details = filtered(&filters, kind, |x| x);
                    for ((at, detail), least) in
                        plane::cells(place, &details).zip(least.as_flattened())
                    {
                        nonzero += u64::from(detail.abs() > ROUNDING);
                        if detail.abs() > least.max(ROUNDING) {
                            band.push(at, detail);
                        }
                    }
                }
            }
            wavelets.insert(0, bands);
            plane = coarser;
        }
        let least = match *threshold {
            Threshold::ByLevel { size, scaling: true } => size(coarsest),
            _ => 0.0,
        };
        let mut scaling = Band::default();
        for (at, value) in plane.cells().filter(|(_, value)| value.abs() > ROUNDING) {
            nonzero += 1;
            if value.abs() > least {
                scaling.push(at, value);
            }
        }
        Ok((Self { scaling, wavelets }, nonzero))
    }

    /// The number of coefficients.
    pub(crate) fn kept(&self) -> u64 {
        let bands = self.wavelets.iter().flatten().chain([&self.scaling]);
        bands.map(|band| band.values.len() as u64).sum()
    }

    /// Whether it can be a series that ends at the level `finest`.
    pub(crate) fn is_sound(&self, finest: u32) -> bool {
        let is_sound = |band: &Band, level: u32| {
            let near = |at: &i64| at.unsigned_abs() <= (1 << level) + plane::SIDE as u64;
            [band.columns.len(), band.rows.len()] == [band.values.len(); 2]
                && band.columns.iter().chain(&band.rows).all(near)
        };
        finest.checked_sub(self.wavelets.len() as u32).is_some_and(|coarsest| {
            let mut levels = self.wavelets.iter().zip(coarsest..);
            is_sound(&self.scaling, coarsest)
                && levels.all(|(bands, level)| bands.iter().all(|band| is_sound(band, level)))
        })
    }
}
