//! A filtration of one's own: heights on a torus, as a grid whose opposite sides are glued.
//!
//! To get bars and cycles, a complex need only count its cells and give the value and the boundary
//! of each. The torus has two loops that never die. Each peak adds one that dies when it is filled.
//!
//! Try other heights. How many loops does a second peak add?

use persiwave::homology::{FilteredComplex, Persistence};

const SIDE: usize = 12;

/// Vertex v starts the edges 2v (east) and 2v + 1 (north), and the square v between them.
struct Torus(Vec<f64>);

fn east(v: usize) -> usize {
    v - v % SIDE + (v + 1) % SIDE
}

fn north(v: usize) -> usize {
    (v + SIDE) % (SIDE * SIDE)
}

impl FilteredComplex for Torus {
    fn cells(&self) -> Vec<usize> {
        vec![SIDE * SIDE, 2 * SIDE * SIDE, SIDE * SIDE]
    }

    /// A cell enters with the last of its faces.
    fn value(&self, dim: usize, cell: usize) -> f64 {
        let mut last = if dim == 0 { return self.0[cell] } else { f64::NEG_INFINITY };
        self.boundary(dim, cell, &mut |face, _| last = last.max(self.value(dim - 1, face)));
        last
    }

    fn boundary(&self, dim: usize, c: usize, face: &mut dyn FnMut(usize, i32)) {
        let faces = match dim {
            1 => vec![([east, north][c % 2](c / 2), 1), (c / 2, -1)],
            _ => vec![(2 * c, 1), (2 * east(c) + 1, 1), (2 * north(c), -1), (2 * c + 1, -1)],
        };
        faces.into_iter().for_each(|(number, sign)| face(number, sign));
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let wave = |step: usize| (std::f64::consts::TAU * step as f64 / SIDE as f64).cos();
    let height = |v: usize| wave(2 * (v % SIDE)) + wave(v % SIDE) / 4.0 + 2.0 * wave(v / SIDE);
    let torus = Torus((0..SIDE * SIDE).map(height).collect());

    let diagram = Persistence::new().field(3).diagram(&torus)?;
    println!("Betti numbers in the end: {:?}", [0, 1, 2].map(|dim| diagram.betti(dim, 9.0)));
    for class in Persistence::new().field(3).cycles(&torus)? {
        let (dim, bar, cells) = (class.dim, class.pair.bar, class.chain.len());
        println!("H{dim} from {:5.2} to {:5.2}: a cycle of {cells} cells", bar.birth, bar.death);
    }
    Ok(())
}
