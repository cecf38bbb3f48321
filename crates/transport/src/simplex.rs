//! The network simplex method on a short list of arcs, which pricing extends until it suffices.
//!
//! Costs are rounded once to 128-bit fixed point. Potentials are then exact, however many pivots
//! have shifted them, and tiny costs still count beside huge ones.

use multiversion::multiversion;
use persiwave_core::{Error, Monitor};

use crate::boxes::{Boxes, Lanes, Stack};
use crate::ground::{Cost, lanes};
use crate::sites::Site;
use crate::tree::{Flow, Tree};

/// Costs are cut off here. Two moves of cost 1 through the diagonal are always cheaper.
pub(crate) const MAX_COST: f64 = 4.0;

/// Sources and sinks, and what it costs to move between them.
#[derive(Clone, Copy)]
pub(crate) struct Network<'a> {
    pub(crate) sides: [&'a [Site]; 2],
    pub(crate) cost: Cost,
    /// The cost 1 in fixed point.
    pub(crate) one: f64,
}

impl Network<'_> {
    pub(crate) fn root(&self) -> u32 {
        (self.sides[0].len() + self.sides[1].len()) as u32
    }

    /// The sites at the ends of an arc; `None` is the diagonal.
    #[inline]
    pub(crate) fn sites(&self, [tail, head]: [u32; 2]) -> [Option<&Site>; 2] {
        let [sources, sinks] = self.sides;
        [
            sources.get(tail as usize),
            sinks.get(head as usize - sources.len()),
        ]
    }

    #[inline]
    pub(crate) fn cost(&self, ends: [u32; 2]) -> f64 {
        match self.sites(ends) {
            [Some(x), Some(y)] => self.cost.between(x.point, y.point),
            [Some(x), None] | [None, Some(x)] => self.cost.to_diagonal(x.point),
            [None, None] => 0.0,
        }
    }

    #[inline]
    fn fixed_cost(&self, ends: [u32; 2]) -> i128 {
        (self.cost(ends).min(MAX_COST) * self.one) as i128
    }

    fn arc(&self, ends: [u32; 2]) -> Arc {
        let cost = self.fixed_cost(ends);
        Arc { ends, cost }
    }
}

#[derive(Clone, Copy)]
#[repr(C, packed(8))]
struct Arc {
    cost: i128,
    ends: [u32; 2],
}

impl Arc {
    #[inline(always)]
    fn reduced_cost(self, potentials: &[i128]) -> i128 {
        self.cost - potentials[self.ends[0] as usize] + potentials[self.ends[1] as usize]
    }
}

/// Improves a spanning tree of flows until no arc at all has a reduced cost below `gap` times the
/// mean cost of a unit of mass. By duality the cost is then within that share of the least.
///
/// The low `spare` bits of each flow are a perturbation, which does not count in the mean.
pub(crate) fn optimise(
    network: &Network<'_>,
    flows: &[Flow],
    spare: u32,
    gap: f64,
    monitor: &Monitor,
) -> Result<Tree, Error> {
    let [sources, sinks] = network.sides;
    let mut tree = Tree::new(sources.len(), flows, |ends| network.fixed_cost(ends));
    let mut boxes = Boxes::new(sinks.iter().map(|site| site.point));
    let root = network.root();
    let to_diagonal = |node: u32| {
        if (node as usize) < sources.len() {
            [node, root]
        } else {
            [root, node]
        }
    };
    let diagonal: Vec<Arc> = (0..root)
        .map(|node| network.arc(to_diagonal(node)))
        .collect();
    let mut arcs: Vec<Arc> = flows.iter().map(|flow| network.arc(flow.ends)).collect();
    loop {
        let tolerance = (gap * mean_cost(&tree, spare)) as i128;
        let known = arcs.len();
        let potentials = tree.potentials();
        price(
            network, potentials, tolerance, &mut boxes, &mut arcs, monitor,
        )?;
        arcs.extend(
            diagonal
                .iter()
                .filter(|arc| arc.reduced_cost(potentials) < -tolerance),
        );
        if arcs.len() == known {
            return Ok(tree);
        }
        pivot_until_optimal(&mut tree, &arcs, tolerance / 2, 32, monitor)?;
    }
}

fn mean_cost(tree: &Tree, spare: u32) -> f64 {
    let potentials = tree.potentials();
    let (mut cost, mut mass) = (0.0, 0.0);
    for Flow { ends, amount } in tree.flows() {
        let amount = ((amount + (1 << (spare - 1))) >> spare) as f64;
        cost += amount * (potentials[ends[0] as usize] - potentials[ends[1] as usize]) as f64;
        mass += amount;
    }
    cost / mass
}

/// Pivots on the best arc of each block in turn.
fn pivot_until_optimal(
    tree: &mut Tree,
    arcs: &[Arc],
    tolerance: i128,
    block: usize,
    monitor: &Monitor,
) -> Result<(), Error> {
    let blocks = arcs.len().div_ceil(block);
    let mut idle = 0;
    for (step, block) in arcs.chunks(block).cycle().enumerate() {
        let potentials = tree.potentials();
        let (mut least, mut best) = (-tolerance, None);
        for arc in block {
            let reduced_cost = arc.reduced_cost(potentials);
            if reduced_cost < least {
                (least, best) = (reduced_cost, Some(arc.ends));
            }
        }
        idle += 1;
        if let Some(ends) = best {
            tree.pivot(ends, least);
            idle = 0;
        } else if idle == blocks {
            break;
        }
        if step % 1024 == 0 {
            monitor.check()?;
        }
    }
    Ok(())
}

/// Lists, for each source, the arc of least reduced cost, if that is below `-tolerance`.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2"))]
fn price<'a>(
    network: &Network<'a>,
    potentials: &[i128],
    tolerance: i128,
    boxes: &mut Boxes,
    arcs: &mut Vec<Arc>,
    monitor: &Monitor,
) -> Result<(), Error> {
    // The search runs in floating point and errs toward visiting. Fixed point has the last word.
    let below = |fixed: i128| {
        let value = fixed as f64 / network.one;
        value - 4.0 * f64::EPSILON * value.abs()
    };
    let (sources, cost) = (network.sides[0], network.cost);
    boxes.set_all(|sink| below(potentials[sources.len() + sink]));
    let mut stack = Stack::new();
    for (source, site) in sources.iter().enumerate() {
        if source % 1024 == 0 {
            monitor.check()?;
        }
        let (mut limit, mut best) = (-below(tolerance - potentials[source]), None);
        boxes.search(
            &mut stack,
            site.point,
            #[inline(always)]
            |dx, dy, weights: &Lanes| {
                let costs = cost.of(dx, dy);
                lanes(|k| costs[k] + weights[k])
            },
            limit,
            |sink, score| {
                let arc = network.arc([source as u32, (sources.len() + sink) as u32]);
                if arc.reduced_cost(potentials) < -tolerance {
                    (limit, best) = (score, Some(arc));
                }
                limit
            },
        );
        arcs.extend(best);
    }
    Ok(())
}
