"""Alpha persistence."""

import math
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, each
from ._clouds import points
from ._diagram import Diagram
from ._options import thread_count, top_dimension
from ._rips import Feature


def alpha(
    X: ArrayLike,
    max_dim: int | None = None,
    threshold: float | None = None,
    *,
    squared: bool = False,
    threads: int | None = None,
) -> Diagram:
    """Computes the exact alpha persistence diagram, which is that of the Čech filtration.

    Scales are radii, while those of `rips` are diameters.

    Args:
        X: One point a row, with 1, 2 or 3 coordinates.
        max_dim: The highest homology dimension; by default one less than the coordinates, above
            which there are no bars.
        threshold: The last scale included, in the unit of the bars. Classes alive there never die.
        squared: Whether to give squared radii, as GUDHI's ``AlphaComplex`` does.
        threads: The number of threads. Only large clouds use more than one.

    Returns:
        For each dimension from 0 to `max_dim`, an (n, 2) array of births and deaths, sorted.
    """
    clouds = [points(X)]
    return Diagram(_engine(clouds, max_dim, threshold, squared, threads).diagrams(clouds)[0])


def alpha_batch(
    clouds: Iterable[ArrayLike],
    max_dim: int | None = None,
    threshold: float | None = None,
    *,
    squared: bool = False,
    threads: int | None = None,
) -> list[Diagram]:
    """Does as `alpha` for each of many clouds, in parallel. Their sizes may differ."""
    arrays = each(points, clouds, "input")
    return [*map(Diagram, _engine(arrays, max_dim, threshold, squared, threads).diagrams(arrays))]


def alpha_features(
    X: ArrayLike,
    max_dim: int | None = None,
    threshold: float | None = None,
    *,
    squared: bool = False,
    threads: int | None = None,
) -> list[Feature]:
    """Gives the bars of `alpha`, in the same order, with their simplices but no cycles."""
    cloud, no_cycle = points(X), np.empty((0, 3), dtype=np.int64)
    found = _engine([cloud], max_dim, threshold, squared, threads).features(cloud)
    return [
        Feature(dim, birth, death, (*creator,), None if end is None else (*end,), no_cycle)
        for dim, birth, death, creator, end in found
    ]


def _engine(
    clouds: list[Array],
    max_dim: int | None,
    threshold: float | None,
    squared: bool,
    threads: int | None,
) -> _native.Alpha:
    return _native.Alpha(
        top_dimension(max_dim, (cloud.shape[1] for cloud in clouds)),
        math.inf if threshold is None else threshold,
        bool(squared),
        thread_count(threads),
    )
