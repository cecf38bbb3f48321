//! The pixels behind the bars.

use persiwave_core::Image;
use persiwave_cubical::{Cells, Cubical};
use proptest::prelude::*;

use crate::cases::{images, shapes};
use crate::{check, oracle};

#[test]
fn features_are_the_bars_in_order_and_their_pixels_hold_their_ends() {
    check(200, (images(), any::<bool>()), |(image, superlevel)| {
        let level = |pixel: &Vec<usize>| {
            assert_eq!(pixel.len(), image.shape().len());
            let place = pixel.iter().zip(image.shape()).fold(0, |place, (i, n)| place * n + i);
            image.values()[place] * if superlevel { -1.0 } else { 1.0 }
        };
        for &cells in Cells::ALL {
            let cubical = Cubical::new().cells(cells).superlevel(superlevel);
            let features = cubical.features(&image).unwrap();
            let bars = features.iter().map(|feature| (feature.dim, feature.bar));
            assert!(bars.eq(cubical.diagram(&image).unwrap().iter()));
            for feature in features {
                assert_eq!(level(&feature.birth_pixel), feature.bar.birth);
                let death = feature.bar.is_finite().then_some(feature.bar.death);
                assert_eq!(feature.death_pixel.as_ref().map(level), death);
            }
        }
    });
}

#[test]
fn without_ties_the_pixels_are_those_of_the_boundary_matrix() {
    let distinct = shapes().prop_flat_map(|shape| {
        let values = (0..shape.iter().product()).map(|value: usize| value as f64);
        let shuffled = Just(values.collect::<Vec<_>>()).prop_shuffle();
        shuffled.prop_map(move |values| Image::new(&shape[..], values).unwrap())
    });
    check(100, distinct, |image| {
        for &cells in Cells::ALL {
            let features = Cubical::new().cells(cells).features(&image).unwrap().into_iter();
            let mut found: Vec<_> =
                features.map(|f| (f.dim, f.birth_pixel, f.death_pixel)).collect();
            let pixels = |oracle::Pair { dim, places: (birth, death), .. }| {
                (dim, image.pixel(birth), death.map(|death| image.pixel(death)))
            };
            let mut expected: Vec<_> =
                oracle::pairs(&image, cells).into_iter().map(pixels).collect();
            found.sort();
            expected.sort();
            assert_eq!(found, expected);
        }
    });
}

/// Tied values make the value of a pixel no proof that it is the right one.
#[test]
fn equal_craters_each_die_at_their_own_summit() {
    let mut values = vec![0.0; 5 * 9];
    (values[2 * 9 + 2], values[2 * 9 + 6]) = (1.0, 1.0);
    let image = Image::new([5, 9], values).unwrap();
    for &cells in Cells::ALL {
        let features = Cubical::new().cells(cells).features(&image).unwrap();
        let mut summits: Vec<_> = features.into_iter().filter_map(|f| f.death_pixel).collect();
        summits.sort();
        assert_eq!(summits, [[2, 2], [2, 6]]);
    }
}
