//! Optimal plans, in terms of the caller's atoms.

use crate::check;
use crate::finite::Solution;
use crate::ground::PowerSum;
use crate::mass::overlaps;
use crate::sites::Sites;

/// One entry of a transport plan: mass that moves between two atoms, or between an atom and the
/// diagonal.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Move {
    /// The index of an atom of the first measure, or `None` for the diagonal.
    pub from: Option<usize>,
    /// The index of an atom of the second measure, or `None` for the diagonal.
    pub to: Option<usize>,
    /// The mass that moves, which is positive.
    pub mass: f64,
    /// The distance that it moves, before that is raised to the power p.
    pub length: f64,
}

/// An optimal plan, with the dual potentials that prove it optimal.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) moves: Vec<Move>,
    pub(crate) potentials: [Vec<f64>; 2],
    pub(crate) total: PowerSum,
}

impl Plan {
    /// The distance OT<sub>p,q</sub>.
    pub fn distance(&self) -> f64 {
        self.total.root()
    }

    /// The total cost, which is the distance to the power p.
    pub fn cost(&self) -> f64 {
        self.total.value()
    }

    /// The moves, sorted by `from` and then by `to`. Between two diagrams they form a matching.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The dual potentials: u has a value for each atom of the first measure, and v for each of the
    /// second.
    ///
    /// No uᵢ + vⱼ exceeds the cost of moving from i to j, and no potential exceeds the cost of
    /// moving its atom to the diagonal. Equality holds for the plan's moves, so the sum of mass
    /// times potential over all atoms is the total cost.
    pub fn potentials(&self) -> (&[f64], &[f64]) {
        (&self.potentials[0], &self.potentials[1])
    }
}

/// Turns a solution into moves between atoms. The solver merges atoms at one point into a *site*,
/// so the flow of each site is divided among its atoms.
pub(crate) fn moves(sites: &Sites, solution: &Solution) -> Vec<Move> {
    let shipments = solution.shipments.iter();
    let mut pieces: Vec<_> = shipments.map(|x| ((x.sites, x.length), x.amount)).collect();
    for side in 0..2 {
        pieces.sort_by_key(|((ends, _), _)| ends[side]);
        let at_sites =
            pieces.split_off(pieces.partition_point(|((ends, _), _)| ends[side].is_none()));
        let members = sites.members[side].iter().map(|member| (member.atom, member.mass));
        overlaps(members, at_sites, |atom, (mut ends, length), amount| {
            ends[side] = Some(atom);
            pieces.push(((ends, length), amount));
        });
    }
    debug_assert!(
        (0..2).all(|side| {
            let moved = pieces.iter().map(|((ends, _), amount)| (ends[side], *amount));
            check::empties(&sites.members[side], moved)
        }),
        "the moves of each atom add up to its mass"
    );
    let to_move = |(([from, to], length), amount): (([Option<usize>; 2], f64), i128)| Move {
        from,
        to,
        mass: sites.masses.mass(amount),
        length,
    };
    pieces.into_iter().map(to_move).collect()
}
