"""Alpha, cubical and weighted Rips persistence, subsamples and embeddings, beside GUDHI's."""

import pickle

import gudhi.sklearn
import numpy as np
import pandas as pd
import persiwave
import persiwave.sklearn
import pytest
from gudhi.dtm_rips_complex import DTMRipsComplex
from gudhi.point_cloud.dtm import DistanceToMeasure
from gudhi.point_cloud.timedelay import TimeDelayEmbedding
from gudhi.weighted_rips_complex import WeightedRipsComplex
from scipy.spatial.distance import pdist, squareform
from sklearn.base import clone


def assert_same(ours, theirs, rtol=1e-9):
    """Rounding may leave one side bars of next to no length, and may reorder equal births."""

    def canonical(bars):
        bars = np.reshape(bars, (-1, 2))
        bars = bars[bars[:, 1] - bars[:, 0] > rtol * np.abs(bars[:, 0])]
        return bars[np.lexsort((bars[:, 1], bars[:, 0].astype(np.float32)))]

    for x, y in zip(ours, theirs, strict=True):
        np.testing.assert_allclose(canonical(x), canonical(y), rtol=rtol)


def up_to_h2(complex_):
    tree = complex_.create_simplex_tree(3)
    tree.compute_persistence(2, persistence_dim_max=tree.dimension() <= 2)
    return [tree.persistence_intervals_in_dimension(dim) for dim in range(3)]


@pytest.mark.filterwarnings("ignore:the threshold")
@pytest.mark.parametrize("threshold", [np.inf, 2.3])
def test_weighted_rips_is_gudhis(rng, threshold):
    cloud = np.vstack([persiwave.sample("sphere", points=45), rng.uniform(-1, 1, (8, 3))])
    matrix, weights = squareform(pdist(cloud)), rng.uniform(0, 0.4, len(cloud))
    expected = up_to_h2(DTMRipsComplex(cloud, k=3, max_filtration=threshold))
    assert all(map(len, expected))
    assert_same(persiwave.rips(cloud, 2, threshold, dtm=3), expected)
    assert_same(
        persiwave.rips_batch([matrix], 2, threshold, metric="precomputed", dtm=3)[0], expected
    )
    expected = up_to_h2(WeightedRipsComplex(matrix, weights, threshold))
    assert_same(persiwave.rips(cloud, 2, threshold, weights=weights), expected)
    found = persiwave.features(cloud, 2, threshold, weights=weights)
    assert_same([[bar[1:3] for bar in found if bar.dim == dim] for dim in range(3)], expected)


def test_the_distance_to_measure_is_gudhis(rng):
    cloud, places = rng.normal(size=(3000, 2)), rng.normal(size=(500, 2))
    theirs = DistanceToMeasure(40).fit(cloud)
    np.testing.assert_allclose(persiwave.dtm(cloud, 40), theirs.transform(cloud), rtol=1e-12)
    np.testing.assert_allclose(
        persiwave.dtm(cloud, 40, at=places), theirs.transform(places), rtol=1e-12
    )
    grid = np.stack(np.meshgrid(*np.linspace(cloud.min(0), cloud.max(0), 9).T, indexing="ij"), -1)
    expected = theirs.transform(grid.reshape(-1, 2)).reshape(9, 9)
    np.testing.assert_allclose(
        persiwave.dtm_batch([places, cloud], 40, grid=9)[1], expected, rtol=1e-12
    )


@pytest.mark.filterwarnings("ignore:the threshold")
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"output_squared_values": True},
        {"threshold": 0.01},
        {"output_squared_values": True, "threshold": 0.01},
    ],
)
def test_cech_persistence_stands_in_for_gudhis(rng, options):
    clouds = [
        rng.random((300, 3)),
        rng.random((200, 2)),
        np.indices((5, 5, 5)).reshape(3, -1).T / 8,
    ]
    ours = persiwave.sklearn.CechPersistence([0, 2, 1], "exact", **options)
    theirs = gudhi.sklearn.CechPersistence([0, 2, 1], "exact", **options)
    assert ours.get_params() == theirs.get_params()
    found = pickle.loads(pickle.dumps(clone(ours))).fit_transform(clouds)
    for x, y in zip(found, theirs.fit_transform(clouds), strict=True):
        assert_same(x, y)


@pytest.mark.parametrize("options", [{}, {"input_type": "vertices"}, {"min_persistence": 2}])
@pytest.mark.filterwarnings("ignore:.*too few axes")
def test_cubical_persistence_stands_in_for_gudhis(rng, options):
    images = [rng.integers(-4, 5, shape) for shape in [(50,), (20, 30), (9, 8, 7), (12, 1, 12)]]
    ours = persiwave.sklearn.CubicalPersistence([0, 2, 1], **options)
    theirs = gudhi.sklearn.CubicalPersistence([0, 2, 1], **options)
    assert ours.get_params() == theirs.get_params()
    found = pickle.loads(pickle.dumps(clone(ours))).fit_transform(images)
    for x, y in zip(found, theirs.fit_transform(images), strict=True):
        assert_same(x, y, rtol=0)


