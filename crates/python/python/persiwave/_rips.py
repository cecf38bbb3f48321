"""Vietoris-Rips persistence."""

import math
from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _clouds, _native
from ._diagram import Diagram
from ._options import dimension, neighbour_count, thread_count, whole

SpaceLike: TypeAlias = Any
"""An array, a list, a data frame or a SciPy sparse matrix."""


class Feature(NamedTuple):
    """A bar, and where it comes from."""

    dim: int
    birth: float
    death: float
    birth_simplex: tuple[int, ...]
    """The points of the simplex that starts the class."""
    death_simplex: tuple[int, ...] | None
    """Those of the simplex that kills it; None for an infinite bar."""
    cycle: NDArray[np.int64]
    """For a Rips bar of H1, a representative as rows (from, to, coefficient). Otherwise empty."""


class Subsample(NamedTuple):
    """Points chosen farthest first."""

    indices: NDArray[np.int64]
    """Their rows in the input, in the order chosen."""
    covering_radius: float
    """Every point is within this distance of a chosen one."""
    error_bound: float
    """The most that a diagram moves in bottleneck distance, given the triangle inequality."""


def rips(
    X: SpaceLike,
    max_dim: int = 1,
    threshold: float | None = None,
    field: int = 2,
    *,
    metric: str | None = None,
    dtm: int | None = None,
    weights: ArrayLike | None = None,
    threads: int | None = None,
) -> Diagram:
    """Computes the exact Vietoris-Rips persistence diagram.

    Args:
        X: One point a row, or distances. In a sparse matrix of distances a stored 0 is an edge,
            an absent entry is none, and one triangle is enough.
        max_dim: The highest homology dimension.
        threshold: The length of the longest edges included. Classes alive there never die.
        field: The prime p of the coefficient field Z/p.
        metric: "euclidean", "manhattan" (or "cityblock"), "chebyshev", "cosine", "correlation",
            "hamming" or "jaccard", as in SciPy; or "precomputed" for a square matrix of distances
            or the vector that SciPy's ``pdist`` gives. The default is "precomputed" for a square
            sparse matrix, and otherwise "euclidean".
        dtm: Weights each point by its distance to measure from so many nearest points, so that
            outliers enter late. This is GUDHI's ``DTMRipsComplex``.
        weights: Any weights of 0 or more, one a point. A point of weight f enters at 2f, and an
            edge of length d at max(2f, 2g, d + f + g), as in GUDHI's ``WeightedRipsComplex``.
        threads: The number of threads. Only large clouds use more than one.

    Returns:
        For each dimension from 0 to `max_dim`, an (n, 2) array of births and deaths, sorted.
    """
    solver = _weighted(engine(max_dim, threshold, field, metric, threads), dtm, weights)
    return Diagram(solver.diagrams([space(X, metric)])[0])


def rips_batch(
    clouds: Iterable[SpaceLike],
    max_dim: int = 1,
    threshold: float | None = None,
    field: int = 2,
    *,
    metric: str | None = None,
    dtm: int | None = None,
    weights: ArrayLike | None = None,
    threads: int | None = None,
) -> list[Diagram]:
    """Does as `rips` for each of many clouds or matrices, in parallel. Their sizes may differ.

    One list of `weights` serves them all, while `dtm` gives each its own.
    """
    solver = _weighted(engine(max_dim, threshold, field, metric, threads), dtm, weights)
    spaces = _arrays.each(lambda cloud: space(cloud, metric), clouds, "input")
    return [*map(Diagram, solver.diagrams(spaces))]


def features(
    X: SpaceLike,
    max_dim: int = 1,
    threshold: float | None = None,
    field: int = 2,
    *,
    metric: str | None = None,
    dtm: int | None = None,
    weights: ArrayLike | None = None,
    threads: int | None = None,
) -> list[Feature]:
    """Gives the bars of `rips`, in the same order, with their simplices and H1 cycles."""
    solver = _weighted(engine(max_dim, threshold, field, metric, threads), dtm, weights)
    found = solver.features(space(X, metric))
    return [
        Feature(
            dim,
            birth,
            death,
            tuple(creator),
            None if destroyer is None else tuple(destroyer),
            np.array(cycle, dtype=np.int64).reshape(-1, 3),
        )
        for dim, birth, death, creator, destroyer, cycle in found
    ]


def subsample(X: SpaceLike, points: int, *, metric: str | None = None) -> Subsample:
    """Chooses up to `points` points, farthest first. `X` and `metric` are as for `rips`."""
    solver = engine(0, None, 2, metric, None)
    indices, radius, bound = solver.subsample(space(X, metric), whole("points", points))
    return Subsample(np.array(indices, dtype=np.int64), radius, bound)


def engine(
    max_dim: int, threshold: float | None, field: int, metric: str | None, threads: int | None
) -> _native.Rips:
    """The solver for these options."""
    return _native.Rips(
        dimension(max_dim, "max_dim"),
        math.inf if threshold is None else threshold,
        whole("field", field),
        metric_name(metric),
        thread_count(threads),
    )


def metric_name(metric: str | None) -> str:
    """As the compiled half takes it. Given distances need none."""
    return "euclidean" if metric is None or metric == "precomputed" else metric


def _weighted(solver: _native.Rips, dtm: int | None, weights: ArrayLike | None) -> _native.Rips:
    if weights is None:
        return solver if dtm is None else solver.dtm(neighbour_count("dtm", dtm))
    if dtm is not None:
        raise ValueError("dtm makes the weights, so give dtm or weights, not both")
    values = _arrays.real(weights, "weights")
    if values.ndim != 1:
        raise ValueError(f"weights have the shape (points,), not {values.shape}")
    return solver.weights(values)


def space(X: SpaceLike, metric: str | None) -> _native.Space:
    """Points or distances, as `metric` says."""
    is_sparse = _arrays.is_sparse(X)
    if metric == "precomputed" or (metric is None and is_sparse and X.shape[0] == X.shape[-1]):
        return _sparse(X) if is_sparse else _dense(X)
    cure = 'metric="precomputed", or metric="euclidean" if these are points'
    return _native.Space.points(_clouds.points(X), cure if metric is None else None)


def _dense(X: SpaceLike) -> _native.Space:
    distances = _arrays.real(_by_labels(X), "the matrix")
    if distances.ndim == 1:
        return _native.Space.upper(distances)
    _check_square(distances.shape)
    return _native.Space.square(distances)


def _by_labels(X: SpaceLike) -> SpaceLike:
    """As in a file, a frame whose columns name its rows has them put in the rows' order."""
    is_labelled = hasattr(X, "reindex") and _arrays.is_frame(X) and X.columns.is_unique
    if is_labelled and X.shape[0] == X.shape[1] and {*X.index} == {*X.columns}:
        return X.reindex(columns=X.index)
    return X


def _sparse(X: SpaceLike) -> _native.Space:
    _check_square(X.shape)
    entries = X.tocoo()
    rows, columns = entries.row.astype(np.uintp), entries.col.astype(np.uintp)
    return _native.Space.sparse(X.shape[0], rows, columns, _arrays.real(entries.data, "the matrix"))


def _check_square(shape: tuple[int, ...]) -> None:
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"a matrix of distances is square, but this has the shape {shape}")
