"""Stand-ins for the vectorizers of ``gudhi.representations``.

They take GUDHI's arguments, with NaN for an end that is to be fitted, and two more: `dim`, the
homology dimension to use of diagrams that have several, and `n_jobs`.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _native
from .._arrays import Array
from .._layouts import DiagramLike, as_diagrams
from .._options import dimension, whole
from .._summaries import Settings, Weight, checked
from ._summarizer import Curve, Summarizer, open_ends, repeated

FITTED = (np.nan, np.nan)


class PersistenceImage(Summarizer):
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

    def _options(self) -> Settings:
        return {"kind": "image", "bandwidth": self.bandwidth, "resolution": self.resolution}

    def _sampling(self) -> Settings:
        ends = open_ends("im_range", self.im_range, 4)
        return {"birth": ends[:2], "persistence": ends[2:]}

    def _keep(self, settings: Settings) -> None:
        super()._keep(settings)
        self.im_range_fixed_ = np.array([*settings["birth"], *settings["persistence"]])

    def _shaped(self, values: Array) -> Array:
        across, up = checked(self._options())["resolution"]
        low, high = self._settings["birth"]
        columns = 1 if low == high else across
        images = values.reshape(len(values), values.shape[1] // columns, columns)
        return repeated(images, (up, across))


class Landscape(Curve):
    """The highest tents over the bars, one layer after another.

    Args:
        num_landscapes: The number of layers.
        resolution: The number of samples in each.
        sample_range: The first and last scales.
        keep_endpoints: Whether an end that is fitted is sampled, although the value there is 0.

    Attributes:
        grid_: The scales.
        sample_range_fixed_: The range, as fitted.
        nan_in_range_: Which of its ends were fitted.
        new_resolution_: The number of scales, with the ends that get no sample.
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

    def _options(self) -> Settings:
        return {"kind": "landscape", "layers": whole("num_landscapes", self.num_landscapes, 1)}


class Silhouette(Curve):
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

    def _options(self) -> Settings:
        return {"kind": "silhouette"}


class BettiCurve(Curve):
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

    def is_fitted(self) -> bool:
        """Whether it has its scales."""
        return self.__sklearn_is_fitted__()

    def _options(self) -> Settings:
        return {"kind": "betti"}

    def _sampling(self) -> Settings:
        return super()._sampling() if self.predefined_grid is None else {"at": self.predefined_grid}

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


class Entropy(Curve):
    """The Shannon entropy of the bars' lengths.

    With the `mode` "vector" it is a curve: the terms of the bars that are alive at each scale,
    divided by their sum over the scales if `normalized`. The rest is as for `Landscape`, except that
    the samples lie `step_` apart from the low end of the range, as GUDHI's do. If that end was left
    out of `grid_`, they are thus one step below it. The `mode` "scalar" needs no fit.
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

    def _options(self) -> Settings:
        if self.mode == "scalar":
            return {"kind": "entropy"}
        if self.mode != "vector":
            raise ValueError(f'mode is {self.mode!r}, but it must be "scalar" or "vector"')
        return {"kind": "entropy-curve", "normalized": self.normalized}

    def _sampling(self) -> Settings:
        return {} if self.mode == "scalar" else super()._sampling()

    def _fits_in_passing(self) -> bool:
        return self.mode == "scalar"

    def __sklearn_is_fitted__(self) -> bool:
        return self.mode == "scalar" or hasattr(self, "grid_")

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.requires_fit = self.mode != "scalar"
        return tags

    @property
    def step_(self) -> float:
        """The distance between two samples."""
        return float(self.grid_[1] - self.grid_[0]) if len(self.grid_) > 1 else 0.0

    def _keep(self, settings: Settings) -> None:
        if self.mode != "scalar":
            super()._keep(settings)

    def _current(self) -> Settings:
        settings = {**self._options(), "dim": self.dim}
        if self.mode == "scalar":
            return settings
        steps = np.arange(whole("resolution", self.resolution, 1))
        return {**settings, "at": np.unique(self.sample_range_fixed_[0] + self.step_ * steps)}

    def _for_rows(self) -> Settings:
        settings = self._current()
        if self.mode == "scalar" or len(settings["at"]) == 1:
            return settings
        at = _last_of_steps(settings["at"], self.step_)
        return {**settings, "at": at} if (np.diff(at) > 0).all() else settings

    def _shaped(self, values: Array) -> NDArray[Any]:
        if self.mode == "scalar":
            return values
        # Samples that coincide were computed once.
        width = whole("resolution", self.resolution, 1)
        return values[:, np.arange(width) * values.shape[1] // width]


def _last_of_steps(samples: Array, step: float) -> Array:
    """For each i, the greatest float t with (t - samples[0]) / step <= i, as that is rounded.

    GUDHI's Entropy compares this quotient with i, and not a bar's end with sample i. The two differ
    where an end meets a sample, as the last death does. At these scales they agree.
    """
    steps = np.arange(len(samples))
    low, high = samples - step / 2, samples + step / 2
    # A float has 53 bits. The rest are for samples near 0, where floats lie closer together.
    for _ in range(128):
        middle = low + (high - low) / 2
        is_within = (middle - samples[0]) / step <= steps
        low, high = np.where(is_within, middle, low), np.where(is_within, high, middle)
    # The first sample is exact, even if it is 0.
    return np.append(samples[0], low[1:])
