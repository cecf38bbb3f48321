//! The bars are right.

use persiwave_core::{Diagram, Image};
use persiwave_cubical::{Cells, Cubical};

use crate::cases::{drawn, images, mapped, waves};
use crate::{check, oracle};

/// Tells −0 from 0, as equality does not.
fn bits(diagram: &Diagram) -> Vec<(usize, u64, u64)> {
    diagram.iter().map(|(dim, bar)| (dim, bar.birth.to_bits(), bar.death.to_bits())).collect()
}

fn assert_as_oracle(image: &Image) {
    for &cells in Cells::ALL {
        let found = Cubical::new().cells(cells).diagram(image).unwrap();
        let expected = oracle::diagram(image, cells);
        assert_eq!(found, expected, "{cells}, {:?}", image.shape());
        assert_eq!(bits(&found), bits(&expected));
    }
}

#[test]
fn small_arrays_match_the_boundary_matrix() {
    check(600, images(), |image| assert_as_oracle(&image));
}

#[test]
fn superlevel_sets_and_a_highest_dimension_match_the_boundary_matrix() {
    check(200, (images(), 0..4_usize), |(image, max_dim)| {
        for &cells in Cells::ALL {
            let cubical = Cubical::new().cells(cells).superlevel(true).max_dim(max_dim);
            let mut expected = bits(&oracle::diagram(&mapped(&image, |value| -value), cells));
            expected.retain(|&(dim, ..)| dim <= max_dim);
            assert_eq!(bits(&cubical.diagram(&image).unwrap()), expected);
        }
    });
}

/// These have several blocks of vertices, and lists long enough for every pass of the sort.
#[test]
fn large_arrays_match_the_boundary_matrix() {
    for shape in [&[70_000][..], &[190, 200], &[9000, 2], &[2, 9000], &[14, 15, 16], &[2, 2, 2200]]
    {
        assert_as_oracle(&drawn(shape, |_, noise| noise));
        assert_as_oracle(&drawn(shape, |at, noise| (4.0 * waves(at) + noise).round()));
    }
    assert_as_oracle(&drawn(&[20, 21, 22], |at, _| waves(at)));
    // Values over hundreds of orders of magnitude defeat the buckets.
    assert_as_oracle(&drawn(&[60, 60], |_, noise| (600.0 * noise).exp()));
}

#[test]
fn series_with_deeply_nested_valleys_match_the_boundary_matrix() {
    let swing = |at: &[f64]| if at[0] % 2.0 == 0.0 { 1.0 } else { -1.0 };
    assert_as_oracle(&drawn(&[2001], |at, _| swing(at) * (at[0] - 700.0).abs()));
    assert_as_oracle(&drawn(&[2001], |at, _| swing(at) * (1400.0 - (at[0] - 700.0).abs())));
    for length in [1, 2, 63, 64, 65, 66, 128, 129] {
        assert_as_oracle(&drawn(&[length], |at, _| swing(at)));
        assert_as_oracle(&drawn(&[length], |at, _| -at[0]));
    }
}

#[test]
fn a_hollow_torus_has_its_betti_numbers() {
    let depth = |at: &[f64]| ((at[1] - 30.0).hypot(at[2] - 30.0) - 18.0).hypot(at[0] - 12.0);
    let image = drawn(&[25, 61, 61], |at, _| (depth(at) - 8.0).abs());
    for &cells in Cells::ALL {
        let diagram = Cubical::new().cells(cells).diagram(&image).unwrap();
        assert_eq!([0, 1, 2].map(|dim| diagram.betti(dim, 2.0)), [1, 2, 1]);
    }
}

#[test]
fn diagrams_match_gudhi() {
    type Bars = Vec<(usize, f64, Option<f64>)>;
    type Case = (Vec<usize>, Vec<Option<f64>>, Bars, Bars);
    let cases: Vec<Case> = serde_json::from_str(include_str!("../../fixtures/gudhi.json")).unwrap();
    assert!(!cases.is_empty());
    let number = |value: Option<f64>| value.unwrap_or(f64::INFINITY);
    for (shape, values, pixels, vertices) in cases {
        let image = Image::new(shape, values.into_iter().map(number).collect()).unwrap();
        for (cells, bars) in [(Cells::Pixels, pixels), (Cells::Vertices, vertices)] {
            let expected = bars.into_iter().map(|(dim, birth, death)| (dim, birth, number(death)));
            let found = Cubical::new().cells(cells).diagram(&image).unwrap();
            assert_eq!(found, Diagram::from_bars(expected).unwrap());
        }
    }
}
