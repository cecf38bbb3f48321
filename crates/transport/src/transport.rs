//! The options of a distance, their checks, and the entry points.

use persiwave_core::{Measure, Monitor};
use rayon::prelude::*;

use crate::bottleneck::bottleneck;
use crate::finite::{self, Solution};
use crate::ground::{Ground, PowerSum};
use crate::sites::Sites;
use crate::warm::WarmStart;
use crate::{Error, Move, Plan, essential, plan};

/// A generous estimate of the working memory for each atom.
const BYTES_PER_ATOM: f64 = 1000.0;

/// Computes OT<sub>p,q</sub> between persistence measures.
///
/// One distance runs on one thread, in memory proportional to the number of atoms.
#[derive(Clone, Debug)]
#[must_use]
pub struct Transport {
    p: f64,
    q: f64,
    diagonal_q: Option<f64>,
    monitor: Monitor,
}

impl Default for Transport {
    fn default() -> Self {
        Self::new()
    }
}

impl Transport {
    /// The 1-Wasserstein distance with the ℓ<sup>∞</sup> ground norm: p = 1 and q = ∞.
    pub fn new() -> Self {
        Self { p: 1.0, q: f64::INFINITY, diagonal_q: None, monitor: Monitor::default() }
    }

    /// The bottleneck distance: p = ∞ and q = ∞.
    pub fn bottleneck() -> Self {
        Self::new().p(f64::INFINITY)
    }

    /// The order p, which is 1 or more. The cost of a move is its mass times its length to this
    /// power.
    ///
    /// [`f64::INFINITY`] gives the bottleneck distance. Between weighted measures, such as means of
    /// diagrams, that is the longest move of any mass, however small. So one outlying bar in one of
    /// a thousand diagrams can decide the distance, and so can a surplus that comes from rounding
    /// the masses.
    pub fn p(self, p: f64) -> Self {
        Self { p, ..self }
    }

    /// The ground norm: lengths are ℓ<sup>q</sup> norms. It is from 1 to [`f64::INFINITY`].
    pub fn q(self, q: f64) -> Self {
        Self { q, ..self }
    }

    /// Sets a separate norm for moves to the diagonal. By default they use q too.
    ///
    /// [`f64::INFINITY`] makes them (d − b)/2 long, as in the code of Häberle, Bravi and Monod.
    pub fn diagonal_q(self, diagonal_q: f64) -> Self {
        Self { diagonal_q: Some(diagonal_q), ..self }
    }

    /// Sets the monitor, which receives progress, can cancel the work, and limits memory.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Computes the distance between two measures. It is infinite if their infinite bars differ in
    /// total mass.
    pub fn distance(&self, a: &Measure, b: &Measure) -> Result<f64, Error> {
        or_infinite(if self.p == f64::INFINITY {
            self.longest_move([a, b])
        } else {
            self.total([a, b], None).map(PowerSum::root)
        })
    }

    /// The least total cost, which is the distance to the power p. Needs a finite p.
    ///
    /// For large p the cost can overflow or underflow an `f64` although the distance does not.
    pub fn cost(&self, a: &Measure, b: &Measure) -> Result<f64, Error> {
        or_infinite(self.total([a, b], None).map(PowerSum::value))
    }

    /// Like [`cost`](Self::cost), but starts from the solution that `warm` holds, and leaves the
    /// new one there. That is faster if the two problems have the same options, mostly the same
    /// points, and similar masses.
    #[doc(hidden)]
    pub fn cost_from(&self, warm: &mut WarmStart, a: &Measure, b: &Measure) -> Result<f64, Error> {
        or_infinite(self.total([a, b], Some(warm)).map(PowerSum::value))
    }

    /// An optimal plan from `a` to `b`. Needs a finite p and a finite distance.
    pub fn plan(&self, a: &Measure, b: &Measure) -> Result<Plan, Error> {
        let (mut moves, sites, solution) = self.solve([a, b], None)?;
        let total = self.sum(&moves, &sites, &solution);
        let mut potentials = [a, b].map(|measure| vec![0.0; measure.atoms().len()]);
        essential::potentials([a, b], &moves, self.p, &mut potentials);
        for (side, members) in sites.members.iter().enumerate() {
            for member in members {
                potentials[side][member.atom] = solution.potentials[side][member.site];
            }
        }
        moves.extend(plan::moves(&sites, &solution));
        moves.sort_by_key(|step| (step.from, step.to));
        Ok(Plan { moves, potentials, total })
    }

