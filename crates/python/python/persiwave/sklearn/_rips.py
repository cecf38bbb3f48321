"""A stand-in for GUDHI's RipsPersistence."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np

from .. import _native
from .._arrays import Array, each, real
from .._clouds import points
from .._rips import SpaceLike, engine, space
from ._jobs import threads
from ._persistence import Persistence, check_flat


class RipsPersistence(Persistence):
    """Vietoris-Rips persistence, with the arguments and output of GUDHI's class of this name.

    The bars are GUDHI's, but sorted by birth and then by death.

    Args:
        homology_dimensions: For one dimension, each input gives an (n, 2) array. For a list, it
            gives a list of them in that order: a `persiwave.Diagram`, which knows their dimensions.
        threshold: The length of the longest edges included. As in GUDHI, it is ignored for
            "distance coo_matrix".
        input_type: "point cloud", "full distance matrix", "lower distance matrix" (ragged rows,
            or a square of which the rest is not read) or "distance coo_matrix".
        num_collapses: Ignored. The engine decides, and the diagram does not depend on it.
        homology_coeff_field: The prime p of the field Z/p. The default is GUDHI's.
        n_jobs: The number of threads.
    """

    def __init__(
        self,
        homology_dimensions: int | Iterable[int],
        threshold: float = math.inf,
        input_type: str = "point cloud",
        num_collapses: int | str = "auto",
        homology_coeff_field: int = 11,
        n_jobs: int | None = None,
    ) -> None:
        check_flat(homology_dimensions)
        self.homology_dimensions = homology_dimensions
        self.threshold = threshold
        self.input_type = input_type
        self.num_collapses = num_collapses
        self.homology_coeff_field = homology_coeff_field
        self.n_jobs = n_jobs

    def _keeps_values(self) -> bool:
        return self.input_type in ("full distance matrix", "distance coo_matrix")

    def _compute(self, X: Iterable[SpaceLike]) -> list[list[Array]]:
        if self.input_type not in READERS:
            raise ValueError(f"input_type is {self.input_type!r}, but must be one of {[*READERS]}")
        field, jobs = self.homology_coeff_field, threads(self.n_jobs)
        threshold = None if self.input_type == "distance coo_matrix" else self.threshold
        solver = engine(max(self._dims()), threshold, field, None, jobs)
        return solver.diagrams(each(READERS[self.input_type], X, "input"))


def _cloud(cloud: Any) -> _native.Space:
    return _native.Space.points(points(cloud), 'input_type="full distance matrix"')


def _lower(matrix: Any) -> _native.Space:
    rows = [real(row, "the matrix") for row in matrix]
    for index, row in enumerate(rows):
        if row.ndim != 1 or len(row) < index:
            raise ValueError(f"row {index} of a lower distance matrix needs {index} distances")
    if not rows:
        raise ValueError("the input holds no points")
    return _native.Space.lower(np.concatenate([row[:index] for index, row in enumerate(rows)]))


READERS: dict[str, Callable[[Any], _native.Space]] = {
    "point cloud": _cloud,
    "full distance matrix": partial(space, metric="precomputed"),
    "lower distance matrix": _lower,
    "distance coo_matrix": partial(space, metric="precomputed"),
}
