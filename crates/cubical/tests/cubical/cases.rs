//! The arrays that the tests use.

use persiwave_core::Image;
use proptest::collection::vec;
use proptest::prelude::*;

const INF: f64 = f64::INFINITY;

/// Small ones, many of them one cell thick.
pub(crate) fn shapes() -> impl Strategy<Value = Vec<usize>> {
    prop_oneof![1 => vec(1..200_usize, 1), 2 => vec(1..14_usize, 2), 4 => vec(1..7_usize, 3)]
}

/// Noise with few ties or many, and with absent pixels and extreme values.
pub(crate) fn images() -> impl Strategy<Value = Image> {
    shapes().prop_flat_map(|shape| {
        let size: usize = shape.iter().product();
        let among = |values: &'static [f64]| vec(prop::sample::select(values), size);
        let values = prop_oneof![
            vec(-1.0..1.0, size),
            among(&[0.0, 1.0]),
            among(&[0.0, 0.0, 0.0, 0.0, 1.0]),
            among(&[0.0, 1.0, 1.0, 1.0, 1.0]),
            among(&[-2.0, -1.0, -0.0, 0.0, 1.0, 2.0]),
            among(&[-INF, f64::MIN, -1.0, 0.0, 5e-324, 1.0, f64::MAX, INF]),
            among(&[1.0, 2.0, INF, INF, INF]),
            vec(prop_oneof![6 => -1.0..1.0, 1 => Just(INF)], size),
        ];
        values.prop_map(move |values| Image::new(&shape[..], values).unwrap())
    })
}

/// Takes the value of each pixel from its indices and a number in [0, 1) that looks random.
pub(crate) fn drawn(shape: &[usize], value: impl Fn(&[f64], f64) -> f64) -> Image {
    let blank = Image::new(shape, vec![0.0; shape.iter().product()]).unwrap();
    let mut state = 1_u64;
    let values = (0..blank.values().len()).map(|place| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        let indices: Vec<f64> = blank.pixel(place).into_iter().map(|i| i as f64).collect();
        value(&indices, (state >> 11) as f64 / (1_u64 << 53) as f64)
    });
    Image::new(shape, values.collect()).unwrap()
}

/// Crossing waves, whose flows are long.
pub(crate) fn waves(at: &[f64]) -> f64 {
    let phase =
        |turn: f64| (1..).zip(at).map(|(k, x)| x * (turn * f64::from(k)).sin()).sum::<f64>();
    (1..6).map(|k| (0.4 * phase(f64::from(k) * 1.3)).cos()).sum()
}

pub(crate) fn mapped(image: &Image, map: impl Fn(f64) -> f64) -> Image {
    Image::new(image.shape(), image.values().iter().copied().map(map).collect()).unwrap()
}
