//! Every method against the oracle, and against the others where the oracle is too slow.

use persiwave_core::{Diagram, DistanceMatrix, Monitor, PointCloud, SpaceRef, SparseDistances};
use persiwave_samplers::{Sampler, Shape};
use proptest::prelude::*;

use super::oracle::{Oracle, distances};
use super::{check, inputs};
use crate::input::Input;
use crate::method::{self, Task};
use crate::reduction::{Inspect, Reduction};
use crate::{Error, Metric, Rips, local};

fn by_sweep(rips: &Rips, space: SpaceRef<'_>, metric: Metric, bit_rows: bool) -> Diagram {
    let (mut input, monitor) = (Input::new(space, metric).unwrap(), Monitor::default());
    let task = Task { bit_rows: Some(bit_rows), ..rips.task(&input, &monitor).unwrap() };
    let reduction = method::reduce(&mut input, task, &mut |_, _| Ok(())).unwrap();
    method::diagram_of(&input, &reduction).unwrap()
}

/// Fails with `TooLarge` if the search gives up, as it may.
pub(super) fn local_search(
    rips: &Rips,
    input: &mut Input<'_>,
    inspect: Inspect<'_>,
) -> Result<Reduction, Error> {
    let monitor = Monitor::default();
    let task = rips.task(input, &monitor)?;
    let Input::Points(points) = input else { unreachable!() };
    match local::reduce(points, task, inspect)? {
        local::Outcome::Done(reduction) => Ok(*reduction),
        local::Outcome::GaveUp { .. } => Err(Error::TooLarge),
    }
}

fn by_local_search(rips: &Rips, cloud: &PointCloud) -> Result<Diagram, Error> {
    let mut input = Input::new(cloud.into(), Metric::Euclidean)?;
    let reduction = local_search(rips, &mut input, &mut |_, _| Ok(()))?;
    method::diagram_of(&input, &reduction)
}

fn as_sparse(matrix: &DistanceMatrix) -> SparseDistances {
    let entries = (0..matrix.len()).flat_map(|i| (0..i).map(move |j| (i, j, matrix.get(i, j))));
    SparseDistances::new(matrix.len(), entries).unwrap()
}

fn assert_sweeps_give(expected: &Diagram, rips: &Rips, space: SpaceRef<'_>, metric: Metric) {
    assert_eq!(&rips.diagram(space).unwrap(), expected, "the chosen method");
    for bit_rows in [true, false] {
        assert_eq!(&by_sweep(rips, space, metric, bit_rows), expected, "bit rows: {bit_rows}");
    }
}

fn assert_searches_give(expected: &Diagram, rips: &Rips, cloud: &PointCloud) {
    match by_local_search(rips, cloud) {
        Err(Error::TooLarge) if cloud.len() >= 100 => {}
        outcome => assert_eq!(&outcome.unwrap(), expected, "the local search"),
    }
}

#[test]
fn matrices_match_the_oracle_in_every_dimension() {
    check(
        400,
        (inputs::matrix(1..12), 0..6_usize, inputs::field(), 0..1000_usize),
        |(matrix, max_dim, field, choice)| {
            let threshold = inputs::threshold(&matrix, choice);
            let rips = Rips::new().max_dim(max_dim).threshold(threshold).field(field);
            let expected = Oracle::new(&matrix, max_dim, threshold, field).diagram();
            assert_sweeps_give(&expected, &rips, (&matrix).into(), Metric::Euclidean);
            assert_sweeps_give(&expected, &rips, (&as_sparse(&matrix)).into(), Metric::Euclidean);
        },
    );
}

#[test]
fn larger_matrices_match_the_oracle_up_to_h2() {
    check(20, (inputs::matrix(14..22), inputs::field()), |(matrix, field)| {
        let expected = Oracle::new(&matrix, 2, f64::INFINITY, field).diagram();
        assert_sweeps_give(
            &expected,
            &Rips::new().max_dim(2).field(field),
            (&matrix).into(),
            Metric::Euclidean,
        );
    });
}

#[test]
fn clouds_match_the_oracle_in_every_metric() {
    let metric =
        prop_oneof![Just(Metric::Euclidean), Just(Metric::Manhattan), Just(Metric::Chebyshev)];
    check(
        200,
        (inputs::cloud(1..14, 1..5), metric, 0..4_usize, inputs::field(), 0..1000_usize),
        |(cloud, metric, max_dim, field, choice)| {
            let matrix = distances(&cloud, metric);
            let threshold = inputs::threshold(&matrix, choice);
            let rips =
                Rips::new().metric(metric).max_dim(max_dim).threshold(threshold).field(field);
            assert_sweeps_give(
                &Oracle::new(&matrix, max_dim, threshold, field).diagram(),
                &rips,
                (&cloud).into(),
                metric,
            );
        },
    );
}

#[test]
fn the_plane_and_the_local_search_match_the_oracle() {
    check(
        200,
        (inputs::cloud(1..30, 1..4), inputs::field(), 0..1000_usize),
        |(cloud, field, choice)| {
            let matrix = distances(&cloud, Metric::Euclidean);
            let threshold = inputs::threshold(&matrix, choice);
            let rips = Rips::new().threshold(threshold).field(field);
            let expected = Oracle::new(&matrix, 1, threshold, field).diagram();
            assert_eq!(rips.diagram(&cloud).unwrap(), expected);
            assert_searches_give(&expected, &rips, &cloud);
        },
    );
}

