//! Sorts a band of edges into filtration order.
//!
//! The edges are spread over buckets of equal width in the key, which leaves them nearly in order,
//! and an insertion sort finishes the job.

use crate::edge::Edge;
use crate::task::Task;
use crate::trace::Path;

/// A bucket with more edges than this is sorted by itself, ahead of the insertion sort.
const CROWDED: u32 = 12;

#[derive(Default)]
pub(super) struct Sorter {
    starts: Vec<u32>,
    spare: Vec<Edge>,
}

impl Sorter {
    pub(super) fn sort(&mut self, edges: &mut [Edge], task: Task<'_>) {
        let (count, (fewest, most)) = (edges.len(), task.sizes.sweep.bucketed);
        if count > most {
            task.trace.record(Path::SortedInHalves);
            edges.select_nth_unstable(count / 2);
            let (early, late) = edges.split_at_mut(count / 2);
            self.sort(early, task);
            return self.sort(late, task);
        }
        let (low, high) = edges.iter().fold((u64::MAX, 0), |(low, high), edge| {
            (low.min(edge.key.to_bits()), high.max(edge.key.to_bits()))
        });
        let (low, buckets) = (f64::from_bits(low), 2 * count);
        let per_key = buckets as f64 / (f64::from_bits(high) - low);
        if count < fewest || !per_key.is_finite() {
            return edges.sort_unstable();
        }
        task.trace.record(Path::SortedByBuckets);
        let bucket = |edge: &Edge| (((edge.key - low) * per_key) as u32 as usize).min(buckets - 1);
        self.starts.clear();
        self.starts.resize(buckets, 0);
        self.spare.clear();
        self.spare.extend_from_slice(edges);
        for edge in &self.spare {
            self.starts[bucket(edge)] += 1;
        }
        let (mut total, mut crowded) = (0, Vec::new());
        for start in &mut self.starts {
            let size = std::mem::replace(start, total);
            if size > CROWDED {
                crowded.push(total as usize..(total + size) as usize);
            }
            total += size;
        }
        for edge in &self.spare {
            let start = &mut self.starts[bucket(edge)];
            edges[*start as usize] = *edge;
            *start += 1;
        }
        for range in crowded {
            edges[range].sort_unstable();
        }
        insertion_sort(edges);
    }
}

fn insertion_sort(edges: &mut [Edge]) {
    for i in 1..edges.len() {
        let (edge, mut at) = (edges[i], i);
        if edge < edges[i - 1] {
            while at > 0 && edge < edges[at - 1] {
                edges[at] = edges[at - 1];
                at -= 1;
            }
            edges[at] = edge;
        }
    }
}
