//! Homology from its definition, by Gaussian elimination of dense matrices.

use persiwave_homology::FilteredComplex;

type Vector = Vec<u64>;

/// The boundary of a chain, with an entry for each cell of the dimension below.
pub(crate) fn boundary(
    complex: &impl FilteredComplex,
    p: u32,
    dim: usize,
    chain: &[(usize, u32)],
) -> Vector {
    let Some(below) = dim.checked_sub(1) else { return Vec::new() };
    let mut sum = vec![0; complex.cells()[below]];
    for &(cell, c) in chain {
        complex.boundary(dim, cell, &mut |face, sign| {
            let term = (i64::from(sign) * i64::from(c)).rem_euclid(p.into()) as u64;
            sum[face] = (sum[face] + term) % u64::from(p);
        });
    }
    sum
}

fn present(complex: &impl FilteredComplex, dim: usize, scale: f64) -> Vec<usize> {
    let count = complex.cells().get(dim).copied().unwrap_or(0);
    (0..count).filter(|&cell| complex.value(dim, cell) <= scale).collect()
}

fn boundaries(complex: &impl FilteredComplex, p: u32, dim: usize, scale: f64) -> Vec<Vector> {
    let cells = present(complex, dim, scale).into_iter();
    cells.map(|cell| boundary(complex, p, dim, &[(cell, 1)])).collect()
}

fn rank(mut vectors: Vec<Vector>, p: u32) -> usize {
    let (p, mut rank) = (u64::from(p), 0);
    while let Some(vector) = vectors.pop() {
        let Some(at) = vector.iter().position(|&x| x != 0) else { continue };
        rank += 1;
        for other in vectors.iter_mut().filter(|other| other[at] != 0) {
            let factor = p - other[at];
            other
                .iter_mut()
                .zip(&vector)
                .for_each(|(x, y)| *x = (*x * vector[at] % p + y * factor % p) % p);
        }
    }
    rank
}

/// The dimension of the cycles at `from`, less that of those among them that bound at `to`.
pub(crate) fn persistent_betti(
    complex: &impl FilteredComplex,
    p: u32,
    dim: usize,
    from: f64,
    to: f64,
) -> usize {
    let early = present(complex, dim, from);
    let cycles = early.len() - rank(boundaries(complex, p, dim, from), p);
    let all = boundaries(complex, p, dim + 1, to);
    let mut late_parts = all.clone();
    late_parts.iter_mut().for_each(|vector| early.iter().for_each(|&cell| vector[cell] = 0));
    cycles - (rank(all, p) - rank(late_parts, p))
}

pub(crate) fn is_boundary(
    complex: &impl FilteredComplex,
    p: u32,
    dim: usize,
    chain: &[(usize, u32)],
    scale: f64,
) -> bool {
    let mut vector = vec![0; complex.cells()[dim]];
    chain.iter().for_each(|&(cell, c)| vector[cell] = c.into());
    let all = boundaries(complex, p, dim + 1, scale);
    rank(all.clone(), p) == rank([all, vec![vector]].concat(), p)
}
