"""Whether groups of diagrams differ, and how sure a count is."""

from collections.abc import Iterable
from typing import NamedTuple

from . import _native
from ._layouts import DiagramLike, as_diagrams, bare_dimension
from ._options import dimension, dimensions, random_seed, thread_count, whole
from ._plot import Drawable, Figure

Bounds = tuple[float | None, float | None]


class Difference(NamedTuple):
    """A rectangle in which one group has more bars than the other."""

    dim: int
    births: tuple[float, float]
    persistences: tuple[float, float]
    means: tuple[float, float]
    """The mean number of bars per diagram, in the first group and in the second."""
    statistic: float
    """Positive if the first group has more."""
    p_value: float
    """Adjusted for the search over all regions and dimensions."""


class Comparison(Drawable):
    """The outcome of `compare`."""

    def __init__(self, inner: _native.Comparison, names: tuple[str, str]) -> None:
        self._inner = inner
        self._names = names

    @property
    def p_value(self) -> float:
        """The chance of so large a statistic if the groups are alike."""
        return self._inner.p_value()

    @property
    def statistic(self) -> float:
        """The largest absolute t statistic of any region."""
        return self._inner.statistic()

    def differences(self, level: float = 0.05) -> list[Difference]:
        """Disjoint regions whose mean counts differ at this family-wise level, strongest first.

        There may be none although `p_value` is small, as when the counts differ in spread alone.
        """
        return [Difference(*found) for found in self._inner.differences(level)]

    def plot(self, title: str | None = None) -> Figure:
        """Where the groups differ. Regions significant at the 5% level are outlined."""
        return Figure(self._inner.figure(*self._names), title)

    def __repr__(self) -> str:
        return f"<persiwave.Comparison p_value={self.p_value!r}, statistic={self.statistic!r}>"


class Interval(NamedTuple):
    """A mean number of bars per diagram, and a confidence interval for its expectation."""

    mean: float
    lower: float
    upper: float


def compare(
    a: Iterable[DiagramLike],
    b: Iterable[DiagramLike],
    *,
    dims: int | Iterable[int] | None = None,
    permutations: int = 9999,
    seed: int = 0,
    names: tuple[str, str] = ("A", "B"),
    tolerance: float | None = None,
    threads: int | None = None,
) -> Comparison:
    """Tests by permutation whether two groups of diagrams differ, and finds where.

    Args:
        a: The diagrams of one group, in any layout that `estimate` takes.
        b: Those of the other.
        dims: The homology dimensions to use; by default all that are present.
        permutations: The number of random relabellings. If there are no more splits, all are used.
        seed: Their seed.
        names: What the picture calls the groups.
        tolerance: The length within which values count as equal, since rounding may have parted
            them; by default read from the diagrams. 0 takes them as they are.
        threads: The number of threads.
    """
    chosen = dimensions(dims)
    options = {
        "dims": chosen,
        "permutations": whole("permutations", permutations),
        "seed": random_seed(seed),
        "tolerance": tolerance,
    }
    first, second = (as_diagrams(group, bare_dimension(chosen)) for group in (a, b))
    inner = _native.Comparison(first, second, options, thread_count(threads))
    return Comparison(inner, names)


def interval(
    diagrams: Iterable[DiagramLike],
    *,
    dim: int = 1,
    birth: Bounds = (None, None),
    death: Bounds = (None, None),
    persistence: Bounds = (None, None),
    confidence: float = 0.95,
    resamples: int = 9999,
    seed: int = 0,
    tolerance: float | None = None,
    threads: int | None = None,
) -> Interval:
    """A bootstrap interval for the expected number of bars in a region.

    `birth`, `death` and `persistence` are each (low, high), ends included, with None for no bound.
    Infinite bars count unless the death or the persistence has a finite upper end. `tolerance` is
    as for `compare`.
    """
    options = {
        "dim": dimension(dim),
        "birth": birth,
        "death": death,
        "persistence": persistence,
        "confidence": confidence,
        "resamples": whole("resamples", resamples),
        "seed": random_seed(seed),
        "tolerance": tolerance,
    }
    return Interval(*_native.interval(as_diagrams(diagrams, dim), options, thread_count(threads)))
