//! The basis of the network simplex method: a spanning tree that carries all the flow.
//!
//! Nodes are the sources, then the sinks, then the diagonal, which is the root. Every arc runs
//! from a source or the root to a sink or the root, so a node's kind gives the direction of the
//! arc to its parent. No flow in the tree is ever zero (see `multiscale`), so every pivot lowers
//! the cost and none can recur.

/// An amount on the arc from one node to another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Flow {
    pub(crate) ends: [u32; 2],
    pub(crate) amount: i128,
}

#[derive(Clone, Copy, Default)]
struct Node {
    /// On the arc to the parent.
    flow: i128,
    parent: u32,
    /// Of the subtree, this node included.
    size: u32,
}

pub(crate) struct Tree {
    sources: usize,
    nodes: Vec<Node>,
    /// A ring of the nodes in preorder, so that each subtree is one stretch.
    next: Vec<u32>,
    previous: Vec<u32>,
    /// Falls by an arc's cost along each arc of the tree, and is zero at the root.
    potentials: Vec<i128>,
    /// The two halves of the last cycle, each from the entering arc upward.
    paths: [Vec<u32>; 2],
}

impl Tree {
    /// `flows` must form a spanning tree.
    pub(crate) fn new(sources: usize, flows: &[Flow], cost: impl Fn([u32; 2]) -> i128) -> Self {
        let root = flows.len();
        // Pluck leaves. The XOR of the arcs at a node is its last arc once it is a leaf.
        let mut incident = vec![(0_u32, 0_usize); root + 1];
        for (arc, flow) in flows.iter().enumerate() {
            for end in flow.ends {
                let (degree, arcs) = &mut incident[end as usize];
                (*degree, *arcs) = (*degree + 1, *arcs ^ arc);
            }
        }
        let mut nodes = vec![
            Node {
                size: 1,
                ..Node::default()
            };
            root + 1
        ];
        let mut plucked = Vec::with_capacity(root);
        for mut node in 0..root {
            while let (true, (1, arc)) = (node != root, incident[node]) {
                let Flow { ends, amount } = flows[arc];
                let parent = (ends[0] ^ ends[1]) as usize ^ node;
                (nodes[node].parent, nodes[node].flow) = (parent as u32, amount);
                nodes[parent].size += nodes[node].size;
                incident[node].0 = 0;
                incident[parent] = (incident[parent].0 - 1, incident[parent].1 ^ arc);
                plucked.push((node, ends));
                node = parent;
            }
        }
        assert_eq!(plucked.len(), root, "the flows span the nodes");
        let mut tree = Self {
            sources,
            nodes,
            next: vec![root as u32; root + 1],
            previous: vec![root as u32; root + 1],
            potentials: vec![0; root + 1],
            paths: Default::default(),
        };
        for &(node, ends) in plucked.iter().rev() {
            let parent = tree.nodes[node].parent;
            let rise = if node < sources {
                cost(ends)
            } else {
                -cost(ends)
            };
            tree.potentials[node] = tree.potentials[parent as usize] + rise;
            tree.link(node as u32, tree.next[parent as usize]);
            tree.link(parent, node as u32);
        }
        tree
    }

    pub(crate) fn potentials(&self) -> &[i128] {
        &self.potentials
    }

    pub(crate) fn flows(&self) -> impl Iterator<Item = Flow> + Clone {
        let below_root = &self.nodes[..self.nodes.len() - 1];
        below_root.iter().enumerate().map(|(index, node)| Flow {
            ends: if index < self.sources {
                [index as u32, node.parent]
            } else {
                [node.parent, index as u32]
            },
            amount: node.flow,
        })
    }

    /// Brings in an arc of negative reduced cost, and sends all it can round the cycle so closed.
    pub(crate) fn pivot(&mut self, ends: [u32; 2], reduced_cost: i128) {
        let mut paths = std::mem::take(&mut self.paths);
        paths.iter_mut().for_each(Vec::clear);
        let [mut tail, mut head] = ends;
        while tail != head {
            let (a, b) = (&self.nodes[tail as usize], &self.nodes[head as usize]);
            if a.size < b.size {
                paths[0].push(tail);
                tail = a.parent;
            } else {
                paths[1].push(head);
                head = b.parent;
            }
        }
        // Kinds alternate along a path, and the cycle opposes the first arc of each.
        let (mut amount, mut side, mut leaving) = (i128::MAX, 0, 0);
        for (half, path) in paths.iter().enumerate() {
            for (step, &node) in path.iter().enumerate().step_by(2) {
                let flow = self.nodes[node as usize].flow;
                if flow < amount {
                    (amount, side, leaving) = (flow, half, step);
                }
            }
        }
        for path in &paths {
            let mut change = -amount;
            for &node in path {
                self.nodes[node as usize].flow += change;
                change = -change;
            }
        }
        let (stem, above) = paths[side].split_at(leaving + 1);
        let moved = self.nodes[stem[leaving] as usize].size;
        for &node in above {
            self.nodes[node as usize].size -= moved;
        }
        for &node in &paths[1 - side] {
            self.nodes[node as usize].size += moved;
        }
        let shift = if side == 0 {
            reduced_cost
        } else {
            -reduced_cost
        };
        self.rethread(stem, ends[1 - side], shift);
        let mut carried = Node {
            flow: amount,
            parent: ends[1 - side],
            size: moved,
        };
        for &node in stem {
            let old = std::mem::replace(&mut self.nodes[node as usize], carried);
            carried = Node {
                flow: old.flow,
                parent: node,
                size: moved - old.size,
            };
        }
        self.paths = paths;
    }

    /// Reorders the subtree under the top of `stem` to hang from its foot, puts it under `parent`,
    /// and shifts its potentials on the way.
    fn rethread(&mut self, stem: &[u32], parent: u32, shift: i128) {
        let foot = stem[0];
        let mut done = self.nodes[foot as usize].size;
        let mut last = self.shift(foot, done, shift);
        // The nodes on either side of the stretch that is done, in the old order.
        let (mut before, mut after) = (self.previous[foot as usize], self.next[last as usize]);
        for &top in &stem[1..] {
            let outside = self.previous[top as usize];
            self.link(last, top);
            last = top;
            loop {
                self.potentials[last as usize] += shift;
                done += 1;
                if last == before {
                    break;
                }
                last = self.next[last as usize];
            }
            let size = self.nodes[top as usize].size;
            if done < size {
                self.link(last, after);
                last = self.shift(after, size - done, shift);
                after = self.next[last as usize];
            }
            (before, done) = (outside, size);
        }
        self.link(before, after);
        self.link(last, self.next[parent as usize]);
        self.link(parent, foot);
    }

    /// Shifts the potentials of `count` nodes from `node` on, and gives the last of them.
    #[inline]
    fn shift(&mut self, mut node: u32, count: u32, shift: i128) -> u32 {
        self.potentials[node as usize] += shift;
        for _ in 1..count {
            node = self.next[node as usize];
            self.potentials[node as usize] += shift;
        }
        node
    }

    #[inline]
    fn link(&mut self, first: u32, second: u32) {
        self.next[first as usize] = second;
        self.previous[second as usize] = first;
    }
}
