"""The distance to measure."""

from collections.abc import Iterable
from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, each, is_frame
from ._clouds import points
from ._options import neighbour_count, optional, thread_count
from ._rips import SpaceLike, metric_name, space


def dtm(
    X: SpaceLike,
    neighbours: int,
    *,
    at: ArrayLike | None = None,
    grid: int | None = None,
    metric: str | None = None,
    threads: int | None = None,
) -> Array:
    """Computes the distance to measure: the root mean square distance to the nearest few points.

    Args:
        X: Points or distances, as for `rips`.
        neighbours: How many nearest points. A point of `X` is the first of its own.
        at: The points at which to measure; by default those of `X`.
        grid: In place of `at`, so many evenly spaced points along each axis, from the least
            coordinate of `X` to the largest. The result is then an image, for `cubical`.
        metric: As for `rips`.
        threads: The number of threads.
    """
    return _values([space(X, metric)], neighbours, _aligned(at, [X]), grid, metric, threads)[0]


def dtm_batch(
    clouds: Iterable[SpaceLike],
    neighbours: int,
    *,
    at: ArrayLike | None = None,
    grid: int | None = None,
    metric: str | None = None,
    threads: int | None = None,
) -> list[Array]:
    """Does as `dtm` for each of many clouds, in parallel."""
    given = [*clouds]
    spaces = each(lambda cloud: space(cloud, metric), given, "input")
    return _values(spaces, neighbours, _aligned(at, given), grid, metric, threads)


def _aligned(at: Any, clouds: list[SpaceLike]) -> Any:
    """A frame with the clouds' columns gets them in the clouds' order."""
    orders = {(*cloud.columns,) for cloud in clouds if is_frame(cloud)}
    if not is_frame(at) or not any({*order} == {*at.columns} for order in orders):
        return at
    if len(orders) > 1:
        raise ValueError("the clouds' columns differ, so those of at cannot match them all")
    return at[[*orders.pop()]]


def _values(
    spaces: list[_native.Space],
    neighbours: int,
    at: ArrayLike | None,
    grid: int | None,
    metric: str | None,
    threads: int | None,
) -> list[Array]:
    if at is not None and grid is not None:
        raise ValueError("grid makes the points at which to measure, so give grid or at, not both")
    solver = _native.Dtm(
        neighbour_count("neighbours", neighbours), metric_name(metric), thread_count(threads)
    )
    return solver.values(spaces, None if at is None else points(at), optional("grid", grid))
