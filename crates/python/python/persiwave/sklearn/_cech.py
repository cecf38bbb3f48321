"""A stand-in for GUDHI's CechPersistence."""

import math
from collections.abc import Iterable

from numpy.typing import ArrayLike

from .._alpha import alpha_batch
from .._diagram import Diagram
from ._jobs import threads
from ._persistence import Persistence, check_flat

PRECISIONS = ("fast", "safe", "exact")


class CechPersistence(Persistence):
    """Čech persistence in up to 3 coordinates, with the arguments and output of GUDHI's class.

    The bars are those of GUDHI's exact mode, but sorted by birth and then by death.

    Args:
        homology_dimensions: As for `RipsPersistence`.
        precision: "fast", "safe" or "exact", which all give the same here.
        output_squared_values: Whether the bars are squared radii.
        threshold: The last squared radius included. As in GUDHI, it is squared even if the bars
            are not.
        homology_coeff_field: Ignored. Subsets of space have the same bars over every field.
        n_jobs: The number of threads.
    """

    def __init__(
        self,
        homology_dimensions: int | Iterable[int],
        precision: str = "safe",
        output_squared_values: bool = False,
        threshold: float = math.inf,
        homology_coeff_field: int = 11,
        n_jobs: int | None = None,
    ) -> None:
        check_flat(homology_dimensions)
        _check_precision(precision)
        self.homology_dimensions = homology_dimensions
        self.precision = precision
        self.output_squared_values = output_squared_values
        self.threshold = threshold
        self.homology_coeff_field = homology_coeff_field
        self.n_jobs = n_jobs

    def _compute(self, X: Iterable[ArrayLike]) -> list[Diagram]:
        _check_precision(self.precision)
        squared, jobs = self.output_squared_values, threads(self.n_jobs)
        threshold = self.threshold if squared or self.threshold < 0 else math.sqrt(self.threshold)
        return alpha_batch(X, max(self._dims()), threshold, squared=squared, threads=jobs)


def _check_precision(precision: str) -> None:
    if precision not in PRECISIONS:
        raise ValueError(f"precision is {precision!r}, but must be one of {[*PRECISIONS]}")
