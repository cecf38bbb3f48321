//! Warm starts: builds the first basis of the network simplex from the solution of a similar
//! problem.

use multiversion::multiversion;
use persiwave_core::{Error, Monitor};

use crate::boxes::{Lanes, WIDTH, least};
use crate::dual::{self, Hook};
use crate::ground::{Cost, Point, lanes};
use crate::network::{Network, float};
use crate::paths::{Path, took};
use crate::sites::{Site, Sites, row_order};
use crate::tree::{Flow, Tree};

/// Two problems are similar if they share at least this fraction of the sites of each.
const SHARED: f64 = 0.75;

/// An arc stays a candidate for this many problems after it was last priced or in the optimal tree.
const LIFE: u8 = 30;

/// An arc that was only guessed for a new site stays a candidate for this many problems.
const TRIAL: u8 = 4;

/// The solution of the last problem, kept to speed up the next. The next result is certified
/// optimal just as it would be without it.
#[derive(Clone, Debug, Default)]
pub struct WarmStart(Option<Solved>);

/// Candidate arcs between sites, each with the number of problems for which it stays a candidate.
pub(crate) type Pool = Vec<([u32; 2], u8)>;

/// An optimal tree. Its nodes are the sources, the sinks and the root.
#[derive(Clone, Debug)]
pub(crate) struct Solved {
    /// The index, 0 or 1, of the measure whose sites are the sources.
    pub(crate) first: usize,
    /// The sources and the sinks in [`row_order`], each with its node.
    sites: [Vec<(Point, u32)>; 2],
    /// By node: its parent, and its potential.
    nodes: Vec<(u32, f64)>,
    /// The unit of the potentials.
    cost: Cost,
    arcs: Pool,
}

/// The last problem's optimal tree, with the number that each of its nodes has in the next problem.
pub(crate) struct Precedent {
    pub(crate) solved: Solved,
    renamed: Vec<Option<u32>>,
}

impl WarmStart {
    /// Removes the stored solution, and returns it if its problem is similar to that of `sites`,
    /// which must be in [`row_order`].
    pub(crate) fn take(&mut self, sites: &Sites) -> Option<Precedent> {
        let solved = self.0.take()?;
        let sides = [solved.first, 1 - solved.first].map(|side| &sites.sides[side]);
        if (sides[0].len() as f64) < SHARED * sides[1].len() as f64 {
            // The larger measure should give the sources.
            return None;
        }
        let (mut renamed, mut root, mut shared) = (vec![None; solved.nodes.len()], 0, 0);
        for (old, new) in solved.sites.iter().zip(sides) {
            let mut old = old.iter().peekable();
            for key in new.iter().map(|site| row_order(site.point)) {
                while old.next_if(|site| row_order(site.0) < key).is_some() {}
                if let Some(site) = old.next_if(|site| row_order(site.0) == key) {
                    renamed[site.1 as usize] = Some(root);
                    shared += 1;
                }
                root += 1;
            }
        }
        let nodes = solved.nodes.len().max(root as usize);
        renamed.push(Some(root));
        (f64::from(shared) >= SHARED * nodes as f64).then_some(Precedent { solved, renamed })
    }

    pub(crate) fn keep(&mut self, solved: Solved) {
        self.0 = Some(solved);
    }
}

impl Precedent {
    /// Repairs the old tree into a feasible spanning tree of the new network, and returns that with
    /// the candidate arcs. The tree is `None` if the repair would take too long.
    pub(crate) fn basis(
        self,
        network: &Network<'_>,
        monitor: &Monitor,
    ) -> Result<(Option<Vec<Flow>>, Pool), Error> {
        took(Path::Repair);
        let Self { solved: Solved { nodes, cost, mut arcs, .. }, renamed } = self;
        let factor = network.cost.per(cost);
        let mut hooks = vec![None; network.root() as usize];
        for (&(parent, potential), &node) in nodes.iter().zip(&renamed) {
            if let Some(node) = node {
                let (parent, potential) = (renamed[parent as usize], potential * factor);
                hooks[node as usize] = Some(Hook { parent, potential });
            }
        }
        arcs.retain_mut(|(ends, _)| {
            let both = renamed[ends[0] as usize].zip(renamed[ends[1] as usize]);
            both.map(|both| *ends = both.into()).is_some()
        });
        let hooks = with_newcomers(network, &hooks, &mut arcs);
        let flows = dual::repair(network, &hooks, arcs.iter().map(|arc| arc.0), monitor)?;
        Ok((flows, arcs))
    }
}

