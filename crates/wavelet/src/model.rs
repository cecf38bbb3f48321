//! The stored forms of estimates and counts. Reading checks all that later use relies on.

use persiwave_core::Monitor;
use serde::{Deserialize, Serialize};

use crate::cell::{Cell, MAX_LEVEL, MAX_WEIGHT, Tile};
use crate::counts::Outside;
use crate::estimate::Origin;
use crate::far::FarBars;
use crate::file::{ensure, read, write};
use crate::histogram::Bin;
use crate::series::Series;
use crate::settings::{Method, Settings};
use crate::tally::{Fit, Tally};
use crate::{Counts, Error, Estimate, Preset};

const MODEL: &str = "persiwave-model";
const COUNTS: &str = "persiwave-counts";

/// The largest distance of a square's centre from 0, in radii. Beyond it, neighbouring floats are
/// about a radius apart.
const MAX_CENTRE: f64 = 2.0 / f64::EPSILON;

/// A model file. It holds either `histogram`, or `fit` and `tiles`, or `fit` and `coefficients`.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ModelFile {
    format: String,
    version: u64,
    settings: Settings,
    data: Tally,
    #[serde(skip_serializing_if = "Option::is_none")]
    histogram: Option<Sparse>,
    #[serde(skip_serializing_if = "Option::is_none")]
    fit: Option<Fit>,
    /// By level, from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    tiles: Option<Vec<Sparse>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    coefficients: Option<Series>,
    #[serde(skip_serializing_if = "Option::is_none")]
    far: Option<FarBars>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct CountsFile {
    format: String,
    version: u64,
    settings: Settings,
    drop_outside: bool,
    data: Tally,
    histogram: Sparse,
    /// Present, though perhaps empty, if bars outside the square are kept.
    #[serde(skip_serializing_if = "Option::is_none")]
    far: Option<FarBars>,
}

/// The nonzero entries of a long vector, each after a run of `gaps` zeros.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Sparse {
    gaps: Vec<u64>,
    values: Vec<i64>,
    #[serde(skip)]
    next: u64,
}

impl Estimate {
    /// Serializes the estimate as the JSON of a model file.
    pub fn to_json(&self) -> String {
        let histogram = self.histogram().ok().map(|(_, bins)| Sparse::of_bins(bins));
        let thresholded = histogram.is_none();
        let far = (self.tally.far > 0).then(|| self.far.clone());
        let coefficients = match &self.origin {
            Origin::Series(_, series) => Some(Series::clone(series)),
            _ => None,
        };
        write(&ModelFile {
            format: MODEL.to_owned(),
            version: least_version(&self.settings, far.as_ref()),
            settings: self.settings,
            data: self.tally,
            histogram,
            fit: thresholded.then(|| *self.fit()),
            tiles: (thresholded && coefficients.is_none()).then(|| by_level(&self.tiles)),
            coefficients,
            far,
        })
    }

    /// Reads and checks the text of a model file.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        read(text, MODEL, ModelFile::into_estimate)
    }
}

impl Counts {
    /// Serializes the counts as JSON, for example to merge them in another process.
    pub fn to_json(&self) -> String {
        let far = (self.outside == Outside::Kept).then(|| self.far.clone());
        write(&CountsFile {
            format: COUNTS.to_owned(),
            version: least_version(&self.settings, far.as_ref()),
            settings: self.settings,
            drop_outside: self.outside == Outside::Dropped,
            data: self.tally,
            histogram: Sparse::of_bins(&self.bins),
            far,
        })
    }

    /// Reads and checks what [`to_json`](Self::to_json) wrote.
    pub fn from_json(text: &str) -> Result<Self, Error> {
        read(text, COUNTS, |file: CountsFile| {
            let settings = file.settings;
            check(&settings, file.data)?;
            let mut counts =
                Self::new(settings, Outside::new(file.far.is_some(), file.drop_outside));
            let (bins, points) = file.histogram.bins(counts.key_bits(), file.data)?;
            ensure(points == file.data.points, "some points are in no cell")?;
            counts.far = checked_far(file.far, file.version, &settings, file.data)?;
            (counts.tally, counts.bins) = (file.data, bins);
            Ok(counts)
        })
    }
}