/// Sparse input is swept in one band to its end, as the oracle has checked.
#[test]
fn bands_early_stops_and_searches_change_nothing() {
    check(
        120,
        (inputs::cloud(100..320, 2..4), 0..8_usize, inputs::field(), 0..100_000_usize),
        |(cloud, dim, field, choice)| {
            let matrix = distances(&cloud, Metric::Euclidean);
            let rips = Rips::new()
                .max_dim(dim.min(1))
                .threshold(inputs::threshold(&matrix, choice))
                .field(field);
            let expected = rips.diagram(&as_sparse(&matrix)).unwrap();
            assert_sweeps_give(&expected, &rips, (&cloud).into(), Metric::Euclidean);
            assert_eq!(rips.diagram(&matrix).unwrap(), expected);
            assert_searches_give(&expected, &rips, &cloud);
        },
    );
}

#[test]
fn early_stops_change_nothing_on_matrices_that_are_no_metric() {
    check(8, inputs::matrix(130..150), |matrix| {
        let expected = Rips::new().diagram(&as_sparse(&matrix)).unwrap();
        assert_sweeps_give(&expected, &Rips::new(), (&matrix).into(), Metric::Euclidean);
    });
}

#[test]
fn the_plane_matches_the_sweep() {
    check(600, inputs::cloud(20..150, 2..3), |cloud| {
        assert_eq!(
            Rips::new().diagram(&cloud).unwrap(),
            by_sweep(&Rips::new(), (&cloud).into(), Metric::Euclidean, true)
        );
    });
}

#[test]
fn large_faces_match_the_sweep() {
    let samplers = [
        Sampler::new(Shape::Circle).noise(0.002),
        Sampler::new(Shape::Orbit).r(2.0),
        Sampler::new(Shape::Orbit).r(0.5),
    ];
    for cloud in
        samplers.iter().flat_map(|sampler| sampler.clone().points(700).clouds(0..3).unwrap())
    {
        for rips in [Rips::new().field(3), Rips::new().threshold(1.72)] {
            assert_eq!(
                rips.diagram(&cloud).unwrap(),
                by_sweep(&rips, (&cloud).into(), Metric::Euclidean, true)
            );
        }
    }
}

#[test]
fn large_clouds_match_the_sweep() {
    for sampler in [Sampler::new(Shape::Torus), Sampler::new(Shape::Sphere)] {
        let cloud = sampler.points(2500).cloud(0).unwrap();
        assert_eq!(
            by_local_search(&Rips::new(), &cloud).unwrap(),
            by_sweep(&Rips::new(), (&cloud).into(), Metric::Euclidean, true)
        );
    }
}

#[test]
fn the_kd_tree_finds_every_edge_within_a_threshold() {
    let cloud = Sampler::new(Shape::Torus).points(30_000).cloud(0).unwrap();
    let mut order: Vec<usize> = (0..cloud.len()).collect();
    order.sort_by(|&i, &j| cloud.point(i)[0].total_cmp(&cloud.point(j)[0]));
    let threshold = 0.12;
    let mut pairs = Vec::new();
    for (place, &i) in order.iter().enumerate() {
        let slab = order[place + 1..]
            .iter()
            .take_while(|&&j| cloud.point(j)[0] - cloud.point(i)[0] <= threshold);
        pairs.extend(
            slab.filter(|&&j| (cloud.point(j)[1] - cloud.point(i)[1]).abs() <= threshold)
                .map(|&j| (i, j)),
        );
    }
    for metric in [Metric::Euclidean, Metric::Manhattan, Metric::Chebyshev] {
        let distance = |i: usize, j: usize| {
            distances(
                &PointCloud::new([cloud.point(i), cloud.point(j)].concat(), 3).unwrap(),
                metric,
            )
            .get(0, 1)
        };
        let sparse =
            SparseDistances::new(cloud.len(), pairs.iter().map(|&(i, j)| (i, j, distance(i, j))))
                .unwrap();
        let rips = Rips::new().metric(metric).max_dim(2).threshold(threshold);
        assert_eq!(rips.diagram(&cloud).unwrap(), rips.diagram(&sparse).unwrap());
    }
}

#[test]
fn many_coordinates_match_their_matrix() {
    let noise = Sampler::new(Shape::Torus).points(2000).cloud(0).unwrap();
    let cloud = PointCloud::new(noise.coordinates().to_vec(), 40).unwrap();
    let expected = Rips::new().diagram(&as_sparse(&distances(&cloud, Metric::Euclidean))).unwrap();
    assert_eq!(Rips::new().diagram(&cloud).unwrap(), expected);
}

#[test]
fn a_sweep_that_outgrows_its_lists_starts_again_with_rows() {
    // The loop lasts for far more than 50 edges a point, which is what the lists are chosen for.
    let ring = Sampler::new(Shape::Circle).points(1500).cloud(0).unwrap();
    let tail = (0..5500).flat_map(|i| [3.0 + f64::from(i), 0.0]);
    let cloud =
        PointCloud::new(ring.coordinates().iter().copied().chain(tail).collect(), 2).unwrap();
    let rips = Rips::new().metric(Metric::Chebyshev);
    assert_eq!(rips.diagram(&cloud).unwrap().bars(1), rips.diagram(&ring).unwrap().bars(1));
}
