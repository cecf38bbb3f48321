import pickle
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import persiwave
import pytest
from persiwave.sklearn import WaveletDensity
from pytest import approx


def test_a_grids_rows_are_deaths_and_its_columns_births():
    model = persiwave.estimate([[[0.15, 0.85]]] * 50, radius=4)
    masses = model.masses((0, 1), (0, 2), (20, 10))
    assert masses.shape == (20, 10)
    assert np.unravel_index(masses.argmax(), masses.shape) == (8, 1)
    assert masses.sum() == approx(1) and model.mass == approx(1)
    (low, high), _ = model.extent
    assert low <= 0.15 <= high < 0.85


def test_densities_keep_the_shape_of_the_points(circles):
    model = persiwave.estimate(circles)
    points = np.vstack([diagram[1] for diagram in circles])[:12]
    flat = model.density(points)
    assert flat.max() > 0
    assert (model.density(points.reshape(3, 4, 2)) == flat.reshape(3, 4)).all()
    assert model.density(points[0]) == flat[0]


def test_every_layout_of_many_diagrams_is_read_alike(circles):
    rows = [[(*bar, dim) for dim in (0, 1) for bar in diagram[dim]] for diagram in circles]
    longest = max(map(len, rows))
    long = [(index, *row) for index, diagram in enumerate(rows) for row in diagram]
    expected = persiwave.estimate(circles)
    for layout in [
        iter(circles),
        [[*diagram] for diagram in circles],
        [diagram[1] for diagram in circles],
        pd.Series([diagram[1] for diagram in circles]),
        np.array([diagram + [(0, 0, 1)] * (longest - len(diagram)) for diagram in rows]),
        [[(dim, (birth, death)) for birth, death, dim in diagram] for diagram in rows],
        pd.DataFrame(long, columns=["diagram", "birth", "death", "dim"]),
        [pd.DataFrame(diagram, columns=["Birth", "Death", "dimension"]) for diagram in rows],
    ]:
        assert persiwave.estimate(layout) == expected
    assert persiwave.estimate(circles[1:]) != expected


def test_one_diagram_is_not_taken_for_one_a_dimension(circles):
    model = persiwave.estimate(circles[0])
    assert (model.diagrams, model.points) == (1, len(circles[0][1]))


def test_empty_diagrams_count():
    assert persiwave.estimate([[[0, 1]], [], np.empty((0, 2)), [[], []]]).mass == approx(0.25)


@pytest.mark.filterwarnings("ignore:left out")
def test_merged_parts_are_the_whole(circles):
    settings = {"preset": "published", "radius": 6}
    parts = [persiwave.estimate(part, **settings) for part in (circles[:7], circles[7:])]
    thresholded = persiwave.merge(parts).with_tau(2)
    assert thresholded == persiwave.estimate(circles, tau=2, **settings)
    assert 0 < thresholded.compression < 1
    assert thresholded.coefficients < persiwave.merge(parts).coefficients


def test_a_named_wavelet_gives_another_estimate_of_the_same_mass(circles):
    default, named = persiwave.estimate(circles), persiwave.estimate(circles, wavelet="sym4")
    assert (default.wavelet, named.wavelet) == (None, "sym4")
    assert named.mass == default.mass
    assert 0 < persiwave.hellinger(default, named) < 0.7
    assert WaveletDensity(wavelet="sym4").fit(circles).estimate_ == named


@pytest.mark.parametrize("wavelet", [None, "coif1"])
def test_an_estimate_survives_pickling(circles, wavelet):
    model = persiwave.estimate(circles, wavelet=wavelet)
    assert pickle.loads(pickle.dumps(model)) == model


def test_jupyter_gets_pictures_in_which_titles_stay_text(circles, clusters):
    cloud = persiwave.sample("circle", points=30)
    for shown in [
        persiwave.estimate(circles),
        persiwave.compare(circles, clusters, permutations=99),
        persiwave.plot_cloud(cloud, persiwave.features(cloud)),
        persiwave.plot_diagram(circles, dim=1),
    ]:
        assert ElementTree.fromstring(shown._repr_svg_()).tag.endswith("svg")
    figure = persiwave.plot_barcode(circles[0], title="<b>&")
    assert figure._repr_png_().startswith(b"\x89PNG")
    assert "<b>&" in "".join(ElementTree.fromstring(figure.render("svg")).itertext())


def test_compare_tells_circles_from_clusters_and_says_where(circles, clusters):
    outcome = persiwave.compare(circles, clusters, dims=1, permutations=199)
    assert outcome.p_value == approx(1 / 200)
    found = outcome.differences()[0]
    region = {"birth": found.births, "persistence": found.persistences}
    means = [persiwave.interval(group, **region).mean for group in (circles, clusters)]
    assert found.dim == 1 and means == approx(found.means)


def test_an_interval_surrounds_the_mean_count(circles):
    found = persiwave.interval(circles, death=(None, 0.5))
    assert found.mean == approx(np.mean([(diagram[1][:, 1] <= 0.5).sum() for diagram in circles]))
    assert found.lower < found.mean < found.upper


@pytest.mark.parametrize(
    "diagrams, options, words",
    [
        ([], {}, "no diagrams"),
        ([[[0, 1]], [[2, 1]]], {}, r"diagram 1: \(2, 1\) is not a bar"),
        ([[[0, 1]]], {"preset": "best"}, "no preset"),
        ([[[0, 1]]], {"wavelet": "db11"}, "no wavelet"),
        ([[[0, 1]]], {"radius": 0.1}, "need radius="),
        ([[[0, 1]]], {"finest_level": -1}, "finest_level is -1"),
        ([[[0, 1]]], {"strips": (0, 3)}, "does not apply"),
        ([[[0, 1]]], {"strips": 3}, "first, last"),
        (pd.DataFrame({"x": [0], "y": [1]}), {}, "birth and death"),
    ],
)
def test_bad_input_is_a_value_error_that_names_the_cause(diagrams, options, words):
    with pytest.raises(ValueError, match=words):
        persiwave.estimate(diagrams, **options)
