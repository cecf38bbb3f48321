"""Frames, arrays and Pillow's images get what the command makes of their files."""

import warnings

import numpy as np
import pandas as pd
import persiwave as pw
import pytest
from persiwave import PersiwaveWarning
from persiwave.sklearn import CubicalPersistence
from PIL import Image

LOADS = [5.0, 1.0, 9.0, 2.0]
BARS = [[1, np.inf], [2, 9]]
RING = np.pad([[7.0]], 1)


@pytest.mark.parametrize(
    "beside",
    [
        {"time": [0, 0.5, 2, 3]},
        {"Unnamed: 0": range(4)},
        {"date": pd.date_range("2024-01-01", periods=4)},
        {"subject_id": [7] * 4},
        {"checked": [True, False, False, True]},
    ],
)
def test_a_frame_gives_the_series_that_its_file_gives(beside, tmp_path):
    frame = pd.DataFrame({**beside, "load": LOADS})
    frame.to_csv(tmp_path / "a.csv", index=False)
    with pytest.warns(PersiwaveWarning, match=next(iter(beside))):
        assert pw.read_images(tmp_path / "a.csv")[0].tolist() == LOADS
    with pytest.warns(PersiwaveWarning, match=next(iter(beside))):
        assert pw.cubical(frame)[0].tolist() == BARS
    with pytest.warns(PersiwaveWarning, match=next(iter(beside))):
        assert pw.embed(frame, 4).tolist() == [LOADS]


def test_the_rows_of_a_frame_are_a_stack_without_their_labels():
    frame = pd.DataFrame([[0, *LOADS], [1, *LOADS]], columns=["label", 0, 1, 2, 3])
    with pytest.warns(PersiwaveWarning, match="label"):
        assert [d[0].tolist() for d in pw.cubical_batch(frame)] == [BARS] * 2
    with pytest.warns(PersiwaveWarning, match="label"):
        assert [d.tolist() for d in CubicalPersistence(0).transform(frame)] == [BARS] * 2


def test_an_array_is_warned_of_colours_times_and_labels():
    noise = np.random.default_rng(0).random((6, 6, 3))
    with pytest.warns(PersiwaveWarning, match="colours"):
        pw.cubical(noise)
    for batch in ([noise] * 3, np.stack([noise] * 3)):
        with pytest.warns(PersiwaveWarning, match="colours") as caught:
            pw.cubical_batch(batch)
        assert len(caught) == 1
    with pytest.warns(PersiwaveWarning, match="equal steps"):
        pw.cubical(np.c_[np.arange(4) / 10, LOADS])
    with pytest.warns(PersiwaveWarning, match=r"as labels do.* X\[:, 0:6\] leaves it out"):
        pw.cubical_batch(np.c_[noise[..., 0], [0, 1] * 3])


def test_an_index_of_any_kind_is_no_data():
    frame = pd.DataFrame({"load": LOADS}, index=[1, 2, "3a", 4])
    assert pw.cubical(frame)[0].tolist() == BARS


@pytest.mark.parametrize("mode", ["P", "RGB", "RGBA"])
def test_a_pillow_image_is_made_grey_as_its_file_is(mode, tmp_path):
    colours = np.random.default_rng(0).integers(0, 256, (9, 8, 3), dtype=np.uint8)
    Image.fromarray(colours).convert(mode).save(tmp_path / "a.png")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        expected = pw.cubical(pw.read_images(tmp_path / "a.png")[0])
    with pytest.warns(PersiwaveWarning, match="grey|transparency"):
        found = pw.cubical(Image.open(tmp_path / "a.png"))
    assert [bars.tolist() for bars in found] == [bars.tolist() for bars in expected]


@pytest.mark.parametrize("shape", [(9,), (9, 1), (1, 9), (1, 9, 1)])
def test_h1_of_a_series_in_any_shape_was_never_computed(shape):
    flat = pw.cubical(RING.reshape(shape), max_dim=1)
    assert len(flat) == 2
    with pytest.warns(PersiwaveWarning, match="H1 was never computed"):
        pw.wasserstein(flat, flat)
    assert pw.wasserstein(pw.cubical(RING), pw.cubical(np.zeros((3, 3)))) == 3.5


def test_the_transformer_warns_of_flattened_images():
    with pytest.warns(PersiwaveWarning, match="flattened"):
        CubicalPersistence(1).transform(RING.reshape(1, 9))
    assert CubicalPersistence(1).transform([RING])[0].tolist() == [[0, 7]]


def test_features_without_cycles_are_not_drawn_in_silence():
    circle = pw.sample("circle", points=20)
    with pytest.raises(ValueError, match=r"no cycles; persiwave\.features"):
        pw.plot_cloud(circle, pw.alpha_features(circle))
    with pytest.warns(PersiwaveWarning, match="no cycle to draw"):
        pw.plot_cloud(circle, pw.features(circle, max_dim=0))
