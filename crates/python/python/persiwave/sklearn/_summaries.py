"""Stand-ins for the vectorizers of ``gudhi.representations``.

They take GUDHI's arguments, with NaN for an end that is to be fitted, and two more: `dim`, the
homology dimension to use of diagrams that have several, and `n_jobs`.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sklearn.base import TransformerMixin, clone
from sklearn.utils.validation import check_is_fitted

from .. import _native
from .._arrays import Array, real
from .._layouts import DiagramLike, as_diagrams
from .._options import dimension, whole
from .._summaries import Settings, Summary, Weight, fit, rows
from ._input import DiagramEstimator
from ._jobs import threads

FITTED = (np.nan, np.nan)


class _Summarizer(TransformerMixin, DiagramEstimator):
    """What the five share. A subclass turns GUDHI's arguments into settings."""

    dim: int
    n_jobs: int | None

    def _given(self) -> Settings:
        raise NotImplementedError

    def _keep(self, settings: Settings) -> None:
        """Records what was fitted."""
        self._settings = settings

    def _shaped(self, values: Array) -> NDArray[Any]:
        """The values in GUDHI's shape and type."""
        return values

    def _rows(self, X: Iterable[DiagramLike], settings: Settings) -> tuple[Array, Settings]:
        weight: Weight | None = getattr(self, "weight", None)
        return rows(X, {**settings, "dim": self.dim}, weight, threads(self.n_jobs))

    def _fits_in_passing(self) -> bool:
        """Whether the values that come with fitting are those that `transform` would give."""
        return True

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_settings")

    def fit(self, X: Iterable[DiagramLike], y: object = None) -> Any:
        """Fits the open ends of the ranges to all these diagrams."""
        self._begin_fit(X)
        self._keep(fit(X, {**self._given(), "dim": self.dim}))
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
        return self._shaped(self._rows(X, self._settings)[0])

    def __call__(self, diag: DiagramLike) -> NDArray[Any]:
        """The row of one diagram. If nothing was fitted, a copy is fitted to it."""
        summarize = self.transform if self.__sklearn_is_fitted__() else clone(self).fit_transform
        return np.asarray(np.asarray(summarize([diag]))[0])

    def get_feature_names_out(self, input_features: ArrayLike | None = None) -> NDArray[np.object_]:
        """Names that say where each value is sampled."""
        check_is_fitted(self)
        names = self._empty().columns
        places = self._shaped(np.arange(len(names), dtype=float)[None])[0].astype(int)
        if len(places) > len(names):
            return np.array([f"{names[at]}_{i}" for i, at in enumerate(places)], dtype=object)
        return np.array(names, dtype=object)

    def _empty(self) -> Summary:
        return Summary(np.empty((0, 0)), self._settings)


