"""Diagrams, in the layouts of persiwave, GUDHI, ripser.py, giotto-tda, R and pandas."""

import re
from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np

from . import _native
from ._arrays import Array, depth, each, is_frame, real
from ._diagram import Bars, Diagram, is_dimension
from ._frames import as_csv
from ._notes import warn
from ._options import dimension, reading

DiagramLike: TypeAlias = Any
"""Anything that `as_diagram` reads."""


def as_diagram(given: DiagramLike, dim: int) -> Bars:
    """The bars of each dimension. Those whose dimension is not given get `dim`."""
    read = _read(given, dim)
    return read if isinstance(read, Bars) else Bars.from_rows(read, _dim_column([read]))


def as_each(given: Iterable[DiagramLike], dim: int, noun: str) -> list[Bars]:
    """A diagram for each item. Tables of three columns all have the dimension in one place."""
    read = each(lambda item: _read(item, dim), given, noun)
    at = _dim_column([item for item in read if not isinstance(item, Bars)])
    return each(
        lambda item: item if isinstance(item, Bars) else Bars.from_rows(item, at), read, noun
    )


def as_diagrams(given: Iterable[DiagramLike], dim: int) -> list[Bars]:
    """Many diagrams, or one that cannot be taken for many."""
    frame: Any = given
    if _names_bars(frame):
        return _from_frame(frame, dim)
    if is_frame(frame):
        return _from_cells(frame)
    if isinstance(given, np.ndarray):
        is_one = given.dtype != object and given.ndim == 2
    else:
        is_one = isinstance(given, list) and len(given) > 0 and _is_gudhi_pair(given[0])
    if is_one or isinstance(given, Diagram):
        return [as_diagram(given, dim)]
    diagrams = as_each(given, dim, "diagram")
    if _look_like_dimensions(diagrams, dim):
        warn(
            f"these {len(diagrams)} arrays count as a diagram each, but look like the dimensions "
            "of one; if they are, pass persiwave.Diagram(arrays)"
        )
    return diagrams


def bare_dimension(dims: list[int] | None) -> int:
    """The dimension of bars that come with none, when `dims` are to be used."""
    return dims[0] if dims else 1


def _read(given: DiagramLike, dim: int) -> Bars | Array:
    """The diagram, or else its rows of three numbers, whose order is still to be settled."""
    if isinstance(given, Diagram):
        return given._bars()
    if _names_bars(given):
        diagrams = _from_frame(given, dim)
        if len(diagrams) != 1:
            raise ValueError(f"the data frame holds {len(diagrams)} diagrams, not one")
        return diagrams[0]
    if isinstance(given, np.ndarray) and given.dtype == object:
        given = given.tolist()
    if isinstance(given, list | tuple) and given:
        if _is_gudhi_pair(given[0]):
            return Bars.from_rows(real([(d, *bar) for d, bar in given], "the diagram"), "first")
        if depth(given[0]) >= 2 or _is_empty(given[0]):
            bars = Bars.of(range(len(given)), given)
            # Without an H0 first, this may be a choice of dimensions, as GUDHI's lists can be.
            is_from_h0 = np.isinf(bars.tables[0][:, 1]).any() or not bars.tables[0][:, 0].any()
            if not is_from_h0 and dim < len(given) and not len(bars.tables[dim]):
                return Bars(bars.tables, None)
            return bars
    table = real(given, "the diagram")
    return table if table.ndim == 2 and table.shape[1] == 3 else Bars.of([dim], [table])


def _dim_column(tables: list[Array]) -> str:
    """As in a file, the values decide. If neither place fits, the last leads to the fault."""

    def fits(dim: int, birth: int) -> bool:
        return all(
            (is_dimension(rows[:, dim]) & (rows[:, birth] <= rows[:, birth + 1])).all()
            for rows in tables
        )

    if not any(map(len, tables)) or not fits(0, 1):
        return "last"
    if fits(2, 0):
        raise ValueError(
            "the dimension may be the first column (R) or the last (giotto-tda); pass "
            'persiwave.Diagram.from_rows(rows, dim_column="first"), or "last"'
        )
    return "first"


def _look_like_dimensions(diagrams: list[Bars], dim: int) -> bool:
    """Whether bare arrays are a Rips diagram's H0, and then its higher dimensions."""
    if len(diagrams) < 2 or any(diagram.computed != [dim] for diagram in diagrams):
        return False
    first, *rest = (diagram.at(dim) for diagram in diagrams)
    is_h0 = not first[:, 0].any() and np.isinf(first[:, 1]).any()
    return bool(is_h0) and all((bars[:, 0] > 0).all() for bars in rest) and any(map(len, rest))


def _is_empty(given: Any) -> bool:
    return depth(given) == 1 and len(given) == 0


def _is_gudhi_pair(given: Any) -> bool:
    """Whether it is (dimension, (birth, death))."""
    return isinstance(given, list | tuple) and len(given) == 2 and [*map(depth, given)] == [0, 1]


def _names_bars(given: Any) -> bool:
    return is_frame(given) and any(str(name).lower() == "birth" for name in given.columns)


def _from_frame(frame: Any, dim: int) -> list[Bars]:
    """A table with named columns means what it would in a file."""
    return [
        Bars(tables, None) for tables in _native.parse_diagrams(as_csv(frame), reading(dim=dim))
    ]


def _from_cells(frame: Any) -> list[Bars]:
    """What RipsPersistence gives after set_output: a row a diagram, and a column a dimension."""
    names = [re.fullmatch(r"H(\d+)", str(name)) for name in frame.columns]
    dims = [dimension(int(name[1])) for name in names if name]
    if not dims or len(dims) < len(names):
        raise ValueError("a data frame of diagrams has columns birth and death, or H0, H1, ...")
    return each(lambda row: Bars.of(dims, row), np.asarray(frame), "diagram")
