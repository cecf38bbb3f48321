"""Data frames, which mean what their CSV files would."""

import math
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._arrays import Array, is_frame, real


def has_names(values: Any) -> bool:
    """Whether it is a data frame with a named column. Any other is only an array."""
    return is_frame(values) and any(isinstance(name, str) for name in values.columns)


def as_frame(frame: Any) -> _native.Frame:
    """The columns as the library takes them. An index of text or dates goes in front."""
    names = [*map(str, frame.columns)]
    is_pandas = hasattr(frame, "iloc")
    given = [frame.iloc[:, at] if is_pandas else frame[name] for at, name in enumerate(names)]
    # In a file True and False are words, unless the whole table is a mask.
    is_mask = all(map(_is_boolean, given))
    columns = [
        [*map(str, column)] if _is_boolean(column) and not is_mask else _column(column)
        for column in given
    ]
    if is_pandas and np.asarray(frame.index).dtype.kind not in "iuf":
        names, columns = ["", *names], [[*map(str, frame.index)], *columns]
    return _native.Frame(names, columns)


def as_csv(frame: Any) -> str:
    """The text of the frame's columns, without its index."""
    rows = [frame.columns, *np.asarray(frame).tolist()]
    return "\n".join(",".join(map(_cell, row)) for row in rows)


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return '"' + value.replace('"', '""') + '"'
    return str(value)


def _is_boolean(column: Any) -> bool:
    return bool(np.asarray(column).dtype.kind == "b")


def _column(values: Any) -> Array | list[str]:
    try:
        return real(values, "a column")
    except ValueError:
        cells = np.asarray(values, dtype=object)
        # As in a file, a few words among numbers are faults, and do not make a column of text.
        if 2 * sum(isinstance(cell, Real) and not math.isnan(cell) for cell in cells) > len(cells):
            raise
        return [*map(str, cells)]