class PersistenceImage(_Summarizer):
    """The bars on the birth-persistence plane, smoothed by a Gaussian.

    Args:
        bandwidth: The Gaussian's standard deviation. None is 1/20 of the image's longer side.
        weight: A function of [birth, persistence]; by default 1.
        resolution: The numbers of births and of persistences.
        im_range: The least and greatest birth, then the least and greatest persistence.

    Attributes:
        im_range_fixed_: The range, as fitted.
    """

    def __init__(
        self,
        bandwidth: float | None = 1.0,
        weight: Weight | None = None,
        resolution: Sequence[int] = (20, 20),
        im_range: Sequence[float] = FITTED * 2,
        *,
        dim: int = 1,
        n_jobs: int | None = None,
    ) -> None:
        self.bandwidth = bandwidth
        self.weight = weight
        self.resolution = resolution
        self.im_range = im_range
        self.dim = dim
        self.n_jobs = n_jobs

    def _given(self) -> Settings:
        ends = _open("im_range", self.im_range, 4)
        sampling = {"resolution": self.resolution, "birth": ends[:2], "persistence": ends[2:]}
        return {"kind": "image", "bandwidth": self.bandwidth, **sampling}

    def _keep(self, settings: Settings) -> None:
        super()._keep(settings)
        self.im_range_fixed_ = np.array([*settings["birth"], *settings["persistence"]])

    def _shaped(self, values: Array) -> Array:
        across, up = self._settings["resolution"]
        low, high = self._settings["birth"]
        columns = 1 if low == high else across
        images = values.reshape(len(values), values.shape[1] // columns, columns)
        return _repeated(images, (up, across))


class _Curve(_Summarizer):
    """A function of the scale, sampled on `grid_`."""

    resolution: int | None
    sample_range: Sequence[float]
    keep_endpoints: bool

    def _sampling(self) -> Settings:
        return {
            "resolution": whole("resolution", self.resolution, 1),
            "range": _open("sample_range", self.sample_range, 2),
            "trim": "neither" if self.keep_endpoints else None,
        }

    def _keep(self, settings: Settings) -> None:
        super()._keep(settings)
        if settings["kind"] != "entropy":
            (self.grid_,) = self._empty().axes
            self._samples = len(self.grid_)
        if "range" in settings:
            self.sample_range_fixed_ = np.array(settings["range"])
            self.grid_ = np.resize(self.grid_, settings["resolution"][0])

    def _shaped(self, values: Array) -> NDArray[Any]:
        layers = values.shape[1] // self._samples
        curves = values.reshape(len(values), layers, self._samples)
        return _repeated(curves, (layers, len(self.grid_)))


class Landscape(_Curve):
    """The highest tents over the bars, one layer after another.

    Args:
        num_landscapes: The number of layers.
        resolution: The number of samples in each.
        sample_range: The first and last scales.
        keep_endpoints: Whether an end that is fitted is sampled, although the value there is 0.

    Attributes:
        grid_: The scales.
    """

    def __init__(
        self,
        num_landscapes: int = 5,
        resolution: int = 100,
        sample_range: Sequence[float] = FITTED,
        *,
        keep_endpoints: bool = False,
        dim: int = 1,
        n_jobs: int | None = None,
    ) -> None:
        self.num_landscapes = num_landscapes
        self.resolution = resolution
        self.sample_range = sample_range
        self.keep_endpoints = keep_endpoints
        self.dim = dim
        self.n_jobs = n_jobs

    def _given(self) -> Settings:
        layers = whole("num_landscapes", self.num_landscapes, 1)
        return {"kind": "landscape", "layers": layers, **self._sampling()}


class Silhouette(_Curve):
    """The weighted mean of the tents over the bars.

    `weight` is a function of [birth, death], by default 1. The rest is as for `Landscape`.
    """

    def __init__(
        self,
        weight: Weight | None = None,
        resolution: int = 100,
        sample_range: Sequence[float] = FITTED,
        *,
        keep_endpoints: bool = False,
        dim: int = 1,
        n_jobs: int | None = None,
    ) -> None:
        self.weight = weight
        self.resolution = resolution
        self.sample_range = sample_range
        self.keep_endpoints = keep_endpoints
        self.dim = dim
        self.n_jobs = n_jobs

    def _given(self) -> Settings:
        return {"kind": "silhouette", **self._sampling()}


class BettiCurve(_Curve):
    """The number of bars with birth <= t < death, as integers.

    `predefined_grid` gives the scales. Without it, a `resolution` of None takes minus infinity and
    every birth and death, which gives the whole curve. The rest is as for `Landscape`.
    """

    def __init__(
        self,
        resolution: int | None = 100,
        sample_range: Sequence[float] = FITTED,
        predefined_grid: ArrayLike | None = None,
        *,
        keep_endpoints: bool = False,
        dim: int = 1,
        n_jobs: int | None = None,
    ) -> None:
        self.resolution = resolution
        self.sample_range = sample_range
        self.predefined_grid = predefined_grid
        self.keep_endpoints = keep_endpoints
        self.dim = dim
        self.n_jobs = n_jobs

    def _given(self) -> Settings:
        if self.predefined_grid is None:
            return {"kind": "betti", **self._sampling()}
        return {"kind": "betti", "at": self.predefined_grid}

    def _fits_in_passing(self) -> bool:
        return self.resolution is not None or self.predefined_grid is not None

    def fit(self, X: Iterable[DiagramLike], y: object = None) -> Any:
        """Fits the scales to all these diagrams."""
        if self._fits_in_passing():
            return super().fit(X)
        self._begin_fit(X)
        dim = dimension(self.dim)
        ends = _native.Batch(as_diagrams(X, dim)).bars(dim)
        self._keep({"kind": "betti", "at": np.unique(np.append(ends, -np.inf))})
        return self

    def _shaped(self, values: Array) -> NDArray[np.int64]:
        return super()._shaped(values).astype(np.int64)


class Entropy(_Curve):
    """The Shannon entropy of the bars' lengths.

    With the `mode` "vector" it is a curve: the terms of the bars that are alive at each scale,
    divided by their sum over the scales if `normalized`. The rest is as for `Landscape`, except that
    the samples start at the low end of the range even if that was fitted, as GUDHI's do.
    """

    def __init__(
        self,
        mode: str = "scalar",
        normalized: bool = True,
        resolution: int = 100,
        sample_range: Sequence[float] = FITTED,
        *,
        keep_endpoints: bool = False,
        dim: int = 1,
        n_jobs: int | None = None,
    ) -> None:
        self.mode = mode
        self.normalized = normalized
        self.resolution = resolution
        self.sample_range = sample_range
        self.keep_endpoints = keep_endpoints
        self.dim = dim
        self.n_jobs = n_jobs

    def _given(self) -> Settings:
        if self.mode == "scalar":
            return {"kind": "entropy"}
        if self.mode != "vector":
            raise ValueError(f'mode is {self.mode!r}, but it must be "scalar" or "vector"')
        return {"kind": "entropy-curve", "normalized": self.normalized, **self._sampling()}

    def _fits_in_passing(self) -> bool:
        return self.mode == "scalar"

    def _keep(self, settings: Settings) -> None:
        super()._keep(settings)
        if settings.get("trim") in ("low", "both") and self._samples == len(self.grid_):
            self.grid_ = np.append(settings["range"][0], self.grid_[:-1])
            spacing = dict.fromkeys(("resolution", "range", "trim"))
            self._settings = {**settings, **spacing, "at": self.grid_}

    def _shaped(self, values: Array) -> NDArray[Any]:
        return values if self._settings["kind"] == "entropy" else super()._shaped(values)


def _open(name: str, ends: Sequence[float], count: int) -> list[float | None]:
    """None for NaN."""
    values = real(ends, name)
    if values.shape != (count,):
        raise ValueError(f"{name} is {ends!r}, but it must be {count} numbers")
    return [None if np.isnan(end) else end for end in values]


def _repeated(tables: Array, shape: tuple[int, int]) -> Array:
    """As rows. A range of no length has one sample, where GUDHI gives as many as were asked for."""
    if tables.shape[1:] != shape:
        tables = np.broadcast_to(tables, (len(tables), *shape)).copy()
    return tables.reshape(len(tables), shape[0] * shape[1])
