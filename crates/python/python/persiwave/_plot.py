"""The command line's pictures."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterable

from numpy.typing import ArrayLike

from . import _native
from ._clouds import points
from ._cubical import CubicalFeature
from ._diagram import Bars
from ._files import FilePath
from ._images import values
from ._layouts import DiagramLike, as_diagram, as_diagrams
from ._notes import warn
from ._options import dimension, whole
from ._rips import Feature


class Figure:
    """A picture. It shows itself in Jupyter, and needs neither Matplotlib nor system fonts."""

    def __init__(self, inner: _native.Figure, title: str | None = None) -> None:
        self._inner = inner if title is None else inner.titled(title)

    def render(self, format: str) -> bytes:
        """The contents of a file of the format "svg", "png" or "pdf"."""
        return self._inner.render(format)

    def save(self, path: FilePath) -> None:
        """Writes the picture, atomically. The extension picks the format."""
        extension = os.path.splitext(path)[1].removeprefix(".")
        _native.write_file(path, self.render(extension or os.fspath(path)))

    def _repr_svg_(self) -> str:
        return self.render("svg").decode()

    def _repr_png_(self) -> bytes:
        return self.render("png")


class Drawable(ABC):
    """A value that Jupyter shows as its picture."""

    @abstractmethod
    def plot(self, title: str | None = None) -> Figure:
        """The picture."""

    def _repr_svg_(self) -> str:
        return self.plot()._repr_svg_()

    def _repr_png_(self) -> bytes:
        return self.plot()._repr_png_()


def plot_cloud(X: ArrayLike, cycles: Iterable[Feature] = (), *, title: str | None = None) -> Figure:
    """Draws a cloud, and on it the cycles of some of its `features`, the most important first."""
    given = [*cycles]
    loops = [feature for feature in given if feature.dim == 1]
    if not all(len(getattr(feature, "cycle", ())) for feature in loops):
        raise ValueError("these features hold no cycles; persiwave.features(X) gives them")
    if given and not loops:
        warn("no feature is of H1, so there is no cycle to draw")
    edges = [
        [(whole("a point", i), whole("a point", j)) for i, j, _ in feature.cycle]
        for feature in loops
    ]
    return Figure(_native.Figure.cloud(points(X), edges), title)


def plot_image(
    image: ArrayLike,
    features: Iterable[CubicalFeature] = (),
    *,
    top: int = 5,
    title: str | None = None,
) -> Figure:
    """Draws a series, an image or slices of a volume.

    Given its `cubical_features`, it adds their diagram, and marks where the `top` longest are born
    and die.
    """
    return Figure(_native.Figure.image(values(image), [*features], whole("top", top)), title)


def plot_diagram(
    diagrams: Iterable[DiagramLike], *, dim: int | None = None, title: str | None = None
) -> Figure:
    """Draws a `Diagram`, or many on top of each other: every dimension, or `dim` alone."""
    tables = as_diagrams(diagrams, 1 if dim is None else dimension(dim))
    return Figure(_native.Figure.diagram(_only(tables, dim)), title)


def plot_barcode(
    diagram: DiagramLike, *, dim: int | None = None, title: str | None = None
) -> Figure:
    """Draws the bars of one diagram: every dimension, or `dim` alone."""
    tables = as_diagram(diagram, 1 if dim is None else dimension(dim))
    return Figure(_native.Figure.barcode(_only([tables], dim)[0]), title)


def _only(diagrams: list[Bars], dim: int | None) -> list[Bars]:
    if dim is None:
        return diagrams
    _native.check_dimension(dim, [("these diagrams", diagrams)])
    return [Bars.of([dim], [diagram.at(dim)]) for diagram in diagrams]
