"""What the stand-ins for GUDHI's vectorizers share.

As in GUDHI, `fit` fixes only an image's range or a curve's grid. Every other argument is read when
it is used, so `set_params` takes effect without another fit.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import TransformerMixin, clone
from sklearn.utils.validation import check_is_fitted

from .._arrays import Array, real
from .._diagram import Diagram
from .._layouts import DiagramLike
from .._notes import warn
from .._options import whole
from .._summaries import Settings, Summary, Weight, fit, rows
from ._input import DiagramEstimator
from ._jobs import threads


class Summarizer(TransformerMixin, DiagramEstimator):
    """A vectorizer. A subclass turns GUDHI's arguments into settings."""

    dim: int
    n_jobs: int | None

    def _sampling(self) -> Settings:
        """The settings that `fit` completes and keeps."""
        raise NotImplementedError

    def _options(self) -> Settings:
        """The kind, and the other settings."""
        raise NotImplementedError

    def _keep(self, settings: Settings) -> None:
        """Records what was fitted."""
        self._settings = settings

    def _current(self) -> Settings:
        """What was fitted, with the options as they are at this moment."""
        return {**self._settings, **self._options(), "dim": self.dim}

    def _for_rows(self) -> Settings:
        """The settings that `transform` computes with."""
        return self._current()

    def _shaped(self, values: Array) -> NDArray[Any]:
        """The values in GUDHI's shape and type."""
        return values

    def _fits_in_passing(self) -> bool:
        """Whether the values that come with fitting are those that `transform` would give."""
        return True

    def _given(self) -> Settings:
        return {**self._options(), **self._sampling(), "dim": self.dim}

    def _rows(self, X: Iterable[DiagramLike], settings: Settings) -> tuple[Array, Settings]:
        if isinstance(X, Diagram) and len(X) > 1:
            warn(
                f"X is one Diagram, so it gives one row, of H{self.dim}, where GUDHI gives a row for "
                "each dimension; pass [X], and choose the dimension with dim="
            )
        weight: Weight | None = getattr(self, "weight", None)
        return rows(X, settings, weight, threads(self.n_jobs))

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_settings")

    def fit(self, X: Iterable[DiagramLike], y: object = None) -> Any:
        """Fits the open ends of the ranges to all these diagrams."""
        self._begin_fit(X)
        self._keep(fit(X, self._given()))
        return self

    def fit_transform(self, X: Iterable[DiagramLike], y: object = None) -> NDArray[Any]:
        """Fits and transforms, reading the diagrams once."""
        if not self._fits_in_passing():
            X = X if hasattr(X, "__len__") else [*X]
            return np.asarray(self.fit(X).transform(X))
        self._begin_fit(X)
        values, settings = self._rows(X, self._given())
        self._keep(settings)
        return self._shaped(values)

    def transform(self, X: Iterable[DiagramLike]) -> NDArray[Any]:
        """A row for each diagram."""
        check_is_fitted(self)
        return self._shaped(self._rows(X, self._for_rows())[0])

    def __call__(self, diag: DiagramLike) -> NDArray[Any]:
        """The row of one diagram. If nothing was fitted, a copy is fitted to it."""
        summarize = self.transform if self.__sklearn_is_fitted__() else clone(self).fit_transform
        return np.asarray(np.asarray(summarize([diag]))[0])

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> NDArray[np.object_]:
        """Names that say where each value is sampled."""
        check_is_fitted(self)
        names = Summary(np.empty((0, 0)), self._current()).columns
        places = self._shaped(np.arange(len(names), dtype=float)[None])[0].astype(int)
        if len(places) > len(names):
            return np.array([f"{names[at]}_{i}" for i, at in enumerate(places)], dtype=object)
        return np.array(names, dtype=object)


class Curve(Summarizer):
    """A function of the scale, sampled on `grid_`."""

    resolution: int | None
    sample_range: Sequence[float]
    keep_endpoints: bool

    def _sampling(self) -> Settings:
        return {
            "resolution": whole("resolution", self.resolution, 1),
            "range": open_ends("sample_range", self.sample_range, 2),
            "trim": "neither" if self.keep_endpoints else None,
        }

    def _keep(self, settings: Settings) -> None:
        super()._keep(settings)
        (self.grid_,) = Summary(np.empty((0, 0)), settings).axes
        self._samples = len(self.grid_)
        if "range" in settings:
            self.sample_range_fixed_ = np.array(settings["range"])
            self.grid_ = np.resize(self.grid_, settings["resolution"][0])
            self.nan_in_range_ = np.isnan(real(self.sample_range, "sample_range"))
            trimmed = 0 if self.keep_endpoints else int(self.nan_in_range_.sum())
            self.new_resolution_ = len(self.grid_) + trimmed

    def _shaped(self, values: Array) -> NDArray[Any]:
        layers = values.shape[1] // self._samples
        curves = values.reshape(len(values), layers, self._samples)
        return repeated(curves, (layers, len(self.grid_)))


def open_ends(name: str, ends: Sequence[float], count: int) -> list[float | None]:
    """None for NaN."""
    values = real(ends, name)
    if values.shape != (count,):
        raise ValueError(f"{name} is {ends!r}, but it must be {count} numbers")
    return [None if np.isnan(end) else end for end in values]


def repeated(tables: Array, shape: tuple[int, int]) -> Array:
    """As rows. A range of no length has one sample, where GUDHI gives as many as were asked for."""
    if tables.shape[1:] != shape:
        tables = np.broadcast_to(tables, (len(tables), *shape)).copy()
    return tables.reshape(len(tables), shape[0] * shape[1])
