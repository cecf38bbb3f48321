"""Summaries, against gudhi.representations."""

import pickle

import numpy as np
import persiwave
import persiwave.sklearn as ours
import pytest
from gudhi import representations as theirs
from numpy.testing import assert_allclose, assert_array_equal
from sklearn.base import clone
from sklearn.pipeline import make_pipeline

NAN = np.nan
RANDOM = np.random.default_rng(0)
SETS = {
    "random": [np.cumsum(RANDOM.random((n, 2)), axis=1) - 0.4 for n in (300, 7, 40, 90)],
    "whole": [np.cumsum(RANDOM.integers(1, 60, (n, 2)), axis=1) for n in (50, 9, 20, 30)],
    "born at 0": [RANDOM.random((n, 2)) * [0, 1] for n in (30, 5, 20, 10)],
}
ARGUMENTS = [
    ("PersistenceImage", {}),
    ("PersistenceImage", {"bandwidth": 0.2, "weight": lambda x: x[1] - x[0], "resolution": [7, 4]}),
    ("PersistenceImage", {"im_range": [-1, NAN, 0, 2]}),
    ("Landscape", {}),
    ("Landscape", {"num_landscapes": 12, "sample_range": [NAN, 5], "resolution": 17}),
    ("Silhouette", {}),
    ("Silhouette", {"weight": lambda x: x[1] ** 2, "keep_endpoints": True}),
    ("BettiCurve", {}),
    ("BettiCurve", {"resolution": None}),
    ("BettiCurve", {"predefined_grid": np.array([0, 0.5, 20, np.inf])}),
    ("Entropy", {}),
    ("Entropy", {"mode": "vector"}),
    ("Entropy", {"mode": "vector", "normalized": False, "sample_range": [-0.5, 70.3]}),
]


@pytest.fixture(scope="module")
def circles():
    return persiwave.rips_batch(persiwave.sample("circle", clouds=60, points=60, noise=0.15))


@pytest.mark.parametrize("data", SETS)
@pytest.mark.parametrize(("name", "arguments"), ARGUMENTS)
# A bandwidth of 0.2 is lost between pixels that lie whole numbers apart.
@pytest.mark.filterwarnings("ignore:the range misses")
def test_transformers_stand_in_for_gudhi(name, arguments, data):
    train, test = SETS[data][:2], SETS[data][2:]
    mine, peer = (getattr(module, name)(**arguments) for module in (ours, theirs))
    assert_allclose(mine(train[0]), peer(train[0]), rtol=0, atol=1e-9)
    for call in (lambda m: m.fit_transform(train), lambda m: m.fit(train).transform(test)):
        values, expected = call(mine), call(peer)
        assert_allclose(values, expected, rtol=0, atol=1e-9)
        assert values.dtype == expected.dtype
    assert len(set(mine.get_feature_names_out())) == values.shape[1]


def test_transformers_work_in_a_pipeline_and_pickle():
    clouds = persiwave.sample("circle", clouds=5, points=40)
    steps = make_pipeline(ours.RipsPersistence(1), ours.Landscape(2, 10))
    frame = clone(steps).set_output(transform="pandas")[-1].fit_transform(SETS["random"])
    assert frame.columns[-1].startswith("k2_t")
    values = steps.fit_transform(clouds)
    assert_array_equal(pickle.loads(pickle.dumps(steps)).transform(clouds), values)
    assert_array_equal(
        values,
        persiwave.summarize(persiwave.rips_batch(clouds), "landscape", layers=2, resolution=10),
    )


@pytest.mark.parametrize("kind", ["image", "landscape", "silhouette", "betti", "entropy-curve"])
def test_settings_sample_other_diagrams_alike(kind):
    whole = pickle.loads(pickle.dumps(persiwave.summarize(SETS["random"], kind)))
    part = persiwave.summarize(SETS["random"][1:2], **whole.settings)
    assert_array_equal(part, whole.values[1:2])
    assert part.columns == whole.columns
    assert "One diagram" in part._repr_svg_()


def test_entropy_is_the_same_in_every_layout():
    tables = [bars[:2] for bars in SETS["random"]] + SETS["random"]
    expected = persiwave.summarize(tables, "entropy").values
    for layout in (
        iter(tables),
        [np.asfortranarray(bars) for bars in tables],
        [np.vstack([bars, [1, 1]]) for bars in tables],
        [persiwave.Diagram([tables[0], bars]) for bars in tables],
        [persiwave.Diagram([bars, tables[0]], dims=(1, 2)) for bars in tables],
    ):
        assert_array_equal(persiwave.summarize(layout, "entropy"), expected)


def test_what_is_left_out_or_undefined_is_a_warning(circles):
    with pytest.warns(persiwave.PersiwaveWarning, match="leaves out 60 infinite bars"):
        assert np.isfinite(persiwave.summarize(circles, "entropy", dim=0)).all()
    with pytest.warns(persiwave.PersiwaveWarning, match="undefined for 1 of 2 diagrams"):
        persiwave.summarize([np.empty((0, 2)), SETS["random"][0]], "entropy")
    with pytest.warns(persiwave.PersiwaveWarning, match="H2 was never computed"):
        persiwave.summarize(circles, "betti", dim=2, range=(0, 1))
    with pytest.raises(ValueError, match="bandwidth= does not apply"):
        persiwave.summarize(SETS["random"], "entropy", bandwidth=1)


def test_a_band_surrounds_the_mean_and_is_drawn(circles):
    summary = persiwave.summarize(circles, "landscape")
    band = summary.band(threads=1)
    assert_allclose(band.mean, summary.values.mean(axis=0))
    assert (band.lower <= band.mean).all() and (band.mean < summary.band(0.5).upper).all()
    assert (summary.band(0.5).upper < band.upper).all()
    assert_array_equal(summary.band(threads=2), band)
    assert "simultaneous 95% band" in summary._repr_svg_()


@pytest.mark.parametrize("kind", ["image", "betti"])
def test_a_fine_histogram_gives_the_mean_of_its_diagrams(circles, kind):
    own = persiwave.summarize(circles, kind)
    model = persiwave.estimate(circles, preset="theorem", tau=0, finest_level=20, strips=(0, 20))
    mean = own.values.mean(axis=0)
    assert_allclose(
        persiwave.summarize(model, **own.settings).values[0], mean, atol=0.01 * mean.max()
    )
    with pytest.raises(ValueError, match="not a sum over the bars"):
        persiwave.summarize(model, "landscape")


def test_a_model_of_saturated_images_has_no_bar_outside_their_levels(rng):
    noise = rng.normal(size=(20, 33, 33))
    blurred = noise[:, 1:, 1:] + noise[:, :-1, 1:] + noise[:, 1:, :-1] + noise[:, :-1, :-1]
    diagrams = persiwave.cubical_batch(np.clip(128 + 40 * blurred, 0, 255).round(), superlevel=True)
    scales = [-256, -255.1, -253.5, -1.5, 0, 1]
    # Components are born in the white areas, and holes die in the black ones.
    for dim, past in [(0, [0, 1]), (1, [4, 5])]:
        finite = [diagram[dim][np.isfinite(diagram[dim][:, 1])] for diagram in diagrams]
        expected = persiwave.summarize(finite, "betti", at=scales).values.mean(axis=0)
        (found,) = persiwave.summarize(persiwave.estimate(finite), "betti", at=scales).values
        assert_allclose(found[past], 0, atol=1e-6)
        assert_allclose(found, expected, atol=0.05 * expected.max())
