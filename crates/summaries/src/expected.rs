//! The summaries that are sums over the bars, as integrals against an expected diagram.

use std::ops::Range;

use persiwave_core::support::batch;
use persiwave_core::support::setting::BANDWIDTH;
use persiwave_core::{Atom, Bar, Grid, Measure, Monitor};

use crate::{Axis, Caveat, Error, Layout, curves, image};

/// The side, in cells, of the grid that is used to find the support.
const SURVEY: usize = 256;
/// An image is integrated over cells that are this many times narrower than the bandwidth, if
/// possible.
const CELLS_PER_BANDWIDTH: f64 = 32.0;
/// That grid has at most `MOST_CELLS` a side. If a bandwidth then spans fewer than `ROUGH`, a note
/// says so.
const MOST_CELLS: usize = 2048;
const ROUGH: f64 = 8.0;
/// Mass this many bandwidths outside an image is left out. The Gaussian is 2e-8 of its peak there.
const MARGIN: f64 = 6.0;
/// If the births straddle 0 and span at most this fraction of the range of the deaths, they are all
/// taken to be 0.
const THIN: f64 = 1.0 / 64.0;

/// An expected diagram, described by its masses on grids. A wavelet estimate has a method of the
/// same name for each field.
pub struct Expected<'a> {
    /// The homology dimension.
    pub dim: usize,
    /// Returns the mass in each cell of a grid, including that of the [`far`](Self::far) bars.
    pub masses: &'a (dyn Fn(&Grid) -> Vec<f64> + Sync),
    /// The ranges of births and of deaths of a rectangle that holds all mass but that of the far
    /// bars, or `None` if there is no such mass.
    pub bulk_extent: Option<(Range<f64>, Range<f64>)>,
    /// The far bars: point masses that may lie outside that rectangle.
    pub far: Measure,
    /// The number of infinite bars that were left out of the expected diagram.
    pub infinite_bars: u64,
}

