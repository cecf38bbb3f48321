//! Thousands of points against GUDHI's exact mode. `make_gudhi.py` wrote the fixture.

use persiwave_alpha::Alpha;
use persiwave_core::{Bar, PointCloud};
use serde_json::Value;

fn cloud(kind: &str, points: usize, dim: usize) -> PointCloud {
    let mut state = 0_u64;
    let mut next = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 11) as f64 / 2_f64.powi(53) - 0.5
    };
    let point = |_| {
        let at: Vec<f64> = (0..dim).map(|_| next()).collect();
        let length = at.iter().map(|x| x * x).sum::<f64>().sqrt();
        at.into_iter().map(move |x| match kind {
            "voxels" => (x * 24.0).floor(),
            "sphere" => x / length,
            "tails" => 1.0 / x,
            _ => x,
        })
    };
    PointCloud::new((0..points).flat_map(point).collect(), dim).unwrap()
}

fn moments(bars: &[Bar]) -> [f64; 5] {
    let clear = bars.iter().filter(|bar| bar.is_finite() && bar.death > bar.birth * (1.0 + 1e-9));
    clear.fold([0.0; 5], |sums, Bar { birth, death }| {
        let terms = [1.0, birth.sqrt(), death.sqrt(), birth / death, (birth / death).powi(8)];
        std::array::from_fn(|i| sums[i] + terms[i])
    })
}

#[test]
fn diagrams_have_the_moments_of_gudhis() {
    let cases: Vec<Value> = serde_json::from_str(include_str!("gudhi.json")).unwrap();
    assert_eq!(cases.len(), 8);
    for case in cases {
        let [points, dim] = ["points", "dim"].map(|key| case[key].as_u64().unwrap() as usize);
        let cloud = cloud(case["kind"].as_str().unwrap(), points, dim);
        let diagram = Alpha::new().squared(true).diagram(&cloud).unwrap();
        for dim in 0..dim {
            for (i, found) in moments(diagram.bars(dim)).into_iter().enumerate() {
                let expected = case["moments"][dim][i].as_f64().unwrap();
                assert!((found - expected).abs() <= 1e-12 * expected, "H{dim}: {found} in {case}");
            }
        }
    }
}
