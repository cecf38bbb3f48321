"""One persistence diagram."""

from collections.abc import Iterable
from typing import Any, NamedTuple, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Array, real
from ._options import MAX_DIM, dimension

NO_BARS: Array = np.empty((0, 2))


class Bars(NamedTuple):
    """A diagram as the compiled half takes it."""

    tables: list[Array]
    """The bars of each dimension, from 0."""
    computed: list[int] | None
    """The dimensions that were computed, or None if that is unknown."""

    @classmethod
    def of(cls, dims: Iterable[int], arrays: Iterable[Any]) -> "Bars":
        """The diagram in which just these dimensions were computed."""
        given = dict(zip(dims, map(_pairs, arrays), strict=True))
        return cls([given.get(dim, NO_BARS) for dim in range(max(given, default=0) + 1)], [*given])

    @classmethod
    def from_rows(cls, rows: Array, dim_column: str) -> "Bars":
        """Padding has length zero, so the library leaves it out."""
        dims, bars = (
            (rows[:, 0], rows[:, 1:]) if dim_column == "first" else (rows[:, 2], rows[:, :2])
        )
        wrong = ~is_dimension(dims)
        if wrong.any():
            order = (
                "dimension, birth and death"
                if dim_column == "first"
                else "birth, death and dimension"
            )
            raise ValueError(f"three columns are {order}, but {dims[wrong][0]} is no dimension")
        return cls([_pairs(bars[dims == dim]) for dim in range(int(dims.max(initial=0)) + 1)], None)

    def at(self, dim: int) -> Array:
        """The bars of one dimension."""
        return self.tables[dim] if dim < len(self.tables) else NO_BARS


class Diagram(list[Array]):
    """A list with an (n, 2) array of births and deaths for each dimension that was computed.

    Where many diagrams are expected, a Diagram counts as one, while a plain list of (n, 2) arrays
    counts as one diagram for each array.

    Args:
        arrays: The bars.
        dims: The dimension of each array; by default 0, 1, 2, ...
    """

    _dims: tuple[int, ...] | None = None
    # A file does not tell an empty dimension from one that was never computed.
    _is_read = False
    # From this dimension on, the arrays are empty because the input was too flat to have bars.
    _flat_from = MAX_DIM + 1

    def __init__(self, arrays: Iterable[Array] = (), dims: Iterable[int] | None = None) -> None:
        super().__init__(arrays)
        if dims is not None:
            given = tuple(dimension(dim, "dims") for dim in dims)
            if len(given) != len(self):
                raise ValueError(f"there are {len(self)} arrays, but dims is {given}")
            if given != self.dims:
                self._dims = given

    @classmethod
    def from_rows(cls, rows: ArrayLike, dim_column: str) -> "Diagram":
        """Takes rows of three numbers, of which the dimension is the "first" or the "last"."""
        table = real(rows, "rows")
        if dim_column not in ("first", "last"):
            raise ValueError(f'dim_column is {dim_column!r}, but it must be "first" or "last"')
        if table.size and table.shape[1:] != (3,):
            raise ValueError(f"rows have the shape (n, 3), not {table.shape}")
        return as_read(Bars.from_rows(table.reshape(-1, 3), dim_column).tables)

    @property
    def dims(self) -> tuple[int, ...]:
        """The dimension of each array."""
        return tuple(range(len(self))) if self._dims is None else self._dims

    @overload
    def __getitem__(self, place: SupportsIndex) -> Array: ...
    @overload
    def __getitem__(self, place: slice) -> "Diagram": ...
    def __getitem__(self, place: SupportsIndex | slice) -> "Array | Diagram":
        """A slice keeps its arrays' dimensions."""
        if not isinstance(place, slice):
            return super().__getitem__(place)
        part = Diagram(super().__getitem__(place), self.dims[place])
        part._is_read, part._flat_from = self._is_read, self._flat_from
        return part

    def _bars(self) -> Bars:
        computed = [dim for dim in self.dims if dim < self._flat_from]
        return Bars(Bars.of(self.dims, self).tables, None if self._is_read else computed)


def partly_computed(tables: list[Array], computed: int) -> Diagram:
    """The diagram in which only the first so many dimensions count as computed."""
    diagram = Diagram(tables)
    if computed < len(tables):
        diagram._flat_from = computed
    return diagram


def as_read(tables: list[Array]) -> Diagram:
    """The diagram of a file, or of anything else that does not say what was computed."""
    diagram = Diagram(tables)
    diagram._is_read = True
    return diagram


def is_dimension(values: Array) -> NDArray[np.bool_]:
    """Which of the values could be homology dimensions."""
    return np.asarray((values >= 0) & (values <= MAX_DIM) & (values == np.floor(values)))


def _pairs(given: Any) -> Array:
    bars = real(given, "the diagram")
    if bars.size == 0:
        return NO_BARS
    if bars.ndim != 2 or bars.shape[1] != 2:
        raise ValueError(f"bars have the shape (n, 2), for birth and death, not {bars.shape}")
    mended = _native.with_infinities(bars)
    return bars if mended is None else mended
