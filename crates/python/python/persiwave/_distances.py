"""Exact Wasserstein and bottleneck distances."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._arrays import Array, each, real
from ._diagrams import NO_BARS, Diagram, DiagramLike, as_diagram, as_diagrams
from ._estimate import Estimate
from ._options import dimension, thread_count, whole

GRID = 128


@dataclass(frozen=True, eq=False)
class Measure:
    """Masses on the birth-death plane, such as the `mean` of some diagrams."""

    bars: Array
    """Births and deaths, of shape (n, 2)."""
    masses: Array
    """The mass at each, of shape (n,)."""


class Matching(NamedTuple):
    """An optimal transport plan."""

    distance: float
    pairs: NDArray[np.int64]
    """Rows (bar of a, bar of b), where -1 is the diagonal. Bars of length zero are left out."""
    masses: Array
    """How much each pair moves."""


def mean(diagrams: Iterable[DiagramLike], dim: int = 1) -> Measure:
    """The empirical mean of N diagrams: mass 1/N on each bar of dimension `dim`."""
    tables = as_diagrams(diagrams, dimension(dim))
    if not tables:
        raise ValueError("there are no diagrams to take the mean of")
    atoms = _native.Measure.mean(tables, dim).atoms()
    return Measure(atoms[:, :2], atoms[:, 2])


def wasserstein(
    a: DiagramLike | Measure | Estimate,
    b: DiagramLike | Measure | Estimate,
    p: float = 1,
    q: float = math.inf,
    *,
    dim: int | None = None,
    a_mass: ArrayLike | None = None,
    b_mass: ArrayLike | None = None,
    grid: int | None = None,
) -> float:
    """The exact Wasserstein distance, with the p-th root taken.

    It is infinite if the infinite bars differ in number, or in mass.

    Args:
        a: An (n, 2) array of bars, a diagram, a `Measure` or an `Estimate`.
        b: The same.
        p: The order, from 1 to inf.
        q: The ground norm, from 1 to inf.
        dim: The dimension taken from diagrams; by default the estimate's, or 1.
        a_mass: The mass of each bar of `a`, or of all; by default 1.
        b_mass: The same for `b`.
        grid: Moves all mass to the centres of a grid with this many cells a side, and leaves out
            infinite bars. By default 128 with an estimate, and otherwise none.
    """
    first, second = _measures([(a, a_mass), (b, b_mass)], dim, grid)
    return _native.Transport(p, q).distance(first, second)


def bottleneck(
    a: DiagramLike | Measure | Estimate,
    b: DiagramLike | Measure | Estimate,
    *,
    q: float = math.inf,
    dim: int | None = None,
) -> float:
    """The exact bottleneck distance: `wasserstein` with p = inf."""
    return wasserstein(a, b, math.inf, q, dim=dim)


def pairwise_distances(
    diagrams: Iterable[DiagramLike | Measure | Estimate],
    p: float = 1,
    q: float = math.inf,
    *,
    dim: int | None = None,
    grid: int | None = None,
    threads: int | None = None,
) -> Array:
    """The symmetric matrix of `wasserstein` distances, or with p = inf of bottleneck distances."""
    items = [diagrams] if isinstance(diagrams, Diagram) else diagrams
    measures = _measures([(item, None) for item in items], dim, grid)
    matrix = _native.Transport(p, q).pairwise(measures, thread_count(threads))
    return matrix.reshape(len(measures), len(measures))


def matching(
    a: DiagramLike | Measure,
    b: DiagramLike | Measure,
    p: float = 1,
    q: float = math.inf,
    *,
    dim: int = 1,
    a_mass: ArrayLike | None = None,
    b_mass: ArrayLike | None = None,
) -> Matching:
    """The distance of `wasserstein` for a finite p, and a plan that attains it."""
    sides = [_atoms(a, a_mass, dimension(dim)), _atoms(b, b_mass, dim)]
    first, second = (_native.Measure(bars, masses) for bars, masses in sides)
    distance, moves = _native.Transport(p, q).plan(first, second)
    # The plan numbers only the bars that have a length and a mass.
    rows, columns = (np.flatnonzero((xy[:, 0] < xy[:, 1]) & (mass > 0)) for xy, mass in sides)
    pairs = [(-1 if i is None else rows[i], -1 if j is None else columns[j]) for i, j, _ in moves]
    moved = np.array([mass for _, _, mass in moves], dtype=np.float64)
    return Matching(distance, np.array(pairs, dtype=np.int64).reshape(-1, 2), moved)


def _atoms(given: Any, mass: ArrayLike | None, dim: int) -> tuple[Array, Array]:
    if isinstance(given, Measure):
        if mass is not None:
            raise ValueError("a Measure has its own masses")
        given, mass = given.bars, given.masses
    if isinstance(given, list) and given and isinstance(given[0], Diagram):
        raise ValueError("these are many diagrams; pick one, or take their persiwave.mean")
    tables = as_diagram(given, dim)
    bars = tables[dim] if dim < len(tables) else NO_BARS
    masses = real(1.0 if mass is None else mass, "the mass")
    if masses.ndim == 0:
        return bars, np.full(len(bars), masses)
    if masses.shape != (len(bars),):
        raise ValueError(f"there are {len(bars)} bars, but masses of shape {masses.shape}")
    return bars, masses


def _measures(
    operands: list[tuple[Any, ArrayLike | None]], dim: int | None, grid: int | None
) -> list[_native.Measure]:
    models = [item for item, _ in operands if isinstance(item, Estimate)]
    wanted = dimension(dim) if dim is not None else models[0].dim if models else 1

    def convert(operand: tuple[Any, ArrayLike | None]) -> _native.Measure | None:
        item, mass = operand
        if not isinstance(item, Estimate):
            return _native.Measure(*_atoms(item, mass, wanted))
        if item.dim != wanted:
            raise ValueError(f"this is a model of H{item.dim}, not of H{wanted}")
        if mass is not None:
            raise ValueError("an Estimate has its own masses")
        return None

    converted = each(convert, operands, "input")
    exact = [measure for measure in converted if measure is not None]
    if grid is None and not models:
        return exact
    side = GRID if grid is None else whole("grid", grid)
    cells, snapped = map(iter, _native.on_grid([model._inner for model in models], exact, side))
    return [next(cells if measure is None else snapped) for measure in converted]