def test_a_diagram_has_each_dimension_that_can_have_bars(rng):
    assert [persiwave.alpha(rng.random((9, dim))).dims for dim in (1, 2)] == [(0,), (0, 1)]
    assert persiwave.cubical(rng.random((3, 3, 3))).dims == (0, 1, 2)
    assert persiwave.cubical(rng.random(5), 2).dims == (0, 1, 2)


def test_features_say_where_a_bar_comes_from():
    *_, loop = persiwave.alpha_features([[0, 0], [6, 0], [3, 4]])
    assert loop[:5] == (1, 3, 3.125, (0, 1), (0, 1, 2))
    # In column order, and so not as the compiled half takes it.
    image = np.asfortranarray([[9, 8, 9, 9], [9, 1, 9, 9], [9, 9, 9, 9]], dtype=np.uint8)
    *_, hole = persiwave.cubical_features(image, superlevel=True)
    assert hole == (1, -8, -1, (0, 1), (1, 1))
    assert b"from " in persiwave.plot_image(image, [hole]).render("svg")


@pytest.mark.parametrize("shape", [(40,), (40, 2)])
def test_an_embedding_is_gudhis(rng, shape):
    series = rng.normal(size=shape)
    theirs = TimeDelayEmbedding(dim=4 * series[0].size, delay=3)
    np.testing.assert_array_equal(persiwave.embed(series, 4, 3), theirs(series))
    windows = [theirs(series[start : start + 15]) for start in (0, 11, 22)]
    np.testing.assert_array_equal(persiwave.embed(series, 4, 3, window=15, stride=11), windows)


def test_python_and_the_commands_agree(rng, command):
    cloud, image = rng.random((500, 3)), rng.integers(0, 99, (2, 10, 12))
    np.save("cloud.npy", cloud)
    np.save("image.npy", image)
    command("resample cloud.npy --points 50 --clouds 3 --seed 7 --first 2 -o some.npy")
    some = persiwave.resample(cloud, 50, 5, seed=7)[2:]
    np.testing.assert_array_equal(np.load("some.npy"), some)
    command("alpha some.npy -o alpha.csv")
    command("cubical image.npy --stack --cells vertices --locate -o cubical.csv")
    images = persiwave.read_images("image.npy", stack=True)
    for name, diagrams in [
        ("alpha", persiwave.alpha_batch(some)),
        ("cubical", persiwave.cubical_batch(images, cells="vertices")),
    ]:
        for read, made in zip(persiwave.read_diagrams(f"{name}.csv"), diagrams, strict=True):
            assert_same(read, made, rtol=0)
    for flags, options in [("", {}), ("--grid 4", {"grid": 4})]:
        command(f"dtm cloud.npy -k 5 {flags} -o dtm.npy")
        np.testing.assert_array_equal(np.load("dtm.npy"), persiwave.dtm(cloud, 5, **options))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: persiwave.alpha(np.zeros((5, 4))), "rips"),
        (lambda: persiwave.alpha_batch([[[0.0]], [[np.nan]]]), "input 1: coordinate 0 of point 0"),
        (lambda: persiwave.cubical([[0, 1], [np.nan, 2]]), r"NaN|nan"),
        (lambda: persiwave.cubical(np.zeros((2, 2, 2, 2))), "axes"),
        (lambda: persiwave.cubical([1], cells="voxels"), "pixels or vertices"),
        (lambda: persiwave.rips([[0], [1]], dtm=1, weights=[0, 0]), "not both"),
        (lambda: persiwave.rips([[0], [1]], weights=[0]), "2 points, but 1 weight"),
        (lambda: persiwave.dtm([1.0], 1, metric="precomputed", grid=3), "need coordinates"),
        (lambda: persiwave.resample([[0], [1]], 3), "points= is 3"),
        (lambda: persiwave.resample([[0], [np.inf]], 2), "point 1 is inf"),
        (lambda: persiwave.rips([[0], [1]], dtm=True), "number of nearest points"),
        (lambda: persiwave.embed([[1, 2, 3]]), "ravel"),
        (lambda: persiwave.embed([1, 2]), "one point spans 3"),
        (lambda: persiwave.embed([1, 2, 3], stride=1), "needs window="),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_frames_go_by_their_columns(rng):
    frame = pd.DataFrame(rng.random((30, 2)), columns=["x", "y"])
    assert not persiwave.dtm(frame, 1, at=frame[["y", "x"]]).any()
    with pytest.warns(persiwave.PersiwaveWarning, match="channel 0 of the series only rises"):
        persiwave.embed(np.c_[np.arange(30), frame.x])


def test_grids_that_fit_alone_but_not_together_are_refused():
    with pytest.raises(ValueError, match="the result"):
        persiwave.dtm_batch([np.eye(2)] * 10_000, 1, grid=2000)
