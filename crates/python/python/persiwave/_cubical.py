"""Cubical persistence."""

from collections.abc import Iterable
from typing import NamedTuple

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array
from ._diagram import Diagram, partly_computed
from ._images import stack, values
from ._options import thread_count, top_dimension


class CubicalFeature(NamedTuple):
    """A bar of an image, and where it comes from."""

    dim: int
    birth: float
    death: float
    birth_pixel: tuple[int, ...]
    """The index of the value that starts the class."""
    death_pixel: tuple[int, ...] | None
    """That of the value that kills it; None for an infinite bar."""


def cubical(
    image: ArrayLike,
    max_dim: int | None = None,
    *,
    cells: str = "pixels",
    superlevel: bool = False,
    threads: int | None = None,
) -> Diagram:
    """Computes the exact cubical persistence diagram of a series, an image or a volume.

    Args:
        image: An array of 1, 2 or 3 axes. An infinite value is an absent cell. A data frame or
            a Pillow image is read as the command reads its file.
        max_dim: The highest homology dimension; by default one less than the axes, above which
            there are no bars.
        cells: "pixels" are top cells, so that two which share a corner are joined. "vertices" are
            joined only along the axes.
        superlevel: Whether the highest values enter first. The bars are then those of -`image`.
        threads: The number of threads. Only large arrays use more than one.

    Returns:
        For each dimension from 0 to `max_dim`, an (n, 2) array of births and deaths, sorted.
    """
    images = [values(image)]
    return _diagrams(_engine(images, max_dim, cells, superlevel, threads), images)[0]


def cubical_batch(
    images: Iterable[ArrayLike],
    max_dim: int | None = None,
    *,
    cells: str = "pixels",
    superlevel: bool = False,
    threads: int | None = None,
) -> list[Diagram]:
    """Does as `cubical` for each of many arrays, or each row of a frame. Shapes may differ."""
    arrays = stack(images)
    return _diagrams(_engine(arrays, max_dim, cells, superlevel, threads), arrays)


def cubical_features(
    image: ArrayLike,
    max_dim: int | None = None,
    *,
    cells: str = "pixels",
    superlevel: bool = False,
    threads: int | None = None,
) -> list[CubicalFeature]:
    """Gives the bars of `cubical`, in the same order, with the pixels that start and kill them."""
    array = values(image)
    found = _engine([array], max_dim, cells, superlevel, threads).features(array)
    return [
        CubicalFeature(dim, birth, death, (*start,), None if end is None else (*end,))
        for dim, birth, death, start, end in found
    ]


def _diagrams(engine: _native.Cubical, images: list[Array]) -> list[Diagram]:
    return [partly_computed(tables, computed) for tables, computed in engine.diagrams(images)]


def _engine(
    images: list[Array], max_dim: int | None, cells: str, superlevel: bool, threads: int | None
) -> _native.Cubical:
    top = top_dimension(max_dim, (image.ndim for image in images))
    return _native.Cubical(top, cells, bool(superlevel), thread_count(threads))
