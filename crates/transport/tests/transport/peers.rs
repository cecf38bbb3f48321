//! The values that `fixtures/make.py` took from POT and GUDHI.

use persiwave_core::Measure;
use persiwave_transport::Transport;
use serde_json::Value;

use crate::support::assert_close;

fn rows<const N: usize>(table: &Value) -> Vec<[f64; N]> {
    let words = table.as_str().unwrap().split(' ');
    let numbers: Vec<f64> = words.map(|word| word.parse().unwrap()).collect();
    numbers.as_chunks().0.to_vec()
}

#[test]
fn distances_agree_with_pot_and_gudhi() {
    let peers: Value = serde_json::from_str(include_str!("../fixtures/peers.json")).unwrap();
    let mut checked = 0;
    for case in peers["cases"].as_array().unwrap() {
        let [a, b] = ["a", "b"]
            .map(|side| Measure::new(rows::<3>(&case[side]).into_iter().map(Into::into)).unwrap());
        for [p, q, diagonal_q, expected] in rows(&case["p_q_diagonal_distance"]) {
            println!("{}: p = {p}, q = {q}, {diagonal_q}", case["name"]);
            let transport = Transport::new().p(p).q(q).diagonal_q(diagonal_q);
            assert_close(transport.distance(&a, &b).unwrap(), expected, 1e-9);
            checked += 1;
        }
    }
    assert_eq!(checked, 64);
}
