"""The density of the expected persistence diagram."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import DensityMixin
from sklearn.utils.validation import check_is_fitted

from .._arrays import Array
from .._distances import Measure, mean, wasserstein
from .._estimate import estimate
from .._layouts import DiagramLike
from ._input import DiagramEstimator
from ._jobs import threads


class WaveletDensity(DensityMixin, DiagramEstimator):
    """`persiwave.estimate` as an estimator. The arguments are that function's.

    Attributes:
        estimate_: The `persiwave.Estimate`, to plot, save or integrate.
    """

    # Pickles of version 0.1 lack it.
    wavelet: str | None = None

    def __init__(
        self,
        dim: int = 1,
        preset: str = "auto",
        *,
        wavelet: str | None = None,
        radius: float | None = None,
        tau: float | None = None,
        finest_level: int | None = None,
        strips: tuple[int, int] | None = None,
        scaling_level: int | None = None,
        clip: bool | None = None,
        rule: str | None = None,
        p: float | None = None,
        c: float | None = None,
        threshold_scaling: bool | None = None,
        drop_outside: bool = False,
        n_jobs: int | None = None,
    ) -> None:
        self.dim = dim
        self.preset = preset
        self.wavelet = wavelet
        self.radius = radius
        self.tau = tau
        self.finest_level = finest_level
        self.strips = strips
        self.scaling_level = scaling_level
        self.clip = clip
        self.rule = rule
        self.p = p
        self.c = c
        self.threshold_scaling = threshold_scaling
        self.drop_outside = drop_outside
        self.n_jobs = n_jobs

    def fit(self, X: Iterable[DiagramLike], y: object = None) -> "WaveletDensity":
        """Estimates the density from diagrams."""
        self._begin_fit(X)
        settings = self.get_params()
        jobs = threads(settings.pop("n_jobs"))
        self.estimate_ = estimate(X, **settings, threads=jobs)
        return self

    def density(self, points: ArrayLike) -> Array:
        """The signed density at points of shape (..., 2), each a birth and a death."""
        check_is_fitted(self)
        return self.estimate_.density(points)

    def score(self, X: Iterable[DiagramLike], y: object = None) -> float:
        """Minus the distance W2, with q = 2, to the mean of these diagrams. Higher is better.

        A log-likelihood would not do, since the density may be zero or negative at a new bar.
        """
        check_is_fitted(self)
        measure = mean(self._as_fitted(X), self.estimate_.dim)
        # The estimate leaves infinite bars out too, so that needs no warning.
        finite = np.isfinite(measure.bars[:, 1])
        kept = Measure(measure.bars[finite], measure.masses[finite])
        return -wasserstein(self.estimate_, kept, p=2, q=2)
