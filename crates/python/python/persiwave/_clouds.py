"""Point clouds, as arrays and as data frames."""

import math
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, is_frame, real


def points(values: Any) -> Array:
    """One point a row."""
    if _has_names(values):
        return _from_frame(values)
    array = real(values, "the cloud")
    if array.size == 0:
        return array.reshape(0, 0)
    if array.ndim != 2:
        cure = {
            1: "; for points on a line, use reshape(-1, 1)",
            3: "; many clouds go to rips_batch or alpha_batch",
        }
        raise ValueError(
            f"a cloud has the shape (points, coordinates), not {array.shape}"
            + cure.get(array.ndim, "")
        )
    return array


def _has_names(values: Any) -> bool:
    return is_frame(values) and any(isinstance(name, str) for name in values.columns)


def _from_frame(frame: Any) -> Array:
    """A table with named columns means what it would in a file."""
    names = [*map(str, frame.columns)]
    if hasattr(frame, "iloc"):
        columns = [_column(frame.iloc[:, place]) for place in range(len(names))]
        index = _column(frame.index)
        if isinstance(index, list):
            names, columns = ["", *names], [index, *columns]
    else:
        columns = [_column(frame[name]) for name in frame.columns]
    clouds = _native.frame_clouds(names, columns)
    if len(clouds) != 1:
        raise ValueError(
            f"a column of the data frame tells {len(clouds)} clouds apart; "
            "group by it, and use rips_batch"
        )
    return clouds[0]


def _column(values: Any) -> Array | list[str]:
    try:
        return real(values, "a column")
    except ValueError:
        cells = np.asarray(values, dtype=object)
        # As in a file, a few words among numbers are faults, and do not make a column of text.
        if 2 * sum(isinstance(cell, Real) and not math.isnan(cell) for cell in cells) > len(cells):
            raise
        return [*map(str, cells)]
