"""Diagrams as vectors."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.utils.validation import check_is_fitted

from .. import _native
from .._arrays import Array
from .._diagrams import DiagramLike, as_diagrams, bare_dimension
from .._options import dimensions, whole
from ._jobs import threads


class WaveletVectorizer(TransformerMixin, BaseEstimator):
    """Turns each diagram into a vector of multiscale Haar features.

    Args:
        levels: The finest level, at most 7.
        dims: The homology dimensions to use; by default all that are present.
        n_jobs: The number of threads.

    Attributes:
        n_features_out_: The length of the vectors.
    """

    def __init__(
        self, levels: int = 4, dims: int | Iterable[int] | None = None, n_jobs: int | None = None
    ) -> None:
        self.levels = levels
        self.dims = dims
        self.n_jobs = n_jobs

    def fit(self, X: Iterable[DiagramLike], y: object = None) -> "WaveletVectorizer":
        """Places the cells where these diagrams have their bars."""
        dims, levels = dimensions(self.dims), whole("levels", self.levels)
        self._bare = bare_dimension(dims)
        diagrams = as_diagrams(X, self._bare)
        self._inner = _native.Vectorizer.fit(diagrams, levels, dims, threads(self.n_jobs))
        self.n_features_out_ = self._inner.features()
        return self

    def transform(self, X: Iterable[DiagramLike]) -> Array:
        """A row for each diagram. A bar beyond the fitted range counts at the nearest edge."""
        check_is_fitted(self)
        return self._inner.transform(as_diagrams(X, self._bare), threads(self.n_jobs))

    def get_feature_names_out(self, input_features: object = None) -> NDArray[np.object_]:
        """The names haar0, haar1, ... of the columns."""
        check_is_fitted(self)
        return np.array([f"haar{index}" for index in range(self.n_features_out_)], dtype=object)
