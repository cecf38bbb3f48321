"""Persistence images, landscapes, silhouettes, Betti curves and entropy."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._arrays import Array, real
from ._diagram import Diagram
from ._estimate import Estimate
from ._layouts import DiagramLike, as_diagrams
from ._options import dimension, optional, random_seed, thread_count, whole
from ._plot import Drawable, Figure

Ends: TypeAlias = Iterable[float | None]
Weight: TypeAlias = Callable[[Array], float]
Settings: TypeAlias = Mapping[str, Any]


class Band(NamedTuple):
    """A mean summary, and bounds that hold its expectation in all columns at once."""

    mean: Array
    lower: Array
    upper: Array


class Summary(Drawable):
    """The outcome of `summarize`. NumPy takes it for its `values`.

    Attributes:
        values: A row for each diagram, or one row for an estimate.
        settings: The options, with all that was fitted. ``summarize(others, **settings)`` samples
            other diagrams at the same places.
    """

    def __init__(self, values: Array, settings: Settings, is_expected: bool = False) -> None:
        self.values = values
        self.settings = dict(settings)
        self._is_expected = is_expected

    @property
    def axes(self) -> list[Array]:
        """Where it is sampled: a curve's scales, or an image's births and persistences."""
        return [np.array(samples) for _, _, samples in self._layout().axes()]

    @property
    def columns(self) -> list[str]:
        """The names of the columns, as the command writes them."""
        return self._layout().columns()

    def band(
        self,
        confidence: float = 0.95,
        *,
        resamples: int = 999,
        seed: int = 0,
        threads: int | None = None,
    ) -> Band:
        """The mean of the rows, with a simultaneous bootstrap band of constant width."""
        resampling = _resampling(confidence, resamples, seed)
        return Band(*self._layout().band(self._rows(), resampling, thread_count(threads)))

    def plot(
        self,
        title: str | None = None,
        *,
        confidence: float = 0.95,
        resamples: int = 999,
        seed: int = 0,
        threads: int | None = None,
    ) -> Figure:
        """The mean image, the mean curves in their `band`, or a histogram of the entropies."""
        has_band = len(self) > 1 and self.settings["kind"] != "image"
        resampling = _resampling(confidence, resamples, seed) if has_band else None
        return Figure(self._layout().figure(self._rows(), resampling, thread_count(threads)), title)

    def _layout(self) -> _native.Layout:
        return _native.Batch([]).fit(checked(self.settings))

    def _rows(self) -> tuple[Array, bool]:
        return real(self.values, "values"), self._is_expected

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype) if copy else np.asarray(self.values, dtype)

    def __repr__(self) -> str:
        kind, dim = self.settings["kind"], self.settings["dim"]
        return f"<persiwave.Summary kind={kind!r}, dim={dim}, shape={self.values.shape}>"


def summarize(
    diagrams: Iterable[DiagramLike] | Estimate,
    kind: str,
    *,
    dim: int | None = None,
    resolution: int | Iterable[int] | None = None,
    range: Ends | None = None,
    trim: str | None = None,
    at: ArrayLike | None = None,
    layers: int | None = None,
    birth: Ends | None = None,
    persistence: Ends | None = None,
    bandwidth: float | None = None,
    power: float | None = None,
    normalized: bool = False,
    threads: int | None = None,
) -> Summary:
    """A vector for each diagram, with the values of ``gudhi.representations``.

    Betti curves count infinite bars, and the other kinds leave them out with a warning. A range is
    (low, high), and an end that is None is fitted to all the diagrams.

    Args:
        diagrams: In any layout that `estimate` takes. An `Estimate` gives the mean image or Betti
            curve of its law.
        kind: "image", "landscape", "silhouette", "betti", "entropy" or "entropy-curve".
        dim: The homology dimension; by default 1, or the estimate's.
        resolution: The number of samples: by default 100, and for an image (20, 20), births first.
        range: The scales that a curve covers.
        trim: The ends of it that get no sample: "neither", "low", "high" or "both"; by default
            those that are fitted.
        at: Increasing scales at which to sample a curve, in place of the last three.
        layers: The number of a landscape's layers; by default 5.
        birth: The births of an image's first and last pixels.
        persistence: Their persistences.
        bandwidth: The standard deviation of an image's Gaussian; by default 1/20 of its longer side.
        power: In an image or a silhouette, a bar weighs its persistence to this power; by default 0.
        normalized: Whether an entropy curve is divided by the sum of its samples.
        threads: The number of threads.
    """
    given = {
        "kind": kind,
        "dim": dim,
        "resolution": resolution,
        "range": range,
        "trim": trim,
        "at": at,
        "layers": layers,
        "birth": birth,
        "persistence": persistence,
        "bandwidth": bandwidth,
        "power": power,
        "normalized": normalized,
    }
    if isinstance(diagrams, Estimate):
        settings = checked(given)
        layout, values = _native.Layout.of_model(diagrams._inner, settings, thread_count(threads))
        return Summary(values, pinned(settings, layout), is_expected=True)
    return Summary(*rows(diagrams, given, None, thread_count(threads)))


def rows(
    diagrams: Iterable[DiagramLike], given: Settings, weight: Weight | None, threads: int | None
) -> tuple[Array, Settings]:
    """The values, and the settings that give them again. `weight` is called as by GUDHI."""
    settings = checked(given)
    dim = _dim(settings)
    if settings["kind"] == "entropy" and type(diagrams) is list:
        entropies = _native.plain_entropies([_table(diagram, dim) for diagram in diagrams])
        if entropies is not None:
            return entropies, pinned(settings, _native.Batch([]).fit(settings))
    batch, weights = _native.Batch(as_diagrams(diagrams, dim)), None
    if weight is not None:
        bars = batch.bars(dim)
        points = bars[np.isfinite(bars[:, 1])]
        if settings["kind"] == "image":
            points[:, 1] -= points[:, 0]
        weights = real([*map(weight, points)], "the weight").ravel()
    layout, values = batch.summarize(settings, weights, threads)
    return values, pinned(settings, layout)


def fit(diagrams: Iterable[DiagramLike], given: Settings) -> Settings:
    """The settings, with what they leave open fitted to the diagrams."""
    settings = checked(given)
    return pinned(settings, _native.Batch(as_diagrams(diagrams, _dim(settings))).fit(settings))


def checked(given: Settings) -> Settings:
    """Every setting, as the compiled half takes it."""
    get = given.get
    return {
        "kind": given["kind"],
        "dim": None if get("dim") is None else dimension(given["dim"]),
        "resolution": _resolution(get("resolution")),
        "at": None if get("at") is None else real(given["at"], "at").ravel().tolist(),
        "layers": optional("layers", get("layers")),
        "normalized": bool(get("normalized")),
        **{name: _ends(name, get(name)) for name in ("range", "birth", "persistence")},
        **{name: get(name) for name in ("trim", "bandwidth", "power")},
    }


def pinned(settings: Settings, layout: _native.Layout) -> Settings:
    """The settings that give this layout on any diagrams."""
    fixed, axes = {**settings, "dim": layout.dim(), "bandwidth": layout.bandwidth()}, layout.axes()
    if len(axes) == 2:
        fixed["birth"], fixed["persistence"] = (ends for ends, _, _ in axes)
    elif axes and settings["at"] is None:
        fixed["range"], fixed["trim"], _ = axes[0]
    return {
        name: value for name, value in fixed.items() if value is not None and value is not False
    }


def _dim(settings: Settings) -> int:
    return 1 if settings["dim"] is None else int(settings["dim"])


def _table(diagram: DiagramLike, dim: int) -> Any:
    """A Diagram's array of one dimension. Anything else stays as it is."""
    if type(diagram) is Diagram and diagram._dims is None and dim < len(diagram):
        return list.__getitem__(diagram, dim)
    return diagram


def _ends(name: str, ends: Any) -> tuple[float | None, ...] | None:
    if ends is None:
        return None
    try:
        low, high = (None if end is None else float(end) for end in ends)
    except (TypeError, ValueError):
        raise ValueError(f"{name} is {ends!r}, but it must be (low, high)") from None
    return low, high


def _resolution(given: Any) -> tuple[int, ...] | None:
    if given is None:
        return None
    sides = [*given] if isinstance(given, Iterable) else [given, given]
    if len(sides) != 2:
        raise ValueError(f"resolution is {given!r}, but it must be one number or two")
    return tuple(whole("resolution", side, 1) for side in sides)


def _resampling(confidence: float, resamples: int, seed: int) -> tuple[float, int, int]:
    return confidence, whole("resamples", resamples), random_seed(seed)
