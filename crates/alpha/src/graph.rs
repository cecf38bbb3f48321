//! The elder rule on a connected graph, mostly without sorting its links.
//!
//! A node is alone until its first link. If that leads to an elder, the node dies there, and may
//! be merged into the elder at once. Rounds of such merges, like Borůvka's, read memory in order.
//! Only what they leave is sorted and goes through union-find, which jumps about.

use std::hint::select_unpredictable;

use persiwave_core::support::{Components, sort_by_key};
use persiwave_core::{Error, Monitor};

/// The rounds end once one has merged less than one node in this many.
const WORTHWHILE: usize = 4;

/// Stands for the link at which the eldest node dies.
pub(crate) const NEVER: u32 = u32::MAX;

/// Nodes and links keep their order, which settles ties: the first is the elder, or the earlier.
pub(crate) struct Graph {
    /// The numbers of the nodes that are left.
    nodes: Vec<u32>,
    /// The numbers of the links that are left.
    links: Vec<u32>,
    /// The places among `nodes` that each link joins.
    ends: Vec<[u32; 2]>,
    deaths: Vec<u32>,
}

impl Graph {
    pub(crate) fn new(nodes: usize, links: Vec<u32>, ends: Vec<[u32; 2]>) -> Self {
        Self { nodes: (0..nodes as u32).collect(), links, ends, deaths: vec![NEVER; nodes] }
    }

    /// For each node, the link at which it dies. Both functions take numbers and give times.
    pub(crate) fn deaths(
        mut self,
        birth: impl Fn(u32) -> u64,
        time: impl Fn(u32) -> u64,
        monitor: &Monitor,
    ) -> Result<Vec<u32>, Error> {
        while self.nodes.len() > 1 {
            monitor.check()?;
            let before = self.nodes.len();
            let elders = self.elders(&birth, &time);
            self.contract(elders);
            if WORTHWHILE * (before - self.nodes.len()) < before {
                break;
            }
        }
        let mut order: Vec<(u64, u32)> =
            self.links.iter().map(|&link| time(link)).zip(0..).collect();
        sort_by_key(&mut order, |&(time, place)| u128::from(time) << 64 | u128::from(place));
        monitor.check()?;
        let births: Vec<u64> = self.nodes.iter().map(|&node| birth(node)).collect();
        let (mut components, mut left) = (Components::new(births.len()), births.len());
        for (_, place) in order {
            let [a, b] = self.ends[place as usize];
            if let Some(younger) = components.merge(a, b, |node| births[node as usize]) {
                self.deaths[self.nodes[younger as usize] as usize] = self.links[place as usize];
                left -= 1;
            }
        }
        assert_eq!(left, 1, "the graph is connected");
        Ok(self.deaths)
    }

    /// For each node, the elder to which its first link leads, or else itself.
    fn elders(&mut self, birth: impl Fn(u32) -> u64, time: impl Fn(u32) -> u64) -> Vec<u32> {
        // Times are inverted, so that memory that is still zero means no link yet.
        let (mut bests, mut firsts) = (vec![0; self.nodes.len()], vec![0_u32; self.nodes.len()]);
        for (place, (&link, ends)) in self.links.iter().zip(&self.ends).enumerate() {
            let earliness = !time(link);
            for &end in ends {
                let (best, first) = (&mut bests[end as usize], &mut firsts[end as usize]);
                *first = select_unpredictable(earliness > *best, place as u32, *first);
                *best = earliness.max(*best);
            }
        }
        let Self { nodes, links, ends, deaths } = self;
        let (nodes, links, ends, deaths) = (&nodes[..], &links[..], &ends[..], &mut deaths[..]);
        let age = |place: u32| u128::from(birth(nodes[place as usize])) << 64 | u128::from(place);
        for (place, (first, &node)) in firsts.iter_mut().zip(nodes).enumerate() {
            let ([a, b], place) = (ends[*first as usize], place as u32);
            let other = a ^ b ^ place;
            let dies = age(other) < age(place);
            deaths[node as usize] = select_unpredictable(dies, links[*first as usize], NEVER);
            *first = select_unpredictable(dies, other, place);
        }
        firsts
    }

    fn contract(&mut self, mut elders: Vec<u32>) {
        // Each pass at least halves the way to the eldest.
        let mut has_moved = true;
        while std::mem::take(&mut has_moved) {
            for place in 0..elders.len() {
                let further = elders[elders[place] as usize];
                has_moved |= std::mem::replace(&mut elders[place], further) != further;
            }
        }
        let (mut places, mut count) = (vec![0; elders.len()], 0);
        for (old, &elder) in elders.iter().enumerate() {
            (places[old], self.nodes[count]) = (count as u32, self.nodes[old]);
            count += usize::from(elder as usize == old);
        }
        self.nodes.truncate(count);
        elders.iter_mut().for_each(|elder| *elder = places[*elder as usize]);
        let mut count = 0;
        for old in 0..self.links.len() {
            let [a, b] = self.ends[old].map(|end| elders[end as usize]);
            (self.ends[count], self.links[count]) = ([a, b], self.links[old]);
            count += usize::from(a != b);
        }
        self.ends.truncate(count);
        self.links.truncate(count);
    }
}
