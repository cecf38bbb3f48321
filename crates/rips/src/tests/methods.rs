//! Every method against the oracle, and against the others where the oracle is too slow.

use persiwave_core::{Diagram, DistanceMatrix, PointCloud, SpaceRef, SparseDistances};
use persiwave_samplers::{Sampler, Shape};
use proptest::prelude::*;
use proptest::sample::select;

use super::engine::{Coverage, by, forced, shrunk, through};
use super::oracle::{Oracle, distances};
use super::{check, inputs};
use crate::sizes::Sizes;
use crate::trace::Path;
use crate::{Metric, Rips};

pub(super) fn as_sparse(matrix: &DistanceMatrix) -> SparseDistances {
    let entries = (0..matrix.len()).flat_map(|i| (0..i).map(move |j| (i, j, matrix.get(i, j))));
    SparseDistances::new(matrix.len(), entries).unwrap()
}

fn assert_sweeps_give(expected: &Diagram, rips: &Rips, space: SpaceRef<'_>) {
    assert_eq!(&rips.diagram(space).unwrap(), expected, "the chosen method");
    for graph in [Path::Rows, Path::Lists] {
        assert_eq!(&by(graph, rips, space), expected, "{graph:?}");
    }
}

#[test]
fn every_path_matches_the_oracle() {
    let coverage = Coverage::default();
    let metric = prop_oneof![
        6 => Just(Metric::Euclidean), 1 => Just(Metric::Manhattan), 1 => Just(Metric::Chebyshev)
    ];
    let options = (metric, 0..12_usize, inputs::field(), 0..2000_usize);
    let sizes = proptest::collection::vec(shrunk(), 12);
    check(350, (inputs::cloud(8..36, 1..5), options, sizes), |(cloud, options, sizes)| {
        let (metric, dim, field, choice) = options;
        let max_dim = if dim == 11 && cloud.len() < 20 { 2 } else { dim.min(1) };
        let matrix = distances(&cloud, metric);
        let threshold = inputs::threshold(&matrix, choice);
        let rips = Rips::new().metric(metric).max_dim(max_dim).threshold(threshold).field(field);
        let expected = Oracle::new(&matrix, max_dim, threshold, field).diagram();
        for sizes in &sizes {
            assert_eq!(coverage.diagram(&rips, (&cloud).into(), sizes), expected, "{sizes:?}");
        }
    });
    coverage.assert_often_took(Path::ALL);
}

#[test]
fn every_path_of_the_sweep_matches_the_oracle_on_matrices_that_are_no_metric() {
    let coverage = Coverage::default();
    let options = (0..3_usize, inputs::field(), 0..1000_usize);
    check(200, (inputs::matrix(6..18), options, shrunk()), |(matrix, options, sizes)| {
        let (max_dim, field, choice) = options;
        let threshold = inputs::threshold(&matrix, choice);
        let rips = Rips::new().max_dim(max_dim).threshold(threshold).field(field);
        let expected = Oracle::new(&matrix, max_dim, threshold, field).diagram();
        assert_eq!(coverage.diagram(&rips, (&matrix).into(), &sizes), expected);
    });
    use Path::{LateEmptyLune, LaterBand, ListsOutgrown, StoppedAtCone, StoppedEarly};
    coverage.assert_often_took(&[
        LaterBand,
        LateEmptyLune,
        ListsOutgrown,
        StoppedEarly,
        StoppedAtCone,
        Path::ClassesAsRows,
    ]);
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
            assert_sweeps_give(&expected, &rips, (&matrix).into());
            assert_sweeps_give(&expected, &rips, (&as_sparse(&matrix)).into());
        },
    );
}

#[test]
fn larger_matrices_match_the_oracle_up_to_h2() {
    check(20, (inputs::matrix(14..22), inputs::field()), |(matrix, field)| {
        let expected = Oracle::new(&matrix, 2, f64::INFINITY, field).diagram();
        assert_sweeps_give(&expected, &Rips::new().max_dim(2).field(field), (&matrix).into());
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
            assert_eq!(by(Path::Local, &rips, &cloud), expected);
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
            assert_sweeps_give(&expected, &rips, (&cloud).into());
            assert_eq!(rips.diagram(&matrix).unwrap(), expected);
            let (path, sizes) =
                (if dim == 0 { Path::Boruvka } else { Path::Local }, forced(Path::Local));
            assert_eq!(through(path, &sizes, &rips, &cloud), expected);
        },
    );
}

#[test]
fn early_stops_change_nothing_on_matrices_that_are_no_metric() {
    check(8, inputs::matrix(130..150), |matrix| {
        let expected = Rips::new().diagram(&as_sparse(&matrix)).unwrap();
        assert_sweeps_give(&expected, &Rips::new(), (&matrix).into());
    });
}

#[test]
fn the_plane_matches_the_sweep() {
    check(600, inputs::cloud(20..150, 2..3), |cloud| {
        assert_eq!(Rips::new().diagram(&cloud).unwrap(), by(Path::Rows, &Rips::new(), &cloud));
    });
}

#[test]
fn large_faces_match_the_sweep() {
    let coverage = Coverage::default();
    let samplers = [
        Sampler::new(Shape::Circle).noise(0.002),
        Sampler::new(Shape::Orbit).r(2.0),
        Sampler::new(Shape::Orbit).r(0.5),
    ];
    for cloud in
        samplers.iter().flat_map(|sampler| sampler.clone().points(700).clouds(0..3).unwrap())
    {
        for rips in [Rips::new().field(3), Rips::new().threshold(1.72)] {
            let found = coverage.diagram(&rips, (&cloud).into(), &Sizes::TUNED);
            assert_eq!(found, by(Path::Rows, &rips, &cloud));
        }
    }
    coverage.assert_often_took(&[Path::FaceBySweep]);
}