impl ModelFile {
    fn into_estimate(self) -> Result<Estimate, String> {
        let (settings, tally) = (self.settings, self.data);
        check(&settings, tally)?;
        ensure(tally.diagrams > 0, "it has no diagrams")?;
        let far = checked_far(self.far, self.version, &settings, tally)?;
        let unthresholded = match settings.method {
            Method::Fixed(scheme) if settings.tau == Some(0.0) => Some(scheme),
            _ => None,
        };
        let has_series = settings.wavelet.is_some() && unthresholded.is_none();
        ensure(
            has_series == self.coefficients.is_some(),
            "`coefficients` go with a thresholded `wavelet`",
        )?;
        let monitor = &Monitor::default();
        match (unthresholded, self.histogram, self.fit, self.tiles) {
            (Some(scheme), Some(histogram), None, None) => {
                let layout = settings.layout(&scheme, tally.diagrams);
                let (bins, _) = histogram.bins(2 * layout.finest_level, tally)?;
                let covered = bins.iter().all(|bin| layout.root(bin.key).is_some());
                ensure(covered, "a cell lies outside the strips")?;
                Estimate::expand(settings, scheme, tally, bins.into(), monitor)
                    .map_err(|error| error.to_string())
            }
            (None, None, Some(fit), None) if let Some(series) = self.coefficients => {
                check_fit(&fit, &settings, tally)?;
                let is_sound = series.is_sound(fit.finest_level) && series.kept() == fit.kept;
                ensure(is_sound, "`coefficients` contradict `fit`, or lie outside the square")?;
                Estimate::of_series(settings, tally, fit, series, far, monitor)
                    .map_err(|error| error.to_string())
            }
            (None, None, Some(fit), Some(levels)) if !has_series => {
                check_fit(&fit, &settings, tally)?;
                let fits = levels.len() <= fit.finest_level as usize + 1;
                ensure(fits, "it has tiles beyond the finest level")?;
                let tiles = in_order(&levels)?;
                let signed = tiles.iter().any(|tile| tile.weight < 0);
                ensure(settings.method != Method::Auto || !signed, "a weight is negative")?;
                Ok(Estimate::new(settings, tally, Origin::Recorded(fit), tiles, far))
            }
            (Some(_), ..) => Err("at tau 0 it must hold `histogram`, not `fit` or `tiles`".into()),
            (None, ..) => {
                Err("it must hold `fit` and `tiles` or `coefficients`, not `histogram`".into())
            }
        }
    }
}

impl Sparse {
    fn of_bins(bins: &[Bin]) -> Self {
        let mut sparse = Self::default();
        for bin in bins {
            sparse.push(bin.key, bin.count as i64);
        }
        sparse
    }

    fn push(&mut self, index: u64, value: i64) {
        self.gaps.push(index - self.next);
        self.values.push(value);
        self.next = index + 1;
    }

    /// The entries, whose indices must fit in `bits` bits.
    fn entries(&self, bits: u32) -> Result<Vec<(u64, i64)>, String> {
        let paired = self.gaps.len() == self.values.len();
        ensure(paired, "`gaps` and `values` differ in length")?;
        let mut next = 0_u64;
        let entry = |(&gap, &value): (&u64, &i64)| {
            let index = next.saturating_add(gap);
            ensure(index >> bits == 0, "a cell lies outside the square")?;
            ensure(value != 0, "a stored value is 0")?;
            next = index + 1;
            Ok((index, value))
        };
        self.gaps.iter().zip(&self.values).map(entry).collect()
    }

    /// The bins and their total.
    fn bins(&self, bits: u32, tally: Tally) -> Result<(Vec<Bin>, u64), String> {
        let mut total = 0;
        let bin = |(key, count): (u64, i64)| {
            let count = u64::try_from(count).map_err(|_| "a count is negative")?;
            total += count;
            ensure(total <= tally.points, "the cells hold too many points")?;
            Ok(Bin { key, count })
        };
        let bins: Result<_, String> = self.entries(bits)?.into_iter().map(bin).collect();
        Ok((bins?, total))
    }
}

