"""What the stand-ins for GUDHI's persistence classes share."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sized
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray
from sklearn import get_config
from sklearn.base import BaseEstimator, TransformerMixin

from .._arrays import Array, is_frame, is_sparse
from .._diagram import Diagram
from .._options import dimensions

if TYPE_CHECKING:
    from typing_extensions import Self


class Persistence(TransformerMixin, BaseEstimator):
    """Turns each input into the bars of some dimensions."""

    homology_dimensions: int | Iterable[int]

    # The shape of an input that takes no time and gets no note.
    _least_shape: tuple[int, ...] = (1, 1)

    def fit(self, X: object, Y: object = None, **_: object) -> "Self":
        """Checks the arguments. There is nothing to learn."""
        self._compute([])
        return self

    def transform(self, X: Iterable[Any], Y: object = None) -> Any:
        """A list with the diagram of each input. That of an empty input has no bars."""
        dims, diagrams = self._dims(), self._diagrams([*X] if isinstance(X, Iterator) else X)
        if self._container() == "pandas":
            return _cells(diagrams, len(dims))
        if self._container() == "default" and np.ndim(np.asarray(self.homology_dimensions)) == 0:
            return [diagram[0] for diagram in diagrams]
        return diagrams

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

    def _container(self) -> str:
        """What `set_output`, or else scikit-learn's configuration, will wrap the output in."""
        own = getattr(self, "_sklearn_output_config", {})
        return str(own.get("transform", get_config()["transform_output"]))

    def _diagrams(self, X: Iterable[Any]) -> list[Diagram]:
        dims = self._dims()
        if is_frame(X):
            # Its rows are the inputs, and a loop would give the names of its columns.
            return [Diagram((found[dim] for dim in dims), dims) for found in self._compute(X)]
        inputs = [*X]
        if any(map(_is_empty, inputs)):
            # The engines refuse empty inputs. A stand-in keeps the others' numbers in messages.
            X = [np.zeros(self._least_shape) if _is_empty(given) else given for given in inputs]
        diagrams = []
        for given, found in zip(inputs, self._compute(X), strict=True):
            arrays = (np.empty((0, 2)) if _is_empty(given) else found[dim] for dim in dims)
            if self._keeps_values() and getattr(given, "dtype", None) == np.float32:
                arrays = (bars.astype(np.float32) for bars in arrays)
            diagrams.append(Diagram(arrays, dims))
        return diagrams

    def _keeps_values(self) -> bool:
        """Whether births and deaths are values of the input, and so fit its type."""
        return False

    def _dims(self) -> list[int]:
        dims = dimensions(np.asarray(self.homology_dimensions).tolist(), "homology_dimensions")
        if not dims:
            raise ValueError("homology_dimensions names no dimension")
        return dims

    @abstractmethod
    def _compute(self, X: Iterable[Any]) -> Iterable[list[Array]]:
        """For each input, the bars of every dimension up to the highest wanted."""


def check_flat(homology_dimensions: object) -> None:
    """Refuses a table of dimensions at once, as GUDHI's constructors do."""
    if np.ndim(np.asarray(homology_dimensions)) > 1:
        raise ValueError(
            f"homology_dimensions is {homology_dimensions!r}, but must be one or a list of them"
        )


def _is_empty(given: Any) -> bool:
    if is_sparse(given) or isinstance(given, np.ndarray):
        return bool(given.shape[:1] == (0,))
    return isinstance(given, Sized) and not isinstance(given, str) and len(given) == 0


def _cells(diagrams: list[Diagram], columns: int) -> NDArray[np.object_]:
    """A table with an array of bars in each cell. pandas would stack a list of equal shapes."""
    cells = np.empty((len(diagrams), columns), dtype=object)
    for row, diagram in enumerate(diagrams):
        for column, bars in enumerate(diagram):
            cells[row, column] = bars
    return cells
