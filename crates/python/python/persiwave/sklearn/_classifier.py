"""Classes of diagrams."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.multiclass import check_classification_targets
from sklearn.utils.validation import check_is_fitted, column_or_1d

from .. import _native
from .._arrays import Array
from .._diagrams import DiagramLike, as_diagrams, bare_dimension
from .._files import FilePath
from .._options import dimensions, random_seed
from .._plot import Figure
from ._jobs import threads


class WaveletClassifier(ClassifierMixin, BaseEstimator):
    """The classifier of ``persiwave train``, which chooses its settings inside the training data.

    Args:
        dims: The homology dimensions to use; by default all that are present.
        random_state: The seed, an integer.
        n_jobs: The number of threads.

    Attributes:
        classes_: The labels, sorted.
        settings_: One line that says what was chosen.
    """

    def __init__(
        self,
        dims: int | Iterable[int] | None = None,
        random_state: int | None = 0,
        n_jobs: int | None = None,
    ) -> None:
        self.dims = dims
        self.random_state = random_state
        self.n_jobs = n_jobs

    def fit(self, X: Iterable[DiagramLike], y: ArrayLike) -> "WaveletClassifier":
        """Trains on diagrams and their labels."""
        labels = column_or_1d(y, warn=True)
        check_classification_targets(labels)
        classes, indices = np.unique(labels, return_inverse=True)
        names = [str(label) for label in classes]
        dims = dimensions(self.dims)
        inner = _native.Classifier.train(
            as_diagrams(X, bare_dimension(dims)),
            [names[index] for index in indices],
            dims,
            random_seed(self.random_state or 0, "random_state"),
            threads(self.n_jobs),
        )
        return self._adopt(inner, classes)

    def predict_proba(self, X: Iterable[DiagramLike]) -> Array:
        """A row for each diagram, with a column for each of `classes_`."""
        check_is_fitted(self)
        table = self._inner.probabilities(as_diagrams(X, self._bare), threads(self.n_jobs))
        names = self._inner.classes()
        return table[:, [names.index(str(label)) for label in self.classes_]]

    def predict(self, X: Iterable[DiagramLike]) -> NDArray[Any]:
        """The likeliest label of each diagram."""
        best = self.predict_proba(X).argmax(axis=1)
        return np.asarray(self.classes_[best])

    def plot(self, title: str | None = None) -> Figure:
        """Which regions of the diagram speak for each class."""
        check_is_fitted(self)
        return Figure(self._inner.figure(), title)

    def save(self, path: FilePath) -> None:
        """Writes the file that ``persiwave predict`` reads, atomically. Labels become text."""
        check_is_fitted(self)
        _native.write_file(path, self._inner.to_json().encode())

    @classmethod
    def load(cls, path: FilePath) -> "WaveletClassifier":
        """Reads the file that `save` or ``persiwave train`` wrote."""
        inner = _native.Classifier.load(path)
        return cls()._adopt(inner, np.unique(inner.classes()))

    def _adopt(self, inner: _native.Classifier, classes: NDArray[Any]) -> "WaveletClassifier":
        self._inner = inner
        dims = inner.dims()
        self._bare = dims[0] if len(dims) == 1 else bare_dimension(dimensions(self.dims))
        self.classes_ = classes
        self.settings_ = inner.settings()
        return self
