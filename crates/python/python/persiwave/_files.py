"""The command line's files."""

import os
from collections.abc import Iterable
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, depth, each, is_frame
from ._clouds import points
from ._diagram import Diagram, as_read
from ._frames import as_csv
from ._layouts import DiagramLike, as_diagrams
from ._options import dimension, optional, reading

FilePath: TypeAlias = str | os.PathLike[str]
Columns: TypeAlias = str | Iterable[str | int]


def read_clouds(
    path: FilePath,
    *,
    columns: Columns = (),
    header: bool | None = None,
    skip: int | None = None,
    decimal: str | None = None,
    array: str | None = None,
) -> list[Array]:
    """Reads the clouds in a file or a folder. What is left out or assumed gives a warning.

    The format is told from the content. The options settle an ambiguous file.

    Args:
        path: A file in any format that the command line reads, or a folder of them.
        columns: The coordinates, each a name, a number from 1, or a range such as "2-4".
        header: Whether the first row names the columns.
        skip: The number of lines to pass over at the top.
        decimal: "point" or "comma".
        array: The one array to read from an .npz file.

    Returns:
        A list of (points, coordinates) arrays, even if there is only one.
    """
    return _native.read_clouds(path, _options(columns, header, skip, decimal, array))


def read_images(
    path: FilePath,
    *,
    stack: bool = False,
    columns: Columns = (),
    header: bool | None = None,
    skip: int | None = None,
    decimal: str | None = None,
    array: str | None = None,
) -> list[Array]:
    """Reads the series, images or volumes in a file or a folder. Colour becomes grey.

    A file is one array, unless `stack` makes its first axis count them. The other options are
    those of `read_clouds`.
    """
    options = _options(columns, header, skip, decimal, array)
    return _native.read_images(path, {**options, "stack": bool(stack)})


def read_distances(
    path: FilePath,
    *,
    input: str = "distances",
    correlation_distance: str | None = None,
    columns: Columns = (),
    header: bool | None = None,
    skip: int | None = None,
    decimal: str | None = None,
    array: str | None = None,
) -> list[Array]:
    """Reads the matrices in a file or a folder, for `rips` with metric="precomputed".

    The options from `columns` on are those of `read_clouds`.

    Args:
        path: The file or folder.
        input: What the numbers are: a whole matrix of "distances" or "correlations", a "lower" or
            "upper" triangle, or Ripser's "binary".
        correlation_distance: What a correlation r becomes: 1 - r ("one-minus", the default),
            1 - |r| ("one-minus-abs") or sqrt(2(1 - r)) ("sqrt").

    Returns:
        A list of square arrays of distances, even if there is only one.
    """
    options = _options(columns, header, skip, decimal, array)
    options.update(input=input, correlation_distance=correlation_distance)
    return _native.read_distances(path, options)


def read_diagrams(
    path: FilePath | DiagramLike,
    *,
    dim: int | None = None,
    dim_column: str | None = None,
    gaps: str | None = None,
    parts: str | None = None,
    superlevel: bool = False,
    infinity: float | None = None,
    clip_births: float | None = None,
    clip_deaths: float | None = None,
    columns: Columns = (),
    header: bool | None = None,
    skip: int | None = None,
    decimal: str | None = None,
    array: str | None = None,
) -> list[Diagram]:
    """Reads the diagrams in a file or a folder, in any format that the command line reads.

    Each has an array for every dimension up to the highest in any of them, and at least up to 1.
    The options from `columns` on are those of `read_clouds`.

    Args:
        path: The file or folder, or a data frame, which is read as its CSV file would be.
        dim: The dimension of bars whose file gives none; by default 1.
        dim_column: Where three unnamed columns have the dimension: "first" or "last".
        gaps: Whether a skipped diagram number is an "empty" diagram, or one to "skip".
        parts: Whether the files of a folder, or the arrays of an .npz file, are the "dimensions"
            of one diagram or separate "diagrams"; by default as their names say.
        superlevel: Whether the bars die below their births. Both ends are then negated.
        infinity: The death that stands for infinity, such as -1.
        clip_births: The scale to which earlier births, such as -inf, are moved.
        clip_deaths: The scale to which later deaths, such as inf, are moved.
    """
    options = _options(columns, header, skip, decimal, array)
    options.update(dim=None if dim is None else dimension(dim), dim_column=dim_column, gaps=gaps)
    options.update(parts=parts, superlevel=superlevel, infinity=infinity)
    options.update(clip_births=clip_births, clip_deaths=clip_deaths)
    if is_frame(path):
        return [*map(as_read, _native.parse_diagrams(as_csv(path), options))]
    return [*map(as_read, _native.read_diagrams(path, options))]


def write_clouds(path: FilePath, clouds: ArrayLike | Iterable[ArrayLike]) -> None:
    """Writes one cloud or many, atomically. The extension picks the format."""
    given: Any = clouds
    is_one = is_frame(given) or depth(given) == 2
    _native.write_clouds(path, each(points, [given] if is_one else given, "cloud"))


def write_diagrams(path: FilePath, diagrams: Iterable[DiagramLike], *, dim: int = 1) -> None:
    """Writes diagrams, atomically. The extension picks the format. Bare bars get dimension `dim`."""
    _native.write_diagrams(path, as_diagrams(diagrams, dimension(dim)))


def _options(
    columns: Columns, header: bool | None, skip: int | None, decimal: str | None, array: str | None
) -> dict[str, Any]:
    picked = columns.split(",") if isinstance(columns, str) else [*map(str, columns)]
    lines = optional("skip", skip)
    return reading(columns=picked, header=header, skip=lines, decimal=decimal, array=array)
