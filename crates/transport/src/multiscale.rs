//! A good first basis, from the optimal plan between coarser measures.
//!
//! Every source gets a crumb more mass and every sink a crumb less. Then no set of sites balances,
//! so each arc of a feasible tree carries flow: the simplex method never stalls, and splitting a
//! coarse tree gives a spanning tree. The crumbs sum to under half a unit, and are rounded away.

use persiwave_core::{Error, Monitor};

use crate::ground::lanes;
use crate::mass::{overlaps, spare_bits};
use crate::simplex::{Network, optimise};
use crate::sites::Site;
use crate::tree::Flow;

/// The share of the cost by which a result may miss the optimum: enough to ignore ties that only
/// the rounding of costs has broken.
const GAP: f64 = 2e-13;

/// Optimal flows, all positive, and the potentials that prove them so.
pub(crate) fn solve(
    network: &Network<'_>,
    monitor: &Monitor,
) -> Result<(Vec<Flow>, Vec<i128>), Error> {
    let spare = spare_bits(network.root() as usize);
    let perturbed = [(0, 1), (1, -1)].map(|(side, crumb): (usize, i128)| {
        let perturb = |site: &Site| Site {
            mass: (site.mass << spare) + crumb,
            ..*site
        };
        network.sides[side].iter().map(perturb).collect::<Vec<_>>()
    });
    let network = Network {
        sides: [&perturbed[0], &perturbed[1]],
        ..*network
    };
    let start = first_basis(&network, 0, spare, monitor)?;
    let tree = optimise(&network, &start, spare, GAP, monitor)?;
    let rounded = tree.flows().map(|flow| Flow {
        amount: (flow.amount + (1 << (spare - 1))) >> spare,
        ..flow
    });
    Ok((
        rounded.filter(|flow| flow.amount > 0).collect(),
        tree.potentials().to_vec(),
    ))
}

fn first_basis(
    fine: &Network<'_>,
    depth: u32,
    spare: u32,
    monitor: &Monitor,
) -> Result<Vec<Flow>, Error> {
    let root = fine.root();
    if root <= 32 || fine.sides[1].is_empty() {
        let [sources, sinks] = fine.sides.map(|side| side.iter().map(|site| site.mass));
        let mut nodes = 0..;
        let mut flows: Vec<Flow> = Vec::new();
        flows.extend(sources.zip(&mut nodes).map(|(amount, node)| Flow {
            ends: [node, root],
            amount,
        }));
        flows.extend(sinks.zip(&mut nodes).map(|(amount, node)| Flow {
            ends: [root, node],
            amount,
        }));
        return Ok(flows);
    }
    let merged = fine
        .sides
        .map(|side| siblings(side).map(merge).collect::<Vec<_>>());
    let coarse = Network {
        sides: [&merged[0], &merged[1]],
        ..*fine
    };
    let mut flows = first_basis(&coarse, depth + 1, spare, monitor)?;
    if (depth + 1) % 2 == 0 {
        flows = optimise(&coarse, &flows, spare, 0.01, monitor)?
            .flows()
            .collect();
    }
    Ok(refine(fine, &coarse, &flows))
}

/// The one or two sites in each cell of the next coarser level.
fn siblings(sites: &[Site]) -> impl Iterator<Item = &[Site]> {
    sites.chunk_by(|a, b| a.cell / 2 == b.cell / 2)
}

fn merge(siblings: &[Site]) -> Site {
    let (a, b) = (siblings[0], siblings[siblings.len() - 1]);
    let share = a.mass as f64 / (a.mass as f64 + b.mass as f64);
    Site {
        point: lanes(|axis| share * a.point[axis] + (1.0 - share) * b.point[axis]),
        mass: siblings.iter().map(|site| site.mass).sum(),
        cell: a.cell / 2,
    }
}

/// Shares the flows of each coarse site between its two halves, each taking the arcs that suit it
/// best. One arc is cut in two for each site that is, so a tree stays a tree.
fn refine(fine: &Network<'_>, coarse: &Network<'_>, flows: &[Flow]) -> Vec<Flow> {
    let mut flows = flows.to_vec();
    // Sources are split against the coarse sinks, and then sinks against the fine sources.
    let between = Network {
        sides: [fine.sides[0], coarse.sides[1]],
        ..*fine
    };
    for (side, from, to) in [(0, coarse, &between), (1, &between, fine)] {
        flows.sort_unstable_by_key(|flow| flow.ends[side]);
        let renumber = |ends: [u32; 2]| {
            let shifted = [
                ends[0],
                ends[1] + (to.sides[0].len() - from.sides[0].len()) as u32,
            ];
            [0, 1].map(|k| {
                if ends[k] == from.root() {
                    to.root()
                } else {
                    shifted[k]
                }
            })
        };
        let mut split = Vec::with_capacity(to.root() as usize);
        let mut halves = siblings(fine.sides[side]);
        let mut node = (side * to.sides[0].len()) as u32;
        let mut ranked = Vec::new();
        for star in flows.chunk_by(|a, b| a.ends[side] == b.ends[side]) {
            let Some(halves) = halves.next() else {
                split.extend(star.iter().map(|flow| Flow {
                    ends: renumber(flow.ends),
                    ..*flow
                }));
                break;
            };
            let at = |mut ends: [u32; 2], node: u32| {
                ends[side] = node;
                ends
            };
            ranked.clear();
            ranked.extend(
                star.iter()
                    .map(|flow| (0.0, renumber(flow.ends), flow.amount)),
            );
            if halves.len() == 2 && star.len() > 1 {
                for (preference, ends, _) in &mut ranked {
                    *preference = to.cost(at(*ends, node)) - to.cost(at(*ends, node + 1));
                }
                ranked.sort_unstable_by(|a, b| f64::total_cmp(&a.0, &b.0));
            }
            overlaps(
                (node..).zip(halves.iter().map(|site| site.mass)),
                ranked.iter().map(|&(_, ends, amount)| (ends, amount)),
                |node, ends, amount| {
                    split.push(Flow {
                        ends: at(ends, node),
                        amount,
                    })
                },
            );
            node += halves.len() as u32;
        }
        flows = split;
    }
    flows
}