    /// The symmetric matrix of distances, as a list of rows. Pairs are solved in parallel.
    pub fn pairwise(&self, measures: &[Measure]) -> Result<Vec<Vec<f64>>, Error> {
        self.ground()?;
        let n = measures.len();
        let bytes = 8.0 * (n as f64).powi(2);
        self.monitor.require(bytes, "the matrix of distances", "compare fewer diagrams")?;
        self.monitor.begin("Distances", (n * n.saturating_sub(1) / 2) as u64);
        let mut rows = vec![vec![0.0; n]; n];
        rows.par_iter_mut().enumerate().try_for_each(|(i, row)| {
            row[..i].par_iter_mut().zip(measures).try_for_each(|(entry, other)| {
                *entry = self.distance(other, &measures[i])?;
                Ok::<(), Error>(self.monitor.advance(1)?)
            })
        })?;
        for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
            rows[j][i] = rows[i][j];
        }
        Ok(rows)
    }

    fn longest_move(&self, measures: [&Measure; 2]) -> Result<f64, Error> {
        let ground = self.ground()?;
        let (moves, sites) = (self.prepare(measures)?, Sites::new(measures));
        let floor = moves.iter().map(|step| step.length).fold(0.0, f64::max);
        Ok(bottleneck(&sites, ground, floor, &self.monitor)?)
    }

    fn total(
        &self,
        measures: [&Measure; 2],
        warm: Option<&mut WarmStart>,
    ) -> Result<PowerSum, Error> {
        let (moves, sites, solution) = self.solve(measures, warm)?;
        Ok(self.sum(&moves, &sites, &solution))
    }

    fn solve(
        &self,
        measures: [&Measure; 2],
        mut warm: Option<&mut WarmStart>,
    ) -> Result<(Vec<Move>, Sites, Solution), Error> {
        let ground = self.ground()?;
        if self.p == f64::INFINITY {
            return Err(Error::InfiniteOrder);
        }
        let moves = self.prepare(measures)?;
        let similar = warm.as_mut().and_then(|warm| {
            let sites = Sites::by_rows(measures);
            Some((Some(warm.take(&sites)?), sites))
        });
        let (precedent, sites) = similar.unwrap_or_else(|| (None, Sites::new(measures)));
        let solution = finite::solve(&sites, ground, self.p, precedent, warm, &self.monitor)?;
        Ok((moves, sites, solution))
    }

    /// Checks the memory budget and for cancellation, and then matches the infinite bars.
    fn prepare(&self, measures: [&Measure; 2]) -> Result<Vec<Move>, Error> {
        let atoms = measures[0].atoms().len() + measures[1].atoms().len();
        let cure = "use fewer diagrams or a coarser grid";
        self.monitor.require(atoms as f64 * BYTES_PER_ATOM, "optimal transport", cure)?;
        self.monitor.check()?;
        essential::moves(measures)
    }

    fn sum(&self, moves: &[Move], sites: &Sites, solution: &Solution) -> PowerSum {
        let finite = solution.shipments.iter().map(|x| (sites.masses.mass(x.amount), x.length));
        PowerSum::new(moves.iter().map(|x| (x.mass, x.length)).chain(finite), self.p)
    }

    fn ground(&self) -> Result<Ground, Error> {
        let diagonal_q = self.diagonal_q.unwrap_or(self.q);
        for (option, value) in [("p", self.p), ("q", self.q), ("diagonal_q", diagonal_q)] {
            if value.is_nan() || value < 1.0 {
                return Err(Error::Exponent { option, value });
            }
        }
        Ok(Ground::new(self.q, diagonal_q))
    }
}

fn or_infinite(result: Result<f64, Error>) -> Result<f64, Error> {
    match result {
        Err(Error::NoPlan { .. }) => Ok(f64::INFINITY),
        other => other,
    }
}
