"""The wavelet estimate of the expected persistence diagram."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array, real
from ._files import FilePath
from ._layouts import DiagramLike, as_diagrams
from ._options import dimension, optional, thread_count, whole
from ._plot import Drawable, Figure

Span = tuple[float, float]


class Estimate(Drawable):
    """A density on the birth-death plane, whose integral over a region is the expected number of
    bars there. `estimate` makes one, and `Estimate.load` reads one. It never changes.
    """

    def __init__(self, inner: _native.Estimate) -> None:
        self._inner = inner

    @classmethod
    def load(cls, path: FilePath) -> "Estimate":
        """Reads a model file, as ``persiwave estimate`` writes it."""
        return cls(_native.Estimate.load(path))

    def save(self, path: FilePath) -> None:
        """Writes the model file, atomically."""
        _native.write_file(path, self._inner.to_json().encode())

    @property
    def preset(self) -> str:
        """The preset that it was made with."""
        return self._inner.facts()["preset"]

    @property
    def wavelet(self) -> str | None:
        """The wavelet that it is an expansion in; None under "auto", unless one was named."""
        return self._inner.wavelet()

    @property
    def dim(self) -> int:
        """The homology dimension."""
        return self._inner.facts()["dim"]

    @property
    def radius(self) -> float:
        """The side R of the square that holds the diagrams."""
        return self._inner.facts()["radius"]

    @property
    def tau(self) -> float:
        """The threshold, as given or by default."""
        return self._inner.facts()["tau"]

    @property
    def finest_level(self) -> int:
        """The level of the smallest cells."""
        return self._inner.facts()["finest_level"]

    @property
    def diagrams(self) -> int:
        """The number of diagrams, empty ones included."""
        return self._inner.facts()["diagrams"]

    @property
    def points(self) -> int:
        """The number of finite bars inside the square, in all the diagrams."""
        return self._inner.facts()["points"]

    @property
    def mass(self) -> float:
        """The integral of the density: the expected number of bars in a diagram."""
        return self._inner.mass()

    @property
    def coefficients(self) -> int:
        """The number of nonzero coefficients."""
        return self._inner.coefficients()[0]

    @property
    def compression(self) -> float:
        """The share of the coefficients that thresholding dropped."""
        return self._inner.coefficients()[1]

    @property
    def extent(self) -> tuple[Span, Span] | None:
        """The births and the deaths of a rectangle that holds the support; None if it is empty."""
        return self._inner.extent()

    def density(self, points: ArrayLike) -> Array:
        """The signed density at points of shape (..., 2), each a birth and a death."""
        at = real(points, "points")
        if at.shape[-1:] != (2,):
            raise ValueError(f"points have the shape (..., 2), for birth and death, not {at.shape}")
        if np.isnan(at).any():
            raise ValueError("a birth or a death is NaN")
        return self._inner.density(at.reshape(-1, 2)).reshape(at.shape[:-1])

    def masses(self, births: Span, deaths: Span, shape: int | tuple[int, int] = 128) -> Array:
        """The exact integral over each cell of a grid on a rectangle.

        Rows go up the deaths and columns along the births, as ``imshow(origin="lower")`` takes
        them. `shape` is the number of each, or (rows, columns).
        """
        rows, columns = shape if isinstance(shape, Iterable) else (shape, shape)
        return self._inner.masses(births, deaths, (whole("shape", rows), whole("shape", columns)))

    def with_tau(self, tau: float) -> "Estimate":
        """The estimate at another threshold. This one must have tau = 0 and not be "auto"."""
        return Estimate(self._inner.with_tau(tau))

    def plot(self, title: str | None = None) -> Figure:
        """The density as a heat map."""
        return Figure(self._inner.figure(), title)

    def __eq__(self, other: object) -> bool:
        return self._inner == other._inner if isinstance(other, Estimate) else NotImplemented

    def __str__(self) -> str:
        return self._inner.summary()

    def __repr__(self) -> str:
        facts = ", ".join(f"{name}={value!r}" for name, value in self._inner.facts().items())
        return f"<persiwave.Estimate {facts}>"


def estimate(
    diagrams: Iterable[DiagramLike],
    *,
    dim: int = 1,
    preset: str = "auto",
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
    threads: int | None = None,
) -> Estimate:
    """Estimates the density of the expected persistence diagram. Infinite bars are left out.

    A setting left at None is the preset's. Those from `strips` to `threshold_scaling` do not apply
    to "auto".

    Args:
        diagrams: Each is what `rips` gives, an (n, 2) array of bars of dimension `dim`, rows of
            birth, death and dimension, or GUDHI's list of (dimension, (birth, death)).
        dim: The homology dimension.
        preset: "auto" tunes itself, "theorem" is the paper's estimator, and "published" is its
            authors' code.
        wavelet: "haar", "db2" to "db10", "sym2" to "sym10", or "coif1" to "coif5". The estimate is
            then one expansion in it, with hard thresholds, and is negative in places.
        radius: The side R of the square that holds the diagrams; by default from the data.
        tau: The threshold; by default 3 under "auto", and otherwise 0.
        finest_level: The level of the smallest cells.
        strips: The first and the last of the strips along the diagonal that are kept.
        scaling_level: The level of the scaling functions.
        clip: Whether to keep only the cells that meet 0 <= birth < death < R / sqrt(8).
        rule: How the threshold depends on the level: "theorem" or "published".
        p: The exponent of the transport loss in the theorem's threshold.
        c: The constant factor of the threshold.
        threshold_scaling: Whether scaling coefficients are thresholded too.
        drop_outside: Whether to drop the points outside `radius`, which are otherwise an error.
        threads: The number of threads.
    """
    given = locals()
    checked = settings({name: given[name] for name in DEFAULTS})
    tables = as_diagrams(diagrams, dim)
    return Estimate(_native.Estimate.fit(tables, checked, thread_count(threads)))


DEFAULTS = {
    name: value for name, value in (estimate.__kwdefaults__ or {}).items() if name != "threads"
}


def settings(given: Mapping[str, Any]) -> dict[str, Any]:
    """All the settings of `estimate`, with their whole numbers checked."""
    for name in sorted(given.keys() - DEFAULTS.keys()):
        raise TypeError(f"there is no setting {name!r}; the settings are {', '.join(DEFAULTS)}")
    full = {**DEFAULTS, **given}
    dimension(full["dim"])
    optional("finest_level", full["finest_level"])
    optional("scaling_level", full["scaling_level"])
    if full["strips"] is not None:
        if np.shape(full["strips"]) != (2,):
            raise ValueError(f"strips is {full['strips']!r}, but it must be (first, last)")
        full["strips"] = [whole("a strip", strip) for strip in full["strips"]]
    return full


def merge(parts: Iterable[Estimate]) -> Estimate:
    """Combines the estimates of parts of the data into exactly the estimate of the whole.

    The parts need tau = 0 and the same fixed settings, `radius` among them. Threshold afterwards
    with `Estimate.with_tau`.
    """
    return Estimate(_native.Estimate.merge([_unwrap(part) for part in parts]))


def hellinger(a: Estimate, b: Estimate) -> float:
    """The exact Hellinger distance, from 0 to 1, of the positive parts scaled to mass 1."""
    return _unwrap(a).hellinger(_unwrap(b))


def _unwrap(model: object) -> _native.Estimate:
    if not isinstance(model, Estimate):
        raise TypeError(f"expected what persiwave.estimate makes, not {type(model).__name__}")
    return model._inner
