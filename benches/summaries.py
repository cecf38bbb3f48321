"""Summaries of diagrams, against gudhi.representations."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

import numpy as np
import persiwave
import persiwave.sklearn
from clouds import Array
from gudhi import representations
from harness import Case

DIAGRAMS = 500
ROWS: dict[str, tuple[str, dict[str, Any]]] = {
    "image": ("PersistenceImage", {"bandwidth": 0.1}),
    "landscape": ("Landscape", {}),
    "silhouette": ("Silhouette", {}),
    "Betti curve": ("BettiCurve", {}),
    "entropy": ("Entropy", {}),
}


@cache
def torus() -> list[Array]:
    """The H1 bars of clouds on a torus."""
    return [bars[1] for bars in persiwave.rips_batch(persiwave.sample("torus", clouds=DIAGRAMS))]


def transform(module: Any, name: str, options: dict[str, Any], diagrams: list[Array]) -> Any:
    """The same call for both."""
    return getattr(module, name)(**options).fit_transform(diagrams)


def agree(ours: Array, theirs: Array) -> bool:
    """To 1e-9 in every value."""
    return ours.shape == theirs.shape and np.allclose(ours, theirs, rtol=0, atol=1e-9)


def cases() -> Iterator[Case]:
    """The rows of the table."""
    modules = {"persiwave": persiwave.sklearn, "GUDHI": representations}
    for kind, (name, options) in ROWS.items():
        solvers: dict[str, Any] = {
            solver: partial(transform, module, name, options) for solver, module in modules.items()
        }
        yield Case(f"{kind}, {DIAGRAMS} torus diagrams", torus, solvers, agree)
