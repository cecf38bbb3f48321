"""A cure works in the call that prints it, or names the call in which it does."""

import re

import numpy as np
import pandas as pd
import persiwave as pw
import pytest
from persiwave.sklearn import RipsPersistence

FALLING = pd.DataFrame({"birth": [9.0, 7.0], "death": [2.0, 3.0]})


@pytest.mark.parametrize(
    "call",
    [
        lambda bars: pw.summarize(bars, "entropy"),
        lambda bars: pw.estimate(bars),
        lambda bars: pw.wasserstein(bars, [[0, 1]]),
        lambda bars: pw.plot_diagram(bars),
    ],
)
def test_a_readers_option_is_sent_to_the_reader_which_takes_the_frame(call):
    with pytest.raises(ValueError, match="superlevel=True to persiwave.read_diagrams"):
        call(FALLING)
    (diagram,) = pw.read_diagrams(FALLING, superlevel=True)
    assert diagram[1].tolist() == [[-9, -2], [-7, -3]]
    call(diagram)


def test_the_reader_names_its_own_keyword():
    with pytest.raises(ValueError, match="pass superlevel=True$"):
        pw.read_diagrams(FALLING)


@pytest.mark.parametrize("n_jobs", [1, 2])
def test_a_transformer_names_its_own_parameters(n_jobs):
    clouds = np.random.default_rng(0).random((2, 400, 9))
    pw.set_max_memory(500_000)
    try:
        with pytest.raises(ValueError, match="threshold= or homology_dimensions=,"):
            RipsPersistence([2], n_jobs=n_jobs).transform(clouds)
    finally:
        pw.set_max_memory(None)


def test_a_name_that_looks_like_a_cure_is_shown_as_it_is():
    name = "a`.max_dim(3)`.csv"
    with pytest.raises(FileNotFoundError, match=re.escape(name)):
        pw.read_clouds(name)