#[test]
fn large_clouds_match_the_sweep() {
    for sampler in [Sampler::new(Shape::Sphere), Sampler::new(Shape::Sphere).noise(0.02)] {
        let cloud = sampler.points(2500).cloud(0).unwrap();
        assert_eq!(
            through(Path::Local, &Sizes::TUNED, &Rips::new(), &cloud),
            by(Path::Rows, &Rips::new(), &cloud)
        );
    }
}

#[test]
fn the_tree_finds_every_edge_within_a_threshold() {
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
        let found = through(Path::BandByTree, &Sizes::TUNED, &rips, &cloud);
        assert_eq!(found, rips.diagram(&sparse).unwrap());
    }
}

#[test]
fn many_coordinates_match_their_matrix() {
    let noise = Sampler::new(Shape::Torus).points(2000).cloud(0).unwrap();
    let cloud = PointCloud::new(noise.coordinates().to_vec(), 40).unwrap();
    let expected = Rips::new().diagram(&as_sparse(&distances(&cloud, Metric::Euclidean))).unwrap();
    assert_eq!(through(Path::Tabulated, &Sizes::TUNED, &Rips::new(), &cloud), expected);
}

#[test]
fn a_sweep_that_outgrows_its_lists_starts_again_with_rows() {
    // The loop lasts for far more than the 50 edges a point that the lists are chosen for.
    let ring = Sampler::new(Shape::Circle).points(700).cloud(0).unwrap();
    let mut sizes = forced(Path::Lists);
    sizes.sweep.rows_from_density = 51.0 / 700.0;
    let rips = Rips::new();
    assert_eq!(through(Path::ListsOutgrown, &sizes, &rips, &ring), rips.diagram(&ring).unwrap());
}

#[test]
fn counting_metrics_match_the_oracle() {
    let (coverage, values) = (Coverage::default(), select(vec![0.0, -0.0, 1.0, -2.5, 1e-320]));
    let rows = (1..9_usize, 1..20_usize).prop_flat_map(move |(dim, n)| {
        (Just(dim), proptest::collection::vec(values.clone(), dim * n))
    });
    let metric = select(vec![Metric::Hamming, Metric::Jaccard]);
    check(150, (rows, metric, 0..1000_usize, shrunk()), |((dim, rows), metric, choice, sizes)| {
        let cloud = PointCloud::new(rows, dim).unwrap();
        let matrix = distances(&cloud, metric);
        let threshold = inputs::threshold(&matrix, choice);
        let (rips, oracle) = (
            Rips::new().metric(metric).threshold(threshold),
            Oracle::new(&matrix, 1, threshold, 2),
        );
        assert_eq!(coverage.diagram(&rips, (&cloud).into(), &sizes), oracle.diagram());
    });
    coverage.assert_often_took(&[Path::Tabulated, Path::LaterBand]);
}

#[test]
fn wide_cocycles_in_blocks_match_the_sweep() {
    let coverage = Coverage::default();
    let shapes = select(vec![
        Shape::Torus,
        Shape::DoubleTorus,
        Shape::DoubleTorus,
        Shape::Circle,
        Shape::Orbit,
    ]);
    let options = (0.0..0.1_f64, any::<bool>(), inputs::field(), 0..100_000_usize, 2..40_usize);
    check(120, (shapes, 150..500_usize, options), |(shape, points, options)| {
        let (noise, is_rounded, field, choice, cell) = options;
        let cloud = Sampler::new(shape).points(points).noise(noise).cloud(choice).unwrap();
        let round = |&x: &f64| if is_rounded { (16.0 * x).round() } else { x };
        let cloud =
            PointCloud::new(cloud.coordinates().iter().map(round).collect(), cloud.dim()).unwrap();
        let threshold = inputs::threshold(&distances(&cloud, Metric::Euclidean), choice);
        let (rips, mut sizes) =
            (Rips::new().field(field).threshold(threshold), forced(Path::Local));
        (sizes.local.coarsening, sizes.local.cells.0) = (Some(2000), cell * cell / 10 + 2);
        sizes.local.cells_joined = (choice % 4) as f64;
        assert_eq!(coverage.diagram(&rips, (&cloud).into(), &sizes), by(Path::Rows, &rips, &cloud));
    });
    coverage.assert_often_took(&[Path::Coarsened, Path::BlocksAdded, Path::HorizonLowered]);
}

/// Rows of hundreds of classes are dense, and small ones sparse. Flows are what the oracle checked.
#[test]
fn rows_of_many_classes_match_flows_in_any_field() {
    let mut flows = forced(Path::Rows);
    flows.detours = usize::MAX;
    let noise = Sampler::new(Shape::Torus).points(3000).cloud(0).unwrap();
    for (points, max_dim) in [(130, 1), (45, 2)] {
        let lower = noise.coordinates()[..points * (points - 1) / 2].iter().map(|x| x.abs());
        let matrix = DistanceMatrix::from_lower(lower.collect()).unwrap();
        for field in [2, 3, 251, 4_294_967_291] {
            let rips = Rips::new().max_dim(max_dim).field(field);
            let expected = through(Path::Rows, &flows, &rips, &matrix);
            assert_eq!(through(Path::ClassesAsRows, &Sizes::TUNED, &rips, &matrix), expected);
        }
    }
}

#[test]
fn threads_change_nothing() {
    for (max_dim, noise) in [(0, 0.7), (1, 0.7), (1, 0.05)] {
        let cloud = Sampler::new(Shape::Torus).points(2200).noise(noise).cloud(0).unwrap();
        let on = |threads: usize| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| Rips::new().max_dim(max_dim).features(&cloud).unwrap())
        };
        assert!(on(1) == on(5));
    }
}