/// Gives each site that is new in this problem the potential at which its best arc is tight, and
/// adds some of its best arcs to the candidates.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
fn with_newcomers<'a>(network: &Network<'a>, known: &[Option<Hook>], arcs: &mut Pool) -> Vec<Hook> {
    let firsts = [0, network.sides[0].len()];
    let mut hooks = Vec::with_capacity(known.len());
    for (side, sign) in [(0, 1.0), (1, -1.0)] {
        let (others, first) = (network.sides[1 - side], firsts[1 - side]);
        let vectors = |(sites, hooks): (&[Site], &[Option<Hook>])| -> [Lanes; 3] {
            let axis = |axis: usize| lanes(|k| sites.get(k).map_or(0.0, |site| site.point[axis]));
            let weight = |k: usize| hooks[..sites.len()].get(k)?.map(|hook| sign * hook.potential);
            [axis(0), axis(1), lanes(|k| weight(k).unwrap_or(f64::INFINITY))]
        };
        let others: Vec<_> =
            others.chunks(WIDTH).zip(known[first..].chunks(WIDTH)).map(vectors).collect();
        for (node, &Site { point, .. }) in (firsts[side] as u32..).zip(network.sides[side]) {
            if let Some(hook) = known[node as usize] {
                hooks.push(hook);
                continue;
            }
            took(Path::Newcomer);
            // The best of each lane. Neighbours lie in different lanes.
            let (mut scores, mut places) = ([f64::INFINITY; WIDTH], [0; WIDTH]);
            for (place, [x, y, weights]) in others.iter().enumerate() {
                let dx: Lanes = lanes(|k| (x[k] - point[0]).abs());
                let costs = network.cost.of(dx, lanes(|k| (y[k] - point[1]).abs()));
                for k in 0..WIDTH {
                    let (score, old) = (costs[k] + weights[k], (scores[k], places[k]));
                    (scores[k], places[k]) = if score < old.0 { (score, place) } else { old };
                }
            }
            for k in (0..WIDTH).filter(|&k| scores[k].is_finite()) {
                let other = (first + places[k] * WIDTH + k) as u32;
                arcs.push(([node.min(other), node.max(other)], TRIAL));
            }
            let potential = sign * least(scores).min(network.cost.to_diagonal(point));
            hooks.push(Hook { parent: None, potential });
        }
    }
    hooks
}

impl Solved {
    /// Records an optimal tree. `arcs` were the candidates for the first basis, and pricing then
    /// added `priced`.
    pub(crate) fn new(
        network: &Network<'_>,
        first: usize,
        tree: &Tree,
        mut arcs: Pool,
        priced: impl Iterator<Item = [u32; 2]>,
    ) -> Self {
        let sites = [0, 1].map(|side| {
            let points = network.sides[side].iter().map(|site| site.point);
            let mut sites: Vec<_> = points.zip((side * network.sides[0].len()) as u32..).collect();
            sites.sort_unstable_by_key(|site| row_order(site.0));
            sites
        });
        let (root, step) = (network.root(), network.one.recip());
        let parents =
            (0..).zip(tree.flows()).map(|(node, Flow { ends, .. })| ends[0] ^ ends[1] ^ node);
        let potentials = tree.potentials().iter().map(|&potential| float(potential) * step);
        let nodes: Vec<_> = parents.zip(potentials).collect();
        let in_tree = |[tail, head]: [u32; 2]| {
            (nodes[tail as usize].0 == head) | (nodes[head as usize].0 == tail)
        };
        arcs.retain_mut(|(ends, life)| {
            *life -= 1;
            *life > 0 && !in_tree(*ends)
        });
        let between_sites = |ends: &[u32; 2]| !ends.contains(&root);
        let priced = priced.filter(between_sites).filter(|&ends| !in_tree(ends));
        let basic = tree.flows().map(|flow| flow.ends).filter(between_sites);
        arcs.extend(priced.chain(basic).map(|ends| (ends, LIFE)));
        Self { first, sites, nodes, cost: network.cost, arcs }
    }
}
