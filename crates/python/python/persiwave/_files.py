"""The command line's files."""

import os
from collections.abc import Iterable
from typing import Any, TypeAlias

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, depth, each, is_frame, points
from ._diagrams import Diagram, DiagramLike, as_diagrams, warn
from ._options import dimension, optional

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
        path: A table in text, OFF, .npy or .npz, or a folder of them.
        columns: The coordinates, each a name, a number from 1, or a range such as "2-4".
        header: Whether the first row names the columns.
        skip: The number of lines to pass over at the top.
        decimal: "point" or "comma".
        array: The one array to read from an .npz file.

    Returns:
        A list of (points, coordinates) arrays, even if there is only one.
    """
    clouds, notes = _native.read_clouds(path, _options(columns, header, skip, decimal, array))
    warn(notes)
    return clouds


def read_diagrams(
    path: FilePath,
    *,
    dim: int | None = None,
    dim_column: str | None = None,
    gaps: str | None = None,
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
        path: The file or folder.
        dim: The dimension of bars whose file gives none; by default 1.
        dim_column: Where three unnamed columns have the dimension: "first" or "last".
        gaps: Whether a skipped diagram number is an "empty" diagram, or one to "skip".
    """
    options = _options(columns, header, skip, decimal, array)
    options.update(dim=None if dim is None else dimension(dim), dim_column=dim_column, gaps=gaps)
    diagrams, notes = _native.read_diagrams(path, options)
    warn(notes)
    return [*map(Diagram, diagrams)]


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
    return {
        "columns": columns.split(",") if isinstance(columns, str) else [*map(str, columns)],
        "header": header,
        "skip": optional("skip", skip),
        "decimal": decimal,
        "array": array,
        "dim": None,
        "dim_column": None,
        "gaps": None,
    }
