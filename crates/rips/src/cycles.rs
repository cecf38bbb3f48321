//! Finds a representative cycle for each H1 class, once the reduction has finished.

use std::collections::BTreeMap;

use petgraph::algo::astar;
use petgraph::graph::{NodeIndex, UnGraph};

use persiwave_core::support::Field;

use crate::Error;
use crate::edge::Edge;
use crate::forest::Forest;
use crate::reduction::{Gradient, Reduction};

/// `(from, to, coefficient)` terms.
type Cycle = Vec<(u32, u32, u32)>;

/// Returns one cycle for each H1 class, in order. A class of zero persistence gets an empty one.
///
/// The first choice is the birth edge closed by a short path, since that hugs the hole. It is taken
/// if it becomes a boundary exactly when the class dies. Otherwise it also winds round an older
/// hole, and the cycle that the reduction recorded is taken instead.
pub(crate) fn representatives(
    reduction: &Reduction,
    gradient: &dyn Gradient,
) -> Result<Vec<Cycle>, Error> {
    let rooted = RootedForest::new(&reduction.forest);
    let mut skeleton = UnGraph::<(), f64>::default();
    let add = |skeleton: &mut UnGraph<(), f64>, edge: Edge| {
        skeleton.extend_with_edges([(edge.a, edge.b, edge.key.sqrt())])
    };
    let (mut merges, mut cycles) = (reduction.forest.edges.iter().copied().peekable(), Vec::new());
    for (_, class) in reduction.classes().take_while(|&(dim, _)| dim == 1) {
        let ends = reduction.birth_simplex(1, class);
        let edge = Edge::new(class.birth, ends[0], ends[1]);
        while let Some(merge) = merges.next_if(|&merge| merge < edge) {
            add(&mut skeleton, merge);
        }
        cycles.push(if class.birth < class.death {
            let path = astar(
                &skeleton,
                NodeIndex::from(edge.b),
                |v| v == edge.a.into(),
                |step| *step.weight(),
                |_| 0.0,
            );
            let walk: Vec<u32> =
                path.iter().flat_map(|(_, path)| path).map(|v| v.index() as u32).collect();
            reduction.heed_monitor(0)?;
            if reduction.filling_key(&walk, gradient)? == class.death {
                walk.iter()
                    .zip(walk.iter().cycle().skip(1))
                    .map(|(&from, &to)| (from, to, 1))
                    .collect()
            } else {
                let terms = [(1, ends)].into_iter().chain(reduction.rest_of_cycle(1, class));
                rooted.close(
                    terms.map(|(coefficient, edge)| (edge[0], edge[1], coefficient)),
                    reduction.field,
                )
            }
        } else {
            Vec::new()
        });
        add(&mut skeleton, edge);
    }
    Ok(cycles)
}

/// The spanning forest with a root in each tree, for finding paths in it.
///
/// The reduction drops the forest's edges from its cycles. A cycle is determined by its other
/// edges, so the dropped ones can be restored.
struct RootedForest {
    /// A root is its own parent.
    parent: Vec<u32>,
    depth: Vec<u32>,
}

impl RootedForest {
    fn new(forest: &Forest) -> Self {
        let n = forest.points();
        let mut neighbours = vec![Vec::new(); n];
        for edge in &forest.edges {
            neighbours[edge.a as usize].push(edge.b);
            neighbours[edge.b as usize].push(edge.a);
        }
        let mut rooted = Self { parent: (0..n as u32).collect(), depth: vec![0; n] };
        for root in 0..n as u32 {
            let mut waiting = Vec::from_iter((rooted.depth[root as usize] == 0).then_some(root));
            while let Some(v) = waiting.pop() {
                let above = rooted.parent[v as usize];
                for &child in neighbours[v as usize].iter().filter(|&&u| u != above) {
                    rooted.parent[child as usize] = v;
                    rooted.depth[child as usize] = rooted.depth[v as usize] + 1;
                    waiting.push(child);
                }
            }
        }
        rooted
    }

    /// Returns the one cycle that agrees with `chain` on all edges outside the forest.
    fn close(&self, chain: impl Iterator<Item = (u32, u32, u32)>, field: Field) -> Cycle {
        let mut cycle: Vec<_> = chain
            .filter(|&(u, v, _)| self.parent[u as usize] != v && self.parent[v as usize] != u)
            .collect();
        let mut boundary = BTreeMap::<(u32, u32), u32>::new();
        let add_end = |boundary: &mut BTreeMap<(u32, u32), u32>, v: u32, amount: u32| {
            let entry = boundary.entry((self.depth[v as usize], v)).or_default();
            *entry = field.add(*entry, amount);
        };
        for &(from, to, coefficient) in &cycle {
            add_end(&mut boundary, to, coefficient);
            add_end(&mut boundary, from, field.signed(coefficient, 1));
        }
        while let Some(((_, v), excess)) = boundary.pop_last() {
            if excess != 0 {
                cycle.push((v, self.parent[v as usize], excess));
                add_end(&mut boundary, self.parent[v as usize], excess);
            }
        }
        cycle
    }
}