impl Expected<'_> {
    /// A bar at the centre of each grid cell that has mass. Ranges are fitted to these as to a
    /// diagram's bars.
    pub(crate) fn support(&self) -> Result<Vec<Bar>, Error> {
        let Some((births, deaths)) = self.bulk_extent.clone() else {
            return Ok(Vec::new());
        };
        let grid = Grid::new(births, deaths, SURVEY, SURVEY)?;
        let cells = (self.masses)(&grid).into_iter().enumerate();
        let centres = cells.filter(|&(_, mass)| mass > 0.0).map(|(cell, _)| grid.centre(cell));
        Ok(centres
            .map(|(birth, death)| (self.birth(birth), death))
            .map(|(birth, death)| Bar { birth, death: death.max(birth) })
            .collect())
    }

    pub(crate) fn far_bars(&self) -> impl Iterator<Item = Bar> + Clone {
        self.far.atoms().iter().map(|atom| Bar { birth: atom.birth, death: atom.death })
    }

    /// Whether the sampled range holds any mass. A nonzero `row` proves it for a curve, but not for
    /// an image, which also shows the Gaussian tails of mass outside it.
    pub(crate) fn has_mass_in(&self, layout: &Layout, row: &[f64]) -> Result<bool, Error> {
        let is_blank = row.iter().all(|&value| value == 0.0);
        let Some([b, p]) = layout.pixels().filter(|_| !is_blank).map(|axes| axes.map(Axis::range))
        else {
            return Ok(!is_blank);
        };
        match self.window(b[0]..b[1].next_up(), b[0] + p[0]..(b[1] + p[1]).next_up()) {
            Some((b, d)) => Ok((self.masses)(&Grid::new(b, d, 1, 1)?)[0] > 0.0),
            None => Ok(false),
        }
    }

    /// The mass of each quadrant birth ≤ t < death, exactly.
    pub(crate) fn betti(&self, scales: &Axis, monitor: &Monitor) -> Result<Vec<f64>, Error> {
        let quadrant = |t: &f64, _: &Monitor| -> Result<f64, Error> {
            // Cells are closed below, and the quadrant is not.
            let cut = self.window(f64::NEG_INFINITY..t.next_up(), t.next_up()..f64::INFINITY);
            cut.map_or(Ok(0.0), |(b, d)| Ok((self.masses)(&Grid::new(b, d, 1, 1)?)[0]))
        };
        let mut row = batch("Integrating", scales.samples(), monitor, quadrant)?;
        for &Atom { birth, death, mass, .. } in self.outside() {
            curves::add_while_alive(scales, Bar { birth, death }, mass, &mut row);
        }
        Ok(row)
    }

    /// The image, with the exact mass of each small cell moved to its centre.
    pub(crate) fn image(
        &self,
        [births, persistences]: [&Axis; 2],
        bandwidth: f64,
        power: f64,
        monitor: &Monitor,
    ) -> Result<Vec<f64>, Error> {
        let mut row = vec![0.0; births.samples().len() * persistences.samples().len()];
        // Adds masses of one birth, each with its death.
        let mut add = |birth: f64, masses: &mut dyn Iterator<Item = (f64, f64)>| {
            let mut profile = vec![0.0; persistences.samples().len()];
            for (death, mass) in masses.filter(|&(_, mass)| mass != 0.0) {
                let weight = mass * image::weight((death - birth).max(0.0), power);
                let factors = image::gaussian(persistences, death - birth, bandwidth);
                profile.iter_mut().zip(factors).for_each(|(sum, factor)| *sum += weight * factor);
            }
            let columns = Vec::from_iter(image::gaussian(births, birth, bandwidth));
            image::add_product(profile.into_iter(), &columns, &mut row);
        };
        for atom in self.outside() {
            add(atom.birth, &mut [(atom.death, atom.mass)].into_iter());
        }
        let [b, p] = [births, persistences]
            .map(|axis| axis.range()[0] - MARGIN * bandwidth..axis.range()[1] + MARGIN * bandwidth);
        if let Some((b, d)) = self.window(b.clone(), b.start + p.start..b.end + p.end) {
            let [columns, rows] = [&b, &d].map(|side| {
                let cells = (side.end - side.start) / bandwidth * CELLS_PER_BANDWIDTH;
                (cells.ceil() as usize).clamp(SURVEY, MOST_CELLS)
            });
            let grid = Grid::new(b, d, columns, rows)?;
            let cell = grid.step().0.max(grid.step().1);
            if cell * ROUGH > bandwidth {
                monitor.note(&Caveat::Coarse { cell, bandwidth });
            }
            let bytes = (size_of::<f64>() * grid.cells()) as f64;
            monitor.require(bytes, "integrating the model", format_args!("raise {BANDWIDTH}"))?;
            monitor.begin("Integrating", columns as u64);
            let masses = (self.masses)(&grid);
            for column in 0..columns {
                let cells = (column..grid.cells()).step_by(columns);
                add(
                    self.birth(grid.centre(column).0),
                    &mut cells.map(|at| (grid.centre(at).1, masses[at])),
                );
                monitor.advance(1)?;
            }
        }
        Ok(row)
    }

    /// The intersection of a rectangle with [`bulk_extent`](Self::bulk_extent), unless it is empty.
    fn window(&self, births: Range<f64>, deaths: Range<f64>) -> Option<(Range<f64>, Range<f64>)> {
        let shared = |a: &Range<f64>, b: Range<f64>| {
            let both = a.start.max(b.start)..a.end.min(b.end);
            (!both.is_empty()).then_some(both)
        };
        let bulk = self.bulk_extent.as_ref()?;
        let births = match self.is_born_at_zero() {
            true => births.contains(&0.0).then(|| bulk.0.clone()),
            false => shared(&bulk.0, births),
        };
        births.zip(shared(&bulk.1, deaths))
    }

    /// Whether all bars are born at 0, as in H0 of a Rips filtration. A model holds such mass in
    /// small cells that straddle b = 0.
    fn is_born_at_zero(&self) -> bool {
        self.bulk_extent.as_ref().is_some_and(|(births, deaths)| {
            births.start < 0.0
                && 0.0 < births.end
                && births.end - births.start <= THIN * (deaths.end - deaths.start)
        })
    }

    fn birth(&self, of_cell: f64) -> f64 {
        if self.is_born_at_zero() { 0.0 } else { of_cell }
    }

    /// The far bars outside [`bulk_extent`](Self::bulk_extent), which no [`window`](Self::window)
    /// includes.
    fn outside(&self) -> impl Iterator<Item = &Atom> {
        self.far.atoms().iter().filter(|atom| {
            let bulk = self.bulk_extent.as_ref();
            !bulk.is_some_and(|(b, d)| b.contains(&atom.birth) && d.contains(&atom.death))
        })
    }
}
