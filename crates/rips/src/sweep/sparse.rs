//! The graph as neighbour lists. Bit rows are made for one lune at a time, as they are asked for.

use super::matching::Graph;
use crate::bits::prefix;

pub(super) struct SparseGraph {
    /// In the order of their edges.
    neighbours: Vec<Vec<u32>>,
    /// For each point, its earlier-numbered neighbours with their edges' cones.
    cones: Vec<Vec<(u32, u32)>>,
    edges: usize,
    /// Marks that need no clearing: a mark is a place in a list plus `clock` at that time.
    marks: Vec<u64>,
    clock: u64,
    lune: Vec<u32>,
    /// Where each member's row starts in `rows`, once it is made.
    starts: Vec<Option<u32>>,
    rows: Vec<[u64; 1]>,
}

impl SparseGraph {
    pub(super) fn new(points: usize) -> Self {
        Self {
            neighbours: vec![Vec::new(); points],
            cones: vec![Vec::new(); points],
            edges: 0,
            marks: vec![0; points],
            clock: 1,
            lune: Vec::new(),
            starts: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// Lists are half as long again as they need to be, on average.
    pub(super) fn bytes_for(points: usize, edges: f64) -> f64 {
        100.0 * points as f64 + 24.0 * edges
    }

    /// Lists the common neighbours, with one that is near both ends first: the likeliest apex.
    #[inline(always)]
    fn find_lune(&mut self, a: u32, b: u32) {
        let (of_a, of_b) = (&self.neighbours[a as usize], &self.neighbours[b as usize]);
        self.clock += self.lune.len() as u64;
        for (&v, mark) in of_a.iter().zip(self.clock..) {
            self.marks[v as usize] = mark;
        }
        self.lune.resize(of_b.len(), 0);
        let (mut count, mut central) = (0, u64::MAX);
        for (&v, from_b) in of_b.iter().zip(0..) {
            let from_a = self.marks[v as usize].wrapping_sub(self.clock);
            let is_common = from_a < of_a.len() as u64;
            self.lune[count] = v;
            central = central.min(if is_common {
                (from_a + from_b) << 32 | count as u64
            } else {
                u64::MAX
            });
            count += usize::from(is_common);
        }
        self.lune.truncate(count);
        if count > 0 {
            self.lune.swap(0, central as u32 as usize);
        }
        self.clock += of_a.len() as u64;
        for (&v, mark) in self.lune.iter().zip(self.clock..) {
            self.marks[v as usize] = mark;
        }
    }
}

impl Graph<1> for SparseGraph {
    #[inline(always)]
    fn insert(
        &mut self,
        a: u32,
        b: u32,
        cone: u32,
        sets: &mut Vec<[u64; 1]>,
        room: usize,
    ) -> usize {
        self.find_lune(a, b);
        self.neighbours[a as usize].push(b);
        self.neighbours[b as usize].push(a);
        self.cones[a as usize].push((b, cone));
        self.edges += 1;
        self.starts.clear();
        self.starts.resize(self.lune.len(), None);
        self.rows.clear();
        let width = self.lune.len().div_ceil(64);
        if sets.len() < room * width {
            sets.resize(room * width, [0]);
        }
        for (word, block) in sets[..width].iter_mut().enumerate() {
            *block = [prefix(self.lune.len() - 64 * word)];
        }
        width
    }

    #[inline(always)]
    fn row(&mut self, member: usize) -> &[[u64; 1]] {
        let width = self.lune.len().div_ceil(64);
        let start = *self.starts[member].get_or_insert_with(|| {
            let start = self.rows.len();
            let list = &self.neighbours[self.lune[member] as usize];
            let places = list
                .iter()
                .map(|&v| self.marks[v as usize].wrapping_sub(self.clock));
            if width == 1 {
                self.rows.push([places.fold(0, |word, place| {
                    word | u64::from(place < 64) << (place % 64)
                })]);
            } else {
                // One more word takes the points outside the lune, to spare a branch.
                self.rows.resize(start + width + 1, [0]);
                for place in places {
                    self.rows[start + (place as usize / 64).min(width)][0] |= 1 << (place % 64);
                }
            }
            self.rows[start + member / 64][0] |= 1 << (member % 64);
            start as u32
        });
        &self.rows[start as usize..][..width]
    }

    #[inline(always)]
    fn vertex(&self, member: usize) -> u32 {
        self.lune[member]
    }

    #[inline(always)]
    fn degree(&self, vertex: u32) -> usize {
        self.neighbours[vertex as usize].len()
    }

    #[inline]
    fn cone(&self, a: u32, b: u32) -> u32 {
        self.cones[a as usize]
            .iter()
            .find(|entry| entry.0 == b)
            .expect("faces come before their simplex")
            .1
    }

    fn bytes(&self) -> usize {
        Self::bytes_for(self.neighbours.len(), self.edges as f64) as usize
    }
}
