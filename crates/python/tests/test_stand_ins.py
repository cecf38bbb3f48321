"""The classes that stand in for GUDHI's behave as those do outside the usual calls."""

import subprocess
import sys

import gudhi.representations
import gudhi.sklearn
import numpy as np
import persiwave.sklearn as ours
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from persiwave import PersiwaveWarning
from sklearn import config_context
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import make_pipeline

FILTRATIONS = [ours.RipsPersistence, ours.CechPersistence, ours.CubicalPersistence]
CURVES = [
    ("Landscape", {}),
    ("Silhouette", {}),
    ("BettiCurve", {}),
    ("Entropy", {"mode": "vector"}),
]


def both(name, **arguments):
    return [getattr(module, name)(**arguments) for module in (ours, gudhi.representations)]


@pytest.fixture
def bars(rng):
    return [np.cumsum(rng.random((n, 2)), axis=1) for n in (20, 7, 12)]


def test_the_import_needs_no_typing_extensions():
    code = "import sys; sys.modules['typing_extensions'] = None; import persiwave.sklearn"
    subprocess.run([sys.executable, "-c", code], check=True)


@pytest.mark.parametrize("kind", FILTRATIONS)
@pytest.mark.parametrize("dims", [0, [0], [1, 0]])
@pytest.mark.parametrize("count", [1, 3])
def test_a_frame_has_a_column_for_each_dimension(kind, dims, count, rng):
    X = rng.random((count, 8, 2))
    expected = kind(np.atleast_1d(dims)).transform(X)
    with config_context(transform_output="pandas"):
        configured = kind(dims).fit_transform(X)
    for frame in (configured, kind(dims).set_output(transform="pandas").fit_transform(X)):
        assert [*frame.columns] == [f"H{dim}" for dim in np.atleast_1d(dims)]
        for found, diagram in zip(frame["H0"], expected, strict=True):
            assert_array_equal(found, diagram[-1])


def test_a_frame_of_one_dimension_feeds_the_next_step(rng):
    X = rng.random((3, 8, 2))
    steps = make_pipeline(ours.RipsPersistence(0), ours.BettiCurve(5, dim=0))
    expected = steps.fit_transform(X)
    assert_array_equal(steps.set_output(transform="pandas").fit_transform(X), expected)


@pytest.mark.parametrize(
    "name, before, after",
    [
        ("Landscape", {}, {"num_landscapes": 2}),
        ("Landscape", {}, {"resolution": 7, "sample_range": [0, 1], "keep_endpoints": True}),
        ("PersistenceImage", {}, {"bandwidth": 0.1}),
        ("PersistenceImage", {}, {"resolution": [3, 5], "im_range": [0, 1, 0, 1]}),
        ("Silhouette", {}, {"weight": lambda bar: bar[1]}),
        ("BettiCurve", {}, {"predefined_grid": np.arange(3.0)}),
        ("Entropy", {"mode": "vector"}, {"normalized": False, "resolution": 40}),
        ("Entropy", {"mode": "vector"}, {"mode": "scalar"}),
    ],
)
def test_arguments_set_after_a_fit_act_as_in_gudhi(name, before, after, bars):
    mine, peer = (step.fit(bars[:2]).set_params(**after) for step in both(name, **before))
    assert_allclose(mine.transform(bars), peer.transform(bars), rtol=0, atol=1e-9)
    assert len(mine.get_feature_names_out()) == peer.transform(bars).shape[1]


@pytest.mark.parametrize("keep_endpoints", [False, True])
def test_entropy_curves_agree_where_a_sample_meets_an_end(keep_endpoints, rng):
    mine, peer = both("Entropy", mode="vector", normalized=False, keep_endpoints=keep_endpoints)
    for _ in range(30):
        whole = np.cumsum(rng.integers(1, 100, (10, 2)), axis=1) - 50
        for X in ([np.cumsum(rng.random((10, 2)), axis=1)], [whole / 10], [whole - whole.min()]):
            assert_allclose(mine.fit_transform(X), peer.fit_transform(X), rtol=0, atol=1e-9)


@pytest.mark.parametrize("name, arguments", CURVES)
@pytest.mark.parametrize("sampling", [{}, {"keep_endpoints": True}, {"sample_range": [np.nan, 3]}])
def test_a_fit_leaves_gudhis_attributes(name, arguments, sampling, bars):
    mine, peer = (step.fit(bars) for step in both(name, **arguments, **sampling))
    attributes = [attribute for attribute in vars(peer) if attribute.endswith("_")]
    assert "new_resolution_" in attributes
    for attribute in attributes:
        assert_array_equal(getattr(mine, attribute), getattr(peer, attribute), attribute)


def test_only_the_scalar_entropy_needs_no_fit(bars):
    mine, peer = both("Entropy")
    assert_allclose(mine.transform(bars), peer.transform(bars))
    with pytest.raises(NotFittedError):
        mine.fit(bars).set_params(mode="vector").transform(bars)
    curve = ours.BettiCurve()
    assert not curve.is_fitted() and curve.fit(bars).is_fitted()


@pytest.mark.parametrize("name, arguments", [*CURVES, ("PersistenceImage", {}), ("Entropy", {})])
def test_one_diagram_of_several_dimensions_is_a_warning(name, arguments, circles):
    step = getattr(ours, name)(**arguments)
    with pytest.warns(PersiwaveWarning, match=r"one row, of H1.*pass \[X\]"):
        row = step.fit_transform(circles[0])
    assert_array_equal(step.fit_transform([circles[0]]), row)


def test_a_range_that_misses_the_bars_is_a_warning(bars):
    with pytest.warns(PersiwaveWarning, match="misses every finite bar"):
        ours.Landscape().fit(bars).transform([bars[0] + 10])
    with pytest.raises(ValueError, match=r"^sample_range= would run from 9 to"):
        ours.Landscape(sample_range=[9, np.nan]).fit(bars)


def test_bars_that_are_values_of_the_input_keep_32_bits(rng):
    series = rng.random(30, dtype=np.float32)
    distances = np.abs(series - series[:, None])
    for name, input_type, given in [
        ("CubicalPersistence", "top_dimensional_cells", series),
        ("RipsPersistence", "full distance matrix", distances),
        ("RipsPersistence", "point cloud", series.reshape(-1, 2)),
    ]:
        (mine,), (peer,) = (
            getattr(module, name)(0, input_type=input_type).fit_transform([given])
            for module in (ours, gudhi.sklearn)
        )
        assert_allclose(mine, peer[np.lexsort(peer.T[::-1])], rtol=1e-12, strict=True)


@pytest.mark.parametrize("kind", FILTRATIONS)
def test_an_empty_input_has_no_bars(kind, rng):
    given = rng.random((9, 2))
    *empty, other = kind([0, 1]).transform(iter([np.empty((0, 2)), [], given]))
    assert [bars.shape for diagram in empty for bars in diagram] == [(0, 2)] * 4
    assert_array_equal(other[0], kind(0).transform([given])[0])
    with pytest.raises(ValueError, match="input 1"):
        kind(0).transform([[], np.full((3, 2), np.nan)])


def test_constructors_refuse_what_gudhis_refuse():
    for kind in FILTRATIONS:
        with pytest.raises(ValueError, match="homology_dimensions"):
            kind([[0], [1]])
    with pytest.raises(ValueError, match="precision"):
        ours.CechPersistence(0, precision="rough")
