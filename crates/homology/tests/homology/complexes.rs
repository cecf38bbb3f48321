//! Simplicial complexes with few distinct values, so that ties are everywhere.

use std::collections::BTreeSet;

use persiwave_homology::FilteredComplex;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// For each dimension, the simplices in lexical order, with their values.
#[derive(Clone, Debug)]
pub(crate) struct Simplicial(Vec<Vec<(Vec<usize>, f64)>>);

impl Simplicial {
    /// The simplices and all their faces. Each enters with its last face, or one step later.
    fn closure(simplices: Vec<Vec<usize>>, random: &mut ChaCha8Rng) -> Self {
        let mut by_dim = vec![BTreeSet::new(); simplices.iter().map(Vec::len).max().unwrap()];
        for mut simplex in simplices {
            simplex.sort_unstable();
            for subset in 1_u32..1 << simplex.len() {
                let kept = (0..simplex.len()).filter(|at| subset >> at & 1 == 1);
                by_dim[subset.count_ones() as usize - 1]
                    .insert(kept.map(|at| simplex[at]).collect());
            }
        }
        let valued = |set: BTreeSet<Vec<usize>>| set.into_iter().map(|s| (s, -2.0)).collect();
        let mut complex = Self(by_dim.into_iter().map(valued).collect());
        for (dim, count) in complex.cells().into_iter().enumerate() {
            for cell in 0..count {
                let mut value = f64::from(random.random_range(-2..=0));
                if dim > 0 {
                    value = -2.0;
                    complex.boundary(dim, cell, &mut |face, _| {
                        value = value.max(complex.value(dim - 1, face))
                    });
                }
                complex.0[dim][cell].1 = value + f64::from(random.random_range(0..=1));
            }
        }
        complex
    }
}

impl FilteredComplex for Simplicial {
    fn cells(&self) -> Vec<usize> {
        self.0.iter().map(Vec::len).collect()
    }

    fn value(&self, dim: usize, cell: usize) -> f64 {
        self.0[dim][cell].1
    }

    fn boundary(&self, dim: usize, cell: usize, face: &mut dyn FnMut(usize, i32)) {
        for at in 0..=dim {
            let mut rest = self.0[dim][cell].0.clone();
            rest.remove(at);
            face(self.0[dim - 1].binary_search_by(|s| s.0.cmp(&rest)).unwrap(), [1, -1][at % 2]);
        }
    }
}

/// Simplices of up to five of so many vertices.
pub(crate) fn random(seed: u64, vertices: usize) -> Simplicial {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let simplex = |_| {
        let drawn: BTreeSet<usize> = (0..5).map(|_| random.random_range(0..vertices)).collect();
        Vec::from_iter(drawn)
    };
    Simplicial::closure((0..2 + seed).map(simplex).collect(), &mut random)
}

/// A square grid of triangles. Two sides are glued straight, and the other two with a flip.
pub(crate) fn klein_bottle(seed: u64, side: usize) -> Simplicial {
    let vertex =
        |x: usize, y: usize| if y == side { (side - x) % side } else { y * side + x % side };
    let square = |at: usize| {
        let (x, y) = (at % side, at / side);
        [(1, 0), (0, 1)]
            .map(|(i, j)| vec![vertex(x, y), vertex(x + i, y + j), vertex(x + 1, y + 1)])
    };
    let triangles = (0..side * side).flat_map(square).collect();
    Simplicial::closure(triangles, &mut ChaCha8Rng::seed_from_u64(seed))
}
