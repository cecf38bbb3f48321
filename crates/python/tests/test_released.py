"""What earlier releases pickled and saved gives the results that it gave then."""

import pickle
from pathlib import Path

import persiwave
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from persiwave.sklearn import WaveletClassifier

FIXTURES = Path(__file__).parent / "fixtures"
pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning")


@pytest.fixture(scope="module")
def stored():
    return pickle.loads((FIXTURES / "0.1.0.pickle").read_bytes())


def test_diagrams_means_and_models_open(stored):
    assert stored["diagrams"][0].dims == (0, 1)
    assert_array_equal(persiwave.mean(stored["diagrams"]).bars, stored["mean"].bars)
    model, at, values = stored["model"]
    assert_array_equal(model.density(at), values)


@pytest.mark.parametrize(
    "name, method",
    [("vectorizer", "transform"), ("classifier", "predict_proba"), ("density", "score")],
)
def test_fitted_steps_still_know_arrays_by_their_places(stored, name, method):
    step, expected = stored[name]
    step = pickle.loads(pickle.dumps(step))
    diagrams = stored["first"].transform(stored["clouds"])
    assert_allclose(getattr(step, method)(diagrams), expected, rtol=1e-9)


def test_a_saved_classifier_does_too_and_says_so(stored):
    model = WaveletClassifier.load(FIXTURES / "0.1.0.classifier.json")
    assert model.classes_.tolist() == ["3", "5"]
    with pytest.warns(UserWarning, match="by their places"):
        found = model.predict_proba(stored["first"].transform(stored["clouds"]))
    assert_allclose(found, stored["classifier"][1], rtol=1e-9)


@pytest.mark.filterwarnings("ignore:the summary is undefined")
def test_what_the_second_release_pickled_gives_what_it_gave():
    stored = pickle.loads((FIXTURES / "0.2.0.pickle").read_bytes())
    assert len(stored) == 12
    for name, (value, method, given, expected) in stored.items():
        assert_allclose(getattr(value, method)(given), expected, rtol=1e-9, err_msg=name)
