"""What the stand-ins for GUDHI's persistence classes share."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from typing_extensions import Self

from .._arrays import Array
from .._diagram import Diagram
from .._options import dimensions

P = TypeVar("P", bound="Persistence")


class Persistence(TransformerMixin, BaseEstimator):
    """Turns each input into the bars of some dimensions."""

    homology_dimensions: int | Iterable[int]

    def fit(self, X: object, Y: object = None, **_: object) -> Self:
        """Checks the arguments. There is nothing to learn."""
        self._compute([])
        return self

    def transform(self, X: Iterable[Any], Y: object = None) -> list[Any]:
        """The diagram of each input."""
        dims, diagrams = self._dims(), self._compute(X)
        if np.ndim(np.asarray(self.homology_dimensions)) == 0:
            return [diagram[dims[0]] for diagram in diagrams]
        return [Diagram((diagram[dim] for dim in dims), dims) for diagram in diagrams]

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        """The names H0, H1, ... of the dimensions given."""
        return np.array([f"H{dim}" for dim in self._dims()], dtype=object)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.requires_fit = False
        tags.input_tags.two_d_array = False
        tags.input_tags.three_d_array = True
        tags.transformer_tags.preserves_dtype = []
        return tags

    def _dims(self) -> list[int]:
        dims = dimensions(np.asarray(self.homology_dimensions).tolist(), "homology_dimensions")
        if not dims:
            raise ValueError("homology_dimensions names no dimension")
        return dims

    @abstractmethod
    def _compute(self, X: Iterable[Any]) -> Iterable[list[Array]]:
        """For each input, the bars of every dimension up to the highest wanted."""