fn by_level(tiles: &[Tile]) -> Vec<Sparse> {
    let mut levels = Vec::new();
    for tile in tiles {
        let level = tile.cell.level as usize;
        levels.resize_with(levels.len().max(level + 1), Sparse::default);
        levels[level].push(tile.cell.index, tile.weight);
    }
    levels
}

fn in_order(levels: &[Sparse]) -> Result<Vec<Tile>, String> {
    let mut tiles = Vec::new();
    for (level, sparse) in (0..).zip(levels) {
        let entries = sparse.entries(2 * level)?.into_iter();
        tiles.extend(entries.map(|(index, weight)| Tile { cell: Cell { level, index }, weight }));
    }
    let sizes = tiles.iter().map(|tile| tile.weight.unsigned_abs());
    let size: u128 = sizes.map(u128::from).sum();
    ensure(size <= MAX_WEIGHT, "the weights are too large")?;
    tiles.sort_by_key(|tile| tile.cell.order());
    Ok(tiles)
}

/// Version 2 adds the centre and the far bars, and version 3 the wavelet. A file without them stays
/// open to older readers.
fn least_version(settings: &Settings, far: Option<&FarBars>) -> u64 {
    match settings.wavelet {
        Some(_) => 3,
        None => 1 + u64::from(settings.centre != 0.0 || far.is_some()),
    }
}

/// Checks the fields that versions 2 and 3 added, and returns the far bars.
fn checked_far(
    far: Option<FarBars>,
    version: u64,
    settings: &Settings,
    tally: Tally,
) -> Result<FarBars, String> {
    let is_moved = settings.centre != 0.0 || far.is_some();
    ensure(version > 1 || !is_moved, "version 1 has neither `centre` nor `far`")?;
    ensure(version > 2 || settings.wavelet.is_none(), "only version 3 has `wavelet`")?;
    ensure(!is_moved || settings.method == Method::Auto, "only auto has `centre` or `far`")?;
    ensure(settings.centre.abs() <= MAX_CENTRE * settings.radius, "`centre` is too large")?;
    let far = far.unwrap_or_default();
    ensure(far.is_canonical(), "`far` must list distinct bars in order")?;
    ensure(far.total() == tally.far, "`far` contradicts the data")?;
    Ok(far)
}

fn check(settings: &Settings, tally: Tally) -> Result<(), String> {
    let auto = settings.preset == Preset::Auto;
    let complete = auto == (settings.method == Method::Auto) && (auto || settings.tau.is_some());
    ensure(complete, "the settings do not suit the preset")?;
    settings.check().map_err(|error| error.to_string())?;
    let bounded = tally.plus(Tally::default()).is_ok();
    ensure(bounded, "it claims more than 2^44 diagrams or points")?;
    let possible = tally.diagrams > 0 || tally == Tally::default();
    ensure(possible, "it has bars but no diagrams")
}

fn check_fit(fit: &Fit, settings: &Settings, tally: Tally) -> Result<(), String> {
    // On a lattice, a named wavelet may stop short of the given level.
    let may_stop = settings.method == Method::Auto && settings.wavelet.is_some();
    let finest = match &settings.method {
        Method::Fixed(scheme) => Some(settings.layout(scheme, tally.diagrams).finest_level),
        Method::Auto => settings.finest_level,
    };
    let agrees = fit.tau >= 0.0
        && settings.tau.is_none_or(|tau| tau == fit.tau)
        && fit.finest_level <= MAX_LEVEL
        && finest.is_none_or(|level| {
            level == fit.finest_level || (may_stop && level > fit.finest_level)
        })
        && fit.covered <= tally.points
        && (fit.kept <= fit.unthresholded || settings.method == Method::Auto);
    ensure(agrees, "`fit` contradicts the settings or the data")
}
