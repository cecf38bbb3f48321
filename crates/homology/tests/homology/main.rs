//! Diagrams against ranks of matrices, and representatives against their definitions.

mod complexes;
mod oracle;

use complexes::{Simplicial, klein_bottle, random};
use oracle::{boundary, is_boundary, persistent_betti};
use persiwave_core::{Diagram, Monitor};
use persiwave_homology::{Class, Error, FilteredComplex, Persistence};

const FIELDS: [u32; 3] = [2, 3, 4_294_967_291];

fn cases() -> impl Iterator<Item = (Simplicial, u32)> {
    let complexes =
        (0..12).map(|seed| random(seed, 8)).chain((0..3).map(|seed| klein_bottle(seed, 4)));
    complexes.flat_map(|complex| FIELDS.map(|p| (complex.clone(), p)))
}

fn diagram_of(classes: &[Class]) -> Diagram {
    let bars = classes.iter().map(|class| (class.dim, class.pair.bar.birth, class.pair.bar.death));
    Diagram::from_bars(bars).unwrap()
}

#[test]
fn the_bars_give_the_persistent_betti_numbers() {
    for (complex, p) in cases() {
        let diagram = Persistence::new().field(p).diagram(&complex).unwrap();
        for dim in 0..complex.cells().len() {
            for (from, to) in (-2..5).flat_map(|from| (from..5).map(move |to| (from, to))) {
                let (from, to) = (f64::from(from), f64::from(to));
                let alive = diagram.bars(dim).iter().filter(|b| b.birth <= from && to < b.death);
                assert_eq!(alive.count(), persistent_betti(&complex, p, dim, from, to));
            }
        }
        let low = Persistence::new().field(p).max_dim(1).diagram(&complex).unwrap();
        assert!(low.max_dim() < Some(2) && (0..2).all(|dim| low.bars(dim) == diagram.bars(dim)));
    }
}

#[test]
fn a_klein_bottle_has_more_homology_over_two() {
    // Large enough for several rounds of the elder rule and for a bit tree of three tiers.
    let bottle = klein_bottle(0, 60);
    for (p, expected) in [(2, [1, 2, 1]), (3, [1, 1, 0])] {
        let persistence = Persistence::new().field(p);
        let diagram = persistence.diagram(&bottle).unwrap();
        assert_eq!([0, 1, 2].map(|dim| diagram.betti(dim, 9.0)), expected);
        assert_eq!(diagram_of(&persistence.cycles(&bottle).unwrap()), diagram);
    }
}

#[test]
fn a_cycle_is_born_with_its_bar_and_becomes_a_boundary_at_its_death() {
    for (complex, p) in cases() {
        let classes = Persistence::new().field(p).cycles(&complex).unwrap();
        assert_eq!(diagram_of(&classes), Persistence::new().field(p).diagram(&complex).unwrap());
        for Class { dim, pair, chain, .. } in classes {
            assert!(boundary(&complex, p, dim, &chain).iter().all(|&x| x == 0));
            let latest = chain.iter().map(|&(cell, _)| complex.value(dim, cell)).reduce(f64::max);
            assert_eq!(latest, Some(pair.bar.birth));
            assert!(chain.iter().any(|(cell, _)| cell == pair.birth_cell()));
            assert!(!is_boundary(&complex, p, dim, &chain, (pair.bar.death - 0.5).min(99.0)));
            if let Some(&cell) = pair.death_cell() {
                assert_eq!(complex.value(dim + 1, cell), pair.bar.death);
                assert!(is_boundary(&complex, p, dim, &chain, pair.bar.death));
            }
        }
    }
}

#[test]
fn a_cocycle_starts_at_its_birth_and_holds_until_its_death() {
    for (complex, p) in cases() {
        let classes = Persistence::new().field(p).cocycles(&complex).unwrap();
        assert_eq!(diagram_of(&classes), Persistence::new().field(p).diagram(&complex).unwrap());
        for Class { dim, pair, chain, .. } in classes {
            let earliest = chain.iter().map(|&(cell, _)| complex.value(dim, cell)).reduce(f64::min);
            assert_eq!(earliest, Some(pair.bar.birth));
            let breaks = |&cell: &usize| {
                let faces = boundary(&complex, p, dim + 1, &[(cell, 1)]);
                let terms =
                    chain.iter().map(|&(face, c)| faces[face] * u64::from(c) % u64::from(p));
                terms.sum::<u64>() % u64::from(p) != 0
            };
            let cofaces = 0..complex.cells().get(dim + 1).copied().unwrap_or(0);
            let broken = cofaces.filter(breaks).map(|cell| complex.value(dim + 1, cell));
            assert_eq!(broken.fold(f64::INFINITY, f64::min), pair.bar.death);
        }
    }
}

/// Three vertices at 0, and one 1-cell with this value and these faces.
struct OneEdge(f64, &'static [(usize, i32)]);

impl FilteredComplex for OneEdge {
    fn cells(&self) -> Vec<usize> {
        vec![3, 1]
    }
    fn value(&self, dim: usize, _: usize) -> f64 {
        if dim == 0 { 0.0 } else { self.0 }
    }
    fn boundary(&self, _: usize, _: usize, face: &mut dyn FnMut(usize, i32)) {
        self.1.iter().for_each(|&(number, sign)| face(number, sign));
    }
}

#[test]
fn a_flaw_in_the_complex_is_named() {
    for (complex, words) in [
        (OneEdge(f64::NAN, &[]), "1-cell 0 has the value NaN"),
        (OneEdge(f64::NEG_INFINITY, &[]), "has the value -inf"),
        (OneEdge(1.0, &[(0, -1), (3, 1)]), "the face 3, but there are only 3"),
        (OneEdge(-1.0, &[(0, -1), (1, 1)]), "enters at -1, before its face"),
        (OneEdge(1.0, &[(0, 1), (1, 1)]), "check the signs"),
    ] {
        let refusal = Persistence::new().field(3).diagram(&complex).unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
    let edge = OneEdge(1.0, &[]);
    assert_eq!(Persistence::new().field(4).diagram(&edge), Err(Error::Field { field: 4 }));
    let tight = Persistence::new().monitor(Monitor::default().with_max_memory(100));
    assert!(tight.diagram(&edge).unwrap_err().to_string().contains("memory budget"));
}

#[test]
fn a_one_cell_may_be_a_loop_have_three_ends_or_never_enter() {
    let betti = |complex: OneEdge| {
        let diagram = Persistence::new().field(3).diagram(&complex).unwrap();
        [0, 1].map(|dim| diagram.betti(dim, 9.0))
    };
    assert_eq!(betti(OneEdge(1.0, &[(0, 1), (0, -1)])), [3, 1]);
    assert_eq!(betti(OneEdge(1.0, &[(0, 1), (1, 1), (2, 1)])), [2, 0]);
    assert_eq!(betti(OneEdge(f64::INFINITY, &[(0, -1), (1, 1)])), [3, 0]);
}
