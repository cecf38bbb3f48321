"""A stand-in for GUDHI's CubicalPersistence."""

from collections.abc import Iterable

from numpy.typing import ArrayLike

from .._arrays import Array
from .._cubical import cubical_batch
from .._notes import warn
from ._jobs import threads
from ._persistence import Persistence, check_flat

CELLS = {"top_dimensional_cells": "pixels", "vertices": "vertices"}


class CubicalPersistence(Persistence):
    """Cubical persistence of up to 3 axes, with the arguments and output of GUDHI's class.

    The bars are GUDHI's, but sorted by birth and then by death.

    Args:
        homology_dimensions: As for `RipsPersistence`.
        input_type: Whether the values are of "top_dimensional_cells" or of "vertices".
        homology_coeff_field: Ignored. Subsets of space have the same bars over every field.
        min_persistence: Only longer bars are kept. Those of length zero never are, so it may not
            be negative.
        n_jobs: The number of threads.
    """

    _least_shape = (2, 2, 2)

    def __init__(
        self,
        homology_dimensions: int | Iterable[int],
        input_type: str = "top_dimensional_cells",
        homology_coeff_field: int = 11,
        min_persistence: float = 0.0,
        n_jobs: int | None = None,
    ) -> None:
        check_flat(homology_dimensions)
        self.homology_dimensions = homology_dimensions
        self.input_type = input_type
        self.homology_coeff_field = homology_coeff_field
        self.min_persistence = min_persistence
        self.n_jobs = n_jobs

    def _keeps_values(self) -> bool:
        return True

    def _compute(self, X: Iterable[ArrayLike]) -> Iterable[list[Array]]:
        least, jobs = self.min_persistence, threads(self.n_jobs)
        if self.input_type not in CELLS:
            raise ValueError(f"input_type is {self.input_type!r}, but must be one of {[*CELLS]}")
        if not least >= 0:
            raise ValueError(f"min_persistence is {least}, but bars of length zero are never kept")
        top = max(self._dims())
        diagrams = cubical_batch(X, top, cells=CELLS[self.input_type], threads=jobs)
        # The arrays that go on from here no longer say what was computed.
        if flat := sum(top >= diagram._flat_from for diagram in diagrams):
            warn(
                f"{flat} of the inputs have too few axes for any bar in H{top}; "
                "if they are flattened images, reshape them"
            )
        if least == 0:
            return diagrams
        return [[bars[bars[:, 1] - bars[:, 0] > least] for bars in diagram] for diagram in diagrams]
